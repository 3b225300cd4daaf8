// The tt05 chip's driver: one voice to a chip. docs/maintainers/chips/tt05.md describes it.
#include "voice/driver.h"

#include "base/numbers.h"
#include "chip/tt05/tt05.h"
#include "preset/tables/tt05.h"
#include "voice/drivers/tt05/filter.h"

#include <stdlib.h>

enum {
    // The chip's sweeps cannot be aimed, so controls move by this many timed writes a tick at most.
    MOST_SLIDE_STEPS = 12,
    // At a period of 0: what an oscillator's counter loses in a sample, and a phase's length.
    FASTEST_COUNT = 4,
    FASTEST_PHASE_SAMPLES = TT05_PERIOD_PER_OCTAVE / FASTEST_COUNT,
    PHASE_COUNT = 4,
};

#define LOWEST_PITCH (-24.0F)
#define HIGHEST_HZ ((float)TT05_RATE_HZ / TT05_PERIOD_PER_OCTAVE)

// The level halves in a millisecond at most. Any faster, and the filter's offset would click.
#define FASTEST_FALL_HZ 110.0F

typedef struct {
    float level;
    Filter filter; // as it will be at the end of the tick
    int words[TT05_WORD_COUNT];
} Memory;

_Static_assert(sizeof(Memory) <= CHIP_STATE_SIZE, "fits in a chip instance");

static Memory *memory_of(ChipInstance *instance) {
    return (Memory *)instance->memory;
}

static const Tt05 *chip_of(const ChipInstance *instance) {
    return (const Tt05 *)instance->chip;
}

// Writes the bytes that change. Calls for one word must come in the order of their samples.
static void set_word_at(ChipInstance *instance, uint64_t sample, Tt05Word word, int value) {
    int *latest = &memory_of(instance)->words[word];
    for (unsigned byte = 0; byte < 2; byte++) {
        const uint8_t bits = (uint8_t)(value >> 8 * byte);
        if (bits != (uint8_t)(*latest >> 8 * byte)) {
            chip_write_at(instance, 0, sample, tt05_word_address(word) + byte, bits);
        }
    }
    *latest = value;
}

static void recall_words(ChipInstance *instance) {
    for (Tt05Word word = 0; word < TT05_WORD_COUNT; word++) {
        memory_of(instance)->words[word] = chip_of(instance)->words[word];
    }
}

static void set_idle_controls(ChipInstance *instance) {
    recall_words(instance);
    set_word_at(instance, instance->now, TT05_CUTOFF, TT05_CONTROL_IDLE);
    set_word_at(instance, instance->now, TT05_DAMPING, TT05_CONTROL_IDLE);
    set_word_at(instance, instance->now, TT05_VOLUME, TT05_CONTROL_MAX);
}

static ChipPlan plan(const Sound *sound) {
    return (ChipPlan){
        .voice_count = 1,
        .lowest_pitch = LOWEST_PITCH,
        .highest_pitch = hz_to_pitch(HIGHEST_HZ),
        .gain = 1.65F,
        .pin_options = sound_choice(sound, TT05_HUM) ? TT05_PIN_TRUE : TT05_PIN_WITHOUT_HUM,
    };
}

static void wake(ChipInstance *instance, const Sound *sound) {
    chip_write_if_changed(instance, TT05_ADDRESS_CFG,
                          tt05_cfg((Tt05Wave)sound_choice(sound, TT05_FIRST_WAVE),
                                   (Tt05Route)sound_choice(sound, TT05_FIRST_ROUTE),
                                   (Tt05Wave)sound_choice(sound, TT05_SECOND_WAVE),
                                   (Tt05Route)sound_choice(sound, TT05_SECOND_ROUTE)));
}

static void start(ChipInstance *instance, size_t chip_voice, const VoiceControl *control) {
    (void)chip_voice;
    (void)control;
    recall_words(instance);
    memory_of(instance)->filter = filter_idle();
}

static int period_word(float pitch) {
    const float period = fmaxf(HIGHEST_HZ / pitch_to_hz(pitch), 1);
    const int exponent = ilogbf(period);
    return TT05_PERIOD_PER_OCTAVE * (exponent - 1) +
           (int)lrintf(ldexpf(period * TT05_PERIOD_PER_OCTAVE, -exponent));
}

// A second oscillator that is out of reach drops by octaves. It cannot fade, so in place of that it
// joins the first. Noise just stays at its brightest.
static void update_pitch(ChipInstance *instance, const VoiceControl *control) {
    const float *values = control->values;
    const float half_detune = values[TT05_DETUNE] / 200;
    float second = control->pitch + values[TT05_INTERVAL];
    if (tt05_cfg_wave(chip_of(instance)->cfg, 1) != TT05_WAVE_NOISE) {
        if (second > hz_to_pitch(HIGHEST_HZ) && fades_high_layers(values)) {
            second = control->pitch;
        }
        second += octave_fold(second, LOWEST_PITCH, hz_to_pitch(HIGHEST_HZ));
    }
    set_word_at(instance, instance->now, TT05_PERIOD_1, period_word(control->pitch - half_detune));
    set_word_at(instance, instance->now, TT05_PERIOD_2,
                period_word(fmaxf(second, LOWEST_PITCH) + half_detune));
}

// Damping and volume follow the cutoff as it was rounded, so that its steps leave the gain alone.
static void set_filter_at(ChipInstance *instance, uint64_t sample, Filter filter) {
    const int cutoff = filter_nearest_word(filter.cutoff_hz);
    const float rounding = filter_word_hz(cutoff) / filter.cutoff_hz;
    set_word_at(instance, sample, TT05_CUTOFF, cutoff);
    set_word_at(instance, sample, TT05_DAMPING, filter_nearest_word(filter.damping_hz * rounding));
    set_word_at(instance, sample, TT05_VOLUME, filter_nearest_word(filter.volume_hz * rounding));
}

static int steps_between(float from_hz, float to_hz) {
    return abs(filter_nearest_word(to_hz) - filter_nearest_word(from_hz));
}

static float blend(float from, float to, float share) {
    return from + (to - from) * share;
}

static void slide_filter(ChipInstance *instance, Filter from, Filter to) {
    const int distance =
        steps_between(from.cutoff_hz, to.cutoff_hz) + steps_between(from.volume_hz, to.volume_hz);
    const int count = clamp_int(distance, 1, MOST_SLIDE_STEPS);
    const uint64_t span_samples = instance->tick_end - instance->now;
    for (int i = 0; i < count; i++) {
        const float share = (float)(i + 1) / (float)count;
        set_filter_at(instance, instance->now + span_samples * (uint64_t)i / (uint64_t)count,
                      (Filter){blend(from.cutoff_hz, to.cutoff_hz, share),
                               blend(from.damping_hz, to.damping_hz, share),
                               blend(from.volume_hz, to.volume_hz, share)});
    }
}

static ChipVoiceState update(ChipInstance *instance, size_t chip_voice,
                             const VoiceControl *control) {
    (void)chip_voice;
    Memory *memory = memory_of(instance);
    const Filter before = memory->filter;
    if (control->level == 0 && filter_is_idle(before)) {
        memory->level = 0;
        return CHIP_VOICE_QUIET;
    }
    const float tick_radians =
        2 * (float)M_PI * (float)(instance->tick_end - instance->now) / TT05_RATE_HZ;
    const float level =
        fmaxf(control->level, memory->level * expf(-FASTEST_FALL_HZ * tick_radians));
    const float fall_hz = level < memory->level ? logf(memory->level / level) / tick_radians : 0;
    memory->level = level;
    memory->filter = filter_for(control, level, fall_hz);

    update_pitch(instance, control);
    slide_filter(instance, before, memory->filter);
    return CHIP_VOICE_SOUNDING;
}

// The oscillators run on, unheard and at their fastest, for `park` to catch.
static void stop(ChipInstance *instance, size_t chip_voice) {
    (void)chip_voice;
    set_idle_controls(instance);
    chip_write_if_changed(
        instance, TT05_ADDRESS_CFG,
        tt05_cfg(TT05_WAVE_SAW, TT05_ROUTE_SECOND_ORDER, TT05_WAVE_SAW, TT05_ROUTE_SECOND_ORDER));
    set_word_at(instance, instance->now, TT05_PERIOD_1, 0);
    set_word_at(instance, instance->now, TT05_PERIOD_2, 0);
}

// No write resets a phase, and two oscillators left out of step could cancel in the next note. So
// each is stopped just as it comes round to where reset puts it, which takes under half a tick.
static void park(ChipInstance *instance) {
    for (Tt05Word word = TT05_PERIOD_1; word <= TT05_PERIOD_2; word++) {
        const Tt05Oscillator *oscillator = &chip_of(instance)->oscillators[word];
        const int phases = (PHASE_COUNT - oscillator->phase) % PHASE_COUNT;
        const int samples = oscillator->left / FASTEST_COUNT + phases * FASTEST_PHASE_SAMPLES;
        set_word_at(instance, instance->now + (uint64_t)samples, word, TT05_PERIOD_STOPPED);
    }
}

const Driver tt05_driver = {
    .least_level = 0.001F,
    .plan = plan,
    .power_up = set_idle_controls,
    .wake = wake,
    .start = start,
    .update = update,
    .stop = stop,
    .park = park,
};
