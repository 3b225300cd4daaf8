// The pages that shape a sound. Their controls come from the parameter tables, a card to a group.
#include "panel/views/views.h"

#include "formats/layout.h"
#include "panel/model/editing.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/control.h"
#include "panel/widgets/sheet.h"

// The room for a row of cards in a window of the default size, and a card's own share of it.
enum { ROW_WIDTH = 1016, CARD_PADDING = 16, SAMPLE_BUTTON_WIDTH = 76, KNOB_FIELD_WIDTH = 88 };
// The sound page is laid out in twelfths.
enum { GRID_COLUMNS = 12, COMMON_COLUMNS = 5 };

static ChipKind chip_of(const Panel *panel) {
    return editing_sound(panel->model)->chip;
}

static bool is_in_group(ChipKind chip, size_t number, const char *group) {
    return g_str_equal(parameter_at(chip, number)->group, group);
}

static GtkWidget *graph_new(Panel *panel, const DrawingKind *kind, size_t which, const char *name,
                            const char *help) {
    GtkWidget *graph = styled(canvas_new(panel, kind, which, name), "well");
    panel_explain(panel, graph, help);
    return wide(tall(sized(graph, 240, 90)));
}

// Adds the group's controls among the parameters numbered from `first` up to `end`.
static void add_controls(Panel *panel, GtkWidget *row, const char *group, size_t first,
                         size_t end) {
    for (size_t number = first; number < end; number++) {
        if (is_in_group(chip_of(panel), number, group)) {
            add(row, control_new(panel, binding_of_parameter(chip_of(panel), number)));
        }
    }
}

// Returns the card's row of controls.
static GtkWidget *add_card(GtkWidget *box, const char *group) {
    return add(add(box, card_new(title_of_group(group).text)), tall(row_new(0, NULL)));
}

static void add_common_card(Panel *panel, GtkWidget *box, size_t member) {
    const char *group = common_parameters[member].group;
    add_controls(panel, add_card(box, group), group, 0, COMMON_PARAMETER_COUNT);
}

static GtkWidget *add_cell(GtkGrid *grid, int column, int row, int width) {
    GtkWidget *cell = row_new(CARD_GAP, NULL);
    gtk_grid_attach(grid, cell, column, row, width, 1);
    return cell;
}

// The sound page.

static void load_sample(Panel *panel, const char *path) {
    if (editing_load_sample(panel->model, path)) {
        model_announce(panel->model, TOPIC_WARNING); // takes down that of an earlier attempt
        model_tell(panel->model, "The wave is now %s", path);
    }
}

static void choose_sample(Panel *panel, G_GNUC_UNUSED size_t unused) {
    sheet_choose_file(panel, "Load a sample", "*.wav *.WAV *.flac *.aif *.aiff *.ogg", NULL,
                      load_sample);
}

static int own_card_width(ChipKind chip, const char *group) {
    int width = CARD_PADDING + CARD_GAP + (layout_sample_in(chip, group) ? SAMPLE_BUTTON_WIDTH : 0);
    for (size_t number = COMMON_PARAMETER_COUNT; number < parameter_count(chip); number++) {
        width += is_in_group(chip, number, group) ? control_width(parameter_at(chip, number)) : 0;
    }
    return width;
}

// Each card goes into the first row that has room for it.
static void add_own_cards(Panel *panel, GtkGrid *grid, int first_row) {
    const ChipKind chip = chip_of(panel);
    KeyList groups = {0};
    layout_add_own_groups(&groups, chip);
    GtkWidget *rows[CHIP_PARAMETER_MAX_COUNT] = {NULL};
    int widths[CHIP_PARAMETER_MAX_COUNT] = {0};
    for (size_t index = 0; index < groups.count; index++) {
        const char *group = groups.names[index];
        const int width = own_card_width(chip, group);
        size_t row = 0;
        while (rows[row] != NULL && widths[row] + width > ROW_WIDTH + CARD_GAP) {
            row++;
        }
        if (rows[row] == NULL) {
            rows[row] = add_cell(grid, 0, first_row + (int)row, GRID_COLUMNS);
        }
        widths[row] += width;
        GtkWidget *controls = add_card(rows[row], group);
        add_controls(panel, controls, group, COMMON_PARAMETER_COUNT, parameter_count(chip));
        if (layout_sample_in(chip, group)) {
            GtkWidget *load = button_new(panel, "Load\u2026", "Load a sample", choose_sample, 0);
            gtk_widget_set_halign(add(controls, wide(load)), GTK_ALIGN_CENTER);
        }
    }
}

void sound_page_fill(Panel *panel, GtkWidget *page) {
    GtkGrid *grid = add_grid(page);
    const int column = GRID_COLUMNS - COMMON_COLUMNS;
    GtkWidget *upper = add_cell(grid, column, 0, COMMON_COLUMNS);
    add_common_card(panel, upper, TONE_LEVEL);
    add_controls(panel, add_card(upper, "mix"), "mix", MIX_GAIN, MIX_CHORUS);
    add_common_card(panel, add_cell(grid, column, 1, COMMON_COLUMNS), PITCH_TUNE);
    GtkWidget *wave = graph_new(panel, &wave_drawing, 0, "Waveform",
                                "The wave as the chip makes it. Where it has handles, drag them; "
                                "Space picks one for the arrow keys.");
    gtk_grid_attach(grid, wave, 0, 0, column, 2);
    add_own_cards(panel, grid, 2);
}

// Envelopes and sequences: a graph with its group's controls beside it.

static GtkWidget *add_strip(GtkWidget *page, const char *group, GtkWidget *graph) {
    enum { GRAPH_COLUMNS = 7, CONTROL_COLUMNS = 8 };
    GtkGrid *grid = add_grid(add(page, styled(card_new(title_of_group(group).text), "framed")));
    GtkWidget *controls = row_new(0, NULL);
    gtk_grid_attach(grid, graph, 0, 0, GRAPH_COLUMNS, 1);
    gtk_grid_attach(grid, controls, GRAPH_COLUMNS, 0, CONTROL_COLUMNS, 1);
    return controls;
}

void envelopes_page_fill(Panel *panel, GtkWidget *page) {
    for (Target target = 0; target < TARGET_COUNT; target++) {
        const char *group = common_parameters[envelope_start(target)].group;
        const Title name = title_of_group(group);
        GtkWidget *graph = graph_new(panel, &envelope_drawing, target, name.text,
                                     "Drag the handles. Space picks one for the arrow keys.");
        GtkWidget *controls = add_strip(page, group, graph);
        add_controls(panel, controls, group, 0, COMMON_PARAMETER_COUNT);
    }
}

void sequences_page_fill(Panel *panel, GtkWidget *page) {
    for (Target target = 0; target < TARGET_COUNT; target++) {
        const char *group = common_parameters[sequence_start(target)].group;
        const Title name = title_of_group(group);
        GtkWidget *graph = graph_new(panel, &sequence_drawing, target, name.text,
                                     "Draw the steps, or walk and set them with the arrow keys. "
                                     "A double click resets one.");
        GtkWidget *controls = add_strip(page, group, graph);
        add(controls, control_new(panel, binding_of_step_count(target)));
        add_controls(panel, controls, group, 0, COMMON_PARAMETER_COUNT);
        if (target != TARGET_TIMBRE) {
            // Keeps the columns in line with those of the one sequence that has a depth.
            add(controls,
                wide(sized(row_new(0, NULL),
                           control_width(&common_parameters[TIMBRE_SEQUENCE_DEPTH]), -1)));
        }
    }
}

void modulation_page_fill(Panel *panel, GtkWidget *page) {
    GtkWidget *row = add(page, tall(row_new(CARD_GAP, NULL)));
    GtkWidget *lfos = add(row, column_new(CARD_GAP, NULL));
    gtk_widget_set_hexpand(lfos, FALSE);
    for (size_t start = LFO_1; start <= LFO_2; start += LFO_SIZE) {
        const char *group = common_parameters[start].group;
        const Title title = title_of_group(group);
        GtkWidget *card = add(lfos, card_new(title.text));
        add(card, graph_new(panel, &lfo_drawing, start, title.text, "The shape of the LFO."));
        add_controls(panel, add(card, row_new(0, NULL)), group, 0, COMMON_PARAMETER_COUNT);
    }
    add(row, wide(routes_card_new(panel)));
}

// Each effect's send stands beside its settings.
void effects_page_fill(Panel *panel, GtkWidget *page) {
    static const struct {
        size_t first_setting;
        int column, row, width;
    } cards[EFFECT_COUNT] = {
        {CHORUS_RATE, 0, 0, 3}, {DELAY_TIME, 0, 1, 6}, {REVERB_DECAY, 3, 0, 3}};
    GtkGrid *grid = add_grid(page);
    for (Effect effect = 0; effect < EFFECT_COUNT; effect++) {
        const char *group = common_parameters[cards[effect].first_setting].group;
        GtkWidget *controls = add_card(
            add_cell(grid, cards[effect].column, cards[effect].row, cards[effect].width), group);
        add(controls,
            control_new(panel, binding_of_parameter(chip_of(panel), MIX_CHORUS + effect)));
        add_controls(panel, controls, group, 0, COMMON_PARAMETER_COUNT);
    }
    GtkWidget *midi = add_card(add_cell(grid, 0, 2, 6), "mix");
    add_controls(panel, midi, "mix", MIX_MIDI_SENDS, MIX_MIDI_SENDS + 1);
    add(midi, wide(paragraph_new(
                  "All sounds share these three effects. Each takes its settings from "
                  "the last note sent to it, or in a scene from the first part that uses it.",
                  40, "faint")));
}

// The play page.

static void forget(Panel *panel, size_t number) {
    instrument_forget(panel->model->instrument,
                      parameter_name(parameter_at(chip_of(panel), number)).text);
    model_announce(panel->model, TOPIC_VALUES);
}

static int controller_of(const Panel *panel, size_t number) {
    return model_learned_controller(panel->model, parameter_at(chip_of(panel), number));
}

static GtkWidget *learned_row_new(Panel *panel, size_t number) {
    const Caption controller = caption_format("CC %d", controller_of(panel, number));
    const Caption target = caption_for_parameter(parameter_at(chip_of(panel), number));
    const Caption name = caption_format("Forget %s", controller.text);
    GtkWidget *row = row_new(0, NULL);
    add(row, sized(label_new(controller.text, "accent"), 56, -1));
    add(row, wide(label_new(target.text, NULL)));
    add(row, styled(button_new(panel, "\u00d7", name.text, forget, number), "quiet sign"));
    GtkWidget *fields = row_new(4, NULL);
    for (KnobField field = 0; field < KNOB_FIELD_COUNT; field++) {
        const Binding binding = binding_of_knob(controller_of(panel, number),
                                                parameter_at(chip_of(panel), number), field);
        add(fields, wide(control_field_new(panel, binding, KNOB_FIELD_WIDTH)));
    }
    GtkWidget *both = column_new(0, NULL);
    add(both, row);
    add(both, fields);
    return both;
}

// The box carries a hash of what it lists, as most changes leave that alone.
static void refresh_learned(Panel *panel, GtkWidget *box) {
    const ChipKind chip = chip_of(panel);
    size_t hash = 1 + (size_t)chip;
    for (size_t number = 0; number < parameter_count(chip); number++) {
        hash = hash * 131 + (size_t)(controller_of(panel, number) + 1);
    }
    if (hash == widget_number(box)) {
        return;
    }
    widget_set_number(box, hash);
    box_clear(box);
    for (size_t number = 0; number < parameter_count(chip); number++) {
        if (controller_of(panel, number) != KNOB_NONE) {
            add(box, learned_row_new(panel, number));
        }
    }
    if (gtk_widget_get_first_child(box) == NULL) {
        add(box, paragraph_new("None yet. Right-click any control, choose MIDI learn, and move a "
                               "knob or a fader on your keyboard.",
                               1, "faint"));
    }
}

void play_page_fill(Panel *panel, GtkWidget *page) {
    GtkGrid *grid = add_grid(page);
    add_common_card(panel, add_cell(grid, 0, 0, 2), PLAY_MODE);
    add_common_card(panel, add_cell(grid, 0, 1, 2), RESPONSE_BEND);
    add_common_card(panel, add_cell(grid, 0, 2, 2), ARPEGGIO_STEP);
    add_common_card(panel, add_cell(grid, 2, 2, 1), TEMPO_BPM);
    GtkWidget *card = styled(card_new("Learned controllers"), "framed");
    GtkWidget *learned = panel_watch(panel, column_new(0, "inset"), TOPIC_VALUES, refresh_learned);
    add(card, scroller_new(learned));
    gtk_grid_attach(grid, card, 2, 0, 1, 2);
}
