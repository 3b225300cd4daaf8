#include "output/send_bus.h"

#include <math.h>
#include <string.h>

// Bass and DC would only muddy an effect.
#define HIGHPASS_HZ 60.0F
#define LOWPASS_HZ 12000.0F
// Keeps the filters from becoming denormal in silence.
#define TINY 1e-18F

void send_bus_init(SendBus *sends, uint32_t rate_hz, uint32_t output_rate_hz) {
    const float radians_per_hz = 2 * (float)M_PI / (float)rate_hz;
    *sends = (SendBus){
        .rate_hz = rate_hz,
        .output_rate_hz = output_rate_hz,
        .highpass_share = 1 - expf(-HIGHPASS_HZ * radians_per_hz),
        .lowpass_share = 1 - expf(-fminf(LOWPASS_HZ, (float)output_rate_hz / 4) * radians_per_hz),
    };
}

static void filter(SendBus *sends, size_t count) {
    const float low = sends->highpass_share;
    const float high = sends->lowpass_share;
    SendFrame poles[] = {sends->poles[0], sends->poles[1], sends->poles[2]};
    SendFrame *frames = send_bus_input(sends);
    for (size_t i = 0; i < count; i++) {
        poles[0] = (1 - low) * poles[0] + low * (frames[i] + TINY);
        poles[1] = (1 - high) * poles[1] + high * (frames[i] - poles[0]);
        poles[2] = (1 - high) * poles[2] + high * poles[1];
        frames[i] = poles[2];
    }
    memcpy(sends->poles, poles, sizeof poles);
}

// A cubic B-spline through four frames. A straight line would leave audible aliases.
static SendFrame spline(const SendFrame *frames, float share) {
    const SendFrame cubes = {-1 / 6.0F, 0.5F, -0.5F, 1 / 6.0F};
    const SendFrame squares = {0.5F, -1, 0.5F, 0};
    const SendFrame slopes = {-0.5F, 0, 0.5F, 0};
    const SendFrame constants = {1 / 6.0F, 2 / 3.0F, 1 / 6.0F, 0};
    const SendFrame weights = ((cubes * share + squares) * share + slopes) * share + constants;
    return weights[0] * frames[0] + weights[1] * frames[1] + weights[2] * frames[2] +
           weights[3] * frames[3];
}

void send_bus_run(SendBus *sends, size_t input_count, float *output, uint64_t first,
                  size_t output_count) {
    filter(sends, input_count);
    // Counted in whole numbers, so that it does not depend on how steps are cut.
    const uint32_t unit = sends->output_rate_hz;
    const uint32_t stride = sends->rate_hz;
    uint32_t position = (uint32_t)(first * stride % unit);
    for (size_t i = 0; i < output_count; i++, position += stride) {
        ((SendFrame *)output)[i] +=
            spline(sends->frames + position / unit, (float)(position % unit) / (float)unit);
    }
    memmove(sends->frames, sends->frames + input_count, SEND_HISTORY_FRAMES * sizeof(SendFrame));
}
