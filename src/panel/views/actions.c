// What the buttons and shortcuts do, and the questions that guard unsaved edits.
#include "panel/views/views.h"

#include "panel/model/caption.h"
#include "panel/model/editing.h"
#include "panel/model/opening.h"
#include "panel/model/scenes.h"
#include "panel/widgets/sheet.h"

void errand_run(Panel *panel, size_t unused) {
    void (*run)(Panel *) = panel->errand.run;
    panel->errand.run = NULL;
    sheet_close(panel, unused);
    if (run != NULL) {
        run(panel);
    }
}

static void save_set_at(Panel *panel, const char *path) {
    Problem problem;
    if (scenes_save_as(panel->desk, path, &problem)) {
        errand_run(panel, 0);
    } else {
        desk_warn(panel->desk, &problem);
    }
}

static void choose_set_file(Panel *panel) {
    sheet_choose_file(panel, "Save the set", "*.json", "set.json", save_set_at);
}

static void save_set(Panel *panel, size_t unused) {
    sheet_close(panel, unused);
    if (panel->desk->set.path[0] == '\0') {
        choose_set_file(panel);
    } else {
        save_set_at(panel, panel->desk->set.path);
    }
}

static void ask(Panel *panel, const char *subject, ButtonAction *save) {
    const Caption title = caption_format("Save your changes to %s?", subject);
    add(sheet_open(panel, title.text), label_new("If you discard them, they are gone.", "muted"));
    sheet_add_button(panel, "Discard", errand_run, 0);
    sheet_add_button(panel, "Cancel", sheet_close, 0);
    gtk_widget_grab_focus(styled(sheet_add_button(panel, "Save", save, 0), "main"));
}

static void leave_preset_then(Panel *panel, void (*run)(Panel *)) {
    panel->errand.run = run;
    if (desk_has_unsaved_preset(panel->desk)) {
        ask(panel, panel->desk->preset->name, save_form_open);
    } else {
        errand_run(panel, 0);
    }
}

static void leave_set_then(Panel *panel, void (*run)(Panel *)) {
    panel->errand.run = run;
    if (history_is_unsaved(&panel->desk->set.history)) {
        ask(panel, "the set", save_set);
    } else {
        errand_run(panel, 0);
    }
}

static void turn_to_preset(Panel *panel, const Preset *preset, void (*run)(Panel *)) {
    panel->errand.preset = preset;
    if (preset == panel->desk->preset) {
        run(panel);
    } else {
        leave_preset_then(panel, run);
    }
}

static void choose_preset(Panel *panel) {
    desk_choose_preset(panel->desk, panel->errand.preset, panel->desk->preferences.auditions);
}

void action_choose_preset(Panel *panel, const Preset *preset) {
    turn_to_preset(panel, preset, choose_preset);
}

static void show_preset(Panel *panel) {
    desk_show_preset(panel->desk, panel->errand.preset);
    pages_show(panel, PAGE_SOUND);
}

void action_show_preset(Panel *panel, const Preset *preset) {
    turn_to_preset(panel, preset, show_preset);
}

static void open_preset(Panel *panel) {
    opening_open(panel->desk, panel->errand.path);
}

static void open_set(Panel *panel) {
    opening_open(panel->desk, panel->errand.path);
    pages_show(panel, PAGE_SET);
}

void action_open_path(Panel *panel, const char *path) {
    const Opening opening = opening_of(path);
    if (opening == OPENS_PLAYBACK) {
        opening_open(panel->desk, path);
        return;
    }
    g_strlcpy(panel->errand.path, path, sizeof panel->errand.path);
    if (opening == OPENS_SET) {
        leave_set_then(panel, open_set);
    } else {
        leave_preset_then(panel, open_preset);
    }
}

void action_open(Panel *panel, size_t unused) {
    (void)unused;
    sheet_choose_file(panel, "Open a MIDI file, preset or set",
                      "*.mid *.MID *.midi *.kar *.rmi *.regs *.json", NULL, action_open_path);
}

static void new_set(Panel *panel) {
    scenes_create(panel->desk);
}

void action_new_set(Panel *panel, size_t unused) {
    (void)unused;
    leave_set_then(panel, new_set);
}

static void close_set(Panel *panel) {
    scenes_close(panel->desk);
}

void action_close_set(Panel *panel, size_t unused) {
    (void)unused;
    leave_set_then(panel, close_set);
}

void action_save_set_as(Panel *panel, size_t unused) {
    (void)unused;
    panel->errand.run = NULL;
    choose_set_file(panel);
}

static void finish(Panel *panel) {
    panel->is_done = true;
}

static void leave_set_and_finish(Panel *panel) {
    leave_set_then(panel, finish);
}

void action_quit(Panel *panel, size_t unused) {
    (void)unused;
    leave_preset_then(panel, leave_set_and_finish);
}

void action_record(Panel *panel, size_t unused) {
    (void)unused;
    desk_toggle_recording(panel->desk);
}

void action_panic(Panel *panel, size_t unused) {
    (void)unused;
    desk_panic(panel->desk);
}

void action_toggle_favourite(Panel *panel, size_t unused) {
    (void)unused;
    preferences_toggle_favourite(&panel->desk->preferences, panel->desk->preset->name);
    desk_remember(panel->desk);
}

static bool is_on_set(const Panel *panel) {
    return pages_present(panel) == PAGE_SET && scenes_set(panel->desk) != NULL;
}

History *action_history(Panel *panel) {
    return is_on_set(panel) ? &panel->desk->set.history : &panel->desk->history;
}

void action_undo(Panel *panel, size_t is_redo) {
    (is_on_set(panel) ? scenes_step : editing_step)(panel->desk, is_redo ? 1 : -1);
}

void action_save(Panel *panel, size_t unused) {
    panel->errand.run = NULL;
    (is_on_set(panel) ? save_set : save_form_open)(panel, unused);
}
