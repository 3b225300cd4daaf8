// What the buttons and shortcuts do, and the questions that guard unsaved edits and a playing set.
#include "panel/views/views.h"

#include "base/file.h"
#include "base/path.h"
#include "base/thread.h"
#include "panel/model/drafts.h"
#include "panel/model/master.h"
#include "panel/model/memory.h"
#include "panel/model/parts.h"
#include "panel/model/scenes.h"
#include "panel/model/song.h"
#include "panel/widgets/sheet.h"

typedef void Sequel(Panel *panel);

void action_run_pending(Panel *panel, size_t unused) {
    Sequel *run = panel->pending.run;
    panel->pending.run = NULL;
    sheet_close(panel, unused);
    if (run != NULL) {
        run(panel);
    }
}

static const Preset *pending_preset(const Panel *panel) {
    return preset_index_by_id(panel->model->preset_index, panel->pending.preset);
}

// Saving.

static void save_set_at(Panel *panel, const char *path) {
    Error error;
    if (scenes_save_as(panel->model, path, &error)) {
        action_run_pending(panel, 0);
    } else {
        model_warn(panel->model, &error);
    }
}

static void choose_set_file(Panel *panel) {
    Caption name = scenes_title(panel->model);
    g_strdelimit(name.text, "/", '_');
    char path[PATH_MAX];
    if (scenes_path(panel->model) != NULL) {
        g_strlcpy(path, scenes_path(panel->model), sizeof path);
    } else if (!path_of_user(PATH_USER_DATA, caption_format("/sets/%s.json", name.text).text,
                             path) ||
               !file_make_parent(path, &(Error){""})) {
        g_snprintf(path, sizeof path, "%s.json", name.text);
    }
    sheet_choose_file(panel, "Save the set", "*.json", path, save_set_at);
}

static void save_set(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    if (scenes_path(panel->model) == NULL) {
        choose_set_file(panel);
    } else {
        save_set_at(panel, scenes_path(panel->model));
    }
}

typedef struct {
    const char *remark;
    const char *refusal; // the text of the button that does not save
    ButtonAction *refuse;
    ButtonAction *save;
} Question;

static void ask(Panel *panel, const char *subject, Question question, Sequel *sequel) {
    const Caption title = caption_format("Save your changes to %s?", subject);
    panel->pending.run = sequel;
    add(sheet_open(panel, title.text), paragraph_new(question.remark, 50, "muted"));
    sheet_add_button(panel, question.refusal, question.refuse, 0);
    sheet_add_button(panel, "Cancel", sheet_close, 0);
    gtk_widget_grab_focus(styled(sheet_add_button(panel, "Save", question.save, 0), "main"));
}

// A pedal may have brought another preset under the controls while the question was open.
static void save_pending_preset(Panel *panel, size_t unused) {
    model_show_preset(panel->model, pending_preset(panel));
    save_form_open(panel, unused);
}

static void discard_pending_preset(Panel *panel, size_t unused) {
    model_show_preset(panel->model, pending_preset(panel));
    drafts_revert(panel->model);
    action_run_pending(panel, unused);
}

static const char discarding[] = "If you discard them, they are gone.";

static void leave_set_then(Panel *panel, Sequel *sequel) {
    if (history_is_unsaved(&panel->model->set.history)) {
        ask(panel, "the set", (Question){discarding, "Discard", action_run_pending, save_set},
            sequel);
    } else {
        sheet_close(panel, 0);
        sequel(panel);
    }
}

// One after another, from the pending preset on. Saving a factory preset changes the set too.
static void save_parts_and_set(Panel *panel) {
    PresetId *id = &panel->pending.preset;
    do {
        *id = drafts_next_unsaved(panel->model, *id);
    } while (*id != PRESET_NO_ID && !set_uses_preset(scenes_set(panel->model), *id));
    if (*id == PRESET_NO_ID) {
        save_set(panel, 0);
        return;
    }
    ask(panel, pending_preset(panel)->name,
        (Question){"The set plays this preset, but its file does not hold the sound.", "Not now",
                   action_run_pending, save_pending_preset},
        save_parts_and_set);
}

static bool is_on_set(const Panel *panel) {
    return pages_present(panel) == PAGE_SET && scenes_set(panel->model) != NULL;
}

void action_save(Panel *panel, size_t unused) {
    panel->pending = (PendingAction){0};
    if (is_on_set(panel)) {
        save_parts_and_set(panel);
    } else {
        save_form_open(panel, unused);
    }
}

void action_save_set_as(Panel *panel, G_GNUC_UNUSED size_t unused) {
    panel->pending.run = NULL;
    choose_set_file(panel);
}

// What is discarded must not be offered at the next start.
static void finish(Panel *panel) {
    history_mark_saved(&panel->model->set.history);
    panel->is_done = true;
}

static void save_all_and_finish(Panel *panel) {
    panel->pending.preset = drafts_next_unsaved(panel->model, PRESET_NO_ID);
    if (panel->pending.preset == PRESET_NO_ID) {
        leave_set_then(panel, finish);
    } else {
        ask(panel, pending_preset(panel)->name,
            (Question){discarding, "Discard", discard_pending_preset, save_pending_preset},
            save_all_and_finish);
    }
}

void action_quit(Panel *panel, G_GNUC_UNUSED size_t unused) {
    // The host's project has an editor's edits, and the host closes one that is inside its window.
    if (panel->model->is_hosted) {
        panel->is_done = panel->model->is_own_window;
    } else {
        save_all_and_finish(panel);
    }
}

static void restore_unsaved(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    memory_restore(panel->model);
    if (model_plays_set(panel->model)) {
        pages_show(panel, PAGE_SET);
    }
    action_offer_unsaved(panel);
}

static void discard_unsaved(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    memory_discard(panel->model);
    action_offer_unsaved(panel);
}

void action_offer_unsaved(Panel *panel) {
    const Caption contents = memory_offer(panel->model);
    if (contents.text[0] == '\0') {
        return;
    }
    g_autofree char *text =
        g_strdup_printf("When pwlsynth ended, your changes to %s were not saved.", contents.text);
    add(sheet_open(panel, "Restore your unsaved edits?"), paragraph_new(text, 50, "muted"));
    sheet_add_button(panel, "Discard", discard_unsaved, 0);
    sheet_add_button(panel, "Ask next time", sheet_close, 0);
    gtk_widget_grab_focus(styled(sheet_add_button(panel, "Restore", restore_unsaved, 0), "main"));
}

// Choosing.

static void use_in_part(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    parts_set_preset(panel->model, panel->model->set.part, pending_preset(panel));
}

static void leave_for_preset(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    model_choose_preset(panel->model, pending_preset(panel));
}

// Its number is the scene that it asks about.
static void close_with_scene(Panel *panel, GtkWidget *button) {
    if (widget_number(button) != panel->model->set.scene) {
        sheet_close(panel, 0);
    }
}

void action_choose_preset(Panel *panel, const Preset *preset) {
    PanelModel *model = panel->model;
    if (!model_plays_set(model)) {
        model_choose_preset(model, preset);
        if (!stage_is_shown(panel)) {
            model_audition(model);
        }
        return;
    }
    const Caption text = caption_format(
        "%s can play in a part of this scene, or in place of the set.", preset->name);
    panel->pending.preset = preset->id;
    add(sheet_open(panel, "A set is playing"), paragraph_new(text.text, 50, "muted"));
    sheet_add_button(panel, "Leave the set", leave_for_preset, 0);
    GtkWidget *cancel = sheet_add_button(panel, "Cancel", sheet_close, 0);
    const Caption use = caption_format("Use in part %zu", model->set.part + 1);
    GtkWidget *button = sheet_add_button(panel, use.text, use_in_part, model->set.scene);
    panel_watch(panel, styled(button, "main"), TOPIC_TARGET, close_with_scene);
    gtk_widget_grab_focus(cancel);
}

void action_step(Panel *panel, size_t is_forward) {
    model_announce(panel->model, TOPIC_TARGET);
    if (model_plays_set(panel->model)) {
        scenes_pick(panel->model, scenes_neighbour(panel->model, is_forward));
    } else if (browser_neighbour(panel, is_forward) != NULL) {
        action_choose_preset(panel, browser_neighbour(panel, is_forward));
    }
}

// Opening.

static void open_set(Panel *panel) {
    if (scenes_open(panel->model, panel->pending.path)) {
        pages_show(panel, PAGE_SET);
    }
}

void action_open_set(Panel *panel, const char *origin) {
    g_strlcpy(panel->pending.path, origin, sizeof panel->pending.path);
    leave_set_then(panel, open_set);
}

void action_open_path(Panel *panel, const char *path) {
    PanelModel *model = panel->model;
    const Opening opening = opening_of(path);
    const Preset *preset = opening == OPENS_PRESET ? model_load_preset(model, path) : NULL;
    if (preset != NULL) {
        action_choose_preset(panel, preset);
    } else if (opening == OPENS_SET) {
        action_open_set(panel, path);
    } else if (opening == OPENS_SONG && song_open(model, path)) {
        pages_show(panel, PAGE_SONG);
    } else if (opening >= OPENS_SCALE &&
               master_load_scala(model, opening == OPENS_SCALE ? SCALA_SCALE : SCALA_KEYMAP,
                                 path)) {
        pages_show(panel, PAGE_MASTER);
    }
}

void action_open(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    sheet_choose_file(panel, "Open a MIDI file, preset, set or tuning",
                      "*.mid *.MID *.midi *.kar *.rmi *.regs *.json *.scl *.kbm", NULL,
                      action_open_path);
}

static void new_set(Panel *panel) {
    scenes_create(panel->model);
}

void action_new_set(Panel *panel, G_GNUC_UNUSED size_t unused) {
    leave_set_then(panel, new_set);
}

static void close_set(Panel *panel) {
    scenes_close(panel->model);
}

void action_close_set(Panel *panel, G_GNUC_UNUSED size_t unused) {
    leave_set_then(panel, close_set);
}

// The rest.

void action_record(Panel *panel, G_GNUC_UNUSED size_t unused) {
    model_toggle_recording(panel->model);
}

void action_panic(Panel *panel, G_GNUC_UNUSED size_t unused) {
    model_panic(panel->model);
}

void action_tap(Panel *panel, G_GNUC_UNUSED size_t unused) {
    if (!panel->model->is_hosted) {
        master_tap(panel->model, clock_now_ns());
    }
}

void action_toggle_song(Panel *panel, G_GNUC_UNUSED size_t unused) {
    (panel->model->song.is_playing ? song_pause : song_play)(panel->model);
}

void action_toggle_favourite(Panel *panel, G_GNUC_UNUSED size_t unused) {
    preferences_toggle_favourite(&panel->model->preferences, panel->model->preset->name);
    model_announce(panel->model, TOPIC_PREFERENCES);
}

void action_compare(Panel *panel, G_GNUC_UNUSED size_t unused) {
    PanelModel *model = panel->model;
    drafts_compare(model, !model->is_comparing && history_is_unsaved(&model->drafts->history));
}

History *action_history(Panel *panel) {
    return is_on_set(panel) ? &panel->model->set.history : &panel->model->drafts->history;
}

void action_undo(Panel *panel, size_t is_redo) {
    (is_on_set(panel) ? scenes_step : drafts_step)(panel->model, is_redo ? 1 : -1);
}
