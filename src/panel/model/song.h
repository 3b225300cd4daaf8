// The MIDI file or register script that a panel model plays, and the phrases that audition presets.
#pragma once

#include "panel/model/model.h"

// Starts it too. On failure it warns, and any other song plays on.
bool song_open(PanelModel *model, const char *path);
void song_close(PanelModel *model);

void song_play(PanelModel *model);
void song_pause(PanelModel *model);
void song_seek(PanelModel *model, double seconds);
void song_toggle_loop(PanelModel *model);
// Channels count through all ports. PRESET_NO_ID gives a channel back to the song.
void song_choose_preset(PanelModel *model, size_t channel, PresetId preset);
void song_toggle_mute(PanelModel *model, size_t channel);

// Neither disturbs a song.
void song_play_phrase(PanelModel *model);
void song_stop_phrase(PanelModel *model);

// For the panel model's own use.
void song_follow_instrument(PanelModel *model);
// A song takes the set as it starts, so it must start again when another is loaded, or none.
void song_follow_set(PanelModel *model);
