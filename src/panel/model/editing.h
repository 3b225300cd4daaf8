// Changing the preset that a panel model shows. Every change sounds at once and can be undone.
// A function that returns false has changed nothing, and has shown why unless it takes an Error.
#pragma once

#include "panel/model/model.h"

// The preset's, or that of the drum that is shown.
const Sound *editing_sound(const PanelModel *model);

// As sound_idle_reason, for that sound as its kit, its part and the learned knobs have it.
const char *editing_idle_reason(const PanelModel *model, size_t parameter);

// Moves of one parameter undo as one, until the gesture is ended.
bool editing_set_value(PanelModel *model, size_t parameter, float value);
// Ends it for the preset and for the set.
void editing_end_gesture(PanelModel *model);

// For other changes: take a draft, which is NULL if memory runs out, change it and commit it.
Preset *editing_draft(PanelModel *model);
// Takes over the draft.
bool editing_commit(PanelModel *model, Preset *draft);
// The same for the values, routes and sequences in a shallow copy of editing_sound.
bool editing_commit_sound(PanelModel *model, const Sound *sound);

// On failure `line` is the one at fault, counted from 0.
bool editing_set_patch(PanelModel *model, const char *text, size_t *line, Error *error);

// For the PWL chip. The wave becomes the sample, which leaves no room for a second channel.
bool editing_load_sample(PanelModel *model, const char *path);

// For a kit. The new drum is a copy of the one that is shown, on the next free key.
bool editing_add_drum(PanelModel *model);
bool editing_remove_drum(PanelModel *model);
// A drum that is on that key already takes the other's place.
bool editing_move_drum(PanelModel *model, int key);
bool editing_name_drum(PanelModel *model, const char *name);

// Changes to a sound's sequences and routes that keep it valid.

// What a step can be, as a row of a parameter table. Its default changes nothing in the sound.
Parameter sequence_step_range(Target target);
// New steps are at their default, and the loop's start stays inside.
void sequence_resize(Sound *sound, Target target, size_t step_count);

// The new route has no effect until it is given an amount. False if there is no room.
bool route_add(Sound *sound);
void route_remove(Sound *sound, size_t route);
// The amount keeps its share of the limit.
void route_retarget(Sound *sound, size_t route, size_t target);
