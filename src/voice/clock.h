// Musical time: MIDI clock while it ticks, else the file's or the host's tempo, else the
// player's own, else the preset's.
#pragma once

#include "midi/message.h"

#include <stdbool.h>
#include <stddef.h>

#define CLOCK_PULSES_PER_BEAT 24

// Starts zeroed.
typedef struct {
    double now_s;
    double outside_bpm; // or 0
    double own_bpm;     // or 0
    // Where a host's song stood at `host_time_s`, in quarter notes.
    bool is_rolling;
    bool locks_to_bar;
    double host_beats;
    double host_time_s;
    // A beat's worth of MIDI clock, which averages out its jitter.
    double pulse_times_s[CLOCK_PULSES_PER_BEAT + 1];
    size_t pulse_count;  // since the clock last set in
    uint64_t next_pulse; // its place in the song
    double beats_at_pulse;
    // Many sequencers send pulses while they stand still, and those must not move the song.
    bool is_stopped;
    uint64_t stopped_pulse;
} Clock;

// The tempo as one sound sees it.
typedef struct {
    double beats_per_s;
    bool has_grid; // whether steps should fall on the beats of MIDI clock or of the host
    bool has_bars; // and whether all that is synced should take its phase from there
    double beats;  // the place on that grid
} Tempo;

// Takes clock, start, stop, continue and song position; ignores the rest.
void clock_receive(Clock *clock, const MidiMessage *message);
void clock_set_outside_tempo(Clock *clock, double tempo_bpm);
// `values` are the sound's parameters.
Tempo clock_tempo(const Clock *clock, const float *values);
