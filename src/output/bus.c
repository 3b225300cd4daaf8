#include "output/bus.h"

#include <assert.h>
#include <math.h>

size_t bus_step_frames(uint32_t output_rate_hz) {
    return (output_rate_hz + 500) / 1000;
}

bool bus_open(Bus *bus, ChipKind kind, const Circuit *circuit, uint32_t output_rate_hz,
              Error *error) {
    const ChipModel *model = chip_model(kind);
    const PinModel *pins = pin_model(kind);
    const uint32_t pin_rate_hz = model->rate_hz * pins->oversampling;
    *bus = (Bus){.model = model,
                 .pins = pins,
                 .rate_hz = pin_rate_hz / pins->decimation,
                 .output_rate_hz = output_rate_hz};
    decimator_init(&bus->decimator, pin_rate_hz, pins->decimation, circuit);
    bus->coupling = coupling_make(pins->has_circuit ? circuit : &circuit_line, bus->rate_hz);
    if (!resampler_open(&bus->resampler, bus->rate_hz, output_rate_hz, error)) {
        return false;
    }
    bus->delay_frames = bus->resampler.least_delay_frames;
    return true;
}

void bus_close(Bus *bus) {
    resampler_close(&bus->resampler);
}

double bus_delay_s(const Bus *bus) {
    return bus->decimator.delay_s + (double)bus->delay_frames / bus->rate_hz;
}

void bus_pad_delay(Bus *bus, double delay_s) {
    bus->delay_frames += (size_t)lround(fmax(0, delay_s - bus_delay_s(bus)) * bus->rate_hz);
}

uint64_t bus_frame(const Bus *bus, uint64_t output_frame) {
    return output_frame * bus->rate_hz / bus->output_rate_hz;
}

uint64_t bus_time(const Bus *bus, uint64_t output_frame) {
    return bus_frame(bus, output_frame) * (bus->pins->decimation / bus->pins->oversampling);
}

void bus_wake(Bus *bus, uint64_t output_frame) {
    if (bus->awake) {
        return;
    }
    bus->awake = true;
    bus->output_frame = output_frame;
    bus->silent_frames = 0;
    decimator_clear(&bus->decimator);
    bus->coupling = (Coupling){.feedback = bus->coupling.feedback};
    resampler_restart(&bus->resampler, bus->delay_frames);
}

void bus_sleep_if_drained(Bus *bus) {
    // The resampler's filter reaches as far back as it does ahead.
    if (bus->silent_frames > 2 * bus->delay_frames + DECIMATOR_MAX_FRAMES) {
        bus->awake = false;
    }
}

static void count_silence(Bus *bus, const float *frames, size_t frame_count) {
    size_t zeros = 0;
    while (zeros < 2 * frame_count && frames[2 * frame_count - 1 - zeros] == 0) {
        zeros++;
    }
    bus->silent_frames = zeros / 2 + (zeros == 2 * frame_count ? bus->silent_frames : 0);
}

void bus_finish_step(Bus *bus, float *frames, size_t frame_count) {
    const uint64_t end = bus->output_frame + frame_count;
    const size_t count = bus_frame(bus, end) - bus_frame(bus, bus->output_frame);
    assert(count <= DECIMATOR_MAX_FRAMES && frame_count <= BUS_MAX_STEP_FRAMES);
    bus->output_frame = end;

    float decimated[2 * DECIMATOR_MAX_FRAMES];
    decimator_run(&bus->decimator, decimated, count);
    coupling_run(&bus->coupling, decimated, count);
    count_silence(bus, decimated, count);

    float resampled[2 * BUS_MAX_STEP_FRAMES];
    resampler_run(&bus->resampler, decimated, count, resampled, frame_count);
    for (size_t i = 0; i < 2 * frame_count; i++) {
        frames[i] += resampled[i];
    }
}
