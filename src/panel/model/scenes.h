// The set that a panel model edits. Every change sounds at once and can be undone.
#pragma once

#include "panel/model/model.h"

// Both are NULL while there is no set.
const Set *scenes_set(const PanelModel *model);
const Scene *scenes_present(const PanelModel *model);

// These drop any unsaved edits of the set, so ask first.
void scenes_create(PanelModel *model);
void scenes_open(PanelModel *model, const char *path);
void scenes_close(PanelModel *model);

bool scenes_save(PanelModel *model, const char *path, Error *error);
// Adds a missing ".json", by which a set is known when it is opened. Nobody has been asked about a
// file of that longer name, so it is never replaced.
bool scenes_save_as(PanelModel *model, const char *name, Error *error);

// Plays the set from this scene, also if a preset was playing in its place.
void scenes_pick(PanelModel *model, size_t scene);

// All of these act on the scene that is picked.
void scenes_replace(PanelModel *model, const Scene *scene);
void scenes_duplicate(PanelModel *model);
void scenes_remove(PanelModel *model);
void scenes_move(PanelModel *model, int direction);

// In every scene, as one step to undo. Does nothing if no part plays `old`.
void scenes_swap_preset(PanelModel *model, PresetId old, const Preset *successor);

// A direction of -1 undoes, and 1 redoes.
void scenes_step(PanelModel *model, int direction);

// For the panel model's own use.
void scenes_note_reload(PanelModel *model);
void scenes_follow_instrument(PanelModel *model);
