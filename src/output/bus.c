#include "output/bus.h"

#include "chip/fmicro/registers.h"

#include <assert.h>
#include <math.h>
#include <string.h>

size_t bus_step_frames(uint32_t output_rate_hz) {
    return (output_rate_hz + 500) / 1000;
}

bool bus_open(Bus *bus, BusKind kind, const Circuit *circuit, uint32_t output_rate_hz,
              Error *error) {
    *bus = (Bus){.kind = kind, .output_rate_hz = output_rate_hz};
    if (kind == BUS_PWM) {
        bus->rate_hz = DECIMATOR_RATE_HZ;
        bus->oversampling = 2;
        decimator_init(&bus->decimator, circuit);
    } else {
        bus->rate_hz = FMICRO_RATE_HZ;
        bus->oversampling = 1;
        circuit = &circuit_line;
    }
    bus->coupling = coupling_make(circuit, bus->rate_hz);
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
    return (bus->kind == BUS_PWM ? decimator_delay_s() : 0) +
           (double)bus->delay_frames / bus->rate_hz;
}

void bus_pad_delay(Bus *bus, double delay_s) {
    bus->delay_frames += (size_t)lround(fmax(0, delay_s - bus_delay_s(bus)) * bus->rate_hz);
}

uint64_t bus_frame(const Bus *bus, uint64_t output_frame) {
    return output_frame * bus->rate_hz / bus->output_rate_hz;
}

void bus_wake(Bus *bus, uint64_t output_frame) {
    if (bus->is_awake) {
        return;
    }
    bus->is_awake = true;
    bus->has_just_woken = true;
    bus->has_sends = false;
    bus->output_frame = output_frame;
    bus->frame = bus_frame(bus, output_frame);
    bus->silent_frames = 0;
    decimator_clear(&bus->decimator);
    bus->coupling = (Coupling){.feedback = bus->coupling.feedback};
    send_bus_init(&bus->sends, bus->rate_hz, bus->output_rate_hz);
}

void bus_sleep_if_drained(Bus *bus) {
    // The resampler's filter reaches as far back as it does ahead.
    if (bus->silent_frames > 2 * bus->delay_frames + DECIMATOR_MAX_FRAMES) {
        bus->is_awake = false;
    }
}

static void count_silence(Bus *bus, const float *frames, size_t frame_count) {
    size_t zeros = 0;
    while (zeros < 2 * frame_count && frames[2 * frame_count - 1 - zeros] == 0) {
        zeros++;
    }
    bus->silent_frames = zeros / 2 + (zeros == 2 * frame_count ? bus->silent_frames : 0);
}

static void take_sides(Bus *bus, float *frames, size_t frame_count) {
    if (bus->kind == BUS_PWM) {
        decimator_run(&bus->decimator, bus->mix[0], bus->mix[1], frames, frame_count);
        return;
    }
    for (size_t i = 0; i < frame_count; i++) {
        frames[2 * i] = bus->mix[0][i];
        frames[2 * i + 1] = bus->mix[1][i];
    }
}

static SendFrame sends_at(const Bus *bus, size_t sample) {
    const float(*sends)[BUS_MAX_MIX_SAMPLES] = bus->mix + BUS_FIRST_SEND;
    return (SendFrame){sends[0][sample], sends[1][sample], sends[2][sample], sends[3][sample]};
}

// For the sends, the mean of a frame's one or two samples is decimation enough.
static void take_sends(const Bus *bus, SendFrame *frames, size_t frame_count) {
    const size_t length = bus->oversampling;
    for (size_t i = 0; i < frame_count; i++) {
        frames[i] = (sends_at(bus, length * i) + sends_at(bus, length * i + length - 1)) / 2;
    }
}

void bus_finish_step(Bus *bus, BusStep *step, float *sends, size_t frame_count) {
    const size_t count = bus_frame(bus, bus->output_frame + frame_count) - bus->frame;
    assert(count <= DECIMATOR_MAX_FRAMES && frame_count <= BUS_MAX_STEP_FRAMES);
    step->is_first = bus->has_just_woken;
    step->frame_count = count;
    take_sides(bus, step->frames, count);
    coupling_run(&bus->coupling, step->frames, count);
    count_silence(bus, step->frames, count);
    if (bus->has_sends) {
        take_sends(bus, send_bus_input(&bus->sends), count);
        send_bus_run(&bus->sends, count, sends, bus->output_frame, frame_count);
    }
    memset(bus->mix, 0, (bus->has_sends ? BUS_CHANNEL_COUNT : BUS_FIRST_SEND) * sizeof *bus->mix);
    bus->has_just_woken = false;
    bus->output_frame += frame_count;
    bus->frame += count;
}

void bus_resample(Bus *bus, const BusStep *step, float *frames, size_t frame_count) {
    if (step->is_first) {
        resampler_restart(&bus->resampler, bus->delay_frames);
    }
    float resampled[2 * BUS_MAX_STEP_FRAMES];
    resampler_run(&bus->resampler, step->frames, step->frame_count, resampled, frame_count);
    for (size_t i = 0; i < 2 * frame_count; i++) {
        frames[i] += resampled[i];
    }
}
