// The MIDI file that is open: its transport, and its channels with their presets.
#include "panel/views/views.h"

#include "base/path.h"
#include "panel/model/song.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/fields.h"

enum { GAP = 4, NUMBER_WIDTH = 34, PRESET_WIDTH = 230, MUTE_WIDTH = 38, TRACK_HEIGHT = 22 };

static void rewind_song(Panel *panel, G_GNUC_UNUSED size_t unused) {
    song_seek(panel->model, 0);
}

static void toggle_loop(Panel *panel, G_GNUC_UNUSED size_t unused) {
    song_toggle_loop(panel->model);
}

static void close_song(Panel *panel, G_GNUC_UNUSED size_t unused) {
    song_close(panel->model);
}

static void refresh_transport(Panel *panel, GtkWidget *row) {
    enum { PLAY, REWIND, LOOP, NAME, TIME };
    const Song *song = &panel->model->song;
    const char *stop = song->is_midi ? "Pause" : "Stop";
    if (widget_number(row) != 1U + song->is_playing + song->is_midi * 2U) {
        widget_set_number(row, 1U + song->is_playing + song->is_midi * 2U);
        button_set_text(child_at(row, PLAY), song->is_playing ? stop : "Play");
        widget_set_name(child_at(row, PLAY), song->is_playing ? stop : "Play the file");
    }
    gtk_widget_set_sensitive(child_at(row, REWIND), song->is_midi);
    gtk_widget_set_sensitive(child_at(row, LOOP), song->is_midi);
    toggle_set(child_at(row, LOOP), song->loops);
    label_set(child_at(row, NAME), path_file_name(song->path));
    label_set(child_at(row, TIME),
              caption_format("%s / %s", caption_for_time(song->position_seconds).text,
                             caption_for_time(song->total_seconds).text)
                  .text);
}

static GtkWidget *transport_new(Panel *panel) {
    GtkWidget *row = row_new(6, NULL);
    add(row,
        explained(panel,
                  sized(styled(button_new(panel, "", "", action_toggle_song, 0), "main"), 72, -1),
                  "Play or pause the file (Ctrl+P)."));
    add(row, button_new(panel, "To start", NULL, rewind_song, 0));
    add(row, styled(toggle_new(panel, "Loop", NULL, toggle_loop, 0), "solo"));
    gtk_widget_set_margin_start(add(row, wide(label_new("", "heading"))), 8);
    gtk_widget_set_margin_end(add(row, label_new("", "heading muted figures")), 8);
    add(row, button_new(panel, "Close", "Close the file", close_song, 0));
    return panel_watch(panel, row, TOPIC_SONG | TOPIC_FRAME, refresh_transport);
}

static const Preset *get_preset(const PanelModel *model, size_t channel, Caption *first_choice) {
    const SongTrack *track = &model->song.tracks[channel];
    const Preset *own = preset_index_by_id(model->preset_index, track->own);
    *first_choice =
        own != NULL ? caption_format("%s (the file's)", own->name)
                    : caption_format("%s", model_plays_set(model) ? "The set" : "The file's own");
    return preset_index_by_id(model->preset_index, track->chosen);
}

static void set_preset(PanelModel *model, size_t channel, const Preset *preset) {
    song_choose_preset(model, channel, preset != NULL ? preset->id : PRESET_NO_ID);
}

static void toggle_mute(Panel *panel, size_t channel) {
    song_toggle_mute(panel->model, channel);
}

static void refresh_mute(Panel *panel, GtkWidget *button) {
    toggle_set(button, panel->model->song.tracks[widget_number(button)].is_muted);
}

// Ports after the first have a letter, as on a sound module.
static GtkWidget *track_new(Panel *panel, size_t channel) {
    static const PresetBinding preset = {TOPIC_SONG, get_preset, set_preset};
    const size_t port = channel / MIDI_CHANNEL_COUNT;
    const Caption number =
        caption_format("%.*s%zu", port > 0, &"ABCDEFGH"[port], channel % MIDI_CHANNEL_COUNT + 1);
    GtkWidget *row = tall(row_new(GAP, "track"));
    gtk_label_set_xalign(
        GTK_LABEL(add(row, sized(label_new(number.text, "muted figures"), NUMBER_WIDTH, -1))),
        0.5F);
    const Caption name = caption_format("Channel %s: Preset", number.text);
    add(row, sized(preset_picker_new(panel, name.text, &preset, channel), PRESET_WIDTH, -1));
    GtkWidget *mute = toggle_new(panel, "M", caption_format("Mute channel %s", number.text).text,
                                 toggle_mute, channel);
    add(row, panel_watch(panel, sized(styled(mute, "letter mute"), MUTE_WIDTH, -1), TOPIC_SONG,
                         refresh_mute));
    GtkWidget *notes = canvas_new(panel, &track_drawing, channel,
                                  caption_format("Notes of channel %s", number.text).text);
    gtk_widget_set_focusable(add(row, wide(sized(styled(notes, "well"), 200, TRACK_HEIGHT))),
                             FALSE);
    return row;
}

static void refresh_tracks(Panel *panel, GtkWidget *tracks) {
    enum { LEAST_ROWS = 8 };
    const Song *song = &panel->model->song;
    if (widget_number(tracks) == song->serial + 1) {
        return;
    }
    widget_set_number(tracks, song->serial + 1);
    box_clear(tracks);
    size_t count = 0;
    for (size_t channel = 0; channel < SONG_CHANNEL_COUNT; channel++) {
        if (song->tracks[channel].has_notes) {
            add(tracks, track_new(panel, channel));
            count++;
        }
    }
    for (; count < LEAST_ROWS; count++) {
        add(tracks, tall(row_new(0, NULL)));
    }
}

void song_page_fill(Panel *panel, GtkWidget *page) {
    add(page, transport_new(panel));
    GtkWidget *card = add(page, tall(column_new(GAP, "card framed")));
    GtkWidget *top = add(card, row_new(0, NULL));
    add(top, sized(label_new("Channels", "caption"),
                   NUMBER_WIDTH + PRESET_WIDTH + MUTE_WIDTH + 3 * GAP, -1));
    add(top,
        explained(panel, wide(sized(canvas_new(panel, &position_drawing, 0, "Position"), 200, 20)),
                  "Click or drag to go there. The arrow keys move by five seconds."));
    GtkWidget *tracks = column_new(2, NULL);
    gtk_box_set_homogeneous(GTK_BOX(tracks), TRUE);
    add(card, scroller_new(panel_watch(panel, tracks, TOPIC_SONG, refresh_tracks)));
}
