// An ADSR envelope whose times may change while it runs.
#pragma once

#include <stdbool.h>

typedef enum { STAGE_ATTACK, STAGE_DECAY, STAGE_SUSTAIN, STAGE_RELEASE, STAGE_DONE } EnvelopeStage;

// Starts zeroed.
typedef struct {
    EnvelopeStage stage;
    float progress; // through the stage, 0 to 1
    float start;    // the value at which the stage began
    float value;
} Envelope;

// `block` is the envelope's parameters, from ENVELOPE_ATTACK on. A one-shot has no sustain stage.
void envelope_advance(Envelope *envelope, const float *block, bool is_one_shot, float elapsed_s);
void envelope_release(Envelope *envelope);

// Whether it can only fall from here, all the way to 0.
bool envelope_is_dying(const Envelope *envelope, const float *block);
