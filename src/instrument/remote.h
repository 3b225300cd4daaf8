// An instrument whose sound is made in another process. Whoever links the two stands in for its
// audio thread, on the control thread: it passes the commands on, and brings back the news.
#pragma once

#include "instrument/commands.h"
#include "instrument/instrument.h"

// What the other side may have changed by itself. Plain data.
typedef struct {
    InstrumentStatus status;
    size_t scene;
    Program programs[MIDI_CHANNEL_COUNT];
    bool are_programs_locked;
    bool is_dry;
    bool locks_to_bar;
    LearnedControllers learned;
    ParameterName learning;
} RemoteNews;

// For the side that sounds.
void instrument_tell_news(const Instrument *instrument, RemoteNews *news);

// NULL if none is waiting. It stays good until the next call.
const Command *instrument_take_command(Instrument *instrument);
// News that is older than a command changes only the status.
void instrument_take_news(Instrument *instrument, const RemoteNews *news, bool is_current);
