// All parts, with the voices and the context that they share. Parts come into being as keys are
// struck. An idle one is kept, as it knows where a glide comes from, until its room is needed.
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
    bool has_new_values; // set it after changing the offsets or an edit buffer
} PartManager;

#define FOR_EACH_PART(part, manager)                                                               \
    for (Part * (part) = (manager)->parts; (part) < (manager)->parts + (manager)->part_count;      \
         (part)++)

// Those that hold a key.
#define FOR_EACH_BUSY_PART(part, manager)                                                          \
    for (Part * (part) = part_manager_next_busy_part(manager, NULL); (part) != NULL;               \
         (part) = part_manager_next_busy_part(manager, part))
Part *part_manager_next_busy_part(const PartManager *manager, const Part *previous);

// Not for the audio thread. Safe on a zeroed manager.
void part_manager_close(PartManager *manager);

// The part that plays these settings from this channel.
Part *part_manager_part(PartManager *manager, int channel, size_t scene_index,
                        const PartSettings *settings);

// Ends the latches of a channel's parts, when its preset or scene is left.
void part_manager_retire(PartManager *manager, int channel);
// Fades a channel's notes out in milliseconds, and forgets its keys.
void part_manager_silence(PartManager *manager, int channel);
// Whether a note sounds there, or an arpeggio is going to play one. Playback counts with all ports.
bool part_manager_is_playing(const PartManager *manager, ChannelGroup group);

// In both, the parts concerned play on with their keys, latches and notes.
void part_manager_replace_preset(PartManager *manager, const Preset *old,
                                 const Preset *replacement);
void part_manager_edit_scene(PartManager *manager, ChannelGroup group, const Scene *old,
                             const Scene *edited);

// Moves everything on to the end of the tick; inside one, only what has just begun. Returns
// whether any voice may have been updated.
bool part_manager_advance(PartManager *manager, bool is_new_tick);
