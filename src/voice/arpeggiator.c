#include "voice/arpeggiator.h"

#include "base/numbers.h"
#include "voice/channel.h"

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

// Equal keys, which MPE allows, are told apart by their channels.
static int height_of(const HeldKey *held) {
    return CHANNEL_COUNT * held->key + held->channel;
}

static size_t count_below(const Keys *keys, int height) {
    size_t count = 0;
    for (const HeldKey *held = keys->list; held < keys->list + keys->count; held++) {
        count += height_of(held) < height;
    }
    return count;
}

static const HeldKey *key_of_rank(const Keys *keys, size_t rank, ArpeggioPattern pattern) {
    for (size_t index = 0; index < keys->count; index++) {
        const HeldKey *held = &keys->list[index];
        if ((pattern == PATTERN_AS_PLAYED ? index : count_below(keys, height_of(held))) == rank) {
            return held;
        }
    }
    return keys->list;
}

// If the latest turn's key has gone, the next has moved up into its rank.
static size_t rank_played_next(const Arpeggiator *arpeggiator, const Keys *keys) {
    for (size_t index = 0; index < keys->count; index++) {
        if (height_of(&keys->list[index]) == height_of(&arpeggiator->last_key)) {
            return index + 1;
        }
    }
    return min_size(arpeggiator->last_rank, keys->count);
}

// Places count through the keys' ranks, octave after octave.
static size_t next_place(Arpeggiator *arpeggiator, ArpeggioPattern pattern, const Keys *keys,
                         size_t length) {
    if (pattern == PATTERN_RANDOM) {
        return (random_next(&arpeggiator->seed) >> 8) % length;
    }
    if (arpeggiator->turn_count == 1) {
        return pattern == PATTERN_DOWN ? length - 1 : 0;
    }
    const size_t octave_start = keys->count * (size_t)arpeggiator->last_octave;
    if (pattern == PATTERN_AS_PLAYED) {
        return (octave_start + rank_played_next(arpeggiator, keys)) % length;
    }
    const int height = height_of(&arpeggiator->last_key);
    const size_t places_below = octave_start + count_below(keys, height);
    const size_t place_above = octave_start + count_below(keys, height + 1);
    if (pattern == PATTERN_UP_DOWN) {
        arpeggiator->is_falling =
            places_below > 0 && (arpeggiator->is_falling || place_above >= length);
    } else {
        arpeggiator->is_falling = pattern == PATTERN_DOWN;
    }
    return (arpeggiator->is_falling ? places_below + length - 1 : place_above) % length;
}

const HeldKey *arpeggiator_choose(Arpeggiator *arpeggiator, const float *values, const Keys *keys,
                                  int *octave) {
    const ArpeggioPattern pattern = (ArpeggioPattern)values[ARPEGGIO_PATTERN];
    const size_t place =
        next_place(arpeggiator, pattern, keys, keys->count * (size_t)values[ARPEGGIO_OCTAVES]);
    const HeldKey *held = key_of_rank(keys, place % keys->count, pattern);
    arpeggiator->last_key = *held;
    arpeggiator->last_rank = place % keys->count;
    *octave = arpeggiator->last_octave = (int)(place / keys->count);
    return held;
}
