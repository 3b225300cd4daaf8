// Keeps the sound output that was asked for playing: opens it, watches it, tells the user when it
// goes, and opens it again when it returns. Any call here may wait for a device or a server.
#pragma once

#include "backend/linux/priority.h"
#include "backend/stream_meter.h"
#include "backend/systems.h"
#include "base/ring.h"

typedef struct {
    char device[DEVICE_NAME_SIZE]; // a name or a part of one; empty for the best
    bool falls_back;               // to the best, if that is not there at first
    uint32_t rate_hz;              // or 0
    uint32_t buffer_frames;        // or 0
} OutputRequest;

// Starts as all zeros but for the first three members.
typedef struct {
    Systems *systems;
    Ring *notices;
    SoundSource source;

    OutputRequest request;
    OutputStatus status;
    bool is_rendering; // the stream is calling the source, even if that is not heard
    bool is_first;     // the request that the program starts with, whose failure the caller shows
    size_t try_count;
    Error last_cause; // of a failure to open

    Device device; // once one has played, no other will do
    bool has_device;
    Stream *stream;
    bool has_ended; // the stream is to be closed, which may take a while
    int64_t opened_ns;
    size_t block_count;
    int still_ms; // since the stream last asked for a block
    bool has_asked_for_priority;
    Watchdog watchdog;
    StreamMeter meter;
} SoundOutput;

// Closes what is open.
void sound_output_request(SoundOutput *output, const OutputRequest *request, bool is_first);
// Tries to open it if it is closed, and marks it in the list.
void sound_output_try(SoundOutput *output, DeviceList *devices);
// Time is counted in steps, so a process that was stopped for a while takes nothing for a stall.
void sound_output_watch(SoundOutput *output, int step_ms);
void sound_output_close(SoundOutput *output);
