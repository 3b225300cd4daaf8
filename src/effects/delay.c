// Two lines in a ring, so that the echoes can take turns on the left and on the right. A new time
// is cross-faded to, which neither clicks nor bends the pitch.
#include "effects/effect.h"

#include "preset/tables/common.h"

#define CROSS_FADE_S 0.04F
// MIDI clock wavers, and each new time would be heard as a flutter.
#define TEMPO_SLACK 0.003F

enum { FEEDBACK, LOWPASS_SHARE, SPREAD, SETTING_COUNT };

typedef struct {
    size_t frames;
    size_t old_frames;
    float old_share; // falls from 1 to 0 in a cross-fade
    float new_share; // rises from 0 to 1, after a wait if it starts below 0
    uint32_t owner;
    float settings[SETTING_COUNT];
    float slopes[SETTING_COUNT];
    float lowpasses[2];
} Delay;

static double longest_s(size_t line) {
    (void)line;
    return DELAY_LONGEST_MS / 1000.0;
}

static size_t wanted_frames(const EffectUnit *unit, const EffectControl *control) {
    const float beats = note_length_beats((int)control->values[DELAY_SYNC]);
    float seconds = beats > 0 ? beats / control->beats_per_s : control->values[DELAY_TIME] / 1000;
    // Half of a note that is too long is still in time.
    while (seconds > DELAY_LONGEST_MS / 1000.0F) {
        seconds /= 2;
    }
    return (size_t)fmaxf(roundf(seconds * unit->rate_hz), 1);
}

static void find_settings(const EffectUnit *unit, const float *values, float *settings) {
    settings[FEEDBACK] = values[DELAY_FEEDBACK] / 100;
    settings[LOWPASS_SHARE] = 1 - expf(-2 * (float)M_PI * values[DELAY_TONE] / unit->rate_hz);
    settings[SPREAD] = values[DELAY_SPREAD] / 100;
}

static void start(EffectUnit *unit, const EffectControl *control) {
    Delay *delay = unit->state;
    delay->frames = delay->old_frames = wanted_frames(unit, control);
    delay->new_share = 1;
    delay->owner = control->owner;
    find_settings(unit, control->values, delay->settings);
}

static float update(EffectUnit *unit, const EffectControl *control, size_t tick_frames) {
    Delay *delay = unit->state;
    const size_t frames = wanted_frames(unit, control);
    const float slack = control->values[DELAY_SYNC] != 0 ? TEMPO_SLACK * (float)frames : 0;
    const float lengthening = (float)frames - (float)delay->frames;
    if (delay->old_share == 0) {
        if (fabsf(lengthening) > slack) {
            // A longer delay finds sound that has had its echo. Another preset must not repeat
            // that.
            const float wait_s =
                control->owner != delay->owner ? fmaxf(lengthening, 0) / unit->rate_hz : 0;
            delay->old_frames = delay->frames;
            delay->old_share = fmaxf(delay->new_share, 0);
            delay->frames = frames;
            delay->new_share = fminf(delay->new_share, 0) - wait_s / CROSS_FADE_S;
        }
        delay->owner = control->owner;
    }
    float targets[SETTING_COUNT];
    find_settings(unit, control->values, targets);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const float present = delay->settings[i];
        delay->slopes[i] = (effect_follow(present, targets[i]) - present) / (float)tick_frames;
    }
    return (float)delay->frames / unit->rate_hz + CROSS_FADE_S;
}

static float eased(float share) {
    return share > 0 ? share * share * (3 - 2 * share) : 0;
}

static float read_echo(const EffectUnit *unit, size_t line) {
    Delay *delay = unit->state;
    const float present = delay_line_read(&unit->lines[line], delay->frames);
    const float old = delay_line_read(&unit->lines[line], delay->old_frames);
    const float echo =
        eased(delay->new_share) * present + eased(delay->old_share) * old + EFFECT_TINY;
    delay->lowpasses[line] += delay->settings[LOWPASS_SHARE] * (echo - delay->lowpasses[line]);
    return delay->lowpasses[line];
}

static void run(EffectUnit *unit, const float *send, size_t stride, float *frames,
                size_t frame_count) {
    Delay *delay = unit->state;
    float *settings = delay->settings;
    const float fade_step = 1 / (CROSS_FADE_S * unit->rate_hz);
    for (size_t frame = 0; frame < frame_count; frame++) {
        const float first = read_echo(unit, 0);
        const float second = read_echo(unit, 1);
        delay_line_write(&unit->lines[0], send[stride * frame] + settings[FEEDBACK] * second);
        delay_line_write(&unit->lines[1], settings[FEEDBACK] * first);
        const float far = 1 - settings[SPREAD];
        frames[2 * frame] = first + far * second;
        frames[2 * frame + 1] = second + far * first;
        delay->old_share = delay->old_share > fade_step ? delay->old_share - fade_step : 0;
        delay->new_share = delay->new_share < 1 - fade_step ? delay->new_share + fade_step : 1;
        for (size_t i = 0; i < SETTING_COUNT; i++) {
            settings[i] += delay->slopes[i];
        }
    }
}

const EffectKind delay_effect = {sizeof(Delay), 2, longest_s, start, update, run};
