// What applies to the whole instrument: pitch, tuning, tempo, and how the keyboard is taken.
#include "panel/views/views.h"

#include "base/path.h"
#include "panel/model/master.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/control.h"
#include "panel/widgets/sheet.h"

enum { SCALA_LABEL_WIDTH = 68 };

static void load_scale(Panel *panel, const char *path) {
    master_load_scala(panel->model, SCALA_SCALE, path);
}

static void load_keymap(Panel *panel, const char *path) {
    master_load_scala(panel->model, SCALA_KEYMAP, path);
}

static void choose_scala(Panel *panel, size_t file) {
    if (file == SCALA_SCALE) {
        sheet_choose_file(panel, "Load a Scala scale", "*.scl *.SCL", NULL, load_scale);
    } else {
        sheet_choose_file(panel, "Load a Scala keyboard map", "*.kbm *.KBM", NULL, load_keymap);
    }
}

static void clear_scala(Panel *panel, size_t file) {
    master_load_scala(panel->model, (ScalaFile)file, "");
}

static void refresh_scala(Panel *panel, GtkWidget *row) {
    const TuningChoice *choice = &instrument_state(panel->model->instrument)->tuning_choice;
    const bool is_scale = widget_number(row) == SCALA_SCALE;
    const char *path = is_scale ? choice->scale_path : choice->keymap_path;
    const char *none = is_scale ? "Equal temperament" : "One key to a degree, from C4";
    label_set(child_at(row, 1), path[0] != '\0' ? path_file_name(path) : none);
    widget_set_class(child_at(row, 1), "accent", path[0] != '\0');
    gtk_widget_set_sensitive(child_at(row, 3), path[0] != '\0');
}

static GtkWidget *scala_row_new(Panel *panel, ScalaFile file) {
    const char *noun = file == SCALA_SCALE ? "scale" : "key map";
    GtkWidget *row = row_new(4, NULL);
    widget_set_number(row, file);
    add(row, sized(label_new(title_of_name(noun).text, "muted"), SCALA_LABEL_WIDTH, -1));
    gtk_label_set_max_width_chars(GTK_LABEL(add(row, wide(label_new("", NULL)))), 1);
    add(row, button_new(panel, "Load\u2026", caption_format("Load a %s", noun).text, choose_scala,
                        file));
    add(row, styled(button_new(panel, "\u00d7", caption_format("Remove the %s", noun).text,
                               clear_scala, file),
                    "quiet sign"));
    return panel_watch(panel, row, TOPIC_VALUES, refresh_scala);
}

static GtkWidget *add_dials(Panel *panel, GtkWidget *box, MasterField first, MasterField last) {
    GtkWidget *dials = add(box, row_new(0, NULL));
    for (MasterField field = first; field <= last; field++) {
        add(dials, control_new(panel, binding_of_master(field)));
    }
    return dials;
}

static GtkWidget *tuning_card_new(Panel *panel) {
    GtkWidget *card = styled(card_new("Pitch and tuning"), "framed");
    add(card, tall(styled(canvas_new(panel, &tuning_drawing, 0, "Tuning"), "well")));
    GtkWidget *row = add(card, sized(row_new(16, NULL), -1, 104));
    gtk_widget_set_hexpand(
        sized(add_dials(panel, row, MASTER_TRANSPOSE, MASTER_CONCERT_PITCH), 200, -1), FALSE);
    GtkWidget *files = add(row, wide(column_new(6, NULL)));
    gtk_widget_set_valign(files, GTK_ALIGN_CENTER);
    add(files, scala_row_new(panel, SCALA_SCALE));
    add(files, scala_row_new(panel, SCALA_KEYMAP));
    return card;
}

static void refresh_tempo(Panel *panel, GtkWidget *label) {
    const float tempo_bpm = instrument_status(panel->model->instrument)->engine.tempo_bpm;
    label_set(label, caption_format("Playing at %.0f", (double)tempo_bpm).text);
}

static GtkWidget *tempo_card_new(Panel *panel) {
    GtkWidget *card = styled(card_new("Tempo"), "framed");
    GtkWidget *row = tall(add_dials(panel, card, MASTER_TEMPO, MASTER_TEMPO));
    gtk_box_set_homogeneous(GTK_BOX(row), TRUE);
    GtkWidget *tapping = add(row, column_new(6, NULL));
    g_object_set(tapping, "valign", GTK_ALIGN_CENTER, "halign", GTK_ALIGN_CENTER, NULL);
    add(tapping,
        explained(panel, sized(button_new(panel, "Tap", "Tap the tempo", action_tap, 0), 110, 48),
                  "Tap the beat here, or with Ctrl+T. MIDI clock and a playing file overrule it."));
    GtkWidget *label =
        panel_watch(panel, label_new("", "muted figures"), TOPIC_FRAME, refresh_tempo);
    gtk_label_set_xalign(GTK_LABEL(add(tapping, label)), 0.5F);
    return card;
}

static GtkWidget *keyboard_card_new(Panel *panel) {
    GtkWidget *card = styled(card_new("Keyboard"), "framed");
    add(card, tall(styled(canvas_new(panel, &velocity_drawing, 0, "Velocity curve"), "well")));
    sized(add_dials(panel, card, MASTER_MPE, MASTER_PROGRAM_CHANGES), -1, 104);
    return card;
}

// The host sets the tempo, and the touch is its business too.
static void add_plugin_cards(Panel *panel, GtkGrid *grid) {
    GtkWidget *top = card_new("In the host");
    GtkWidget *switches = add(top, tall(row_new(0, NULL)));
    gtk_grid_attach(grid, top, 2, 0, 1, 1);
    add(switches, control_new(panel, binding_of_port(CONTROL_PORT_MPE)));
    for (MasterField field = MASTER_PROGRAM_CHANGES; field <= MASTER_BAR_LOCK; field++) {
        add(switches, control_new(panel, binding_of_master(field)));
    }
    GtkWidget *card = card_new("Shaping, for automation");
    GtkWidget *row = NULL;
    for (size_t control = CONTROL_PORT_FIRST_OFFSET; control < CONTROL_PORT_COUNT; control++) {
        row = (control - CONTROL_PORT_FIRST_OFFSET) % 4 == 0 ? add(card, tall(row_new(0, NULL)))
                                                             : row;
        add(row, control_new(panel, binding_of_port(control)));
    }
    gtk_grid_attach(grid, card, 2, 1, 1, 2);
}

void master_page_fill(Panel *panel, GtkWidget *page) {
    GtkGrid *grid = add_grid(page);
    gtk_grid_attach(grid, tuning_card_new(panel), 0, 0, 2, 3);
    if (panel->model->is_hosted) {
        add_plugin_cards(panel, grid);
        return;
    }
    gtk_grid_attach(grid, tempo_card_new(panel), 2, 0, 1, 1);
    gtk_grid_attach(grid, keyboard_card_new(panel), 2, 1, 1, 2);
}
