// All parts, with the voices and the surroundings that they share. Parts come into being as keys
// are struck, and their places are used again once they have nothing left to do.
#pragma once

#include "voice/part.h"

// Sixteen channels of a full scene each could not sound at once anyway.
#define BAND_MAX_PARTS 96

typedef struct {
    Surroundings surroundings;
    Pool pool;
    Part parts[BAND_MAX_PARTS];
    size_t part_count;
    uint32_t last_part_id;
} Band;

// Those that hold a key. The rest may point to presets that are gone.
#define FOR_EACH_BUSY_PART(part, band)                                                             \
    for (Part * (part) = band_next_busy_part(band, NULL); (part) != NULL;                          \
         (part) = band_next_busy_part(band, part))
Part *band_next_busy_part(const Band *band, const Part *previous);

// The part that plays this zone from this channel.
Part *band_part(Band *band, int channel, size_t zone_index, const Zone *zone);

// Ends the latches of a channel's parts, when its preset or scene is left.
void band_retire(Band *band, int channel);
// Fades a channel's notes out in milliseconds, and forgets its keys.
void band_silence(Band *band, int channel);

void band_replace_preset(Band *band, const Preset *old, const Preset *replacement);
bool band_uses_preset(const Band *band, const Preset *preset);

// Moves everything on to the end of the tick; inside one, only what has just begun.
void band_advance(Band *band, bool is_new_tick);
