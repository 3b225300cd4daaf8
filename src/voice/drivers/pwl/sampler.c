#include "voice/drivers/pwl/sampler.h"

#include "base/numbers.h"
#include "chip/pwl/registers.h"
#include "preset/tables/pwl.h"

#define HIGHEST_SKIPPING_RATE_HZ 32000.0
// As many writes as four voices can queue in a tick.
#define HIGHEST_AVERAGING_RATE_HZ 44000.0
#define MOST_FRAMES_PER_WRITE 64
#define NEUTRAL_CUTOFF_HZ 16000.0F

enum { OFFSET_MASK = 63, THIRD = 43 }; // 3 * 43 = 1, modulo 64

// Darkening is a one-pole low-pass, which is wide open at a brightness of 0 and above.
static float filter_share(float brightness_octaves, double write_rate_hz) {
    if (brightness_octaves >= 0) {
        return 1;
    }
    const float cutoff_hz = NEUTRAL_CUTOFF_HZ * exp2f(brightness_octaves);
    return 1 - expf(-2 * (float)M_PI * cutoff_hz / (float)write_rate_hz);
}

static float next_frame(Sampler *sampler, const Sample *sample, bool loops, double stride) {
    const double start = (double)sample->loop_start;
    const double end =
        (double)(loops && sample->loop_end != 0 ? sample->loop_end : sample->frame_count);
    if (sampler->position >= end) {
        if (!loops || end == 0) {
            return 0;
        }
        sampler->position = start + fmod(sampler->position - start, end - start);
    }
    const float frame = sample->frames[(size_t)sampler->position];
    sampler->position += stride;
    return frame;
}

typedef struct {
    double write_rate_hz;
    size_t frames_per_write;
    double stride; // from one frame that is read to the next
} Pace;

// High notes have more frames than there are writes. Skipping some makes aliases. The mean of 2, 4
// or more does not, and any other count would put a single cycle out of step with its writes.
static Pace find_pace(double frame_rate_hz, bool averages) {
    const double highest_hz = averages ? HIGHEST_AVERAGING_RATE_HZ : HIGHEST_SKIPPING_RATE_HZ;
    size_t count = 1;
    for (; averages && frame_rate_hz > highest_hz && count < MOST_FRAMES_PER_WRITE; count *= 2) {
        frame_rate_hz /= 2;
    }
    const double write_rate_hz = fmin(frame_rate_hz, highest_hz);
    return (Pace){write_rate_hz, count, frame_rate_hz / write_rate_hz};
}

static float next_mean(Sampler *sampler, const Sample *sample, bool loops, Pace pace) {
    float sum = 0;
    for (size_t frame = 0; frame < pace.frames_per_write; frame++) {
        sum += next_frame(sampler, sample, loops, pace.stride);
    }
    return sum / (float)pace.frames_per_write;
}

ChipVoiceState sampler_update(Sampler *sampler, ChipInstance *instance, size_t chip_voice,
                              unsigned channel, const VoiceControl *control) {
    const Sample *sample = &control->sound->sample;
    const bool loops = control->values[PWL_SAMPLE_LOOP] != 0;
    const bool has_run_out = !loops && sampler->position >= (double)sample->frame_count;
    if (sample->frame_count == 0 || (has_run_out && sampler->written == 0)) {
        return CHIP_VOICE_FINISHED;
    }
    const bool is_quiet = sampler->written == 0 && sampler->level == 0 && control->level == 0;
    const double frame_rate_hz =
        sample->rate_hz * exp2((control->pitch - control->values[PWL_SAMPLE_ROOT]) / 12.0);
    const Pace pace = find_pace(frame_rate_hz, fades_high_layers(control->values));
    const float share = filter_share(control->brightness_octaves, pace.write_rate_hz);
    const double span = (double)(instance->tick_end - instance->now);

    while (sampler->wait < span) {
        sampler->filtered += share * (next_mean(sampler, sample, loops, pace) - sampler->filtered);
        const float level =
            sampler->level + (control->level - sampler->level) * (float)(sampler->wait / span);
        const uint8_t offset =
            (uint8_t)((unsigned)lrintf(sampler->filtered * level) * THIRD & OFFSET_MASK);
        if (offset != sampler->written) {
            chip_write_at(instance, chip_voice, instance->now + (uint64_t)sampler->wait,
                          pwl_address(channel, PWL_SLOPE_R), offset);
            sampler->written = offset;
        }
        sampler->wait += PWL_RATE_HZ / pace.write_rate_hz;
    }
    sampler->wait -= span;
    sampler->level = control->level;
    // At the slowest rates the next write can be seconds away, and a dying note cannot wait.
    if (control->level == 0 && sampler->written != 0) {
        chip_write_at(instance, chip_voice, instance->tick_end, pwl_address(channel, PWL_SLOPE_R),
                      0);
        sampler->written = 0;
    }
    return is_quiet ? CHIP_VOICE_QUIET : CHIP_VOICE_SOUNDING;
}
