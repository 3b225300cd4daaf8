// An instrument with a tape running. The test's one thread is both of the instrument's.
#pragma once

#include "instrument/instrument.h"
#include "support/measure.h"

typedef struct {
    PresetIndex *preset_index;
    Instrument *instrument;
    Tape tape;
} InstrumentTake;

// For cmocka, whose state is then the take: General MIDI at 48 kHz, dry.
int instrument_take_open(void **state);
int instrument_take_close(void **state);
#define INSTRUMENT_TEST(test)                                                                      \
    cmocka_unit_test_setup_teardown(test, instrument_take_open, instrument_take_close)

// A factory preset by its name, or a new one in the index from its JSON.
const Preset *instrument_take_preset(InstrumentTake *take, const char *name_or_json);

// After any waiting commands, sends bytes as hex_parse reads them.
void instrument_take_send(InstrumentTake *take, EventSource source, const char *hex);
// Records on in live blocks, polls, and returns that stretch.
Span instrument_take_run(InstrumentTake *take, double seconds);
// Both in turn, from the first keyboard.
Span instrument_take_play(InstrumentTake *take, const char *hex, double seconds);

// Plays one track of such bytes, with 100 ticks to a second unless it sets a tempo.
void instrument_take_start_song(InstrumentTake *take, const char *track_hex, const Preset *preset);
// The same, for the caller to set up and play.
Playback *instrument_take_load_song(const char *track_hex);
void instrument_take_start_track(InstrumentTake *take, const uint8_t *track, size_t size,
                                 const Preset *preset);

// The level of a key's fundamental at the end of a stretch, and whether that is audible.
double key_level(Span span, double key);
bool key_sounds(Span span, double key);
