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

// One that only goes round takes its step from the bar. One with a beginning starts with its note,
// and moves to the nearest place at which its steps fall on the beat.
static double locked_position(double position, const float *block, double song_steps) {
    if (block[SEQUENCE_LOOP] != 0 && block[SEQUENCE_LOOP_FROM] == 1) {
        return song_steps;
    }
    return song_steps - round(song_steps - position);
}

void step_sequencer_advance(StepSequencer *sequencer, const Sequence *sequence, const float *block,
                            const Tempo *tempo, float elapsed_s) {
    if (sequence->step_count == 0) {
        sequencer->step = sequencer->value = 0;
        return;
    }
    const float beats = note_length_beats((int)block[SEQUENCE_SYNC]);
    if (tempo->has_bars && beats > 0) {
        sequencer->position = locked_position(sequencer->position, block, tempo->beats / beats);
    }
    // A step holds for the whole tick in which it is due, so read before moving on.
    const size_t turn = (size_t)fmax(sequencer->position + 1e-6, 0);
    const float progress = (float)(sequencer->position - (double)turn);
    const float slide = block[SEQUENCE_SLIDE] / 100;
    sequencer->step = sequencer->value = step_of_turn(sequence, block, turn);
    if (turn > 0 && slide > 0 && progress < slide) {
        const float before = step_of_turn(sequence, block, turn - 1);
        sequencer->value = before + (sequencer->step - before) * progress / slide;
    }
    sequencer->position +=
        elapsed_s * (beats > 0 ? tempo->beats_per_s / beats : 1000.0 / block[SEQUENCE_STEP]);
}
