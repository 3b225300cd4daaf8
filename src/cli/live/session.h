// What `play` and a live `audition` share: the instrument, the terminal, and the loop between them.
#pragma once

#include "cli/live/display.h"
#include "cli/setup.h"

typedef struct {
    const Setup *setup;
    Standalone *standalone;
    Instrument *instrument;
    Display display;
    bool has_keys;
} Session;

// Opens the devices, puts the setup in force and starts --record. Reports a failure itself, and
// having no sound output is one.
bool session_open(Session *session, const Setup *setup);
ExitStatus session_close(Session *session, ExitStatus status);

void session_print_ready(const Session *session);

// Of songs and phrases, so far.
uint64_t session_finished_count(const Session *session);

// Shows the status, waits a moment for something to happen and attends to it.
// False once it is time to stop.
bool session_step(Session *session, const char *hint);

// The keys for panic, record and quit.
void session_press(Session *session, int key);
