// Whose settings an effect has. Private to this folder.
//
// All parts share one chorus, one delay and one reverb. Each follows the part that last began a
// note which sends to it, with that note's modulation. But in a scene the earlier part keeps it,
// and so does a player against a song. With no note left, it keeps its settings while its tail
// rings.
#pragma once

#include "effects/effects.h"
#include "voice/part_manager.h"

// Starts zeroed.
typedef struct {
    const Part *part; // or NULL; it may since have been reused for another id
    uint32_t part_id;
    uint64_t serial; // of its latest note
    double sent_s;   // when it last had a note that sends
    float values[COMMON_PARAMETER_COUNT];
    float unmodulated[COMMON_PARAMETER_COUNT]; // as last seen, to tell when one is changed
} EffectSettings;

// After the voices have been updated. `scenes` has each group's present one, or NULL.
EffectControl effect_settings_follow(EffectSettings *settings, Effect effect, bool is_ringing,
                                     const PartManager *manager,
                                     const Scene *const scenes[GROUP_COUNT]);
