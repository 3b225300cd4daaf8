// The bar above the pages: what is playing, and the buttons that are always at hand.
#include "panel/views/views.h"

#include "panel/model/drafts.h"
#include "panel/model/editing.h"
#include "panel/model/scenes.h"

static const char *state_of_preset(const PanelModel *model) {
    if (model->is_comparing) {
        return "  \u00b7  as saved";
    }
    return draft_is_unsaved(model->drafts) ? "  \u00b7  edited" : "";
}

// While a set plays, the arrows beside it step the scenes, so the scene is the heading.
static void refresh_title(Panel *panel, GtkWidget *title) {
    const PanelModel *model = panel->model;
    GtkWidget *name = child_at(child_at(title, 0), 0);
    GtkWidget *kind = child_at(child_at(title, 0), 1);
    GtkWidget *description = child_at(title, 1);
    const char *chip = chip_parameters(editing_sound(model)->chip)->title;
    if (model_plays_set(model)) {
        const Set *set = scenes_set(model);
        label_set(name, set->scenes[model->set.scene].name);
        label_set(kind,
                  caption_format("Scene %zu of %zu", model->set.scene + 1, set->scene_count).text);
        label_set(description, caption_format("Under the controls: %s  \u00b7  %s%s",
                                              model->preset->name, chip, state_of_preset(model))
                                   .text);
    } else {
        label_set(name, model->preset->name);
        label_set(kind, caption_format("%s%s", chip, state_of_preset(model)).text);
        label_set(description, model->preset->description);
    }
    gtk_widget_set_tooltip_text(description, gtk_label_get_text(GTK_LABEL(description)));
}

static void refresh_arrow(Panel *panel, GtkWidget *button) {
    const bool is_forward = widget_number(button);
    const Caption name = caption_format("%s %s", is_forward ? "Next" : "Previous",
                                        model_plays_set(panel->model) ? "scene" : "preset");
    widget_set_name(button, name.text);
    panel_explain(panel, button,
                  caption_format("%s (Ctrl+%s).", name.text, is_forward ? "Down" : "Up").text);
}

static void refresh_compare(Panel *panel, GtkWidget *button) {
    gtk_widget_set_sensitive(button, history_is_unsaved(&panel->model->drafts->history));
    toggle_set(button, panel->model->is_comparing);
}

static void refresh_star(Panel *panel, GtkWidget *button) {
    const PanelModel *model = panel->model;
    const bool is_favourite = preferences_is_favourite(&model->preferences, model->preset->name);
    toggle_set(button, is_favourite);
    button_set_text(button, is_favourite ? "\u2605" : "\u2606");
}

static void refresh_undo(Panel *panel, GtkWidget *button) {
    gtk_widget_set_sensitive(
        button, history_can_step(action_history(panel), widget_number(button) ? 1 : -1));
}

static void refresh_save(Panel *panel, GtkWidget *button) {
    widget_set_class(button, "main", history_is_unsaved(action_history(panel)));
}

static void refresh_record(Panel *panel, GtkWidget *button) {
    const StandaloneStatus *status = standalone_status(panel->model->standalone);
    const Caption time = caption_for_time(status->recorded_seconds);
    const Caption text = caption_format("\u25cf %s", status->recording ? time.text : "Record");
    toggle_set(button, status->recording);
    button_set_text(button, text.text);
}

static GtkWidget *title_new(Panel *panel) {
    GtkWidget *title = column_new(0, NULL);
    gtk_widget_set_valign(title, GTK_ALIGN_CENTER);
    GtkWidget *line = add(title, row_new(10, NULL));
    gtk_widget_set_valign(add(line, label_new("", "heading")), GTK_ALIGN_BASELINE);
    gtk_widget_set_valign(add(line, label_new("", "caption accent")), GTK_ALIGN_BASELINE);
    add(title, label_new("", "faint"));
    return panel_watch(panel, wide(title), TOPIC_VALUES | TOPIC_SET, refresh_title);
}

static void add_edit_buttons(Panel *panel, GtkWidget *header) {
    const unsigned edits = TOPIC_VALUES | TOPIC_SET;
    GtkWidget *compare =
        styled(toggle_new(panel, "Compare", NULL, action_compare, 0), "quiet filter");
    add(header, explained(panel, panel_watch(panel, compare, edits, refresh_compare),
                          "Hear and see the saved sound in place of your edits (Ctrl+B)."));
    GtkWidget *undo = styled(button_new(panel, "Undo", NULL, action_undo, 0), "quiet");
    GtkWidget *redo = styled(button_new(panel, "Redo", NULL, action_undo, 1), "quiet");
    GtkWidget *save = sized(button_new(panel, "Save", NULL, action_save, 0), 60, -1);
    add(header, explained(panel, panel_watch(panel, undo, edits, refresh_undo), "Undo (Ctrl+Z)."));
    add(header, explained(panel, panel_watch(panel, redo, edits, refresh_undo), "Redo (Ctrl+Y)."));
    add(header, explained(panel, panel_watch(panel, save, edits, refresh_save),
                          "Save the preset among your own, or the set on its page (Ctrl+S)."));
}

GtkWidget *header_new(Panel *panel) {
    GtkWidget *header = row_new(6, "header");
    GtkWidget *brand = add(header, sized(row_new(0, "side"), SIDE_WIDTH, -1));
    add(brand, label_new("pwl", "brand accent"));
    add(brand, label_new("synth", "brand"));

    GtkWidget *steps = add(header, row_new(0, NULL));
    for (size_t is_forward = 0; is_forward < 2; is_forward++) {
        GtkWidget *arrow =
            button_new(panel, is_forward ? "\u203a" : "\u2039", "", action_step, is_forward);
        add(steps, panel_watch(panel, styled(arrow, "quiet sign"), TOPIC_SET, refresh_arrow));
    }
    GtkWidget *star = toggle_new(panel, "", "Favourite", action_toggle_favourite, 0);
    panel_watch(panel, styled(star, "quiet sign"), TOPIC_PRESET | TOPIC_PREFERENCES, refresh_star);
    add(steps, explained(panel, star, "Keep this preset among the favourites (Ctrl+D)."));
    add(header, title_new(panel));

    add_edit_buttons(panel, header);
    add(header, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    add(header, explained(panel, button_new(panel, "Open\u2026", "Open", action_open, 0),
                          "Play a MIDI file, or open a preset, a set or a tuning (Ctrl+O). You can "
                          "also drop one here."));
    GtkWidget *record = styled(toggle_new(panel, "", "Record", action_record, 0), "record figures");
    gtk_widget_set_visible(record, !panel->model->is_hosted);
    panel_watch(panel, sized(record, 82, -1), TOPIC_FRAME, refresh_record);
    add(header, explained(panel, record, "Record the output to a WAV file (Ctrl+R)."));
    add(header, explained(panel, button_new(panel, "Stage", NULL, stage_toggle, 0),
                          "Fill the screen with what you need while performing (F11)."));
    add(header, explained(panel, button_new(panel, "Panic", NULL, action_panic, 0),
                          "Silence everything (Escape)."));
    return header;
}
