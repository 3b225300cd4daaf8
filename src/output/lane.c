#include "output/lane.h"

#include <assert.h>
#include <math.h>

size_t lane_step_frames(uint32_t output_rate_hz) {
    return (output_rate_hz + 500) / 1000;
}

bool lane_open(Lane *lane, ChipKind kind, const Circuit *circuit, uint32_t output_rate_hz,
               Problem *problem) {
    const ChipModel *model = chip_model(kind);
    const PinModel *pins = pin_model(kind);
    const uint32_t pin_rate_hz = model->rate_hz * pins->oversampling;
    *lane = (Lane){.model = model,
                   .pins = pins,
                   .rate_hz = pin_rate_hz / pins->decimation,
                   .output_rate_hz = output_rate_hz};
    decimator_init(&lane->decimator, pin_rate_hz, pins->decimation, circuit);
    lane->coupling = coupling_make(pins->has_circuit ? circuit : &circuit_line, lane->rate_hz);
    if (!resampler_open(&lane->resampler, lane->rate_hz, output_rate_hz, problem)) {
        return false;
    }
    lane->delay_frames = lane->resampler.least_delay_frames;
    return true;
}

void lane_close(Lane *lane) {
    resampler_close(&lane->resampler);
}

double lane_delay_s(const Lane *lane) {
    return lane->decimator.delay_s + (double)lane->delay_frames / lane->rate_hz;
}

void lane_pad_delay(Lane *lane, double delay_s) {
    lane->delay_frames += (size_t)lround(fmax(0, delay_s - lane_delay_s(lane)) * lane->rate_hz);
}

static uint64_t lane_frame(const Lane *lane, uint64_t output_frame) {
    return output_frame * lane->rate_hz / lane->output_rate_hz;
}

uint64_t lane_time(const Lane *lane, uint64_t output_frame) {
    return lane_frame(lane, output_frame) * (lane->pins->decimation / lane->pins->oversampling);
}

void lane_wake(Lane *lane, uint64_t output_frame) {
    if (lane->awake) {
        return;
    }
    lane->awake = true;
    lane->output_frame = output_frame;
    lane->silent_frames = 0;
    decimator_clear(&lane->decimator);
    lane->coupling = (Coupling){.feedback = lane->coupling.feedback};
    resampler_restart(&lane->resampler, lane->delay_frames);
}

void lane_sleep_if_drained(Lane *lane) {
    // The resampler's filter reaches as far back as it does ahead.
    if (lane->silent_frames > 2 * lane->delay_frames + DECIMATOR_MAX_FRAMES) {
        lane->awake = false;
    }
}

static void count_silence(Lane *lane, const float *frames, size_t frame_count) {
    size_t zeros = 0;
    while (zeros < 2 * frame_count && frames[2 * frame_count - 1 - zeros] == 0) {
        zeros++;
    }
    lane->silent_frames = zeros / 2 + (zeros == 2 * frame_count ? lane->silent_frames : 0);
}

void lane_finish_step(Lane *lane, float *frames, size_t frame_count) {
    const uint64_t end = lane->output_frame + frame_count;
    const size_t count = lane_frame(lane, end) - lane_frame(lane, lane->output_frame);
    assert(count <= DECIMATOR_MAX_FRAMES && frame_count <= LANE_MAX_STEP_FRAMES);
    lane->output_frame = end;

    float decimated[2 * DECIMATOR_MAX_FRAMES];
    decimator_run(&lane->decimator, decimated, count);
    coupling_run(&lane->coupling, decimated, count);
    count_silence(lane, decimated, count);

    float resampled[2 * LANE_MAX_STEP_FRAMES];
    resampler_run(&lane->resampler, decimated, count, resampled, frame_count);
    for (size_t i = 0; i < 2 * frame_count; i++) {
        frames[i] += resampled[i];
    }
}
