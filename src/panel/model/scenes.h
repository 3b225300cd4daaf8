// The set that a desk edits. Every change sounds at once and can be undone.
#pragma once

#include "panel/model/desk.h"

// Both are NULL while there is no set.
const Set *scenes_set(const Desk *desk);
const Scene *scenes_present(const Desk *desk);

// These drop any unsaved edits of the set, so ask first.
void scenes_create(Desk *desk);
void scenes_open(Desk *desk, const char *path);
void scenes_close(Desk *desk);

bool scenes_save(Desk *desk, const char *path, Problem *problem);
// Adds a missing ".json", by which a set is known when it is opened. Nobody has been asked about a
// file of that longer name, so it is never replaced.
bool scenes_save_as(Desk *desk, const char *name, Problem *problem);

// Plays the set from this scene, also if a preset was playing in its place.
void scenes_pick(Desk *desk, size_t scene);

// All of these act on the scene that is picked.
void scenes_replace(Desk *desk, const Scene *scene);
void scenes_duplicate(Desk *desk);
void scenes_remove(Desk *desk);
void scenes_move(Desk *desk, int direction);

// In every scene, as one step to undo. Does nothing if no part plays `old`.
void scenes_swap_preset(Desk *desk, const Preset *old, const Preset *successor);

// A direction of -1 undoes, and 1 redoes.
void scenes_step(Desk *desk, int direction);

// For the desk's own use.
void scenes_note_reload(Desk *desk);
void scenes_follow_rig(Desk *desk);
