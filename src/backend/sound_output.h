// A PortAudio stream that plays what a callback renders. Any call here may wait for a device or a
// server.
#pragma once

#include "backend/devices.h"

#include <stdint.h>

// How JACK's one output is named.
#define SOUND_OUTPUT_JACK "JACK"

typedef enum { FALL_BACK_NEVER, FALL_BACK_TO_JACK, FALL_BACK_TO_BEST } FallBack;

typedef struct {
    char device[DEVICE_NAME_SIZE]; // part of a name; may be empty when falling back to the best
    FallBack fall_back;
    uint32_t rate_hz; // or 0
    uint32_t buffer_frames;
} OutputRequest;

typedef struct {
    char name[DEVICE_NAME_SIZE];
    uint32_t rate_hz;
    uint32_t buffer_frames; // 0 when a server sets it
    bool is_jack;
} ActualOutput;

typedef struct {
    size_t frame_count;
    uint32_t rate_hz;
    int64_t slack_ns; // a callback later than this is a gap, after which the clock starts afresh
} BlockShape;

// Called on the audio thread to fill `frames` with left and right in turn.
typedef struct {
    void (*render)(void *context, float *frames, const BlockShape *block, bool after_dropout,
                   int64_t now_ns);
    void *context;
} SoundSource;

typedef struct SoundOutput SoundOutput;

// Both fill in the outputs of `found`. Only one output may be open, and none while listing.
bool sound_output_list(DeviceList *found, Error *error);
SoundOutput *sound_output_open(const OutputRequest *request, SoundSource source, DeviceList *found,
                               Error *error);
// Returns within a few seconds, even if the device hangs.
void sound_output_close(SoundOutput *output);

const ActualOutput *sound_output_actual(const SoundOutput *output);
// False once the stream has ended by itself. One whose server has died may also just stand still.
bool sound_output_is_active(SoundOutput *output);
size_t sound_output_block_count(SoundOutput *output);

// Must be told before it is closed, whichever device it plays on: PortAudio is a client of any
// JACK server that it finds.
void sound_output_note_jack_died(SoundOutput *output);

// Call it once the output has played for a moment. False if the system does not allow it.
bool sound_output_ask_for_priority(SoundOutput *output);
// For a stream that has stalled: its thread may be spinning, and may never end.
void sound_output_give_up_priority(SoundOutput *output);

// Changes when a card or a server may have appeared. It costs far less than looking for one.
uint64_t sound_output_change_stamp(void);

// The name without ALSA's card number, which can change when a device is plugged in again.
void sound_output_lasting_name(const char *name, char lasting[DEVICE_NAME_SIZE]);
