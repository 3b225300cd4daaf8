// A driver turns a voice's state into register writes. It is all that the instrument knows of a
// kind of chip: envelopes, modulation, pedals and allocation are the same for all.
//
// A chip is lent to one sound of one part, and has seats for its voices. Time passes in ticks of
// about a millisecond. A chip's life, with every call on the audio thread:
//
//     power_up, then again and again:  wake, {start, steer..., stop for each voice}, park...
#pragma once

#include "preset/sound.h"
#include "voice/slot.h"

#include <math.h>

#define HEARING_LIMIT_HZ 20000.0F

// What a voice should be like by the end of the tick.
typedef struct {
    const float *values;      // by parameter number, after modulation; choices hold still
    const Sound *sound;       // for its sample and its patch, not for its values
    float pitch;              // in semitones on which 69 is 440 Hz; inside the plan's range
    float level;              // amplitude from 0 to 1, with velocity and the envelope in it
    float brightness_octaves; // the sum of all that brightens it; 0 is as the values say
} VoiceControl;

// How a sound is laid out on a chip.
typedef struct {
    size_t seat_count;
    float lowest_pitch; // at least an octave apart; notes outside are folded in by octaves
    float highest_pitch;
    float gain;           // brings one voice at full level to the chip's largest swing
    unsigned pin_options; // for the chip's PinModel
    // For a lone voice whose level the chip cannot set: the mixer's gain follows it instead, with
    // a lag of SMOOTHING_S that the driver has to wait out.
    bool leaves_level_to_mixer;
    // When a preset is edited, its notes move to a new chip if one of the chip's own choices,
    // switches or integers, the patch or the plan has changed. This is for whatever else the
    // driver cannot change under a sounding note.
    uint32_t variant;
} ChipPlan;

typedef enum {
    SEAT_SOUNDING,
    SEAT_QUIET,    // silent now and through this tick, so it could be stopped without a click
    SEAT_FINISHED, // the same, and for good, as when a sample has run out
} SeatState;

typedef struct {
    float least_level; // a dying note is ended once its level is below this

    // Whether even a steady voice goes wrong without `steer`. It may then not read the control's
    // `sound`, which a picture of the voice does not have.
    bool needs_steering;

    ChipPlan (*plan)(const Sound *sound);

    // Writes at sample 0 that soon bring a chip from reset to rest. NULL if it starts at rest.
    void (*power_up)(Slot *slot);
    // Sets the chip up for a sound. `memory` is zeroed, and the registers are as they were left.
    void (*wake)(Slot *slot, const Sound *sound);
    // Whether a new voice would start well now on a chip that has others. NULL means always.
    bool (*can_join)(const Slot *slot, size_t seat, const VoiceControl *control);

    // Readies a silent seat. `steer` follows at once, with the same control.
    void (*start)(Slot *slot, size_t seat, const VoiceControl *control);
    // Called once a tick; a voice's first tick may be of any length, even 0. It must come to
    // SEAT_QUIET within some milliseconds once the level stays at 0.
    SeatState (*steer)(Slot *slot, size_t seat, const VoiceControl *control);
    // Silences the seat at once. It is quiet already, except in a flood of notes.
    void (*stop)(Slot *slot, size_t seat);

    // Called once a tick on a chip without voices until it is at rest. NULL if `stop` is enough.
    void (*park)(Slot *slot);
} Driver;

const Driver *driver_of(ChipKind kind);

static inline float pitch_to_hz(float pitch) {
    return 440 * exp2f((pitch - 69) / 12);
}

static inline float hz_to_pitch(float frequency_hz) {
    return 69 + 12 * log2f(frequency_hz / 440);
}

// The shift, in semitones, by whole octaves that brings a pitch into a range.
static inline float octave_fold(float pitch, float lowest, float highest) {
    if (pitch > highest) {
        return -12 * ceilf((pitch - highest) / 12);
    }
    return pitch < lowest ? 12 * ceilf((lowest - pitch) / 12) : 0;
}
