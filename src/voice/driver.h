// A driver turns a voice's state into register writes. It is all that the instrument knows of a
// kind of chip: envelopes, modulation, pedals and allocation are the same for all.
//
// A chip belongs to one sound of one part at a time, and plays one or more of its voices. Time
// passes in ticks of about a millisecond. A chip's life, with every call on the audio thread:
//
//     power_up, then again and again:  wake, {start, update..., stop for each voice}, park...
#pragma once

#include "preset/sound.h"
#include "voice/chip_instance.h"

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

typedef enum {
    CHIP_VOICE_SOUNDING,
    CHIP_VOICE_QUIET,    // silent now and through this tick, so it could be stopped without a click
    CHIP_VOICE_FINISHED, // the same, and for good, as when a sample has run out
} ChipVoiceState;

typedef struct {
    float least_level; // a dying note is ended once its level is below this

    // Whether even a steady voice goes wrong without `update`. It may then not read the control's
    // `sound`, which a picture of the voice does not have.
    bool needs_updates;

    ChipPlan (*plan)(const Sound *sound);

    // Writes at sample 0 that soon bring a chip from reset to rest. NULL if it starts at rest.
    void (*power_up)(ChipInstance *instance);
    // Sets the chip up for a sound. `memory` is zeroed, and the registers are as they were left.
    void (*wake)(ChipInstance *instance, const Sound *sound);
    // Whether a new voice would start well now on a chip that has others. NULL means always.
    bool (*can_join)(const ChipInstance *instance, size_t chip_voice, const VoiceControl *control);

    // Readies a silent chip voice. `update` follows at once, with the same control.
    void (*start)(ChipInstance *instance, size_t chip_voice, const VoiceControl *control);
    // Called once a tick; a voice's first tick may be of any length, even 0. It must come to
    // CHIP_VOICE_QUIET within some milliseconds once the level stays at 0.
    ChipVoiceState (*update)(ChipInstance *instance, size_t chip_voice,
                             const VoiceControl *control);
    // Silences the chip voice at once. It is quiet already, except in a flood of notes.
    void (*stop)(ChipInstance *instance, size_t chip_voice);

    // Called once a tick on a chip without voices until it is at rest. NULL if `stop` is enough.
    void (*park)(ChipInstance *instance);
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

static inline bool fades_high_layers(const float *values) {
    return (HighLayers)values[PITCH_HIGH_LAYERS] == HIGH_LAYERS_FADE;
}

// A layer's share of its level. One that fades does so over the last keys that it can reach.
static inline float high_layer_share(const VoiceControl *control, float pitch, float highest) {
    const float fade_semitones = 5;
    return fades_high_layers(control->values)
               ? fmaxf(fminf((highest - pitch) / fade_semitones, 1), 0)
               : 1;
}
