#include "voice/drum_map.h"

#include "base/numbers.h"

enum {
    HIGH_Q = 27,
    SLAP,
    SCRATCH_PUSH,
    SCRATCH_PULL,
    STICKS,
    CLICK,
    METRONOME_CLICK,
    METRONOME_BELL,
    SOFT_KICK,
    SIDE_STICK = 37,
    SNARE,
    CLAP,
    TIGHT_SNARE,
    CABASA = 69,
    MARACAS,
    CASTANETS = 85,
    MUTE_SURDO,
    OPEN_SURDO
};

static const uint8_t xg_keys[] = {
    [13] = MUTE_SURDO,
    [14] = OPEN_SURDO,
    [15] = HIGH_Q,
    [16] = SLAP,
    [17] = SCRATCH_PUSH,
    [18] = SCRATCH_PULL,
    [19] = SIDE_STICK, // finger snap
    [20] = CLICK,
    [21] = METRONOME_CLICK,
    [22] = METRONOME_BELL,
    [23] = CLICK, // the sequencer's two clicks
    [24] = METRONOME_CLICK,
    [25] = MARACAS, // brush tap
    [26] = CABASA,  // brush swirl
    [27] = CLAP,    // brush slap
    [28] = CABASA,  // brush tap and swirl
    [29] = SNARE,   // snare roll
    [30] = CASTANETS,
    [31] = SNARE, // soft snare
    [32] = STICKS,
    [33] = SOFT_KICK,
    [34] = TIGHT_SNARE, // open rim shot
};

static const uint8_t gs_keys[] = {
    [22] = METRONOME_CLICK, // two beeps
    [23] = METRONOME_BELL,
    [24] = SNARE,      // concert snare
    [25] = SNARE,      // snare roll
    [26] = SIDE_STICK, // finger snap
};

const Drum *drum_map_find(const Preset *kit, MidiStandard standard, int key) {
    int stand_in = 0;
    if (standard == STANDARD_XG && (size_t)key < COUNT_OF(xg_keys)) {
        stand_in = xg_keys[key];
    } else if (standard == STANDARD_GS && (size_t)key < COUNT_OF(gs_keys)) {
        stand_in = gs_keys[key];
    }
    const Drum *drum = stand_in != 0 ? preset_drum(kit, stand_in) : NULL;
    return drum != NULL ? drum : preset_drum(kit, key);
}
