#include "voice/envelope.h"

#include "preset/tables/common.h"

#include <math.h>

// An exponential never arrives. This one is lowered so that it does, where it would be 40 dB down.
#define TIME_CONSTANTS 4.605F
#define LEFT_OVER 0.01F

static float share_left(EnvelopeCurve curve, float progress) {
    if (curve == CURVE_LINEAR) {
        return 1 - progress;
    }
    return (expf(-TIME_CONSTANTS * progress) - LEFT_OVER) / (1 - LEFT_OVER);
}

static float goal_of(EnvelopeStage stage, const float *block) {
    if (stage == STAGE_ATTACK) {
        return 1;
    }
    return stage < STAGE_RELEASE ? block[ENVELOPE_SUSTAIN] / 100 : 0;
}

static float duration_s(EnvelopeStage stage, const float *block) {
    if (stage == STAGE_ATTACK) {
        return block[ENVELOPE_ATTACK] / 1000;
    }
    return block[stage == STAGE_DECAY ? ENVELOPE_DECAY : ENVELOPE_RELEASE] / 1000;
}

static void enter(Envelope *envelope, EnvelopeStage stage) {
    *envelope = (Envelope){.stage = stage, .start = envelope->value, .value = envelope->value};
}

void envelope_advance(Envelope *envelope, const float *block, bool is_one_shot, float elapsed_s) {
    while (envelope->stage != STAGE_DONE) {
        const EnvelopeStage stage = envelope->stage;
        const float goal = goal_of(stage, block);
        if (stage == STAGE_SUSTAIN) {
            envelope->value = goal;
            if (!is_one_shot) {
                return;
            }
        } else {
            const float duration = duration_s(stage, block);
            const float left_s = (1 - envelope->progress) * duration;
            if (elapsed_s < left_s) {
                const EnvelopeCurve curve =
                    stage == STAGE_ATTACK ? CURVE_LINEAR : (EnvelopeCurve)block[ENVELOPE_CURVE];
                envelope->progress += elapsed_s / duration;
                envelope->value =
                    goal + (envelope->start - goal) * share_left(curve, envelope->progress);
                return;
            }
            elapsed_s -= left_s;
            envelope->value = goal;
        }
        enter(envelope, stage + 1);
    }
}

void envelope_release(Envelope *envelope) {
    if (envelope->stage < STAGE_RELEASE) {
        enter(envelope, STAGE_RELEASE);
    }
}

bool envelope_is_dying(const Envelope *envelope, const float *block) {
    return goal_of(envelope->stage, block) == 0;
}
