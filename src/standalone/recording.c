// Starting and ending takes.
#include "standalone/private.h"

#include <string.h>

// NULL ends the recording.
static void change_take(Standalone *standalone, Recorder *recorder) {
    Recorder *old = audio_callback_swap_recorder(&standalone->callback, recorder);
    standalone->status.recording = recorder != NULL;
    if (old == NULL) {
        return;
    }
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", recorder_path(old));
    const double seconds = recorder_seconds(old);
    Error error;
    if (recorder_close(old, &error)) {
        standalone_notify(standalone, false, "recorded %.1f s to %s", seconds, path);
    } else {
        standalone->status.recording_failed = true;
        standalone_notify(standalone, true, "%s", error.message);
    }
}

bool standalone_start_recording(Standalone *standalone, const char *path, Error *error) {
    Recorder *recorder = recorder_open(path, standalone->status.rate_hz, error);
    if (recorder == NULL) {
        return false;
    }
    change_take(standalone, recorder);
    standalone->status.recorded_seconds = 0;
    snprintf(standalone->recording_path, PATH_MAX, "%s", path == NULL ? "" : path);
    standalone_notify(standalone, false, "recording to %s", recorder_path(recorder));
    return true;
}

void standalone_stop_recording(Standalone *standalone) {
    change_take(standalone, NULL);
}

void recording_begin_next_take(Standalone *standalone) {
    char path[PATH_MAX];
    memcpy(path, standalone->recording_path, sizeof path);
    Error error;
    if (!standalone_start_recording(standalone, path[0] == '\0' ? NULL : path, &error)) {
        standalone_stop_recording(standalone);
        standalone->status.recording_failed = true;
        standalone_notify(standalone, true, "%s", error.message);
    }
}

void recording_follow(Standalone *standalone) {
    Recorder *recorder = standalone->callback.recorder;
    if (recorder == NULL) {
        return;
    }
    standalone->status.recorded_seconds = recorder_seconds(recorder);
    if (recorder_has_failed(recorder)) {
        standalone_stop_recording(standalone);
    } else if (recorder_is_long(recorder)) {
        recording_begin_next_take(standalone);
    }
}
