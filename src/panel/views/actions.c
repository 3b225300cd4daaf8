// What the buttons and shortcuts do, and the questions that guard unsaved edits.
#include "panel/views/views.h"

#include "panel/model/caption.h"
#include "panel/model/editing.h"
#include "panel/model/scenes.h"
#include "panel/widgets/sheet.h"

void action_run_pending(Panel *panel, size_t unused) {
    void (*run)(Panel *) = panel->pending.run;
    panel->pending.run = NULL;
    sheet_close(panel, unused);
    if (run != NULL) {
        run(panel);
    }
}

static void save_set_at(Panel *panel, const char *path) {
    Error error;
    if (scenes_save_as(panel->model, path, &error)) {
        action_run_pending(panel, 0);
    } else {
        model_warn(panel->model, &error);
    }
}

static void choose_set_file(Panel *panel) {
    sheet_choose_file(panel, "Save the set", "*.json", "set.json", save_set_at);
}

static void save_set(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    if (panel->model->set.path[0] == '\0') {
        choose_set_file(panel);
    } else {
        save_set_at(panel, panel->model->set.path);
    }
}

static void ask(Panel *panel, const char *subject, ButtonAction *save) {
    const Caption title = caption_format("Save your changes to %s?", subject);
    add(sheet_open(panel, title.text), label_new("If you discard them, they are gone.", "muted"));
    sheet_add_button(panel, "Discard", action_run_pending, 0);
    sheet_add_button(panel, "Cancel", sheet_close, 0);
    gtk_widget_grab_focus(styled(sheet_add_button(panel, "Save", save, 0), "main"));
}

static void leave_preset_then(Panel *panel, void (*run)(Panel *)) {
    panel->pending.run = run;
    if (model_has_unsaved_preset(panel->model)) {
        ask(panel, panel->model->preset->name, save_form_open);
    } else {
        action_run_pending(panel, 0);
    }
}

static void leave_set_then(Panel *panel, void (*run)(Panel *)) {
    panel->pending.run = run;
    if (history_is_unsaved(&panel->model->set.history)) {
        ask(panel, "the set", save_set);
    } else {
        action_run_pending(panel, 0);
    }
}

static void turn_to_preset(Panel *panel, const Preset *preset, void (*run)(Panel *)) {
    panel->pending.preset = preset->id;
    if (model_shows(panel->model, preset)) {
        run(panel);
    } else {
        leave_preset_then(panel, run);
    }
}

static const Preset *pending_preset(const Panel *panel) {
    return preset_index_by_id(panel->model->preset_index, panel->pending.preset);
}

static void choose_preset(Panel *panel) {
    model_choose_preset(panel->model, pending_preset(panel), panel->model->preferences.auditions);
}

void action_choose_preset(Panel *panel, const Preset *preset) {
    turn_to_preset(panel, preset, choose_preset);
}

static void show_preset(Panel *panel) {
    model_show_preset(panel->model, pending_preset(panel));
    pages_show(panel, PAGE_SOUND);
}

void action_show_preset(Panel *panel, const Preset *preset) {
    turn_to_preset(panel, preset, show_preset);
}

static void open_preset(Panel *panel) {
    model_open_path(panel->model, panel->pending.path);
}

static void open_set(Panel *panel) {
    model_open_path(panel->model, panel->pending.path);
    pages_show(panel, PAGE_SET);
}

void action_open_path(Panel *panel, const char *path) {
    const Opening opening = opening_of(path);
    if (opening == OPENS_PLAYBACK) {
        model_open_path(panel->model, path);
        return;
    }
    g_strlcpy(panel->pending.path, path, sizeof panel->pending.path);
    if (opening == OPENS_SET) {
        leave_set_then(panel, open_set);
    } else {
        leave_preset_then(panel, open_preset);
    }
}

void action_open(Panel *panel, G_GNUC_UNUSED size_t unused) {
    sheet_choose_file(panel, "Open a MIDI file, preset or set",
                      "*.mid *.MID *.midi *.kar *.rmi *.regs *.json", NULL, action_open_path);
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

void action_save_set_as(Panel *panel, G_GNUC_UNUSED size_t unused) {
    panel->pending.run = NULL;
    choose_set_file(panel);
}

static void finish(Panel *panel) {
    panel->is_done = true;
}

static void leave_set_and_finish(Panel *panel) {
    leave_set_then(panel, finish);
}

void action_quit(Panel *panel, G_GNUC_UNUSED size_t unused) {
    leave_preset_then(panel, leave_set_and_finish);
}

void action_record(Panel *panel, G_GNUC_UNUSED size_t unused) {
    model_toggle_recording(panel->model);
}

void action_panic(Panel *panel, G_GNUC_UNUSED size_t unused) {
    model_panic(panel->model);
}

void action_toggle_favourite(Panel *panel, G_GNUC_UNUSED size_t unused) {
    preferences_toggle_favourite(&panel->model->preferences, panel->model->preset->name);
    model_remember(panel->model);
}

static bool is_on_set(const Panel *panel) {
    return pages_present(panel) == PAGE_SET && scenes_set(panel->model) != NULL;
}

History *action_history(Panel *panel) {
    return is_on_set(panel) ? &panel->model->set.history : &panel->model->history;
}

void action_undo(Panel *panel, size_t is_redo) {
    (is_on_set(panel) ? scenes_step : editing_step)(panel->model, is_redo ? 1 : -1);
}

void action_save(Panel *panel, size_t unused) {
    panel->pending.run = NULL;
    (is_on_set(panel) ? save_set : save_form_open)(panel, unused);
}
