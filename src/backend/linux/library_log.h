// PortAudio and RtMidi print their troubles to standard error and cannot be told not to. While they
// are in use, descriptor 2 is a pipe that never blocks, and the user hears of a trouble through a
// notice instead. What anything else prints there is passed on.
//
// One thread at a time may call these.
#pragma once

#include <stdbool.h>

// Harmless if it has been called before.
void library_log_capture(void);
// Reads what has been printed.
void library_log_drain(void);
void library_log_restore(void);
