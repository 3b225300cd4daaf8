#include "panel/model/history.h"

#include "base/shared.h"

#include <string.h>

static void drop(History *history, size_t index) {
    if (history->states[index] == history->saved) {
        history->saved = NULL;
    }
    shared_release(history->states[index]);
    history->count--;
    memmove(&history->states[index], &history->states[index + 1],
            (history->count - index) * sizeof history->states[0]);
}

static void keep_first(History *history, size_t count) {
    while (history->count > count) {
        drop(history, history->count - 1);
    }
}

void history_restart(History *history, const void *state) {
    keep_first(history, 0);
    history->states[0] = state;
    history->count = state != NULL;
    history->present = 0;
    history_mark_saved(history);
}

const void *history_present(const History *history) {
    return history->count == 0 ? NULL : history->states[history->present];
}

void history_add(History *history, const void *state) {
    keep_first(history, history->is_in_gesture ? history->present : history->present + 1);
    if (history->count == HISTORY_MAX_STATES) {
        drop(history, 0);
    }
    history->present = history->count++;
    history->states[history->present] = state;
    history->is_in_gesture = true;
}

void history_replace(History *history, const void *state) {
    shared_release(history_present(history));
    history->states[history->present] = state;
}

void history_end_gesture(History *history) {
    history->is_in_gesture = false;
}

bool history_can_step(const History *history, int direction) {
    return direction < 0 ? history->present > 0 : history->present + 1 < history->count;
}

bool history_step(History *history, int direction) {
    if (!history_can_step(history, direction)) {
        return false;
    }
    history->present = direction < 0 ? history->present - 1 : history->present + 1;
    history_end_gesture(history);
    return true;
}

void history_mark_saved(History *history) {
    history->saved = history_present(history);
    history_end_gesture(history);
}

void history_mark_unsaved(History *history) {
    history->saved = NULL;
}

bool history_is_unsaved(const History *history) {
    return history->saved != history_present(history);
}
