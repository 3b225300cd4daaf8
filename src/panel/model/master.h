// What applies to the whole instrument, and takes more than a dial: its tuning and the tapped
// tempo.
#pragma once

#include "panel/model/model.h"

#define MASTER_SLOWEST_BPM 20

typedef enum { SCALA_SCALE, SCALA_KEYMAP } ScalaFile;

// Reads the choice's files.
bool master_read_tuning(Tuning *tuning, const TuningChoice *choice, Error *error);
// An empty path goes back to none. On failure it warns, and the tuning stays.
bool master_load_scala(PanelModel *model, ScalaFile file, const char *path);
void master_set_concert_pitch(PanelModel *model, float frequency_hz);

// The tempo is the mean of the last few taps. A long pause starts afresh.
void master_tap(PanelModel *model, int64_t now_ns);
