// Changing the preset that a panel model shows. Every change sounds at once and can be undone.
// A function that returns false has changed nothing, and has shown why unless it takes a Error.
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

// For the panel model's own use.

// Puts back the preset that was shown as it was before its unsaved edits, and turns to this one.
void editing_begin(PanelModel *model, PresetId id);
void editing_note_saved(PanelModel *model, const Preset *saved);
void editing_follow_reload(PanelModel *model);
