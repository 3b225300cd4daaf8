// What PortAudio cannot tell about ALSA's outputs: which there are now, and why one does not open.
#pragma once

#include "backend/devices.h"

#include <stdint.h>

// Keeps ALSA from printing its messages.
void alsa_be_quiet(void);

// Adds the cards' outputs and those that the user has defined, and any obstacle. Opens none.
void alsa_list_outputs(DeviceList *devices);
bool alsa_has_card(int card);
// Whether the name stands for an output that is there, even if that cannot be had. Opens it.
bool alsa_knows(const char *pcm);
bool alsa_has_pulse_plugin(void);

// How an output is best played.
typedef struct {
    char pcm[DEVICE_ID_SIZE + sizeof "plug"];
    uint32_t rate_hz; // the nearest to the one wanted that it takes
    int card;         // -1 if it is no card
    bool is_direct;   // nothing mixes between the program and the card
} AlsaRoute;

// Opens the output for a moment.
bool alsa_find_route(const char *pcm, uint32_t rate_hz, AlsaRoute *route, Error *error);
// Puts one of ALSA's negative codes into words, with the cure. Returns false.
bool alsa_explain(int code, Error *error);

// ALSA then knows no card and no other device, until it reads its configuration again.
void alsa_hide_devices(void);
void alsa_reread_configuration(void);
