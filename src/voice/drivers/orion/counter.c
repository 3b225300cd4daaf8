#include "voice/drivers/orion/counter.h"

#include "base/numbers.h"
#include "chip/orion/registers.h"
#include "midi/message.h"
#include "preset/tables/orion.h"

// The prenoise takes its step in the cycle and its timbre from these bits of TIME. The lowest add
// a whistle, and are left to run.
enum { WHISTLE_BITS = 0x0003, STEP_BITS = 0x01f0, TIMBRE_BITS = 0xf800 };
enum { PRENOISE_SAMPLES = 512, TIMBRE_COUNT = 32, TIMBRE_SHIFT = 11 };

// Its first eight steps make one swing of a rough square.
#define DARKEST_OCTAVES (-2.0F)
#define BRIGHTEST_OCTAVES 3.0F

// A counter of the chip's, as it will be after the writes so far.
typedef struct {
    ChipInstance *instance;
    uint32_t address;
    uint64_t sample;
    uint16_t value;
} Counter;

static Counter counter_at(ChipInstance *instance, uint32_t address) {
    return (Counter){instance, address, instance->now,
                     (uint16_t)chip_model(instance->kind)->peek(instance->chip, address)};
}

static bool has_samples_left(const Counter *counter) {
    return counter->sample < counter->instance->tick_end;
}

// Passes one sample, with a write if the bits that matter would otherwise be wrong in it.
static void pass_sample(Counter *counter, uint16_t wanted, uint16_t bits_that_matter) {
    if (((counter->value ^ wanted) & bits_that_matter) != 0) {
        counter->value = wanted;
        chip_write_at(counter->instance, 0, counter->sample, counter->address, wanted);
    }
    counter->value++;
    counter->sample++;
}

// Brightness sets how many steps are read in a cycle: only the first few, or all several times.
void counter_play_prenoise(Playhead *playhead, ChipInstance *instance,
                           const VoiceControl *control) {
    const float *values = control->values;
    const double speed = (double)pitch_to_hz(control->pitch) * PRENOISE_SAMPLES / ORION_RATE_HZ;
    const double reach =
        exp2f(clamp_float(control->brightness_octaves, DARKEST_OCTAVES, BRIGHTEST_OCTAVES));
    const double place = playhead->cycle + (double)values[ORION_PRENOISE_POSITION] / 100;
    const unsigned timbre = (unsigned)(place * TIMBRE_COUNT) % TIMBRE_COUNT;

    for (Counter time = counter_at(instance, ORION_ADDRESS_TIME_LO); has_samples_left(&time);) {
        const unsigned step = (unsigned)(playhead->position * reach) & STEP_BITS;
        const unsigned wanted = timbre << TIMBRE_SHIFT | step | (time.value & WHISTLE_BITS);
        pass_sample(&time, (uint16_t)wanted, TIMBRE_BITS | STEP_BITS);
        playhead->position += speed;
        playhead->position -= playhead->position >= PRENOISE_SAMPLES ? PRENOISE_SAMPLES : 0;
    }
    const double tick_s = (double)(instance->tick_end - instance->now) / ORION_RATE_HZ;
    playhead->cycle = fmod(playhead->cycle + tick_s * (double)values[ORION_PRENOISE_CYCLE], 1);
}

void counter_play_drum(Playhead *playhead, ChipInstance *instance, const VoiceControl *control) {
    const double speed = exp2f((control->pitch - MIDI_MIDDLE_C) / 12);
    for (Counter age = counter_at(instance, ORION_ADDRESS_DRUM_AGE); has_samples_left(&age);) {
        pass_sample(&age, (uint16_t)playhead->position, UINT16_MAX);
        playhead->position = fmin(playhead->position + speed, ORION_DRUM_AGE_MAX);
        age.value = age.value > ORION_DRUM_AGE_MAX ? ORION_DRUM_AGE_MAX : age.value;
    }
}

// Holding its values darkens the noise. Skipping some would not brighten it.
void counter_play_hihat(Playhead *playhead, ChipInstance *instance, const VoiceControl *control) {
    const float octaves = (control->pitch - MIDI_MIDDLE_C) / 12 + control->brightness_octaves;
    const double speed = exp2f(fminf(octaves, 0));
    for (Counter time = counter_at(instance, ORION_ADDRESS_TIME_LO); has_samples_left(&time);) {
        pass_sample(&time, (uint16_t)(uint32_t)playhead->position, UINT16_MAX);
        playhead->position += speed;
    }
    playhead->position = fmod(playhead->position, UINT16_MAX + 1);
}
