// The list of presets, with its search and filters.
#include "panel/views/views.h"

#include "panel/model/caption.h"
#include "panel/model/filter.h"

static Filter *filter_of(const Panel *panel) {
    return g_object_get_data(G_OBJECT(panel->presets), "filter");
}

static const Preset *preset_of(gpointer row) {
    return g_object_get_data(row, "preset");
}

static GtkListBoxRow *row_at(const Panel *panel, int index) {
    return index < 0 ? NULL : gtk_list_box_get_row_at_index(panel->presets, index);
}

static gboolean is_listed(GtkListBoxRow *row, gpointer context) {
    const Panel *panel = context;
    Filter filter = *filter_of(panel);
    filter.search = gtk_editable_get_text(GTK_EDITABLE(panel->search));
    return filter_passes(&filter, &panel->model->preferences, preset_of(row));
}

// -1 if it is not listed.
static int present_index(Panel *panel) {
    for (int index = 0; row_at(panel, index) != NULL; index++) {
        if (model_shows(panel->model, preset_of(row_at(panel, index)))) {
            return is_listed(row_at(panel, index), panel) ? index : -1;
        }
    }
    return -1;
}

// NULL at the end.
static GtkListBoxRow *listed_after(Panel *panel, int index, int direction) {
    do {
        index += direction;
    } while (row_at(panel, index) != NULL && !is_listed(row_at(panel, index), panel));
    return row_at(panel, index);
}

void browser_step(Panel *panel, size_t is_forward) {
    const int index = present_index(panel);
    GtkListBoxRow *row = listed_after(panel, index, is_forward || index < 0 ? 1 : -1);
    if (row != NULL) {
        action_choose_preset(panel, preset_of(row));
    }
}

void browser_focus(Panel *panel) {
    GtkListBoxRow *row = listed_after(panel, MAX(present_index(panel), 0) - 1, 1);
    gtk_window_set_focus(panel->window, GTK_WIDGET(row));
}

static void activate_row(Panel *panel, GtkListBoxRow *row) {
    action_choose_preset(panel, preset_of(row));
}

static gboolean press_key(Panel *panel, guint key, guint code, GdkModifierType modifiers) {
    (void)code;
    if (key == GDK_KEY_Up || key == GDK_KEY_Down) {
        browser_step(panel, key == GDK_KEY_Down);
        return TRUE;
    }
    if (key != GDK_KEY_Tab && key != GDK_KEY_ISO_Left_Tab) {
        return FALSE;
    }
    // The whole list is one stop, where the toolkit would make one of each row.
    gtk_widget_set_can_focus(GTK_WIDGET(panel->presets), FALSE);
    gtk_widget_child_focus(GTK_WIDGET(panel->window),
                           modifiers & GDK_SHIFT_MASK ? GTK_DIR_TAB_BACKWARD : GTK_DIR_TAB_FORWARD);
    gtk_widget_set_can_focus(GTK_WIDGET(panel->presets), TRUE);
    return TRUE;
}

static void put_heading(GtkListBoxRow *row, GtkListBoxRow *before, gpointer unused) {
    (void)unused;
    const Preset *preset = preset_of(row);
    if (before != NULL && preset_of(before)->sound.chip == preset->sound.chip &&
        preset_of(before)->category == preset->category) {
        gtk_list_box_row_set_header(row, NULL);
    } else if (gtk_list_box_row_get_header(row) == NULL) {
        const char *chip = chip_parameters(preset->sound.chip)->name;
        const Caption text =
            caption_format("%s  \u00b7  %s", chip, category_name(preset->category));
        gtk_list_box_row_set_header(row, label_new(text.text, "caption"));
    }
}

static void toggle_star(Panel *panel, size_t id) {
    preferences_toggle_favourite(
        &panel->model->preferences,
        preset_index_by_id(panel->model->preset_index, (PresetId)id)->name);
    model_remember(panel->model);
}

static GtkWidget *preset_row_new(Panel *panel, const Preset *preset) {
    GtkWidget *line = row_new(4, NULL);
    add(line, wide(label_new(preset->name, NULL)));
    if (preset_index_path(panel->model->preset_index, preset) != NULL) {
        add(line, label_new("user", "faint"));
    }
    // The keys reach the star in the header.
    const Caption name = caption_format("Favourite: %s", preset->name);
    GtkWidget *star = toggle_new(panel, "\u2605", name.text, toggle_star, preset->id);
    gtk_widget_set_focusable(add(line, styled(star, "sign star")), FALSE);

    GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", line, NULL);
    g_object_set_data_full(G_OBJECT(row), "preset", shared_retain(preset),
                           (GDestroyNotify)shared_release);
    widget_set_name(row, preset->name);
    panel_explain(panel, row, preset->description);
    return row;
}

// It takes a layout to know where a row is.
static gboolean scroll_to_present(GtkWidget *list, GdkFrameClock *clock, gpointer panel) {
    (void)clock;
    GtkWidget *row = GTK_WIDGET(row_at(panel, present_index(panel)));
    graphene_rect_t bounds;
    if (row == NULL || !gtk_widget_compute_bounds(row, list, &bounds)) {
        return G_SOURCE_REMOVE;
    }
    enum { MARGIN = 32 };
    gtk_adjustment_clamp_page(
        gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(gtk_widget_get_parent(list))),
        bounds.origin.y - MARGIN, bounds.origin.y + bounds.size.height + MARGIN);
    return gtk_widget_get_height(row) == 0;
}

static void refresh_stars(Panel *panel, GtkWidget *list) {
    for (int index = 0; row_at(panel, index) != NULL; index++) {
        GtkListBoxRow *row = row_at(panel, index);
        toggle_set(gtk_widget_get_last_child(gtk_list_box_row_get_child(row)),
                   preferences_is_favourite(&panel->model->preferences, preset_of(row)->name));
    }
    gtk_list_box_invalidate_filter(GTK_LIST_BOX(list));
}

static void refresh_present(Panel *panel, GtkWidget *list) {
    for (int index = 0; row_at(panel, index) != NULL; index++) {
        GtkWidget *row = GTK_WIDGET(row_at(panel, index));
        const bool is_present = model_shows(panel->model, preset_of(row));
        if (is_present != gtk_widget_has_css_class(row, "on")) {
            widget_set_class(row, "on", is_present);
            gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED,
                                        is_present, -1);
        }
    }
    if (gtk_widget_get_focus_child(list) != NULL && panel->sheet == NULL) {
        browser_focus(panel);
    }
    gtk_widget_add_tick_callback(list, scroll_to_present, panel, NULL);
}

// Making a row is costly, so those that are still right are kept.
static void remove_outdated_rows(Panel *panel) {
    const PresetIndex *preset_index = panel->model->preset_index;
    GHashTable *listed = g_hash_table_new(NULL, NULL);
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        g_hash_table_add(listed, (gpointer)preset_index_at(preset_index, index));
    }
    for (int index = 0; row_at(panel, index) != NULL;) {
        if (g_hash_table_contains(listed, preset_of(row_at(panel, index)))) {
            index++;
        } else {
            gtk_list_box_remove(panel->presets, GTK_WIDGET(row_at(panel, index)));
        }
    }
    g_hash_table_unref(listed);
}

static void refresh_rows(Panel *panel, GtkWidget *list) {
    const bool had_focus = gtk_widget_get_focus_child(list) != NULL;
    if (had_focus) {
        gtk_window_set_focus(panel->window, NULL);
    }
    remove_outdated_rows(panel);
    // What is left is in the index's order.
    const PresetIndex *preset_index = panel->model->preset_index;
    for (size_t index = 0; index < preset_index_count(preset_index); index++) {
        const Preset *preset = preset_index_at(preset_index, index);
        GtkListBoxRow *row = row_at(panel, (int)index);
        if (row == NULL || preset_of(row) != preset) {
            gtk_list_box_insert(panel->presets, preset_row_new(panel, preset), (int)index);
        }
    }
    refresh_stars(panel, list);
    refresh_present(panel, list);
    if (had_focus) {
        browser_focus(panel);
    }
}

// Filters. A chip's or a category's number is one more than its own, and 0 stands for any.

static void change_filter(Panel *panel) {
    model_announce(panel->model, TOPIC_PREFERENCES);
}

static void choose_first(Panel *panel) {
    GtkListBoxRow *row = listed_after(panel, -1, 1);
    // A name that is typed in full beats the presets that only mention it.
    const char *search = gtk_editable_get_text(GTK_EDITABLE(panel->search));
    for (GtkListBoxRow *other = row; other != NULL;
         other = listed_after(panel, gtk_list_box_row_get_index(other), 1)) {
        row = g_ascii_strcasecmp(preset_of(other)->name, search) == 0 ? other : row;
    }
    if (row != NULL) {
        // The keys are to play it at once, not to go on typing.
        gtk_widget_grab_focus(GTK_WIDGET(row));
        action_choose_preset(panel, preset_of(row));
    }
}

static void pick_chip(Panel *panel, size_t number) {
    filter_of(panel)->chip = (int)number + FILTER_ANY;
    change_filter(panel);
}

static void refresh_chip(Panel *panel, GtkWidget *button) {
    toggle_set(button, filter_of(panel)->chip == (int)widget_number(button) + FILTER_ANY);
}

static void pick_category(Panel *panel, size_t unused, size_t picked) {
    (void)unused;
    filter_of(panel)->category = (int)picked + FILTER_ANY;
    change_filter(panel);
}

static void toggle_favourites(Panel *panel, size_t unused) {
    (void)unused;
    filter_of(panel)->only_favourites ^= true;
    change_filter(panel);
}

static void refresh_favourites(Panel *panel, GtkWidget *button) {
    toggle_set(button, filter_of(panel)->only_favourites);
}

static GtkWidget *filters_new(Panel *panel) {
    GtkWidget *filters = column_new(6, "inset");
    gtk_entry_set_placeholder_text(GTK_ENTRY(add(filters, panel->search)), "Search");
    g_signal_connect_swapped(panel->search, "changed", G_CALLBACK(change_filter), panel);
    g_signal_connect_swapped(panel->search, "activate", G_CALLBACK(choose_first), panel);
    panel_explain(panel, panel->search,
                  "Search names and descriptions (Ctrl+F). Enter takes the first.");

    GtkWidget *chips = add(filters, row_new(0, NULL));
    for (size_t number = 0; number <= CHIP_KIND_COUNT; number++) {
        const char *text = number == 0 ? "all" : chip_parameters((ChipKind)(number - 1))->name;
        const Caption name = caption_format("Chip: %s", text);
        GtkWidget *button =
            styled(toggle_new(panel, text, name.text, pick_chip, number), "quiet small filter");
        add(chips, panel_watch(panel, wide(button), TOPIC_PREFERENCES, refresh_chip));
        widget_set_class(button, text, true);
    }

    GtkStringList *categories = gtk_string_list_new((const char *[]){"All categories", NULL});
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        const Caption name = caption_for_name(category_name(category));
        gtk_string_list_append(categories, name.text);
    }
    GtkWidget *line = add(filters, row_new(6, NULL));
    add(line, wide(picker_new(panel, "Category filter", categories, pick_category, 0)));
    GtkWidget *star = toggle_new(panel, "\u2605", "Only favourites", toggle_favourites, 0);
    panel_explain(panel, star, "List only the favourites.");
    add(line,
        panel_watch(panel, styled(star, "sign muted"), TOPIC_PREFERENCES, refresh_favourites));
    return filters;
}

static void toggle_audition(Panel *panel, size_t unused) {
    (void)unused;
    panel->model->preferences.auditions ^= true;
    model_remember(panel->model);
}

static void refresh_audition(Panel *panel, GtkWidget *button) {
    const bool auditions = panel->model->preferences.auditions;
    toggle_set(button, auditions);
    label_set(gtk_button_get_child(GTK_BUTTON(button)), auditions
                                                            ? "\u25cf  Play a phrase on selection"
                                                            : "\u25cb  Play a phrase on selection");
}

GtkWidget *browser_new(Panel *panel) {
    GtkWidget *list = gtk_list_box_new();
    panel->presets = GTK_LIST_BOX(list);
    panel->search = entry_new("Search presets", "");
    const Filter filter = {.chip = FILTER_ANY, .category = FILTER_ANY};
    g_object_set_data_full(G_OBJECT(list), "filter", g_memdup2(&filter, sizeof filter), g_free);
    widget_set_name(list, "Presets");
    // The panel model says which is present: a choice may yet be called off.
    gtk_list_box_set_selection_mode(panel->presets, GTK_SELECTION_NONE);
    gtk_list_box_set_filter_func(panel->presets, is_listed, panel, NULL);
    gtk_list_box_set_header_func(panel->presets, put_heading, NULL, NULL);
    gtk_list_box_set_placeholder(panel->presets, label_new("No preset matches", "caption"));
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(activate_row), panel);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), panel);
    gtk_widget_add_controller(list, keys);

    GtkWidget *browser = sized(column_new(0, "browser"), SIDE_WIDTH, -1);
    gtk_widget_set_hexpand(browser, FALSE);
    add(browser, filters_new(panel));
    add(browser, scroller_new(list));
    GtkWidget *audition = toggle_new(panel, "", "Play a phrase on selection", toggle_audition, 0);
    panel_watch(panel, styled(audition, "quiet small"), TOPIC_PREFERENCES, refresh_audition);
    add(add(browser, row_new(0, "foot")), audition);

    panel_watch(panel, list, TOPIC_PRESET_LIST, refresh_rows);
    panel_watch(panel, list, TOPIC_PREFERENCES, refresh_stars);
    panel_watch(panel, list, TOPIC_PRESET, refresh_present);
    return browser;
}
