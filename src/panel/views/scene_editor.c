// The scene that is picked: its name and notes, its splits, and the table of its parts.
#include "panel/views/views.h"

#include "panel/model/drafts.h"
#include "panel/model/listening.h"
#include "panel/model/parts.h"
#include "panel/model/scenes.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/control.h"
#include "panel/widgets/fields.h"

enum { FIELD_WIDTH = 58, GAP = 4, PRESET_WIDTH = 110, LISTENER_WIDTH = 124 };

typedef enum {
    COLUMN_NUMBER,
    COLUMN_PRESET,
    COLUMN_LOW_KEY,
    COLUMN_HIGH_KEY,
    COLUMN_TRANSPOSE,
    COLUMN_LEVEL,
    COLUMN_PAN,
    COLUMN_MUTE,
    COLUMN_SOLO,
    COLUMN_EDIT,
    COLUMN_REMOVE,
    COLUMN_COUNT
} Column;

// The table.

static void pick_part(Panel *panel, size_t part) {
    scenes_pick_part(panel->model, part);
}

static const Preset *get_preset(const PanelModel *model, size_t part, Caption *first_choice) {
    const Scene scene = scenes_present(model);
    const Preset *preset = part < scene.part_count ? scene.parts[part].preset : NULL;
    if (preset != NULL && preset->is_missing) {
        *first_choice = caption_format("%s (missing)", preset->name);
    }
    return preset;
}

static void set_preset(PanelModel *model, size_t part, const Preset *preset) {
    if (preset != NULL) {
        parts_set_preset(model, part, preset);
    }
}

// Its number is twice the part's, plus the edge.
static void listen_for_edge(Panel *panel, size_t number) {
    if (panel->model->set.part != number / 2) {
        listening_stop(panel->model);
        scenes_pick_part(panel->model, number / 2);
    }
    listening_toggle(panel->model, (Listening)(LISTEN_LOW_KEY + number % 2));
}

static void refresh_edge_listener(Panel *panel, GtkWidget *button) {
    const size_t number = widget_number(button);
    toggle_set(button, panel->model->set.part == number / 2 &&
                           panel->model->listening == LISTEN_LOW_KEY + number % 2);
}

static GtkWidget *edge_new(Panel *panel, size_t part, Edge edge) {
    const Caption name =
        caption_format("Part %zu: play the %s key", part + 1, edge == EDGE_LOW ? "low" : "high");
    GtkWidget *cell = row_new(0, NULL);
    add(cell, wide(control_field_new(panel, binding_of_part(part, (PartField)(PART_LOW_KEY + edge)),
                                     FIELD_WIDTH)));
    GtkWidget *button = toggle_new(panel, "\u266a", name.text, listen_for_edge, 2 * part + edge);
    panel_watch(panel, styled(button, "quiet sign narrow listener"), TOPIC_SET,
                refresh_edge_listener);
    add(cell, explained(panel, button,
                        "Click, then play the key. A part that meets this one there moves too."));
    gtk_widget_set_hexpand(cell, FALSE);
    return cell;
}

static void toggle_mute(Panel *panel, size_t part) {
    parts_toggle_mute(panel->model, part);
}

static void toggle_solo(Panel *panel, size_t part) {
    parts_toggle_solo(panel->model, part);
}

static void edit_part(Panel *panel, size_t part) {
    scenes_pick_part(panel->model, part);
    pages_show(panel, panel->model->drum != NO_DRUM ? PAGE_PADS : PAGE_SOUND);
}

static void remove_part(Panel *panel, size_t part) {
    parts_remove(panel->model, part);
}

static GtkWidget *part_button_new(Panel *panel, size_t part, const char *text, const char *verb,
                                  ButtonAction *action, const char *style) {
    const Caption name = caption_format("%s part %zu", verb, part + 1);
    const bool toggles = action != edit_part && action != remove_part;
    return styled((toggles ? toggle_new : button_new)(panel, text, name.text, action, part), style);
}

static void add_part_row(Panel *panel, GtkGrid *table, size_t part) {
    static const PresetBinding preset = {TOPIC_SET, get_preset, set_preset};
    const Caption number = caption_format("%zu", part + 1);
    const Caption preset_name = caption_format("Part %zu: Preset", part + 1);
    GtkWidget *const cells[COLUMN_COUNT] = {
        explained(panel,
                  part_button_new(panel, part, number.text, "Pick", pick_part, "quiet sign scene"),
                  "Pick this part, for the dials below and for the other pages."),
        wide(sized(preset_picker_new(panel, preset_name.text, &preset, part), PRESET_WIDTH, -1)),
        edge_new(panel, part, EDGE_LOW),
        edge_new(panel, part, EDGE_HIGH),
        control_field_new(panel, binding_of_part(part, PART_TRANSPOSE), FIELD_WIDTH),
        control_field_new(panel, binding_of_part(part, PART_LEVEL), FIELD_WIDTH + 8),
        control_field_new(panel, binding_of_part(part, PART_PAN), FIELD_WIDTH),
        explained(panel, part_button_new(panel, part, "M", "Mute", toggle_mute, "letter mute"),
                  "Mute this part."),
        explained(panel, part_button_new(panel, part, "S", "Solo", toggle_solo, "letter solo"),
                  "Play only the parts of this scene that are solo."),
        explained(panel, part_button_new(panel, part, "Edit", "Edit", edit_part, "quiet small"),
                  "Shape this part's preset while the set plays on."),
        part_button_new(panel, part, "\u00d7", "Remove", remove_part, "quiet sign"),
    };
    for (Column column = 0; column < COLUMN_COUNT; column++) {
        gtk_grid_attach(table, cells[column], (int)column, (int)part + 1, 1, 1);
    }
}

static GtkWidget *cell_at(GtkWidget *table, Column column, size_t part) {
    return gtk_grid_get_child_at(GTK_GRID(table), (int)column, (int)part + 1);
}

static void show_part(Panel *panel, GtkWidget *table, const Scene *scene, size_t part) {
    const PartSettings *settings = &scene->parts[part];
    GtkWidget *number = cell_at(table, COLUMN_NUMBER, part);
    if (part == panel->model->set.part && !gtk_widget_has_css_class(number, "on")) {
        scroll_to(number);
    }
    toggle_set(number, part == panel->model->set.part);
    toggle_set(cell_at(table, COLUMN_MUTE, part), settings->is_muted);
    toggle_set(cell_at(table, COLUMN_SOLO, part), settings->is_solo);
    widget_set_class(cell_at(table, COLUMN_PRESET, part), "missing", settings->preset->is_missing);
    widget_set_class(cell_at(table, COLUMN_EDIT, part), "on",
                     drafts_has_edits(panel->model, settings->preset->id));
    gtk_widget_set_sensitive(cell_at(table, COLUMN_EDIT, part), !settings->preset->is_missing);
    // A scene needs a part.
    gtk_widget_set_sensitive(cell_at(table, COLUMN_REMOVE, part), scene->part_count > 1);
}

// Rows are kept and hidden, since a list of presets is slow to make.
static void refresh_parts(Panel *panel, GtkWidget *table) {
    const Scene scene = scenes_present(panel->model);
    for (size_t part = 0; part < scene.part_count || cell_at(table, 0, part) != NULL; part++) {
        if (cell_at(table, 0, part) == NULL) {
            add_part_row(panel, GTK_GRID(table), part);
        }
        for (Column column = 0; column < COLUMN_COUNT; column++) {
            gtk_widget_set_visible(cell_at(table, column, part), part < scene.part_count);
        }
        if (part < scene.part_count) {
            show_part(panel, table, &scene, part);
        }
    }
}

// The headings are in the same grid as the parts, so they keep to their columns at any width.
static GtkWidget *table_new(Panel *panel) {
    static const char *const headings[COLUMN_COUNT] = {NULL,        "Preset", "Low key", "High key",
                                                       "Transpose", "Level",  "Pan"};
    GtkWidget *table = g_object_new(GTK_TYPE_GRID, "row-spacing", GAP, "column-spacing", GAP, NULL);
    for (Column column = COLUMN_PRESET; column <= COLUMN_PAN; column++) {
        GtkWidget *heading = label_new(headings[column], "faint");
        gtk_label_set_xalign(GTK_LABEL(heading), column <= COLUMN_HIGH_KEY ? 0 : 0.5F);
        gtk_widget_set_margin_start(heading, column <= COLUMN_HIGH_KEY ? 4 : 0);
        gtk_grid_attach(GTK_GRID(table), heading, (int)column, 0, 1, 1);
    }
    return panel_watch(panel, table, TOPIC_SET | TOPIC_VALUES | TOPIC_PRESET_LIST, refresh_parts);
}

// Around it.

static const char *get_name(const PanelModel *model) {
    return scenes_set(model) != NULL ? scenes_set(model)->scenes[model->set.scene].name : "";
}

static void set_name(PanelModel *model, const char *text) {
    Scene scene = scenes_present(model);
    g_strlcpy(scene.name, text, sizeof scene.name);
    scenes_replace(model, &scene);
}

static const char *get_notes(const PanelModel *model) {
    return scenes_set(model) != NULL ? scenes_set(model)->scenes[model->set.scene].notes : "";
}

static void set_notes(PanelModel *model, const char *text) {
    Scene scene = scenes_present(model);
    g_strlcpy(scene.notes, text, sizeof scene.notes);
    scenes_replace(model, &scene);
}

static void add_layer(Panel *panel, G_GNUC_UNUSED size_t unused) {
    parts_add_layer(panel->model);
}

static void add_split(Panel *panel, G_GNUC_UNUSED size_t unused) {
    parts_split(panel->model);
}

static GtkWidget *heading_new(Panel *panel) {
    static const TextBinding name = {"Name of the scene", PRESET_NAME_SIZE, TOPIC_SET, get_name,
                                     set_name};
    GtkWidget *row = row_new(6, NULL);
    add(row, wide(text_line_new(panel, &name)));
    gtk_widget_set_margin_start(add(row, label_new("Program", "muted")), 6);
    add(row, control_field_new(panel, binding_of_scene_program(), 44));
    add(row, sized(listener_new(panel, "Picks the scene", LISTEN_SCENE), LISTENER_WIDTH, -1));
    add(row,
        explained(panel,
                  styled(button_new(panel, "+  Split", "Add a split", add_split, 0), "quiet on"),
                  "Divide the picked part in two, side by side."));
    add(row,
        explained(panel,
                  styled(button_new(panel, "+  Layer", "Add a layer", add_layer, 0), "quiet on"),
                  "Add a part over the whole keyboard."));
    return row;
}

static void refresh_part_title(Panel *panel, GtkWidget *label) {
    label_set(label, caption_format("Part %zu: touch and sends", panel->model->set.part + 1).text);
}

static GtkWidget *details_new(Panel *panel) {
    static const TextBinding notes = {"Notes for the scene", SCENE_NOTES_SIZE, TOPIC_SET, get_notes,
                                      set_notes};
    static const PartField fields[] = {PART_CHANNEL, PART_LOW_VELOCITY, PART_HIGH_VELOCITY,
                                       PART_CHORUS,  PART_DELAY,        PART_REVERB};
    GtkWidget *row =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", TRUE, "column-spacing", CARD_GAP, NULL);
    GtkWidget *part = card_new("");
    panel_watch(panel, child_at(part, 0), TOPIC_SET, refresh_part_title);
    GtkWidget *dials = add(part, tall(row_new(0, NULL)));
    for (size_t index = 0; index < G_N_ELEMENTS(fields); index++) {
        add(dials, control_new(panel, binding_of_part(PICKED_PART, fields[index])));
    }
    GtkWidget *card = styled(card_new("Notes for the stage"), "framed");
    add(card, text_area_new(panel, &notes));
    gtk_grid_attach(GTK_GRID(row), part, 0, 0, 5, 1);
    gtk_grid_attach(GTK_GRID(row), card, 5, 0, 3, 1);
    return row;
}

// Its cards share the height, so that a large window is filled in the same proportions.
GtkWidget *scene_editor_new(Panel *panel) {
    GtkGrid *grid =
        g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "row-spacing", CARD_GAP, NULL);
    GtkWidget *top = column_new(6, "card framed");
    add(top, heading_new(panel));
    add(top, explained(panel,
                       tall(canvas_new(panel, &splits_editor_drawing, SPLITS_EDITOR, "Key ranges")),
                       "Drag the ends of a part. Space picks one for the arrow keys."));
    GtkWidget *parts = column_new(0, "card framed");
    add(parts, scroller_new(table_new(panel)));
    gtk_grid_attach(grid, top, 0, 0, 1, 4);
    gtk_grid_attach(grid, parts, 0, 4, 1, 4);
    gtk_grid_attach(grid, details_new(panel), 0, 8, 1, 3);
    return wide(GTK_WIDGET(grid));
}
