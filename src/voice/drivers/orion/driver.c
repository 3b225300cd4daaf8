// The orion chip's driver: one voice to a chip, as all that sound on a chip share its TIME.
// docs/chips/orion.md says how it plays the chip.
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

_Static_assert(sizeof(Memory) <= SLOT_STATE_SIZE, "fits in a slot");

static Memory *memory_of(Slot *slot) {
    return (Memory *)slot->memory;
}

static const Orion *chip_of(const Slot *slot) {
    return (const Orion *)slot->chip;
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
    const float highest_hz = is_melodic(source) ? orion_highest_hz(sound) : HIGHEST_PRENOISE_HZ;
    return (ChipPlan){
        .seat_count = 1,
        .lowest_pitch = LOWEST_PITCH,
        .highest_pitch = source >= ORION_SOURCE_DRUM ? HIGHEST_DRUM_PITCH : hz_to_pitch(highest_hz),
        .gain =
            TRIM * ORION_LARGEST_SWING_CLOCKS / (float)(is_doubled ? 2 * LEVEL_STEPS : LEVEL_STEPS),
        .leaves_level_to_mixer = source == ORION_SOURCE_PRENOISE || source == ORION_SOURCE_DRUM,
    };
}

static void wake(Slot *slot, const Sound *sound) {
    memory_of(slot)->source = source_of(sound);
}

// A bright drum gets a touch of the hihat, as its beater.
static void start_drum(Slot *slot, const VoiceControl *control) {
    const float beater = clamp_float(LEVEL_PER_OCTAVE * control->brightness_octaves, 0, 1);
    memory_of(slot)->playhead.position = DRUM_START_AGE;
    slot_write(slot, ORION_ADDRESS_DRUM, 1);
    if (beater >= LEAST_LEVEL) {
        slot_write(slot, ORION_ADDRESS_HAT_AGE, (uint32_t)((1 - beater) * ORION_HAT_AGE_MAX));
        slot_write(slot, ORION_ADDRESS_HAT, ORION_HAT_LONG);
    }
}

static void start(Slot *slot, size_t seat, const VoiceControl *control) {
    (void)seat;
    Memory *memory = memory_of(slot);
    if (memory->source == ORION_SOURCE_PRENOISE) {
        slot_write(slot, ORION_ADDRESS_PRE, ORION_PRE_PLAIN);
    } else if (memory->source == ORION_SOURCE_DRUM) {
        start_drum(slot, control);
    } else if (memory->source == ORION_SOURCE_HIHAT) {
        slot_write(slot, ORION_ADDRESS_HAT_AGE, ORION_HAT_AGE_MAX);
        slot_write(slot, ORION_ADDRESS_HAT, ORION_HAT_LONG);
        // Hits that come together must not have the same noise.
        memory->playhead.position = (uint16_t)(slot->now + slot->number * NOISE_STRIDE);
    }
}

// Ages clip a wave to a level that falls in a straight line. Each output step gets its own write.
static void slide_age(Slot *slot, uint32_t address, int oldest, float level) {
    const int from = (int)chip_model(slot->kind)->peek(slot->chip, address);
    const int to = level < LEAST_LEVEL ? oldest : (int)lrintf((1 - level) * (float)oldest);
    const int step_count = (abs(to - from) * LEVEL_STEPS + oldest - 1) / oldest;
    slot_slide(slot, 0, address, from, to, step_count);
}

static void set_time(Slot *slot, uint32_t time) {
    slot_update(slot, ORION_ADDRESS_TIME_LO, time & UINT16_MAX);
    slot_update(slot, ORION_ADDRESS_TIME_HI, time >> 16);
}

// The second channel has the same FREQ, so the TIME that suits the first suits it too.
static void steer_pitch(Slot *slot, const VoiceControl *control) {
    const OrionPitch old = memory_of(slot)->pitch;
    const OrionPitch pitch = orion_pitch_for(control->values, pitch_to_hz(control->pitch), old);
    if (pitch.freq == old.freq && pitch.octave == old.octave) {
        return;
    }
    memory_of(slot)->pitch = pitch;
    set_time(slot, old.freq == 0 ? orion_starting_time(pitch)
                                 : orion_mended_time((uint32_t)chip_of(slot)->time, old, pitch));
    for (int channel = 0; channel < CHANNELS_USED; channel++) {
        const int octave = pitch.octave + channel * (int)control->values[ORION_SECOND_OCTAVES];
        slot_update(slot, orion_channel_address(channel, ORION_FREQ), (uint32_t)pitch.freq);
        slot_update(slot, orion_channel_address(channel, ORION_OCT), (uint32_t)octave);
    }
}

// A channel is off while it is silent, which saves computing it. Returns whether it is.
static bool steer_channel(Slot *slot, int channel, OrionSource wave, float level) {
    const OrionChannel *present = &chip_of(slot)->channels[channel];
    const uint32_t ctrl_address = orion_channel_address(channel, ORION_CTRL);
    const uint32_t age_address = orion_channel_address(channel, ORION_AGE);
    if (level < LEAST_LEVEL && (present->ctrl == 0 || present->age / 2 == OLDEST_AGE)) {
        slot_update(slot, ctrl_address, 0);
        return true;
    }
    if (present->ctrl == 0) {
        slot_update(slot, age_address, OLDEST_AGE);
        slot_write(slot, ctrl_address,
                   ORION_CTRL_ON | (wave == ORION_SOURCE_PULSE ? ORION_CTRL_PULSE : 0));
    }
    slide_age(slot, age_address, OLDEST_AGE, level);
    return false;
}

static SeatState steer_melody(Slot *slot, const VoiceControl *control) {
    const float *values = control->values;
    const float second_share = clamp_float(
        values[ORION_SECOND_LEVEL] / 100 + LEVEL_PER_OCTAVE * control->brightness_octaves, 0, 1);
    steer_pitch(slot, control);
    const bool is_first_quiet = steer_channel(slot, 0, memory_of(slot)->source, control->level);
    const bool is_second_quiet = steer_channel(slot, 1, (OrionSource)values[ORION_SECOND_WAVE],
                                               control->level * second_share);
    return is_first_quiet && is_second_quiet ? SEAT_QUIET : SEAT_SOUNDING;
}

static SeatState steer_hihat(Slot *slot, const VoiceControl *control) {
    if (control->level < LEAST_LEVEL && chip_of(slot)->hat_age == ORION_HAT_AGE_MAX) {
        return SEAT_QUIET;
    }
    counter_play_hihat(&memory_of(slot)->playhead, slot, control);
    slide_age(slot, ORION_ADDRESS_HAT_AGE, ORION_HAT_AGE_MAX, control->level);
    return SEAT_SOUNDING;
}

static SeatState wait_for_mixer(Slot *slot, const VoiceControl *control) {
    Memory *memory = memory_of(slot);
    const float tick_s = (float)(slot->tick_end - slot->now) / ORION_RATE_HZ;
    memory->silent_s = control->level == 0 ? memory->silent_s + tick_s : 0;
    return memory->silent_s > MIXER_SETTLING_S ? SEAT_QUIET : SEAT_SOUNDING;
}

static SeatState steer(Slot *slot, size_t seat, const VoiceControl *control) {
    (void)seat;
    Memory *memory = memory_of(slot);
    switch (memory->source) {
    case ORION_SOURCE_PRENOISE:
        counter_play_prenoise(&memory->playhead, slot, control);
        return wait_for_mixer(slot, control);
    case ORION_SOURCE_DRUM:
        if (memory->playhead.position >= ORION_DRUM_AGE_MAX) {
            return SEAT_FINISHED;
        }
        counter_play_drum(&memory->playhead, slot, control);
        return wait_for_mixer(slot, control);
    case ORION_SOURCE_HIHAT:
        return steer_hihat(slot, control);
    default:
        return steer_melody(slot, control);
    }
}

static void stop(Slot *slot, size_t seat) {
    (void)seat;
    for (int channel = 0; channel < CHANNELS_USED; channel++) {
        slot_update(slot, orion_channel_address(channel, ORION_CTRL), 0);
    }
    slot_update(slot, ORION_ADDRESS_PRE, ORION_PRE_OFF);
    slot_update(slot, ORION_ADDRESS_DRUM, 0);
    slot_update(slot, ORION_ADDRESS_HAT, ORION_HAT_OFF);
}

const Driver orion_driver = {
    .least_level = LEAST_LEVEL,
    .needs_steering = true,
    .plan = plan,
    .wake = wake,
    .start = start,
    .steer = steer,
    .stop = stop,
};
