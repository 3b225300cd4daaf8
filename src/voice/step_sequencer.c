#include "voice/step_sequencer.h"

#include "base/numbers.h"

static float step_of_turn(const Sequence *sequence, const float *block, size_t turn) {
    const size_t count = sequence->step_count;
    if (turn < count || block[SEQUENCE_LOOP] == 0) {
        return sequence->steps[min_size(turn, count - 1)];
    }
    const size_t first = min_size((size_t)block[SEQUENCE_LOOP_FROM], count) - 1;
    return sequence->steps[first + (turn - count) % (count - first)];
}

void step_sequencer_advance(StepSequencer *sequencer, const Sequence *sequence, const float *block,
                            const Tempo *tempo, float elapsed_s) {
    if (sequence->step_count == 0) {
        sequencer->step = sequencer->value = 0;
        return;
    }
    // A step holds for the whole tick in which it is due, so read before moving on.
    const size_t turn = (size_t)(sequencer->position + 1e-6);
    const float progress = (float)(sequencer->position - (double)turn);
    const float slide = block[SEQUENCE_SLIDE] / 100;
    sequencer->step = sequencer->value = step_of_turn(sequence, block, turn);
    if (turn > 0 && slide > 0 && progress < slide) {
        const float before = step_of_turn(sequence, block, turn - 1);
        sequencer->value = before + (sequencer->step - before) * progress / slide;
    }
    const float beats = note_length_beats((int)block[SEQUENCE_SYNC]);
    sequencer->position +=
        elapsed_s * (beats > 0 ? tempo->beats_per_s / beats : 1000.0 / block[SEQUENCE_STEP]);
}
