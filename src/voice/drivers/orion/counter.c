#include "voice/drivers/orion/counter.h"

#include "base/numbers.h"
#include "chip/orion/registers.h"
#include "preset/tables/orion.h"

enum { MIDDLE_C = 60 };

// The prenoise's cycle is TIME's low nine bits, of which the top five count; its timbre is the top
// five of sixteen. Bit 1 adds a whistle, and is left to run.
enum { PRENOISE_SAMPLES = 512, STEP_BITS = 5, TIMBRE_COUNT = 32, TIMBRE_SHIFT = 11 };
enum { WHISTLE_BITS = 3, FEWEST_STEP_BITS = 2 };

// A counter of the chip's, as it will be after the writes so far.
typedef struct {
    Slot *slot;
    uint32_t address;
    uint64_t sample;
    uint16_t value;
} Counter;

static Counter counter_at(Slot *slot, uint32_t address) {
    return (Counter){slot, address, slot->now,
                     (uint16_t)chip_model(slot->kind)->peek(slot->chip, address)};
}

static bool has_samples_left(const Counter *counter) {
    return counter->sample < counter->slot->tick_end;
}

// Passes one sample, with a write if the bits that matter would otherwise be wrong in it.
static void pass_sample(Counter *counter, uint16_t wanted, uint16_t bits_that_matter) {
    if (((counter->value ^ wanted) & bits_that_matter) != 0) {
        counter->value = wanted;
        slot_write_at(counter->slot, 0, counter->sample, counter->address, wanted);
    }
    counter->value++;
    counter->sample++;
}

// Each octave of darkness halves the number of steps in a cycle.
void counter_play_prenoise(Playhead *playhead, Slot *slot, const VoiceControl *control) {
    const float *values = control->values;
    const double speed = (double)pitch_to_hz(control->pitch) * PRENOISE_SAMPLES / ORION_RATE_HZ;
    const float step_bits =
        clamp_float(STEP_BITS + roundf(control->brightness_octaves), FEWEST_STEP_BITS, STEP_BITS);
    const unsigned step_mask = PRENOISE_SAMPLES - ((unsigned)PRENOISE_SAMPLES >> (int)step_bits);
    const unsigned bits_that_matter =
        (TIMBRE_COUNT - 1) << TIMBRE_SHIFT | (PRENOISE_SAMPLES - (PRENOISE_SAMPLES >> STEP_BITS));
    const double place = playhead->cycle + (double)values[ORION_PRENOISE_POSITION] / 100;
    const unsigned timbre = (unsigned)(place * TIMBRE_COUNT) % TIMBRE_COUNT;

    for (Counter time = counter_at(slot, ORION_ADDRESS_TIME_LO); has_samples_left(&time);) {
        const unsigned step = (unsigned)playhead->position & step_mask;
        pass_sample(&time, (uint16_t)(timbre << TIMBRE_SHIFT | step | (time.value & WHISTLE_BITS)),
                    (uint16_t)bits_that_matter);
        playhead->position += speed;
    }
    const double tick_s = (double)(slot->tick_end - slot->now) / ORION_RATE_HZ;
    playhead->position = fmod(playhead->position, PRENOISE_SAMPLES);
    playhead->cycle = fmod(playhead->cycle + tick_s * (double)values[ORION_PRENOISE_CYCLE], 1);
}

void counter_play_drum(Playhead *playhead, Slot *slot, const VoiceControl *control) {
    const double speed = exp2f((control->pitch - MIDDLE_C) / 12);
    for (Counter age = counter_at(slot, ORION_ADDRESS_DRUM_AGE); has_samples_left(&age);) {
        pass_sample(&age, (uint16_t)playhead->position, UINT16_MAX);
        playhead->position = fmin(playhead->position + speed, ORION_DRUM_AGE_MAX);
        age.value = age.value > ORION_DRUM_AGE_MAX ? ORION_DRUM_AGE_MAX : age.value;
    }
}

// Holding its values darkens the noise. Skipping some would not brighten it.
void counter_play_hihat(Playhead *playhead, Slot *slot, const VoiceControl *control) {
    const float octaves = (control->pitch - MIDDLE_C) / 12 + control->brightness_octaves;
    const double speed = exp2f(fminf(octaves, 0));
    for (Counter time = counter_at(slot, ORION_ADDRESS_TIME_LO); has_samples_left(&time);) {
        pass_sample(&time, (uint16_t)(uint32_t)playhead->position, UINT16_MAX);
        playhead->position += speed;
    }
    playhead->position = fmod(playhead->position, UINT16_MAX + 1);
}
