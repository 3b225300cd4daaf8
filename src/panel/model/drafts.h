// The presets that a panel model edits. Any number can have unsaved edits, and all those are heard.
#pragma once

#include "panel/model/model.h"

bool draft_is_unsaved(const PresetDraft *draft);
bool drafts_has_edits(const PanelModel *model, PresetId id);
// The lowest id above `after` whose preset has unsaved edits, or PRESET_NO_ID.
PresetId drafts_next_unsaved(const PanelModel *model, PresetId after);

// The rest acts on the preset that is shown.

// A direction of -1 undoes, and 1 redoes.
void drafts_step(PanelModel *model, int direction);
// Goes back to the saved sound, as a step that can be undone.
void drafts_revert(PanelModel *model);
// Plays and shows the saved sound for a while, in place of the edits.
void drafts_compare(PanelModel *model, bool is_comparing);
// Copies the text, for the drum that is shown. NULL says that there is none.
void drafts_keep_broken_patch(PanelModel *model, const char *text);

// For the panel model's own use.

void drafts_turn_to(PanelModel *model, PresetId id);
// Takes over a version that the instrument has.
void drafts_add_version(PanelModel *model, const Preset *version);
// Starts its history again from these two versions, which may be one. It plays `present`.
void drafts_restart(PanelModel *model, const Preset *saved, const Preset *present);
void drafts_note_saved(PanelModel *model, const Preset *saved);
void drafts_follow_reload(PanelModel *model);
void drafts_close(PanelModel *model);
