// A kit as pads, which light as they are struck, and the drum that is picked among them.
#include "panel/views/views.h"

#include "formats/key_name.h"
#include "panel/model/editing.h"
#include "panel/widgets/control.h"
#include "panel/widgets/fields.h"

enum { SIDE_CARD_WIDTH = 236, GAP = 4 };

static void strike(Panel *panel, size_t drum) {
    model_strike_drum(panel->model, drum);
}

static GtkWidget *pad_new(Panel *panel, size_t drum) {
    GtkWidget *pad = styled(toggle_new(panel, "", "", strike, drum), "pad");
    GtkWidget *lines = column_new(1, NULL);
    gtk_label_set_max_width_chars(GTK_LABEL(add(lines, label_new("", NULL))), 1);
    add(lines, label_new("", "faint"));
    gtk_widget_set_valign(lines, GTK_ALIGN_CENTER);
    gtk_button_set_child(GTK_BUTTON(pad), lines);
    gtk_widget_set_valign(pad, GTK_ALIGN_FILL);
    return wide(tall(pad));
}

// A small kit still gets pads of a modest size, with empty places after them.
static void lay_out_pads(Panel *panel, GtkWidget *grid, size_t count) {
    const size_t columns = count <= 16 ? 4 : count <= 36 ? 6 : 8;
    const size_t rows = MAX((count + columns - 1) / columns, 4);
    while (gtk_widget_get_first_child(grid) != NULL) {
        gtk_grid_remove(GTK_GRID(grid), gtk_widget_get_first_child(grid));
    }
    for (size_t place = 0; place < rows * columns; place++) {
        gtk_grid_attach(GTK_GRID(grid), place < count ? pad_new(panel, place) : row_new(0, "well"),
                        (int)(place % columns), (int)(place / columns), 1, 1);
    }
    widget_set_number(grid, count);
}

static void refresh_pads(Panel *panel, GtkWidget *grid) {
    const PanelModel *model = panel->model;
    if (model->preset->drum_count != widget_number(grid)) {
        lay_out_pads(panel, grid, model->preset->drum_count);
    }
    GtkWidget *pad = gtk_widget_get_first_child(grid);
    for (size_t index = 0; index < model->preset->drum_count; index++) {
        const Drum *drum = &model->preset->drums[index];
        const KeyName key = key_name(drum->key);
        GtkWidget *lines = gtk_button_get_child(GTK_BUTTON(pad));
        label_set(child_at(lines, 0), drum->name);
        label_set(child_at(lines, 1), key.text);
        widget_set_name(pad, caption_format("Pad %s: %s", key.text, drum->name).text);
        toggle_set(pad, (int)index == model->drum);
        pad = gtk_widget_get_next_sibling(pad);
    }
}

// A pad is often let go again before the next frame, so strikes are counted.
static void light_pads(Panel *panel, GtkWidget *grid) {
    const EngineStatus *engine = &instrument_status(panel->model->instrument)->engine;
    const Preset *kit = panel->model->preset;
    uint8_t *seen_counts = g_object_get_data(G_OBJECT(grid), "strikes");
    GtkWidget *pad = gtk_widget_get_first_child(grid);
    for (size_t index = 0; index < MIN(kit->drum_count, widget_number(grid)); index++) {
        const int key = kit->drums[index].key;
        widget_set_class(pad, "lit",
                         engine->keys_down[key] || engine->strike_counts[key] != seen_counts[key]);
        pad = gtk_widget_get_next_sibling(pad);
    }
    memcpy(seen_counts, engine->strike_counts, MIDI_KEY_COUNT);
}

static GtkWidget *pads_new(Panel *panel) {
    GtkWidget *grid = g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous",
                                   TRUE, "row-spacing", GAP, "column-spacing", GAP, NULL);
    const EngineStatus *engine = &instrument_status(panel->model->instrument)->engine;
    g_object_set_data_full(G_OBJECT(grid), "strikes",
                           g_memdup2(engine->strike_counts, MIDI_KEY_COUNT), g_free);
    panel_watch(panel, grid, TOPIC_VALUES, refresh_pads);
    return panel_watch(panel, grid, TOPIC_FRAME, light_pads);
}

static const char *get_name(const PanelModel *model) {
    return model->drum != NO_DRUM ? model->preset->drums[model->drum].name : "";
}

static void set_name(PanelModel *model, const char *text) {
    editing_name_drum(model, text);
}

static void add_drum(Panel *panel, G_GNUC_UNUSED size_t unused) {
    editing_add_drum(panel->model);
}

static void remove_drum(Panel *panel, G_GNUC_UNUSED size_t unused) {
    editing_remove_drum(panel->model);
}

static void toggle_following(Panel *panel, G_GNUC_UNUSED size_t unused) {
    panel->model->follows_drums ^= true;
    model_announce(panel->model, TOPIC_PREFERENCES);
}

static void refresh_following(Panel *panel, GtkWidget *button) {
    toggle_set(button, panel->model->follows_drums);
}

static void add_dials(Panel *panel, GtkWidget *card, KitField first, KitField last) {
    GtkWidget *dials = add(card, tall(row_new(0, NULL)));
    for (KitField field = first; field <= last; field++) {
        add(dials, control_new(panel, binding_of_kit(field)));
    }
}

static GtkWidget *drum_card_new(Panel *panel) {
    static const TextBinding name = {"Name of the drum", PRESET_NAME_SIZE, TOPIC_VALUES, get_name,
                                     set_name};
    GtkWidget *card = styled(card_new("Drum"), "framed");
    add(card, text_line_new(panel, &name));
    add_dials(panel, card, DRUM_KEY, DRUM_CHOKE_GROUP);
    GtkWidget *shaping = add(card, row_new(GAP, NULL));
    gtk_box_set_homogeneous(GTK_BOX(shaping), TRUE);
    add(shaping, listener_new(panel, "Key of the drum", LISTEN_DRUM_KEY));
    add(shaping, button_new(panel, "Edit sound", "Edit the drum's sound", pages_show, PAGE_SOUND));
    GtkWidget *tools = add(card, row_new(GAP, NULL));
    gtk_box_set_homogeneous(GTK_BOX(tools), TRUE);
    add(tools, explained(panel, button_new(panel, "+  Add", "Add a drum", add_drum, 0),
                         "Add a copy of this drum on the next free key."));
    add(tools, button_new(panel, "Remove", "Remove the drum", remove_drum, 0));
    GtkWidget *follow = toggle_new(panel, "Follow what I play", NULL, toggle_following, 0);
    panel_watch(panel, styled(follow, "quiet filter"), TOPIC_PREFERENCES, refresh_following);
    add(card, explained(panel, follow, "The controls go to the drum that you strike."));
    return card;
}

void pads_page_fill(Panel *panel, GtkWidget *page) {
    GtkWidget *row = add(page, tall(row_new(CARD_GAP, NULL)));
    add(add(row, wide(styled(card_new("Pads"), "framed"))), scroller_new(pads_new(panel)));
    GtkWidget *side = add(row, sized(column_new(CARD_GAP, "aside"), SIDE_CARD_WIDTH, -1));
    gtk_widget_set_hexpand(side, FALSE);
    add(side, drum_card_new(panel));
    add_dials(panel, add(side, card_new("Whole kit")), KIT_GAIN, KIT_PAN);
}
