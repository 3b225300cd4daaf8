// The orion chip's driver: one voice to a chip, as all that sound on a chip share its TIME.
// docs/maintainers/chips/orion.md says how it plays the chip.
#include "voice/driver.h"

#include "base/numbers.h"
#include "chip/orion/orion.h"
#include "preset/tables/orion.h"
#include "voice/drivers/orion/counter.h"
#include "voice/drivers/orion/tone.h"
#include "voice/smoothing.h"

#include <stdlib.h>

enum {
    CHANNELS_USED = 2,
    LEVEL_STEPS = 32, // in each copy's output
    OLDEST_AGE = ORION_AGE_MAX / 2,
    // The drum's wave first crosses zero here. From age 0 it would start with a click.
    DRUM_START_AGE = 63,
    NOISE_STRIDE = 40503, // 65536 over the golden ratio
};

#define LOWEST_PITCH 0.0F
// The prenoise then has a sample for each of its steps.
#define HIGHEST_PRENOISE_HZ (ORION_RATE_HZ / 32.0F)
#define HIGHEST_DRUM_PITCH 127.0F

// These waves are nearly square, and so louder than others of their height.
#define TRIM 0.7F

// No voice has a tone control, so brightness brings in a brighter one.
#define LEVEL_PER_OCTAVE 0.2F
// A wave that is clipped to less than one step stays as loud as one step, until it is clipped
// to nothing.
#define LEAST_LEVEL (0.25F / LEVEL_STEPS)
// In this time the mixer's gain falls by 60 dB.
#define MIXER_SETTLING_S (7.5F * SMOOTHING_S)

typedef struct {
    OrionSource source;
    OrionPitch pitch;
    Playhead playhead;
    float silent_s;
} Memory;

_Static_assert(sizeof(Memory) <= CHIP_STATE_SIZE, "fits in a chip instance");

static Memory *memory_of(ChipInstance *instance) {
    return (Memory *)instance->memory;
}

static const Orion *chip_of(const ChipInstance *instance) {
    return (const Orion *)instance->chip;
}

static OrionSource source_of(const Sound *sound) {
    return (OrionSource)sound_choice(sound, ORION_SOURCE);
}

static bool is_melodic(OrionSource source) {
    return source <= ORION_SOURCE_PULSE;
}

// The prenoise has no level, and the drum's is tied to its pitch.
static ChipPlan plan(const Sound *sound) {
    const OrionSource source = source_of(sound);
    const bool is_doubled = is_melodic(source) || source == ORION_SOURCE_DRUM;
    const float highest_hz =
        is_melodic(source) ? orion_highest_hz(sound->values) : HIGHEST_PRENOISE_HZ;
    return (ChipPlan){
        .voice_count = 1,
        .lowest_pitch = LOWEST_PITCH,
        .highest_pitch = source >= ORION_SOURCE_DRUM ? HIGHEST_DRUM_PITCH : hz_to_pitch(highest_hz),
        .gain =
            TRIM * ORION_LARGEST_SWING_CLOCKS / (float)(is_doubled ? 2 * LEVEL_STEPS : LEVEL_STEPS),
        .variant = fades_high_layers(sound->values),
        .leaves_level_to_mixer = source == ORION_SOURCE_PRENOISE || source == ORION_SOURCE_DRUM,
    };
}

static void wake(ChipInstance *instance, const Sound *sound) {
    memory_of(instance)->source = source_of(sound);
}

// A bright drum gets a touch of the hihat, as its beater.
static void start_drum(ChipInstance *instance, const VoiceControl *control) {
    const float beater = clamp_float(LEVEL_PER_OCTAVE * control->brightness_octaves, 0, 1);
    memory_of(instance)->playhead.position = DRUM_START_AGE;
    chip_write(instance, ORION_ADDRESS_DRUM, 1);
    if (beater >= LEAST_LEVEL) {
        chip_write(instance, ORION_ADDRESS_HAT_AGE, (uint32_t)((1 - beater) * ORION_HAT_AGE_MAX));
        chip_write(instance, ORION_ADDRESS_HAT, ORION_HAT_LONG);
    }
}

static void start(ChipInstance *instance, size_t chip_voice, const VoiceControl *control) {
    (void)chip_voice;
    Memory *memory = memory_of(instance);
    if (memory->source == ORION_SOURCE_PRENOISE) {
        chip_write(instance, ORION_ADDRESS_PRE, ORION_PRE_PLAIN);
    } else if (memory->source == ORION_SOURCE_DRUM) {
        start_drum(instance, control);
    } else if (memory->source == ORION_SOURCE_HIHAT) {
        chip_write(instance, ORION_ADDRESS_HAT_AGE, ORION_HAT_AGE_MAX);
        chip_write(instance, ORION_ADDRESS_HAT, ORION_HAT_LONG);
        // Hits that come together must not have the same noise.
        memory->playhead.position = (uint16_t)(instance->now + instance->number * NOISE_STRIDE);
    }
}

// Ages clip a wave to a level that falls in a straight line. Each output step gets its own write.
static void slide_age(ChipInstance *instance, uint32_t address, int oldest, float level) {
    const int from = (int)chip_model(instance->kind)->peek(instance->chip, address);
    const int to = level < LEAST_LEVEL ? oldest : (int)lrintf((1 - level) * (float)oldest);
    const int step_count = (abs(to - from) * LEVEL_STEPS + oldest - 1) / oldest;
    chip_slide(instance, 0, address, from, to, step_count);
}

static void set_time(ChipInstance *instance, uint32_t time) {
    chip_write_if_changed(instance, ORION_ADDRESS_TIME_LO, time & UINT16_MAX);
    chip_write_if_changed(instance, ORION_ADDRESS_TIME_HI, time >> 16);
}

// The second channel has the same FREQ, so the TIME that suits the first suits it too.
static void update_pitch(ChipInstance *instance, const VoiceControl *control) {
    const OrionPitch old = memory_of(instance)->pitch;
    const OrionPitch pitch = orion_pitch_for(control->values, pitch_to_hz(control->pitch), old);
    if (pitch.freq == old.freq && pitch.octave == old.octave) {
        return;
    }
    memory_of(instance)->pitch = pitch;
    set_time(instance, old.freq == 0
                           ? orion_starting_time(pitch)
                           : orion_matching_time((uint32_t)chip_of(instance)->time, old, pitch));
    for (int channel = 0; channel < CHANNELS_USED; channel++) {
        // A second channel that is out of reach is silent by now.
        const int octave =
            clamp_int(pitch.octave + channel * (int)control->values[ORION_SECOND_OCTAVES], 0,
                      ORION_OCT_FAULTY - 1);
        chip_write_if_changed(instance, orion_channel_address(channel, ORION_FREQ),
                              (uint32_t)pitch.freq);
        chip_write_if_changed(instance, orion_channel_address(channel, ORION_OCT),
                              (uint32_t)octave);
    }
}

// A channel is off while it is silent, which saves computing it. Returns whether it is.
static bool update_channel(ChipInstance *instance, int channel, OrionSource wave, float level) {
    const OrionChannel *present = &chip_of(instance)->channels[channel];
    const uint32_t ctrl_address = orion_channel_address(channel, ORION_CTRL);
    const uint32_t age_address = orion_channel_address(channel, ORION_AGE);
    if (level < LEAST_LEVEL && (present->ctrl == 0 || present->age / 2 == OLDEST_AGE)) {
        chip_write_if_changed(instance, ctrl_address, 0);
        return true;
    }
    if (present->ctrl == 0) {
        chip_write_if_changed(instance, age_address, OLDEST_AGE);
        chip_write(instance, ctrl_address,
                   ORION_CTRL_ON | (wave == ORION_SOURCE_PULSE ? ORION_CTRL_PULSE : 0));
    }
    slide_age(instance, age_address, OLDEST_AGE, level);
    return false;
}

static ChipVoiceState update_melody(ChipInstance *instance, const VoiceControl *control) {
    const float *values = control->values;
    const float second_share =
        clamp_float(values[ORION_SECOND_LEVEL] / 100 +
                        LEVEL_PER_OCTAVE * control->brightness_octaves,
                    0, 1) *
        high_layer_share(control, control->pitch, hz_to_pitch(orion_highest_shared_hz(values)));
    update_pitch(instance, control);
    const bool is_first_quiet =
        update_channel(instance, 0, memory_of(instance)->source, control->level);
    const bool is_second_quiet = update_channel(instance, 1, (OrionSource)values[ORION_SECOND_WAVE],
                                                control->level * second_share);
    return is_first_quiet && is_second_quiet ? CHIP_VOICE_QUIET : CHIP_VOICE_SOUNDING;
}

static ChipVoiceState update_hihat(ChipInstance *instance, const VoiceControl *control) {
    if (control->level < LEAST_LEVEL && chip_of(instance)->hat_age == ORION_HAT_AGE_MAX) {
        return CHIP_VOICE_QUIET;
    }
    counter_play_hihat(&memory_of(instance)->playhead, instance, control);
    slide_age(instance, ORION_ADDRESS_HAT_AGE, ORION_HAT_AGE_MAX, control->level);
    return CHIP_VOICE_SOUNDING;
}

static ChipVoiceState wait_for_mixer(ChipInstance *instance, const VoiceControl *control) {
    Memory *memory = memory_of(instance);
    const float tick_s = (float)(instance->tick_end - instance->now) / ORION_RATE_HZ;
    memory->silent_s = control->level == 0 ? memory->silent_s + tick_s : 0;
    return memory->silent_s > MIXER_SETTLING_S ? CHIP_VOICE_QUIET : CHIP_VOICE_SOUNDING;
}

static ChipVoiceState update(ChipInstance *instance, size_t chip_voice,
                             const VoiceControl *control) {
    (void)chip_voice;
    Memory *memory = memory_of(instance);
    switch (memory->source) {
    case ORION_SOURCE_PRENOISE:
        counter_play_prenoise(&memory->playhead, instance, control);
        return wait_for_mixer(instance, control);
    case ORION_SOURCE_DRUM:
        if (memory->playhead.position >= ORION_DRUM_AGE_MAX) {
            return CHIP_VOICE_FINISHED;
        }
        counter_play_drum(&memory->playhead, instance, control);
        return wait_for_mixer(instance, control);
    case ORION_SOURCE_HIHAT:
        return update_hihat(instance, control);
    default:
        return update_melody(instance, control);
    }
}

static void stop(ChipInstance *instance, size_t chip_voice) {
    (void)chip_voice;
    for (int channel = 0; channel < CHANNELS_USED; channel++) {
        chip_write_if_changed(instance, orion_channel_address(channel, ORION_CTRL), 0);
    }
    chip_write_if_changed(instance, ORION_ADDRESS_PRE, ORION_PRE_OFF);
    chip_write_if_changed(instance, ORION_ADDRESS_DRUM, 0);
    chip_write_if_changed(instance, ORION_ADDRESS_HAT, ORION_HAT_OFF);
}

const Driver orion_driver = {
    .least_level = LEAST_LEVEL,
    .needs_updates = true,
    .plan = plan,
    .wake = wake,
    .start = start,
    .update = update,
    .stop = stop,
};
