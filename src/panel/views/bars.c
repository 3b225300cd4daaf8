// The bars above and below the pages.
#include "panel/views/views.h"

#include "panel/model/editing.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/control.h"

enum { FIGURES_INTERVAL_US = 400000 };

static GtkWidget *add_explained(Panel *panel, GtkWidget *box, GtkWidget *widget, const char *help) {
    panel_explain(panel, widget, help);
    return add(box, widget);
}

static Caption clock_time(double seconds) {
    return caption_format("%d:%02d", (int)seconds / 60, (int)seconds % 60);
}

static void set_button_text(GtkWidget *button, const char *text) {
    label_set(gtk_button_get_child(GTK_BUTTON(button)), text);
}

// The header.

static void refresh_name(Panel *panel, GtkWidget *label) {
    label_set(label, panel->model->preset->name);
}

static void refresh_kind(Panel *panel, GtkWidget *label) {
    const PanelModel *model = panel->model;
    const Caption kind =
        caption_format("%s%s", chip_parameters(editing_sound(model)->chip)->title,
                       history_is_unsaved(&model->history) ? "  \u00b7  edited" : "");
    label_set(label, kind.text);
}

static void refresh_description(Panel *panel, GtkWidget *label) {
    label_set(label, panel->model->preset->description);
    gtk_widget_set_tooltip_text(label, panel->model->preset->description);
}

static void refresh_star(Panel *panel, GtkWidget *button) {
    const PanelModel *model = panel->model;
    const bool is_favourite = preferences_is_favourite(&model->preferences, model->preset->name);
    toggle_set(button, is_favourite);
    set_button_text(button, is_favourite ? "\u2605" : "\u2606");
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
    const Caption time = clock_time(status->recorded_seconds);
    const Caption text = caption_format("\u25cf %s", status->recording ? time.text : "Record");
    toggle_set(button, status->recording);
    set_button_text(button, text.text);
}

static GtkWidget *title_new(Panel *panel) {
    GtkWidget *title = column_new(0, NULL);
    gtk_widget_set_valign(title, GTK_ALIGN_CENTER);
    GtkWidget *line = add(title, row_new(10, NULL));
    GtkWidget *name = panel_watch(panel, label_new("", "heading"), TOPIC_VALUES, refresh_name);
    GtkWidget *kind =
        panel_watch(panel, label_new("", "caption accent"), TOPIC_VALUES, refresh_kind);
    gtk_widget_set_valign(add(line, name), GTK_ALIGN_BASELINE);
    gtk_widget_set_valign(add(line, kind), GTK_ALIGN_BASELINE);
    add(title, panel_watch(panel, label_new("", "faint"), TOPIC_VALUES, refresh_description));
    return wide(title);
}

static void add_edit_buttons(Panel *panel, GtkWidget *header) {
    const unsigned edits = TOPIC_VALUES | TOPIC_SET;
    GtkWidget *undo = styled(button_new(panel, "Undo", NULL, action_undo, 0), "quiet");
    GtkWidget *redo = styled(button_new(panel, "Redo", NULL, action_undo, 1), "quiet");
    GtkWidget *save = sized(button_new(panel, "Save", NULL, action_save, 0), 60, -1);
    add_explained(panel, header, panel_watch(panel, undo, edits, refresh_undo), "Undo (Ctrl+Z).");
    add_explained(panel, header, panel_watch(panel, redo, edits, refresh_undo), "Redo (Ctrl+Y).");
    add_explained(panel, header, panel_watch(panel, save, edits, refresh_save),
                  "Save the preset among your own, or the set on its page (Ctrl+S).");
}

GtkWidget *header_new(Panel *panel) {
    GtkWidget *header = row_new(6, "header");
    GtkWidget *brand = add(header, sized(row_new(0, "side"), SIDE_WIDTH, -1));
    add(brand, label_new("pwl", "brand accent"));
    add(brand, label_new("synth", "brand"));

    GtkWidget *steps = add(header, row_new(0, NULL));
    add_explained(
        panel, steps,
        styled(button_new(panel, "\u2039", "Previous preset", browser_step, 0), "quiet sign"),
        "The preset before this one in the list (Ctrl+Up).");
    add_explained(panel, steps,
                  styled(button_new(panel, "\u203a", "Next preset", browser_step, 1), "quiet sign"),
                  "The next preset in the list (Ctrl+Down).");
    GtkWidget *star = toggle_new(panel, "", "Favourite", action_toggle_favourite, 0);
    panel_watch(panel, styled(star, "quiet sign"), TOPIC_PRESET | TOPIC_PREFERENCES, refresh_star);
    add_explained(panel, steps, star, "Keep this preset among the favourites (Ctrl+D).");
    add(header, title_new(panel));

    add_edit_buttons(panel, header);
    add(header, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    add_explained(
        panel, header, button_new(panel, "Open\u2026", "Open", action_open, 0),
        "Play a MIDI file, or open a preset or a set (Ctrl+O). You can also drop one here.");
    GtkWidget *record = styled(toggle_new(panel, "", "Record", action_record, 0), "record figures");
    panel_watch(panel, sized(record, 82, -1), TOPIC_FRAME, refresh_record);
    add_explained(panel, header, record, "Record the output to a WAV file (Ctrl+R).");
    add_explained(panel, header, button_new(panel, "Panic", NULL, action_panic, 0),
                  "Silence everything (Escape).");
    return header;
}

// The keyboard, with the output beside it.

GtkWidget *keys_bar_new(Panel *panel) {
    GtkWidget *bar = row_new(2, "keys");
    GtkWidget *side = add(bar, sized(row_new(4, "side"), SIDE_WIDTH, -1));
    gtk_widget_set_hexpand(side, FALSE);
    GtkWidget *monitor = add(side, wide(column_new(5, NULL)));
    add(monitor, tall(styled(canvas_new(panel, &scope_drawing, 0, "Small output scope"), "well")));
    add(monitor, sized(canvas_new(panel, &meter_drawing, 0, "Output level"), -1, 12));
    gtk_widget_set_hexpand(add(side, control_new(panel, binding_of_volume())), FALSE);

    gtk_widget_set_hexpand(add(bar, control_new(panel, binding_of_octave())), FALSE);
    add_explained(panel, bar, sized(canvas_new(panel, &bend_drawing, 0, "Pitch bend"), 34, -1),
                  "Pitch bend. It springs back.");
    add_explained(panel, bar,
                  sized(canvas_new(panel, &wheel_drawing, 0, "Modulation wheel"), 34, -1),
                  "Modulation wheel (CC 1).");
    GtkWidget *keyboard = wide(sized(canvas_new(panel, &keyboard_drawing, 0, "Keyboard"), 520, -1));
    gtk_widget_set_margin_start(keyboard, 6);
    add_explained(panel, bar, keyboard,
                  "Strike nearer the front to play harder. The computer's Z and Q rows play the "
                  "keys under the coloured rail.");
    gtk_widget_set_vexpand(bar, FALSE);
    return bar;
}

// The status bar.

static void stop_playback(Panel *panel, size_t unused) {
    (void)unused;
    model_stop_file(panel->model);
}

static void refresh_playback(Panel *panel, GtkWidget *button) {
    const PanelModel *model = panel->model;
    const InstrumentStatus *status = instrument_status(model->instrument);
    const Caption name = caption_shorten(model->file_name, 32);
    const Caption played = clock_time(status->played_seconds);
    const Caption total = clock_time(status->total_seconds);
    const Caption text = caption_format("\u25a0  %s   %s / %s", name.text, played.text, total.text);
    gtk_widget_set_visible(button, model->plays_file);
    if (model->plays_file) {
        set_button_text(button, text.text);
    }
}

static void refresh_figures(Panel *panel, GtkWidget *label) {
    const StandaloneStatus *status = standalone_status(panel->model->standalone);
    // Silence is shown at once and then left alone, as a dropout in it harms nothing.
    const size_t interval =
        status->audio.silent ? SIZE_MAX : (size_t)(g_get_monotonic_time() / FIGURES_INTERVAL_US);
    if (interval == widget_number(label) && status->output.connected &&
        !gtk_widget_has_css_class(label, "alarm")) {
        return;
    }
    widget_set_number(label, interval);
    const EngineStatus *engine = &instrument_status(panel->model->instrument)->engine;
    const Caption text = caption_format(
        "Voices %zu/%zu     Load %.0f %%     Dropouts %" G_GUINT64_FORMAT, engine->voice_count,
        engine->voice_limit, status->audio.silent ? 0 : status->audio.load * 100.0,
        status->audio.dropout_count);
    label_set(label,
              status->output.connected ? text.text : "No sound output. Waiting for one to appear.");
    widget_set_class(label, "alarm", !status->output.connected);
}

static void refresh_output(Panel *panel, GtkWidget *button) {
    const OutputStatus *output = &standalone_status(panel->model->standalone)->output;
    const Caption whole = output->card[0] != '\0' ? caption_format("Default: %s", output->card)
                                                  : caption_format("%s", output->name);
    const Caption name = caption_shorten(whole.text, 28);
    const Caption text =
        caption_format("%s  \u00b7  %g kHz  \u00b7  %u frames  \u00b7  %u ms", name.text,
                       output->rate_hz / 1000.0, output->buffer_frames, output->delay_ms);
    set_button_text(button, output->connected ? text.text : "Devices\u2026");
}

GtkWidget *status_bar_new(Panel *panel) {
    GtkWidget *bar = row_new(12, "status");
    panel->help = GTK_LABEL(label_new("", "muted"));
    gtk_label_set_max_width_chars(panel->help, 1);
    GtkWidget *line = add(bar, wide(g_object_new(GTK_TYPE_OVERLAY, "child", panel->help, NULL)));
    gtk_overlay_add_overlay(GTK_OVERLAY(line), notice_new(panel));
    GtkWidget *playback = button_new(panel, "", "Stop the file", stop_playback, 0);
    add(bar, panel_watch(panel, styled(playback, "quiet small on figures"), TOPIC_FRAME,
                         refresh_playback));
    add(bar, panel_watch(panel, label_new("", "muted figures"), TOPIC_FRAME | TOPIC_DEVICES,
                         refresh_figures));
    GtkWidget *output = styled(button_new(panel, "", "Devices", devices_open, 0), "quiet small");
    panel_watch(panel, output, TOPIC_FRAME | TOPIC_DEVICES, refresh_output);
    add_explained(panel, bar, output, "Choose the sound output and the MIDI inputs (Ctrl+comma).");
    return bar;
}
