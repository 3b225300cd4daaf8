// The connections to whichever sound and MIDI systems are running. Any call here may wait for one.
#pragma once

#include "backend/jack_client.h"
#include "backend/linux/alsa_midi.h"
#include "backend/pulse_server.h"

// Starts as all zeros but for `queues`. A system that is not there is NULL.
typedef struct {
    MidiQueue *queues; // MIDI_QUEUE_COUNT of them; or NULL, to list devices only
    JackClient *jack;
    JackLinks jack_links;
    PulseServer *pulse;
    AlsaMidi *alsa;
    Error obstacle; // to the ALSA sequencer; or empty
} Systems;

// Sets variables of the environment, so call it before starting threads.
void systems_set_names(void);

// Tries those that are missing.
void systems_connect(Systems *systems);
// Catches up with them. True if MIDI ports or their connections may have changed.
bool systems_follow(Systems *systems);
// For a server that has ended, once its stream is closed.
void systems_leave_jack(Systems *systems);
void systems_close(Systems *systems);

// Fills in the outputs and the obstacle.
void systems_list_outputs(const Systems *systems, DeviceList *devices);
