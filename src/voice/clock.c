#include "voice/clock.h"

#include "base/numbers.h"
#include "preset/tables/common.h"

// Four pulses at the slowest tempo.
#define LONGEST_GAP_S 0.5
// Pulses that arrive in a burst must not make the tempo infinite.
#define SHORTEST_PULSE_S (60.0 / 1000 / CLOCK_PULSES_PER_BEAT)

enum { PULSES_PER_SIXTEENTH = CLOCK_PULSES_PER_BEAT / 4 };

static double pulse_time_s(const Clock *clock, size_t pulses_ago) {
    return clock
        ->pulse_times_s[(clock->pulse_count - 1 - pulses_ago) % COUNT_OF(clock->pulse_times_s)];
}

static bool has_recent_pulse(const Clock *clock) {
    return clock->pulse_count > 0 && clock->now_s - pulse_time_s(clock, 0) < LONGEST_GAP_S;
}

void clock_receive(Clock *clock, const MidiMessage *message) {
    const MidiType type = midi_type(message);
    if (type == MIDI_CLOCK) {
        clock->pulse_count = has_recent_pulse(clock) ? clock->pulse_count : 0;
        clock->pulse_times_s[clock->pulse_count++ % COUNT_OF(clock->pulse_times_s)] = clock->now_s;
        clock->beats_at_pulse = (double)clock->next_pulse++ / CLOCK_PULSES_PER_BEAT;
    } else if (type == MIDI_START) {
        clock->next_pulse = 0;
        clock->is_stopped = false;
    } else if (type == MIDI_STOP && !clock->is_stopped) {
        clock->stopped_pulse = clock->next_pulse;
        clock->is_stopped = true;
    } else if (type == MIDI_CONTINUE && clock->is_stopped) {
        clock->next_pulse = clock->stopped_pulse;
        clock->is_stopped = false;
    } else if (type == MIDI_SONG_POSITION) {
        clock->next_pulse = (message->bytes[1] + 128U * message->bytes[2]) * PULSES_PER_SIXTEENTH;
        clock->stopped_pulse = clock->next_pulse;
        clock->is_stopped = true; // a position is sent ahead of a continue
    }
}

static Tempo tempo_of_pulses(const Clock *clock) {
    const size_t span = min_size(clock->pulse_count - 1, CLOCK_PULSES_PER_BEAT);
    const double last_s = pulse_time_s(clock, 0);
    const double pulse_s =
        fmax((last_s - pulse_time_s(clock, span)) / (double)span, SHORTEST_PULSE_S);
    // Only the next pulse itself may take the place across its own line.
    const double share = fmin((clock->now_s - last_s) / pulse_s, 0.99);
    return (Tempo){
        .beats_per_s = 1 / (pulse_s * CLOCK_PULSES_PER_BEAT),
        .has_grid = true,
        .beats = clock->beats_at_pulse + share / CLOCK_PULSES_PER_BEAT,
    };
}

static double host_beats_now(const Clock *clock) {
    const double rolled_s = clock->is_rolling ? clock->now_s - clock->host_time_s : 0;
    return clock->host_beats + rolled_s * clock->outside_bpm / 60;
}

void clock_set_outside_tempo(Clock *clock, double tempo_bpm) {
    clock->host_beats = host_beats_now(clock);
    clock->host_time_s = clock->now_s;
    clock->outside_bpm = tempo_bpm;
}

Tempo clock_tempo(const Clock *clock, const float *values) {
    const bool follows = values[TEMPO_FOLLOW] != 0;
    if (follows && clock->pulse_count >= 2 && has_recent_pulse(clock)) {
        return tempo_of_pulses(clock);
    }
    const double given_bpm = clock->outside_bpm > 0 ? clock->outside_bpm : clock->own_bpm;
    const double bpm = follows && given_bpm > 0 ? given_bpm : values[TEMPO_BPM];
    // A count-in lies before the first bar.
    const bool is_locked = follows && clock->locks_to_bar && clock->is_rolling &&
                           clock->outside_bpm > 0 && host_beats_now(clock) >= 0;
    return (Tempo){bpm / 60, is_locked, is_locked, is_locked ? host_beats_now(clock) : 0};
}
