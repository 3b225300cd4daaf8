// A JACK client without ports. It sees what PortAudio and RtMidi do not tell: whether there is a
// server, when it dies, and what is connected to what.
#pragma once

#include <stdbool.h>

typedef struct JackWatch JackWatch;

// NULL if no server runs. Never starts one.
//
// After a server's death, the next client that a process opens makes libjack delete all its older
// ones. So close those first.
JackWatch *jack_watch_open(void);
void jack_watch_close(JackWatch *watch);

bool jack_watch_server_died(JackWatch *watch);
// Whether clients, ports or connections have changed since the last call.
bool jack_watch_take_change(JackWatch *watch);

// Ports go by their full names.
bool jack_watch_has_port(JackWatch *watch, const char *port);
bool jack_watch_is_hardware(JackWatch *watch, const char *port);
bool jack_watch_is_connected(JackWatch *watch, const char *source, const char *destination);

// Whether the one port that is followed has lost a connection since the last call.
void jack_watch_follow(JackWatch *watch, const char *destination);
bool jack_watch_take_disconnection(JackWatch *watch);
