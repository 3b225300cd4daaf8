// The set that a panel model edits, and its scenes. Every change sounds at once and can be undone.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/model.h"

// NULL while there is no set.
const Set *scenes_set(const PanelModel *model);
// A copy of the scene that is picked, with its presets as they are now. It has no parts while there
// is no set.
Scene scenes_present(const PanelModel *model);
// Its name, or else its file's.
Caption scenes_title(const PanelModel *model);
// NULL if it is new or the factory's.
const char *scenes_path(const PanelModel *model);

// These drop any unsaved edits of the set, so ask first. `origin` is a path, or without a slash or
// an ending the name of a factory set.
void scenes_create(PanelModel *model);
bool scenes_open(PanelModel *model, const char *origin);
void scenes_close(PanelModel *model);
// Takes over the set, which counts as saved.
void scenes_adopt(PanelModel *model, const Set *set, const char *origin, size_t scene);

bool scenes_save(PanelModel *model, const char *path, Error *error);
// Adds a missing ".json", by which a set is known when it is opened. Nobody has been asked about a
// file of that longer name, so it is never replaced.
bool scenes_save_as(PanelModel *model, const char *name, Error *error);

// Plays the set from this scene, also if a preset was playing in its place.
void scenes_pick(PanelModel *model, size_t scene);
// The one before or after, going round as a pedal does.
size_t scenes_neighbour(const PanelModel *model, bool is_forward);
// Brings its preset under the controls.
void scenes_pick_part(PanelModel *model, size_t part);

// Changes up to the end of a gesture undo as one.
void scenes_commit(PanelModel *model, const Set *draft);

// All of these act on the scene that is picked.
void scenes_replace(PanelModel *model, const Scene *scene);
void scenes_duplicate(PanelModel *model);
void scenes_remove(PanelModel *model);
void scenes_move(PanelModel *model, int direction);
// A scene that has this program already gets the other's.
void scenes_set_program(PanelModel *model, int program);

// In every scene, as one step to undo. Does nothing if no part plays `old`.
void scenes_swap_preset(PanelModel *model, PresetId old, const Preset *successor);

// A direction of -1 undoes, and 1 redoes.
void scenes_step(PanelModel *model, int direction);

// For the panel model's own use.
void scenes_note_reload(PanelModel *model);
void scenes_follow_instrument(PanelModel *model);
