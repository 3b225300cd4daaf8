// What stands above and below the list of presets: the filters, and what can be done with a preset.
#include "panel/views/views.h"

#include "panel/model/drafts.h"
#include "panel/model/saving.h"
#include "panel/widgets/sheet.h"

// A switch is a bool of the panel's, whose address the button keeps.

static bool *flag_of(GtkWidget *button) {
    return g_object_get_data(G_OBJECT(button), "flag");
}

static void flip(GtkWidget *button, Panel *panel) {
    *flag_of(button) ^= true;
    model_announce(panel->model, TOPIC_PREFERENCES);
}

static void refresh_switch(G_GNUC_UNUSED Panel *panel, GtkWidget *button) {
    toggle_set(button, *flag_of(button));
}

static GtkWidget *switch_new(Panel *panel, const char *text, const char *name, bool *flag,
                             const char *help) {
    GtkWidget *button = toggle_new(panel, text, name, NULL, 0);
    g_object_set_data(G_OBJECT(button), "flag", flag);
    g_signal_connect(button, "clicked", G_CALLBACK(flip), panel);
    return panel_watch(panel, explained(panel, button, help), TOPIC_PREFERENCES, refresh_switch);
}

// Filters. A chip's or a category's number is one more than its own, and 0 stands for any.

static void pick_chip(Panel *panel, size_t number) {
    panel->filter.chip = (int)number + FILTER_ANY;
    model_announce(panel->model, TOPIC_PREFERENCES);
}

static void refresh_chip(Panel *panel, GtkWidget *button) {
    toggle_set(button, panel->filter.chip == (int)widget_number(button) + FILTER_ANY);
}

static void pick_category(Panel *panel, G_GNUC_UNUSED GtkWidget *picker, size_t picked) {
    panel->filter.category = (int)picked + FILTER_ANY;
    model_announce(panel->model, TOPIC_PREFERENCES);
}

GtkWidget *browser_filters_new(Panel *panel) {
    GtkWidget *filters = column_new(6, "inset");
    gtk_entry_set_placeholder_text(GTK_ENTRY(add(filters, panel->search)), "Search");
    panel_explain(
        panel, panel->search,
        "Search names, categories and descriptions (Ctrl+F). Enter takes the best match.");

    GtkWidget *chips = add(filters, row_new(0, NULL));
    for (size_t number = 0; number <= CHIP_KIND_COUNT; number++) {
        const char *text = number == 0 ? "all" : chip_parameters((ChipKind)(number - 1))->name;
        const Caption name = caption_format("Chip: %s", text);
        GtkWidget *button =
            styled(toggle_new(panel, text, name.text, pick_chip, number), "quiet small filter");
        add(chips, panel_watch(panel, wide(button), TOPIC_PREFERENCES, refresh_chip));
        widget_set_class(button, text, true);
    }

    GtkStringList *categories = gtk_string_list_new((const char *[]){"Any category", NULL});
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        const Title name = title_of_name(category_name(category));
        gtk_string_list_append(categories, name.text);
    }
    GtkWidget *line = add(filters, row_new(4, NULL));
    add(line, wide(picker_new(panel, "Category filter", categories, pick_category, 0)));
    add(line, styled(switch_new(panel, "Mine", "Only my presets", &panel->filter.only_own,
                                "List only your own presets."),
                     "muted narrow"));
    add(line, styled(switch_new(panel, "\u2605", "Only favourites", &panel->filter.only_favourites,
                                "List only the favourites."),
                     "sign muted"));
    return filters;
}

// The preset that is shown.

static void revert(Panel *panel, G_GNUC_UNUSED size_t unused) {
    drafts_revert(panel->model);
}

static void delete_preset(Panel *panel, size_t id) {
    PanelModel *model = panel->model;
    sheet_close(panel, 0);
    model_show_preset(model, preset_index_by_id(model->preset_index, (PresetId)id));
    const Preset *neighbour = browser_neighbour(panel, true);
    neighbour = neighbour != NULL ? neighbour : browser_neighbour(panel, false);
    for (size_t place = 0; neighbour == NULL || neighbour->id == id; place++) {
        neighbour = preset_index_at(model->preset_index, place);
    }
    Error error;
    if (model->preset->id == id && !saving_delete(model, neighbour, &error)) {
        model_warn(model, &error);
    }
}

static void ask_to_delete(Panel *panel, G_GNUC_UNUSED size_t unused) {
    const Preset *preset = panel->model->preset;
    add(sheet_open(panel, caption_format("Move %s to the trash?", preset->name).text),
        paragraph_new("Parts of sets that play it go silent. Your file manager can bring it back.",
                      50, "muted"));
    GtkWidget *cancel = sheet_add_button(panel, "Cancel", sheet_close, 0);
    styled(sheet_add_button(panel, "Move to trash", delete_preset, preset->id), "alarm");
    gtk_widget_grab_focus(cancel);
}

static void refresh_tools(Panel *panel, GtkWidget *tools) {
    const PanelModel *model = panel->model;
    gtk_widget_set_sensitive(child_at(tools, 0), draft_is_unsaved(model->drafts));
    gtk_widget_set_sensitive(child_at(tools, 1), model_owns(model, model->preset));
    gtk_widget_set_sensitive(child_at(tools, 2), model_owns(model, model->preset));
}

GtkWidget *browser_foot_new(Panel *panel) {
    Preferences *preferences = &panel->model->preferences;
    GtkWidget *foot = column_new(2, "foot");
    GtkWidget *tools = add(foot, row_new(0, NULL));
    add(tools, explained(panel, button_new(panel, "Revert", NULL, revert, 0),
                         "Go back to the saved sound. Undo brings your edits back."));
    add(tools,
        explained(panel,
                  button_new(panel, "Rename\u2026", "Rename the preset", rename_form_open, 0),
                  "Change the name, category or description of a preset of your own."));
    add(tools,
        explained(panel, button_new(panel, "Delete\u2026", "Delete the preset", ask_to_delete, 0),
                  "Move a preset of your own to the trash."));
    for (size_t place = 0; child_at(tools, place) != NULL; place++) {
        wide(styled(child_at(tools, place), "quiet small"));
    }
    panel_watch(panel, tools, TOPIC_VALUES, refresh_tools);

    GtkWidget *auditions = add(foot, row_new(4, NULL));
    add(auditions,
        wide(styled(
            switch_new(panel, "Play a phrase", "Play a phrase on selection",
                       &preferences->auditions,
                       "Choosing a preset plays a phrase that suits it, until you play a key."),
            "quiet small filter")));
    add(auditions,
        wide(styled(
            switch_new(
                panel, "Replay my chord", "Replay a held chord on selection",
                &preferences->replays_chord,
                "Choosing a preset strikes the notes that you hold again, with the new sound."),
            "quiet small filter")));
    return foot;
}
