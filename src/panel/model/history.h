// Undo and redo over versions of a shared value, and whether the present one has been saved.
#pragma once

#include <stdbool.h>
#include <stddef.h>

#define HISTORY_MAX_STATES 200

typedef struct {
    const void *states[HISTORY_MAX_STATES];
    size_t count;
    size_t present;
    const void *saved; // one of the states, or NULL once that has been dropped
    bool is_in_gesture;
} History;

// Forgets everything and takes over `state`, which counts as saved. NULL leaves it empty.
void history_restart(History *history, const void *state);
// NULL while it is empty.
const void *history_present(const History *history);

// Takes over `state`. All that are added up to the end of a gesture, such as a drag, undo as one.
void history_add(History *history, const void *state);
// Takes over `state` in place of the present one.
void history_replace(History *history, const void *state);
void history_end_gesture(History *history);

// A direction of -1 undoes, and 1 redoes.
bool history_can_step(const History *history, int direction);
bool history_step(History *history, int direction);

void history_mark_saved(History *history);
// For when its file no longer holds any of the states.
void history_mark_unsaved(History *history);
bool history_is_unsaved(const History *history);
