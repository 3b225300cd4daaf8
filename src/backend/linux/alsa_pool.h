// Where the kernel can lose MIDI input unannounced. It also reaches a client of the sequencer that
// a library has opened and keeps to itself.
#pragma once

// Finds this process's client of that name, and lets the kernel keep `event_count` events for it.
// It must have no port yet. Returns its number, or 0 if there is none.
int alsa_pool_enlarge(const char *client_name, int event_count);
// How many events have found the client's pool full; -1 if the kernel does not tell. RtMidi mostly
// swallows the error that says so.
long alsa_pool_overflows(int client);
// How many bytes a card's MIDI inputs have lost since they were opened, before the sequencer saw
// them. That happens while the processor is too busy for the kernel to pass them on.
long alsa_card_overruns(int card);
