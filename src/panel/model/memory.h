// What outlasts the program, however it ends: the preferences, with how the instrument stood, and
// the unsaved edits.
#pragma once

#include "panel/model/caption.h"
#include "panel/model/model.h"

// Brings both files up to date. Call it soon after any change.
void memory_store(PanelModel *model);

// Plays the last set and scene, if one was playing. One that cannot be opened is among the losses,
// and is tried again at the next start, until the player opens another set or a preset.
void memory_reopen_set(PanelModel *model);

// What a panel that has ended left unsaved, such as "piano, strings and the set Friday". Empty if
// there is nothing. Unless it is restored or discarded, it is offered again at the next start.
// Each call gives another panel's, the newest first, but none that would replace unsaved edits.
Caption memory_offer(PanelModel *model);
void memory_restore(PanelModel *model);
void memory_discard(PanelModel *model);

// For the panel model's own use.
InstrumentState memory_last_state(PanelModel *model);
const Preset *memory_last_preset(const PanelModel *model);
void memory_give_up_set(PanelModel *model);
bool memory_open(PanelModel *model, Error *error);
void memory_close(PanelModel *model);
