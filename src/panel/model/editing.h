// Changing the preset that a panel model shows. Every change sounds at once and can be undone.
// A function that returns false has changed nothing, and has shown why unless it takes an Error.
#pragma once

#include "panel/model/model.h"

// The preset's, or that of the drum that is shown.
const Sound *editing_sound(const PanelModel *model);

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

// A direction of -1 undoes, and 1 redoes.
void editing_step(PanelModel *model, int direction);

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

// For the panel model's own use.

// Puts back the preset that was shown as it was before its unsaved edits, and turns to this one.
void editing_begin(PanelModel *model, PresetId id);
void editing_note_saved(PanelModel *model, const Preset *saved);
void editing_follow_reload(PanelModel *model);
