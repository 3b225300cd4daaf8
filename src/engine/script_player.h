// Plays a register script through the pins, the circuit and the resampler. The gain is fixed and
// too low for anything to clip, and the circuit starts settled at the chip's idle level.
#pragma once

#include "chip/script.h"
#include "engine/engine.h"

typedef struct ScriptPlayer ScriptPlayer;

// Borrows the script. NULL on failure.
ScriptPlayer *script_player_create(const Script *script, uint32_t rate_hz, CircuitKind circuit,
                                   Error *error);
void script_player_free(ScriptPlayer *player);

uint64_t script_player_frame_count(const ScriptPlayer *player);

// Fills `frames` with left and right in turn. Returns how many frames it made, which is less than
// `frame_count` only at the end. Safe on the audio thread.
size_t script_player_render(ScriptPlayer *player, float *frames, size_t frame_count);
