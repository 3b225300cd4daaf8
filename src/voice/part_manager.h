// All parts, with the voices and the voice context that they share. Parts come into being as keys
// are struck, and their places are used again once they have nothing left to do.
#pragma once

#include "voice/part.h"

// Sixteen channels of a full scene each could not sound at once anyway.
#define MAX_PARTS 96

typedef struct {
    VoiceContext context;
    VoicePool pool;
    Part parts[MAX_PARTS];
    size_t part_count;
    uint32_t last_part_id;
} PartManager;

// Those that hold a key. The rest may point to presets that are gone.
#define FOR_EACH_BUSY_PART(part, manager)                                                          \
    for (Part * (part) = part_manager_next_busy_part(manager, NULL); (part) != NULL;               \
         (part) = part_manager_next_busy_part(manager, part))
Part *part_manager_next_busy_part(const PartManager *manager, const Part *previous);

// The part that plays this zone from this channel.
Part *part_manager_part(PartManager *manager, int channel, size_t scene_index,
                        const PartSettings *settings);

// Ends the latches of a channel's parts, when its preset or scene is left.
void part_manager_retire(PartManager *manager, int channel);
// Fades a channel's notes out in milliseconds, and forgets its keys.
void part_manager_silence(PartManager *manager, int channel);

void part_manager_replace_preset(PartManager *manager, const Preset *old,
                                 const Preset *replacement);
bool part_manager_uses_preset(const PartManager *manager, const Preset *preset);

// Moves everything on to the end of the tick; inside one, only what has just begun.
void part_manager_advance(PartManager *manager, bool is_new_tick);
