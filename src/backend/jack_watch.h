// A JACK client without ports. It sees what PortAudio and RtMidi do not tell: whether there is a
// server, when it dies, and what is connected to what.
#pragma once

#include <stdbool.h>

typedef struct JackWatch JackWatch;

// After a server's death, the next client that a process opens makes libjack delete all its older
// ones, and a server can die at any moment. Each such sweep begins a new era. A client of an
// earlier one must not be used, not even to close it.
unsigned jack_era(void);
// The handler for libjack's messages, which are the only sign of a sweep. It prints nothing.
void jack_hear_message(const char *message);

// NULL if no server runs. Never starts one.
JackWatch *jack_watch_open(void);
void jack_watch_close(JackWatch *watch);

bool jack_watch_server_died(JackWatch *watch);
// Whether clients, ports or connections have changed since the last call.
bool jack_watch_take_change(JackWatch *watch);

// Ports go by their full names.
bool jack_watch_has_port(JackWatch *watch, const char *port);
bool jack_watch_is_hardware(JackWatch *watch, const char *port);
bool jack_watch_is_connected(JackWatch *watch, const char *source, const char *destination);
// Removes all of the port's connections.
void jack_watch_disconnect(JackWatch *watch, const char *port);

// Whether the one port that is followed has lost a connection since the last call.
void jack_watch_follow(JackWatch *watch, const char *destination);
bool jack_watch_take_disconnection(JackWatch *watch);
