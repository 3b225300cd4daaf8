#include "panel/model/master.h"

#include "base/thread.h"
#include "formats/tuning_file.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

// A tap this much off the beat so far begins a new tempo.
#define LARGEST_TAP_ERROR 0.35

static const char *path_or_null(const char *path) {
    return path[0] == '\0' ? NULL : path;
}

bool master_read_tuning(Tuning *tuning, const TuningChoice *choice, Error *error) {
    return tuning_load(tuning, path_or_null(choice->scale_path), path_or_null(choice->keymap_path),
                       0, error);
}

bool master_load_scala(PanelModel *model, ScalaFile file, const char *path) {
    TuningChoice choice = instrument_state(model->instrument)->tuning_choice;
    char *own_path = file == SCALA_SCALE ? choice.scale_path : choice.keymap_path;
    Tuning tuning;
    Error error;
    own_path[0] = '\0';
    if (path[0] != '\0' && realpath(path, own_path) == NULL) {
        error_set(&error, "%s: %s", path, strerror(errno));
        return model_warn(model, &error);
    }
    // With the other file gone, there must still be a way back to equal temperament.
    if (path[0] == '\0' && !master_read_tuning(&tuning, &choice, &error)) {
        choice.scale_path[0] = choice.keymap_path[0] = '\0';
    }
    if (!master_read_tuning(&tuning, &choice, &error)) {
        return model_warn(model, &error);
    }
    instrument_set_tuning(model->instrument, &tuning, &choice);
    model_announce(model, TOPIC_VALUES);
    return true;
}

void master_set_concert_pitch(PanelModel *model, float frequency_hz) {
    const InstrumentState *state = instrument_state(model->instrument);
    const Tuning tuning = state->tuning;
    TuningChoice choice = state->tuning_choice;
    choice.concert_hz = frequency_hz;
    instrument_set_tuning(model->instrument, &tuning, &choice);
    model_announce(model, TOPIC_VALUES);
}

void master_tap(PanelModel *model, int64_t now_ns) {
    int64_t *taps_ns = model->taps_ns;
    memmove(taps_ns + 1, taps_ns, (TAP_COUNT - 1) * sizeof *taps_ns);
    taps_ns[0] = now_ns;
    const double beat_ns = (double)(now_ns - taps_ns[1]);
    if (taps_ns[1] == 0 || beat_ns > 60.0 * NS_PER_SECOND / MASTER_SLOWEST_BPM) {
        return;
    }
    size_t count = 1;
    while (count + 1 < TAP_COUNT &&
           fabs((double)(taps_ns[count] - taps_ns[count + 1]) / beat_ns - 1) < LARGEST_TAP_ERROR) {
        count++;
    }
    const double bpm = 60.0 * NS_PER_SECOND * (double)count / (double)(now_ns - taps_ns[count]);
    instrument_post(model->instrument,
                    (Event){EVENT_OWN_TEMPO, .value = fmin(round(bpm), PREFERENCES_MAX_TEMPO_BPM)});
    model_announce(model, TOPIC_VALUES);
}
