#include "effects/effects.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

// -100 dBFS: a third of a step of 16-bit sound.
#define INAUDIBLE 1e-5F
// Longer than the notes that feed them take to fade in a panic.
#define CUT_S 0.02F

static const struct {
    const EffectKind *kind;
    SendChannel first_channel;
    SendChannel last_channel;
} routes[EFFECT_COUNT] = {
    [EFFECT_CHORUS] = {&chorus_effect, SEND_CHORUS_LEFT, SEND_CHORUS_RIGHT},
    [EFFECT_DELAY] = {&delay_effect, SEND_DELAY, SEND_DELAY},
    [EFFECT_REVERB] = {&reverb_effect, SEND_REVERB, SEND_REVERB},
};

bool effects_open(Effects *effects, uint32_t rate_hz) {
    bool is_open = true;
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        const EffectKind *kind = routes[effect].kind;
        EffectUnit *unit = &effects->slots[effect].unit;
        unit->rate_hz = (float)rate_hz;
        unit->state = malloc(kind->state_size);
        is_open &= unit->state != NULL;
        for (size_t line = 0; line < kind->line_count; line++) {
            is_open &= delay_line_open(&unit->lines[line], kind->longest_s(line) * rate_hz);
        }
    }
    return is_open;
}

void effects_close(Effects *effects) {
    for (EffectSlot *slot = effects->slots; slot < effects->slots + EFFECT_COUNT; slot++) {
        free(slot->unit.state);
        for (size_t line = 0; line < EFFECT_MAX_LINES; line++) {
            delay_line_close(&slot->unit.lines[line]);
        }
    }
}

void effects_begin_tick(Effects *effects, const EffectControl controls[EFFECT_COUNT],
                        size_t tick_frames) {
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        EffectSlot *slot = &effects->slots[effect];
        if (slot->is_awake) {
            const float longest_gap_s =
                routes[effect].kind->update(&slot->unit, &controls[effect], tick_frames);
            const float tick_s = (float)tick_frames / slot->unit.rate_hz;
            slot->quiet_s = slot->peak < INAUDIBLE ? slot->quiet_s + tick_s : 0;
            slot->peak = 0;
            slot->is_awake = slot->quiet_s <= longest_gap_s && slot->gain > 0;
        }
    }
}

static float larger(float peak, float sample) {
    return fabsf(sample) > peak ? fabsf(sample) : peak;
}

static float send_peak(Effect effect, const float *frame) {
    return larger(fabsf(frame[routes[effect].first_channel]), frame[routes[effect].last_channel]);
}

static void wake(EffectSlot *slot, const EffectKind *kind, const EffectControl *control) {
    *slot = (EffectSlot){slot->unit, .is_awake = true, .gain = 1};
    memset(slot->unit.state, 0, kind->state_size);
    for (size_t line = 0; line < kind->line_count; line++) {
        delay_line_restart(&slot->unit.lines[line]);
    }
    kind->start(&slot->unit, control);
}

static void run_awake(EffectSlot *slot, Effect effect, const float *sends, float *frames,
                      size_t frame_count) {
    float returns[2 * EFFECT_MAX_RUN_FRAMES];
    routes[effect].kind->run(&slot->unit, sends + routes[effect].first_channel, SEND_COUNT, returns,
                             frame_count);
    const float fade_step = slot->gain < 1 ? 1 / (CUT_S * slot->unit.rate_hz) : 0;
    float gain = slot->gain;
    float peak = slot->peak;
    for (size_t frame = 0; frame < frame_count; frame++) {
        const float *sides = returns + 2 * frame;
        const float input = send_peak(effect, sends + SEND_COUNT * frame);
        peak = larger(peak, larger(larger(input, sides[0]), sides[1]));
        gain = gain > fade_step ? gain - fade_step : 0;
        frames[2 * frame] += gain * sides[0];
        frames[2 * frame + 1] += gain * sides[1];
    }
    slot->gain = gain;
    slot->peak = peak;
}

void effects_run(Effects *effects, const EffectControl controls[EFFECT_COUNT], const float *sends,
                 float *frames, size_t frame_count) {
    static const float silence[SEND_COUNT * EFFECT_MAX_RUN_FRAMES];
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        EffectSlot *slot = &effects->slots[effect];
        size_t done = 0;
        while (!slot->is_awake && sends != NULL && done < frame_count) {
            if (send_peak(effect, sends + SEND_COUNT * done) >= INAUDIBLE) {
                wake(slot, routes[effect].kind, &controls[effect]);
            } else {
                done++;
            }
        }
        for (; slot->is_awake && done < frame_count; done += EFFECT_MAX_RUN_FRAMES) {
            run_awake(slot, effect, sends != NULL ? sends + SEND_COUNT * done : silence,
                      frames + 2 * done, min_size(frame_count - done, EFFECT_MAX_RUN_FRAMES));
        }
    }
}

void effects_cut(Effects *effects) {
    for (EffectSlot *slot = effects->slots; slot < effects->slots + EFFECT_COUNT; slot++) {
        slot->gain = fminf(slot->gain, 0.9999F);
    }
}

bool effects_are_silent(const Effects *effects) {
    bool are_silent = true;
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        are_silent &= !effects->slots[effect].is_awake;
    }
    return are_silent;
}
