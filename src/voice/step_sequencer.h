// A voice's place in one of its sound's step sequences.
#pragma once

#include "preset/sound.h"
#include "voice/clock.h"

// Starts zeroed. With no steps it stays so.
typedef struct {
    double position; // in steps from the note's start
    float step;      // the present one
    float value;     // on its way there from the one before
} StepSequencer;

// `block` is the sequence's parameters, from SEQUENCE_STEP on.
void step_sequencer_advance(StepSequencer *sequencer, const Sequence *sequence, const float *block,
                            const Tempo *tempo, float elapsed_s);
