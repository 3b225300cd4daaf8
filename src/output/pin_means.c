#include "output/pin_means.h"

#include "base/numbers.h"
#include "base/vector.h"

#include <string.h>

// With a constant for `length`, a frame is one or two vectors.
enum { USUAL_LENGTH = 16 };

static inline void sum_frames(const int16_t *restrict pin, size_t frame_count, int length,
                              int32_t *restrict sums, int32_t *restrict moments) {
    for (size_t frame = 0; frame < frame_count; frame++, pin += length) {
        int32_t sum = 0;
        int32_t moment = 0;
        for (int i = 0; i < length; i++) {
            sum += pin[i];
            moment += pin[i] * (int16_t)i;
        }
        sums[frame] = sum;
        moments[frame] = moment;
    }
}

// A triangle over two frames. A box over one would let aliases through at about -40 dB.
VECTORISED static void average(const int16_t *pin, size_t frame_count, int length,
                               int32_t *last_moment, float *means) {
    int32_t sums[DECIMATOR_MAX_FRAMES];
    int32_t moments[1 + DECIMATOR_MAX_FRAMES];
    moments[0] = *last_moment;
    if (length == USUAL_LENGTH) {
        sum_frames(pin, frame_count, USUAL_LENGTH, sums, moments + 1);
    } else {
        sum_frames(pin, frame_count, length, sums, moments + 1);
    }
    const float scale = 1 / (float)(length * length);
    for (size_t frame = 0; frame < frame_count; frame++) {
        means[frame] = scale * (float)(moments[frame] + length * sums[frame] - moments[frame + 1]);
    }
    *last_moment = moments[frame_count];
}

static inline void subtract(int16_t *pin, int length, int offset) {
    for (int i = 0; i < length; i++) {
        pin[i] = (int16_t)clamp_int(pin[i] - offset, INT16_MIN, INT16_MAX);
    }
}

VECTORISED static float remove_offset(int16_t *pin, size_t frame_count, int length, float *means,
                                      float offset, float share) {
    for (size_t frame = 0; frame < frame_count; frame++, pin += length) {
        if (length == USUAL_LENGTH) {
            subtract(pin, USUAL_LENGTH, (int)offset);
        } else {
            subtract(pin, length, (int)offset);
        }
        means[frame] -= offset;
        // The small constant keeps the offset of a silent chip from becoming denormal.
        offset += share * means[frame] + 1e-20F;
    }
    return offset;
}

void pin_means_find(PinMeans *means, PinHistory *history, BusPins *pins, size_t samples_per_frame,
                    float highpass_share) {
    const size_t count = means->frame_count = pins->count / samples_per_frame;
    const size_t side_count = pins->sides[0] == pins->sides[1] ? 1 : 2;
    const int length = (int)samples_per_frame;
    for (size_t side = 0; side < side_count; side++) {
        average(pins->sides[side], count, length, &history->moments[side], means->sides[side]);
        if (highpass_share > 0) {
            history->offsets[side] =
                remove_offset(pins->sides[side], count, length, means->sides[side],
                              history->offsets[side], highpass_share);
        }
    }
    if (side_count == 1 && count > 0) {
        memcpy(means->sides[1], means->sides[0], count * sizeof(float));
        history->moments[1] = history->moments[0];
        history->offsets[1] = history->offsets[0];
    }
}
