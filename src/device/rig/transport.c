// Playing files and phrases, and recording.
#include "device/rig/state.h"

#include <math.h>
#include <string.h>

const Preset *rig_home_preset(const Rig *rig) {
    const bool is_general_midi = rig->plays_midi_file && !rig->arrangement.programs_locked;
    return is_general_midi ? NULL : rig->arrangement.preset;
}

// A file and a player must not find each other's programs and controllers.
static void reset_channels(Rig *rig) {
    rig_order_preset(rig, rig_home_preset(rig));
    rig_order(rig, (Command){.order = ORDER_RESET});
}

static bool begin_playback(Rig *rig, Playback *playback, Error *error) {
    const double total_seconds = playback->total_seconds;
    if (!rig_order(rig, (Command){.order = ORDER_SWAP_PLAYBACK, .playback = playback})) {
        return error_set(error, "out of memory");
    }
    rig->playback_serial = rig->orders.newest->serial;
    rig->status.playing = true;
    rig->status.played_seconds = 0;
    rig->status.total_seconds = total_seconds;
    return true;
}

bool rig_play_file(Rig *rig, const char *path, Error *error) {
    Playback *playback = playback_load(path, rig->engine_rate_hz, rig->circuit, error);
    if (playback == NULL) {
        return false;
    }
    rig_stop_playback(rig);
    Error warning;
    if (!input_is_whole(&playback->input, path, &warning)) {
        rig_say(rig, RIG_WARNING, "%s", warning.message);
    }
    if (playback->input.kind == INPUT_MIDI) {
        rig->plays_midi_file = true;
        reset_channels(rig);
    }
    return begin_playback(rig, playback, error);
}

bool rig_play_phrase(Rig *rig, const Preset *preset, Error *error) {
    Playback *playback = playback_compose(preset, error);
    if (playback == NULL) {
        return false;
    }
    rig_stop_playback(rig);
    rig_select_preset(rig, preset);
    return begin_playback(rig, playback, error);
}

void rig_stop_playback(Rig *rig) {
    if (rig->status.playing) {
        rig_order(rig, (Command){.order = ORDER_STOP_PLAYBACK});
        rig->status.playing = false;
    }
    if (rig->plays_midi_file) {
        rig->plays_midi_file = false;
        reset_channels(rig);
    }
}

void rig_panic(Rig *rig) {
    rig_stop_playback(rig);
    rig_order(rig, (Command){.order = ORDER_PANIC});
}

bool rig_start_recording(Rig *rig, const char *path, Error *error) {
    Recorder *recorder = recorder_open(path, rig->engine_rate_hz, error);
    if (recorder == NULL) {
        return false;
    }
    if (!rig_order(rig, (Command){.order = ORDER_SWAP_RECORDER, .recorder = recorder})) {
        return error_set(error, "out of memory");
    }
    rig->recorder = recorder;
    rig->status.recording = true;
    rig->status.recorded_seconds = 0;
    snprintf(rig->recording_wish, sizeof rig->recording_wish, "%s", path == NULL ? "" : path);
    rig_say(rig, RIG_NOTICE, "recording to %s", recorder_path(recorder));
    return true;
}

void rig_stop_recording(Rig *rig) {
    if (rig->recorder != NULL && rig_order(rig, (Command){.order = ORDER_SWAP_RECORDER})) {
        rig->recorder = NULL;
        rig->status.recording = false;
    }
}

void rig_begin_next_take(Rig *rig) {
    char path[PATH_MAX];
    memcpy(path, rig->recording_wish, sizeof path);
    Error error;
    if (!rig_start_recording(rig, path[0] == '\0' ? NULL : path, &error)) {
        rig_stop_recording(rig);
        rig->status.recording_failed = true;
        rig_say(rig, RIG_WARNING, "%s", error.message);
    }
}

void rig_finish_take(Rig *rig, Recorder *recorder) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", recorder_path(recorder));
    const double seconds = recorder_seconds(recorder);
    Error error;
    if (recorder_close(recorder, &error)) {
        rig_say(rig, RIG_NOTICE, "recorded %.1f s to %s", seconds, path);
    } else {
        rig->status.recording_failed = true;
        rig_say(rig, RIG_WARNING, "%s", error.message);
    }
}

void rig_follow_transport(Rig *rig) {
    RigStatus *status = &rig->status;
    if (status->playing && rig->report.command_serial >= rig->playback_serial) {
        status->played_seconds = fmin(rig->report.played_seconds, status->total_seconds);
        if (rig->report.playback_finished) {
            rig_stop_playback(rig);
            rig_tell(rig, &(RigEvent){.kind = RIG_PLAYBACK_ENDED});
        }
    }
    if (rig->recorder == NULL) {
        return;
    }
    status->recorded_seconds = recorder_seconds(rig->recorder);
    if (recorder_has_failed(rig->recorder)) {
        rig_stop_recording(rig);
    } else if (recorder_is_long(rig->recorder)) {
        rig_begin_next_take(rig);
    }
}
