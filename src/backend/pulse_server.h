// The desktop's sound server: PulseAudio, or PipeWire in its place. PortAudio sees it as one device
// only, so its cards are listed through libpulse.
#pragma once

#include "backend/devices.h"

#include <pulse/pulseaudio.h>

// The output that goes wherever the desktop sends it.
#define PULSE_DEFAULT_NAME "Desktop default"

// A connection, which runs only while one thread turns its loop.
typedef struct {
    pa_mainloop *loop;
    pa_context *context;
} PulseConnection;

// False if no server answers. Never starts one. Close it after a failure too.
bool pulse_connect(PulseConnection *connection);
void pulse_disconnect(PulseConnection *connection);
// Waits for one event, and handles it. False if the deadline has passed or the server has gone.
bool pulse_turn(PulseConnection *connection, int64_t deadline_ns);
// The deadline for an answer that is asked for now.
int64_t pulse_deadline_ns(void);

typedef struct PulseServer PulseServer;

// NULL if there is none.
PulseServer *pulse_server_open(void);
void pulse_server_close(PulseServer *server);
// Catches up with what has changed. False if the server has gone.
bool pulse_server_follow(PulseServer *server);

void pulse_server_list_outputs(const PulseServer *server, DeviceList *devices);
// The name of the card that the program plays on, or else of the default one; may be empty.
const char *pulse_server_present_card(const PulseServer *server);
