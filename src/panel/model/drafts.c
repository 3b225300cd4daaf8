#include "panel/model/drafts.h"

#include <glib.h>

bool draft_is_unsaved(const PresetDraft *draft) {
    return history_is_unsaved(&draft->history) || draft->broken_patch != NULL;
}

PresetId drafts_next_unsaved(const PanelModel *model, PresetId after) {
    PresetId next = PRESET_NO_ID;
    for (const PresetDraft *draft = model->drafts; draft != NULL; draft = draft->next) {
        const PresetId id = draft->saved->id;
        if (draft_is_unsaved(draft) && id > after && (next == PRESET_NO_ID || id < next)) {
            next = id;
        }
    }
    return next;
}

bool drafts_has_edits(const PanelModel *model, PresetId id) {
    return drafts_next_unsaved(model, id - 1) == id;
}

static void set_saved(PresetDraft *draft, const Preset *saved) {
    shared_retain(saved);
    shared_release(draft->saved);
    draft->saved = saved;
}

static void drop_first(PanelModel *model) {
    PresetDraft *draft = model->drafts;
    model->drafts = draft->next;
    history_restart(&draft->history, NULL);
    shared_release(draft->saved);
    g_free(draft->broken_patch);
    g_free(draft);
}

void drafts_close(PanelModel *model) {
    while (model->drafts != NULL) {
        drop_first(model);
    }
}

// A version that has been played or loaded before cannot be refused.
static void play(PanelModel *model, const Preset *version) {
    instrument_edit_preset(model->instrument, version, &(Error){""});
}

// Another version can lack the drum that is shown, or be for another chip.
static void show_present(PanelModel *model) {
    const PresetDraft *draft = model->drafts;
    model->preset = model->is_comparing ? draft->saved : history_present(&draft->history);
    play(model, model->preset);
    model_show_drum(model, model->drum);
}

void drafts_compare(PanelModel *model, bool is_comparing) {
    if (is_comparing != model->is_comparing) {
        model->is_comparing = is_comparing;
        show_present(model);
    }
}

void drafts_turn_to(PanelModel *model, PresetId id) {
    drafts_compare(model, false);
    if (model->drafts != NULL && !draft_is_unsaved(model->drafts)) {
        drop_first(model);
    }
    PresetDraft **link = &model->drafts;
    while (*link != NULL && (*link)->saved->id != id) {
        link = &(*link)->next;
    }
    PresetDraft *draft = *link;
    if (draft != NULL) {
        *link = draft->next;
    } else {
        draft = g_new0(PresetDraft, 1);
        set_saved(draft, preset_index_by_id(model->preset_index, id));
        history_restart(&draft->history, shared_retain(draft->saved));
    }
    draft->next = model->drafts;
    model->drafts = draft;
    model->preset = history_present(&draft->history);
}

void drafts_add_version(PanelModel *model, const Preset *version) {
    history_add(&model->drafts->history, version);
    model->preset = version;
}

void drafts_step(PanelModel *model, int direction) {
    // A patch that does not compile is the latest edit, though it is no version.
    const bool drops_patch = direction < 0 && model->drafts->broken_patch != NULL;
    if (drops_patch) {
        drafts_keep_broken_patch(model, NULL);
    }
    if (drops_patch || history_step(&model->drafts->history, direction)) {
        model->is_comparing = false;
        show_present(model);
    }
}

static void return_to_saved(PresetDraft *draft) {
    history_end_gesture(&draft->history);
    history_add(&draft->history, shared_retain(draft->saved));
    history_mark_saved(&draft->history);
}

void drafts_revert(PanelModel *model) {
    return_to_saved(model->drafts);
    drafts_keep_broken_patch(model, NULL);
    model->is_comparing = false;
    show_present(model);
}

void drafts_keep_broken_patch(PanelModel *model, const char *text) {
    g_free(model->drafts->broken_patch);
    model->drafts->broken_patch = g_strdup(text);
    model->drafts->broken_drum = model->drum;
    model_announce(model, TOPIC_VALUES);
}

void drafts_restart(PanelModel *model, const Preset *saved, const Preset *present) {
    History *history = &model->drafts->history;
    shared_retain(present);
    set_saved(model->drafts, saved);
    history_restart(history, shared_retain(saved));
    if (present != saved) {
        history_add(history, shared_retain(present));
    }
    shared_release(present);
    model->is_comparing = false;
    show_present(model);
}

// Undoing and redoing must come back to the label that was saved.
void drafts_note_saved(PanelModel *model, const Preset *saved) {
    set_saved(model->drafts, saved);
    history_replace(&model->drafts->history, shared_retain(saved));
    history_mark_saved(&model->drafts->history);
    model->preset = saved;
}

void drafts_follow_reload(PanelModel *model) {
    for (PresetDraft *draft = model->drafts; draft != NULL; draft = draft->next) {
        const Preset *loaded = preset_index_by_id(model->preset_index, draft->saved->id);
        if (loaded == draft->saved || loaded == history_present(&draft->history)) {
            continue;
        }
        set_saved(draft, loaded);
        if (history_is_unsaved(&draft->history)) {
            history_mark_unsaved(&draft->history);
            model_tell(model, "The file of %s has changed. Your unsaved edits are kept.",
                       loaded->name);
        } else {
            return_to_saved(draft);
        }
        if (draft == model->drafts) {
            show_present(model);
        } else {
            play(model, history_present(&draft->history));
        }
    }
}
