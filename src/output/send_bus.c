#include "output/send_bus.h"

#include <math.h>
#include <string.h>

// Bass and DC would only muddy an effect.
#define HIGHPASS_HZ 60.0F
#define LOWPASS_HZ 12000.0F
// Keeps the filters from becoming denormal in silence.
#define TINY 1e-18F

void send_gains_slide(SendGains *gains, const Bus *bus, const float targets[SEND_CHANNEL_COUNT],
                      uint64_t until) {
    gains->start_frame = bus_frame(bus, bus->output_frame);
    gains->end_frame = bus_frame(bus, until);
    for (size_t channel = 0; channel < SEND_CHANNEL_COUNT; channel++) {
        gains->starts[channel] = gains->ends[channel];
        gains->ends[channel] = bus_pin_gain(bus, targets[channel]);
    }
}

bool send_gains_are_zero(const SendGains *gains) {
    bool are_zero = true;
    for (size_t channel = 0; channel < SEND_CHANNEL_COUNT; channel++) {
        are_zero &= gains->starts[channel] == 0 && gains->ends[channel] == 0;
    }
    return are_zero;
}

void send_bus_add(SendBus *sends, const Bus *bus, const PinMeans *means, const SendGains *gains) {
    const SendGains line = *gains;
    const int elapsed = (int)(bus_frame(bus, bus->output_frame) - line.start_frame);
    const float step = 1 / fmaxf((float)(line.end_frame - line.start_frame), 1);
    for (int frame = 0; frame < (int)means->frame_count; frame++) {
        const float left = means->sides[0][frame];
        const float right = means->sides[1][frame];
        const float inputs[SEND_CHANNEL_COUNT] = {left, right, (left + right) / 2,
                                                  (left + right) / 2};
        const float progress = step * (float)(elapsed + frame);
        float *sums = sends->frames[SEND_HISTORY_FRAMES + frame];
        for (size_t i = 0; i < SEND_CHANNEL_COUNT; i++) {
            sums[i] += inputs[i] * (line.starts[i] + progress * (line.ends[i] - line.starts[i]));
        }
    }
}

static void filter(SendBus *sends, const Bus *bus, size_t count) {
    const float radians_per_hz = 2 * (float)M_PI / (float)bus->rate_hz;
    const float low = 1 - expf(-HIGHPASS_HZ * radians_per_hz);
    const float high =
        1 - expf(-fminf(LOWPASS_HZ, (float)bus->output_rate_hz / 4) * radians_per_hz);
    float poles[3][SEND_CHANNEL_COUNT];
    memcpy(poles, sends->poles, sizeof poles);
    for (size_t frame = 0; frame < count; frame++) {
        float *samples = sends->frames[SEND_HISTORY_FRAMES + frame];
        for (size_t i = 0; i < SEND_CHANNEL_COUNT; i++) {
            poles[0][i] += low * (samples[i] + TINY - poles[0][i]);
            poles[1][i] += high * (samples[i] - poles[0][i] - poles[1][i]);
            poles[2][i] += high * (poles[1][i] - poles[2][i]);
            samples[i] = poles[2][i];
        }
    }
    memcpy(sends->poles, poles, sizeof poles);
}

// A cubic B-spline through four frames. A straight line would leave audible aliases.
static void add_spline(float *sums, const SendBus *sends, size_t first, float share) {
    const float rest = 1 - share;
    const float weights[] = {rest * rest * rest / 6, 2 / 3.0F - share * share * (1 - share / 2),
                             2 / 3.0F - rest * rest * (1 - rest / 2), share * share * share / 6};
    for (size_t tap = 0; tap < 4; tap++) {
        for (size_t i = 0; i < SEND_CHANNEL_COUNT; i++) {
            sums[i] += weights[tap] * sends->frames[first + tap][i];
        }
    }
}

void send_bus_finish_step(SendBus *sends, const Bus *bus, float *frames, size_t frame_count) {
    if (!sends->is_used) {
        return;
    }
    const size_t count =
        bus_frame(bus, bus->output_frame + frame_count) - bus_frame(bus, bus->output_frame);
    filter(sends, bus, count);
    // Counted in whole numbers, so that it does not depend on how steps are cut.
    const uint32_t unit = bus->output_rate_hz;
    uint32_t position = (uint32_t)(bus->output_frame * bus->rate_hz % unit);
    for (size_t frame = 0; frame < frame_count; frame++, position += bus->rate_hz) {
        add_spline(frames + SEND_CHANNEL_COUNT * frame, sends, position / unit,
                   (float)(position % unit) / (float)unit);
    }
    memmove(sends->frames, sends->frames + count, SEND_HISTORY_FRAMES * sizeof *sends->frames);
    memset(sends->frames + SEND_HISTORY_FRAMES, 0, count * sizeof *sends->frames);
}
