#include "voice/arpeggiator.h"

#include "base/numbers.h"

// A key struck this little ahead of the grid was meant for that step, which is not played again.
#define EARLY_SHARE 0.4
// Keeps sums of ticks from missing an exact multiple by a rounding error.
#define ROUNDING 1e-6

static bool is_turn_due(Arpeggiator *arpeggiator, const Tempo *tempo, double step_beats) {
    const double grid_step = floor(tempo->beats / step_beats + ROUNDING);
    const bool has_crossed = grid_step != arpeggiator->grid_step;
    arpeggiator->grid_step = grid_step;
    if (arpeggiator->turn_count == 0) {
        return true;
    }
    if (tempo->has_grid) {
        const bool is_due = has_crossed && arpeggiator->progress > EARLY_SHARE;
        arpeggiator->progress = is_due ? 0 : arpeggiator->progress;
        return is_due;
    }
    const double whole_turns = floor(arpeggiator->progress + ROUNDING);
    arpeggiator->progress -= whole_turns;
    return whole_turns > 0;
}

ArpeggioEvent arpeggiator_advance(Arpeggiator *arpeggiator, const float *values, const Tempo *tempo,
                                  float elapsed_s) {
    const double step_beats = note_length_beats((int)values[ARPEGGIO_STEP] + 1);
    const double gate = values[ARPEGGIO_GATE] / 100;
    ArpeggioEvent event = ARPEGGIO_WAITS;
    if (is_turn_due(arpeggiator, tempo, step_beats)) {
        arpeggiator->turn_count++;
        arpeggiator->is_gate_open = true;
        event = ARPEGGIO_STRIKES;
    } else if (arpeggiator->is_gate_open && gate < 1 && arpeggiator->progress + ROUNDING >= gate) {
        arpeggiator->is_gate_open = false;
        event = ARPEGGIO_LETS_GO;
    }
    arpeggiator->progress += elapsed_s * tempo->beats_per_s / step_beats;
    return event;
}

// The key that has `rank` others below it. Equal keys, which MPE allows, rank as they were struck.
static const HeldKey *key_of_rank(const Keys *keys, size_t rank) {
    const HeldKey *end = keys->list + keys->count;
    for (const HeldKey *held = keys->list; held < end; held++) {
        size_t below = 0;
        for (const HeldKey *other = keys->list; other < end; other++) {
            below += other->key < held->key || (other->key == held->key && other < held);
        }
        if (below == rank) {
            return held;
        }
    }
    return keys->list;
}

static size_t place_in_pattern(Arpeggiator *arpeggiator, ArpeggioPattern pattern, size_t length) {
    const size_t turn = arpeggiator->turn_count - 1;
    if (pattern == PATTERN_DOWN) {
        return length - 1 - turn % length;
    }
    if (pattern == PATTERN_UP_DOWN && length > 1) {
        const size_t place = turn % (2 * length - 2);
        return place < length ? place : 2 * length - 2 - place;
    }
    if (pattern == PATTERN_RANDOM) {
        return (random_next(&arpeggiator->seed) >> 8) % length;
    }
    return turn % length;
}

const HeldKey *arpeggiator_choose(Arpeggiator *arpeggiator, const float *values, const Keys *keys,
                                  int *octave) {
    const ArpeggioPattern pattern = (ArpeggioPattern)values[ARPEGGIO_PATTERN];
    const size_t place =
        place_in_pattern(arpeggiator, pattern, keys->count * (size_t)values[ARPEGGIO_OCTAVES]);
    *octave = (int)(place / keys->count);
    return pattern == PATTERN_AS_PLAYED ? &keys->list[place % keys->count]
                                        : key_of_rank(keys, place % keys->count);
}
