// Records a take to a 24-bit WAV file from a thread of its own. The header is brought up to date
// after every write, so a kill or a full disk leaves a file that plays.
#pragma once

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

typedef struct Recorder Recorder;

// If `path` exists, the take gets a number after its name. With NULL it is named after the time,
// in the user's music folder or else the current one. NULL on failure.
Recorder *recorder_open(const char *path, uint32_t rate_hz, Error *error);
// Once nothing writes any more: saves what is left and frees the recorder. False if any was lost.
bool recorder_close(Recorder *recorder, Error *error);

// For the audio thread. Frames at another rate than the take's are left out.
void recorder_write(Recorder *recorder, uint32_t rate_hz, const float *frames, size_t frame_count);

const char *recorder_path(const Recorder *recorder);
// Of what it has been given.
double recorder_seconds(Recorder *recorder);
// True once the disk has refused a write.
bool recorder_has_failed(Recorder *recorder);
// True when the take is near the size at which many programs stop reading a WAV file.
bool recorder_is_long(Recorder *recorder);
