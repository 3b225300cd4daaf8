// Lets held keys take turns. `values` are the sound's parameters.
#pragma once

#include "voice/clock.h"
#include "voice/keys.h"

// Starts with nothing but a seed, which must not be 0.
typedef struct {
    size_t turn_count;
    double progress;  // through the present turn
    double grid_step; // of MIDI clock, when it was last looked at
    bool is_gate_open;
    uint32_t seed;
    // The latest turn. The next goes on from it, whatever keys have come and gone since.
    HeldKey last_key;
    size_t last_rank;
    int last_octave;
    bool is_falling;
} Arpeggiator;

typedef enum { ARPEGGIO_WAITS, ARPEGGIO_STRIKES, ARPEGGIO_LETS_GO } ArpeggioEvent;

// Says what is due now, and then lets time pass.
ArpeggioEvent arpeggiator_advance(Arpeggiator *arpeggiator, const float *values, const Tempo *tempo,
                                  float elapsed_s);

// Whose turn it is after ARPEGGIO_STRIKES, and by how many octaves up. There must be a key.
const HeldKey *arpeggiator_choose(Arpeggiator *arpeggiator, const float *values, const Keys *keys,
                                  int *octave);
