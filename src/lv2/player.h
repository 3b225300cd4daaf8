// The engine with a loaded preset, its edits and the control ports. It knows nothing of LV2.
// Start and stop allocate; the rest is for the audio thread.
#pragma once

#include "engine/engine.h"
#include "lv2/knobs.h"
#include "lv2/ports.h"
#include "lv2/store.h"

// Starts zeroed.
typedef struct {
    Engine *engine;
    LoadedPreset *current;
    LoadedPreset *ringing; // earlier ones, for as long as their notes last
    float controls[CONTROL_PORT_COUNT];
    double tempo_bpm; // a host says it only when it changes
} Player;

// Makes a new engine, which keeps only the preset and the tempo. A failure leaves the old one.
bool player_start(Player *player, uint32_t rate_hz, Error *error);
void player_stop(Player *player);

void player_change_preset(Player *player, LoadedPreset *loaded);
// Returns whether any earlier preset has just been retired.
bool player_retire_presets(Player *player);

// A knob that does not suit the preset stays at its default.
void player_set_knob(Player *player, Knob knob, float value);
float player_knob(const Player *player, Knob knob);
void player_follow_programs(Player *player, bool follows);
void player_set_control(Player *player, size_t control, float value);
void player_set_tempo(Player *player, double tempo_bpm);

void player_render(Player *player, float *left, float *right, size_t frame_count);
