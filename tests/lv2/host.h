// A small LV2 host with a tape running. It knows the plug-in only through its bundle, and fails
// the test if the audio thread's calls allocate, free or lock.
#pragma once

#include "support/measure.h"

#include <lilv/lilv.h>

#define PLUGIN_URI "urn:pwlsynth:instrument"

typedef struct Host Host;

typedef struct {
    uint32_t rate_hz;      // 48000 if left out
    uint32_t block_frames; // if left out, every block has another size, from 0 up
    uint32_t reply_bytes;  // the room in the port for replies; plenty if left out
    bool lacks_worker;
} HostSettings;

// cmocka's set-up and tear-down for a group.
int host_load_bundle(void **state);
int host_unload_bundle(void **state);

// NULL if the plug-in refuses.
Host *host_open(HostSettings settings);
void host_close(Host *host);
void host_reactivate(Host *host);
float *host_control(Host *host, const char *symbol);

// Events wait for their frame, counted from the start of the tape, and must come in order of it.
// A property is named by what follows the # of its URI.
void host_midi(Host *host, size_t frame, const uint8_t *bytes, size_t size);
void host_tempo(Host *host, size_t frame, float tempo_bpm);
// At 120 beats a minute, in bars of three.
void host_position(Host *host, size_t frame, double beats, bool is_rolling);
void host_set(Host *host, size_t frame, const char *property, float value);
void host_set_atom(Host *host, size_t frame, const char *property, const char *type_uri,
                   const void *body, size_t size);
// NULL asks for all.
void host_get(Host *host, size_t frame, const char *property);

// Records on, and returns that stretch. The worker gets its turn after each block.
Span host_run(Host *host, size_t frame_count);

// What the plug-in has last said. A value that it has never told is NAN.
float host_shown(const Host *host, const char *property);
const char *host_shown_name(const Host *host);
const char *host_log(const Host *host);
size_t host_job_count(const Host *host);
// Whether the plug-in has said since the last call that its state has changed.
bool host_take_change(Host *host);
// What a host gives to an editor.
void *host_instance(const Host *host);

// State as Turtle, which is how sessions keep it. The caller frees the text.
char *host_save(Host *host);
void host_restore(Host *host, const char *turtle);
void host_select_preset(Host *host, const char *label);
size_t host_preset_count(void);
