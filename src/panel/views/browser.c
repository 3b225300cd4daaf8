// The list of presets. A search puts its best matches first.
#include "panel/views/views.h"

#include "panel/model/drafts.h"

typedef struct {
    PresetId id;
    size_t place; // in the index
    int rank;     // as filter_rank gives it
} Entry;

static Entry *entry_of(gpointer row) {
    return g_object_get_data(row, "entry");
}

static const Preset *preset_of(const Panel *panel, gpointer row) {
    return preset_index_by_id(panel->model->preset_index, entry_of(row)->id);
}

// In the order shown. Those that the filter leaves out come last.
static GtkListBoxRow *row_at(const Panel *panel, int index) {
    return index < 0 ? NULL : gtk_list_box_get_row_at_index(panel->presets, index);
}

static gboolean is_listed(GtkListBoxRow *row, G_GNUC_UNUSED gpointer unused) {
    return row != NULL && entry_of(row)->rank > 0;
}

static int compare_rows(GtkListBoxRow *one, GtkListBoxRow *other, G_GNUC_UNUSED gpointer unused) {
    const Entry *a = entry_of(one);
    const Entry *b = entry_of(other);
    return a->rank != b->rank ? b->rank - a->rank : (a->place > b->place) - (a->place < b->place);
}

// -1 if it is not listed.
static int present_index(const Panel *panel) {
    for (int index = 0; is_listed(row_at(panel, index), NULL); index++) {
        if (entry_of(row_at(panel, index))->id == panel->model->preset->id) {
            return index;
        }
    }
    return -1;
}

const Preset *browser_neighbour(Panel *panel, bool is_forward) {
    const int index = present_index(panel);
    GtkListBoxRow *row = row_at(panel, index + (is_forward || index < 0 ? 1 : -1));
    return is_listed(row, NULL) ? preset_of(panel, row) : NULL;
}

void browser_focus(Panel *panel) {
    GtkListBoxRow *row = row_at(panel, MAX(present_index(panel), 0));
    gtk_window_set_focus(panel->window, is_listed(row, NULL) ? GTK_WIDGET(row) : NULL);
}

static void activate_row(Panel *panel, GtkListBoxRow *row) {
    action_choose_preset(panel, preset_of(panel, row));
}

static void choose_first(Panel *panel) {
    GtkListBoxRow *row = row_at(panel, 0);
    if (is_listed(row, NULL)) {
        // The keys are to play it at once, not to go on typing.
        gtk_widget_grab_focus(GTK_WIDGET(row));
        activate_row(panel, row);
    }
}

// While a set plays, the arrows only move the focus.
static gboolean press_key(Panel *panel, guint key, G_GNUC_UNUSED guint code,
                          GdkModifierType modifiers) {
    if ((key == GDK_KEY_Up || key == GDK_KEY_Down) && !model_plays_set(panel->model)) {
        action_step(panel, key == GDK_KEY_Down);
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

static Caption heading_of(const Panel *panel, GtkListBoxRow *row) {
    const Preset *preset = preset_of(panel, row);
    if (entry_of(row)->rank > 1) {
        return (Caption){"Best matches first"};
    }
    if (preset->category == CATEGORY_SHOWPIECE) {
        return (Caption){"Showpieces"};
    }
    return caption_format("%s  \u00b7  %s", chip_parameters(preset->sound.chip)->name,
                          category_name(preset->category));
}

static void put_heading(GtkListBoxRow *row, GtkListBoxRow *before, gpointer panel) {
    const Caption text = heading_of(panel, row);
    if (before != NULL && g_str_equal(heading_of(panel, before).text, text.text)) {
        gtk_list_box_row_set_header(row, NULL);
    } else if (gtk_list_box_row_get_header(row) == NULL) {
        gtk_list_box_row_set_header(row, label_new(text.text, "caption"));
    } else {
        label_set(gtk_list_box_row_get_header(row), text.text);
    }
}

static void toggle_star(Panel *panel, size_t id) {
    preferences_toggle_favourite(
        &panel->model->preferences,
        preset_index_by_id(panel->model->preset_index, (PresetId)id)->name);
    model_announce(panel->model, TOPIC_PREFERENCES);
}

enum { CELL_NAME, CELL_MARK, CELL_STAR };

static GtkWidget *cell_of(GtkListBoxRow *row, size_t cell) {
    return child_at(gtk_list_box_row_get_child(row), cell);
}

static GtkListBoxRow *preset_row_new(Panel *panel, PresetId id) {
    GtkWidget *line = row_new(4, NULL);
    add(line, wide(label_new("", NULL)));
    add(line, label_new("", "faint"));
    // The keys reach the star in the header.
    GtkWidget *star = toggle_new(panel, "\u2605", "", toggle_star, id);
    gtk_widget_set_focusable(add(line, styled(star, "sign star")), FALSE);
    GtkListBoxRow *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", line, NULL);
    g_object_set_data_full(G_OBJECT(row), "entry", g_memdup2(&(Entry){.id = id}, sizeof(Entry)),
                           g_free);
    return row;
}

static void label_row(Panel *panel, GtkListBoxRow *row, const Preset *preset) {
    if (!g_str_equal(gtk_label_get_text(GTK_LABEL(cell_of(row, CELL_NAME))), preset->name)) {
        label_set(cell_of(row, CELL_NAME), preset->name);
        const char *name = gtk_label_get_text(GTK_LABEL(cell_of(row, CELL_NAME)));
        widget_set_name(GTK_WIDGET(row), name);
        widget_set_name(cell_of(row, CELL_STAR), caption_format("Favourite: %s", name).text);
    }
    panel_explain(panel, GTK_WIDGET(row), preset->description);
}

static void refresh_marks(Panel *panel, G_GNUC_UNUSED GtkWidget *list) {
    GtkListBoxRow *row = NULL;
    for (int index = 0; (row = row_at(panel, index)) != NULL; index++) {
        const Preset *preset = preset_of(panel, row);
        const char *mark = model_owns(panel->model, preset) ? "mine" : "";
        label_set(cell_of(row, CELL_MARK),
                  drafts_has_edits(panel->model, preset->id) ? "edited" : mark);
    }
}

// The list carries a hash of the presets that have edits, as most changes leave that alone.
static void follow_edits(Panel *panel, GtkWidget *list) {
    size_t hash = 0;
    for (PresetId id = PRESET_NO_ID;
         (id = drafts_next_unsaved(panel->model, id)) != PRESET_NO_ID;) {
        hash = hash * 8191 + id;
    }
    if (hash != widget_number(list)) {
        widget_set_number(list, hash);
        refresh_marks(panel, list);
    }
}

static void refresh_order(Panel *panel, G_GNUC_UNUSED GtkWidget *list) {
    const Preferences *preferences = &panel->model->preferences;
    Filter filter = panel->filter;
    filter.search = gtk_editable_get_text(GTK_EDITABLE(panel->search));
    GtkListBoxRow *row = NULL;
    for (int index = 0; (row = row_at(panel, index)) != NULL; index++) {
        const Preset *preset = preset_of(panel, row);
        toggle_set(cell_of(row, CELL_STAR), preferences_is_favourite(preferences, preset->name));
        entry_of(row)->rank =
            filter_rank(&filter, preferences, preset, model_owns(panel->model, preset));
    }
    gtk_list_box_invalidate_filter(panel->presets);
    gtk_list_box_invalidate_sort(panel->presets);
}

static void refresh_present(Panel *panel, GtkWidget *list) {
    for (int index = 0; row_at(panel, index) != NULL; index++) {
        GtkWidget *row = GTK_WIDGET(row_at(panel, index));
        const bool is_present = entry_of(row)->id == panel->model->preset->id;
        if (is_present != gtk_widget_has_css_class(row, "on")) {
            widget_set_class(row, "on", is_present);
            gtk_accessible_update_state(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_STATE_SELECTED,
                                        is_present, -1);
        }
        if (is_present) {
            scroll_to(row);
        }
    }
    if (gtk_widget_get_focus_child(list) != NULL && panel->sheet == NULL) {
        browser_focus(panel);
    }
}

// Making a row is costly, so each preset keeps its own.
static void match_rows_to_index(Panel *panel) {
    const PresetIndex *preset_index = panel->model->preset_index;
    GtkListBoxRow **rows = g_new0(GtkListBoxRow *, preset_index_last_id(preset_index) + 1);
    for (int index = 0; row_at(panel, index) != NULL; index++) {
        rows[entry_of(row_at(panel, index))->id] = row_at(panel, index);
    }
    for (size_t place = 0; place < preset_index_count(preset_index); place++) {
        const Preset *preset = preset_index_at(preset_index, place);
        GtkListBoxRow *row = g_steal_pointer(&rows[preset->id]);
        if (row == NULL) {
            row = preset_row_new(panel, preset->id);
            gtk_list_box_append(panel->presets, GTK_WIDGET(row));
        }
        entry_of(row)->place = place;
        label_row(panel, row, preset);
    }
    for (PresetId id = 1; id <= preset_index_last_id(preset_index); id++) {
        if (rows[id] != NULL) {
            gtk_list_box_remove(panel->presets, GTK_WIDGET(rows[id]));
        }
    }
    g_free(rows);
}

static void refresh_rows(Panel *panel, GtkWidget *list) {
    const bool had_focus = gtk_widget_get_focus_child(list) != NULL;
    if (had_focus) {
        gtk_window_set_focus(panel->window, NULL);
    }
    match_rows_to_index(panel);
    refresh_marks(panel, list);
    refresh_order(panel, list);
    refresh_present(panel, list);
    if (had_focus) {
        browser_focus(panel);
    }
}

static void change_search(Panel *panel) {
    GtkWidget *viewport = gtk_widget_get_parent(GTK_WIDGET(panel->presets));
    gtk_adjustment_set_value(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)), 0);
    model_announce(panel->model, TOPIC_PREFERENCES);
}

GtkWidget *browser_new(Panel *panel) {
    GtkWidget *list = gtk_list_box_new();
    panel->presets = GTK_LIST_BOX(list);
    panel->filter = (Filter){.chip = FILTER_ANY, .category = FILTER_ANY};
    panel->search = entry_new("Search presets", "");
    g_signal_connect_swapped(panel->search, "changed", G_CALLBACK(change_search), panel);
    g_signal_connect_swapped(panel->search, "activate", G_CALLBACK(choose_first), panel);
    widget_set_name(list, "Presets");
    // The panel model says which is present: a choice may yet be called off.
    gtk_list_box_set_selection_mode(panel->presets, GTK_SELECTION_NONE);
    gtk_list_box_set_filter_func(panel->presets, is_listed, NULL, NULL);
    gtk_list_box_set_sort_func(panel->presets, compare_rows, NULL, NULL);
    gtk_list_box_set_header_func(panel->presets, put_heading, panel, NULL);
    gtk_list_box_set_placeholder(panel->presets, label_new("No preset matches", "caption"));
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(activate_row), panel);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), panel);
    gtk_widget_add_controller(list, keys);

    GtkWidget *browser = sized(column_new(0, "browser"), SIDE_WIDTH, -1);
    gtk_widget_set_hexpand(browser, FALSE);
    add(browser, browser_filters_new(panel));
    add(browser, scroller_new(list));
    add(browser, browser_foot_new(panel));

    panel_watch(panel, list, TOPIC_PRESET_LIST, refresh_rows);
    panel_watch(panel, list, TOPIC_PREFERENCES, refresh_order);
    panel_watch(panel, list, TOPIC_PRESET, refresh_present);
    panel_watch(panel, list, TOPIC_VALUES, follow_edits);
    return browser;
}
