#include "voice/drivers/fmicro/settings.h"

#include "base/numbers.h"
#include "chip/fmicro/registers.h"

#include <string.h>

#define NYQUIST_HZ (FMICRO_RATE_HZ / 2.0F)
// Sidebands up to here fold back to 22 kHz or above.
#define SIDEBAND_LIMIT_HZ 26000.0F
// An operator that modulates itself spreads about as if by this harmonic.
#define FEEDBACK_HARMONIC 5
#define LOWEST_CENTRED_HZ 8.0F
// A plain modulator this far above its carrier puts no sideband near 0 Hz.
#define CLEAR_RATIO 1.25F
#define LIFT_RADIANS_PER_OCTAVE 0.4F

// What is known of the signal in the accumulator or in a cell. Feedback is all zeros.
typedef struct {
    float carrier_hz; // 0 for a sum
    float top_hz;     // the highest that modulation swings it to
    float mean;
    bool is_harmonic; // of the note, and odd about its start, as sines are
} Signal;

typedef struct {
    const VoiceControl *control;
    float note_hz;
    float brightness;
    bool is_centred;
    Signal signal;
    Signal cells[PATCH_MAX_SLOTS];
} Walk;

static float value_of(const Walk *walk, PatchValue value) {
    float product = value.factor;
    for (size_t index = 0; index < PATCH_VALUE_PARAMETERS && value.parameters[index] != 0;
         index++) {
        product *= walk->control->values[value.parameters[index]];
    }
    if (value.brightness != BRIGHTNESS_IGNORED) {
        product *= walk->brightness;
    }
    if (value.brightness == BRIGHTNESS_LIFTS) {
        product = fmaxf(product, LIFT_RADIANS_PER_OCTAVE * walk->control->brightness_octaves);
    }
    return product;
}

static float frequency_of(const Walk *walk, PatchValue value) {
    return fabsf(value_of(walk, value)) * (value.is_hertz ? 1 : walk->note_hz);
}

// The index at which the first sideband that does not fit is 50 dB down. The curve is fitted to the
// Bessel functions: J(n, index) is 0.003.
static float clean_index(float carrier_hz, float modulator_hz) {
    const float order = clamp_float((SIDEBAND_LIMIT_HZ - carrier_hz) / modulator_hz, 1, 100);
    return (order - 1) * (order - 1) / (order + 4.5F);
}

static float follow_phase(Walk *walk, const PatchSlot *slot) {
    const float frequency_hz = fminf(frequency_of(walk, slot->value), FMICRO_RATE_HZ);
    const float ratio = value_of(walk, slot->value);
    walk->signal = walk->cells[slot->cell] = (Signal){
        frequency_hz, frequency_hz, .is_harmonic = !slot->value.is_hertz && ratio == rintf(ratio)};
    walk->is_centred &= frequency_hz >= LOWEST_CENTRED_HZ;
    return frequency_hz;
}

static float follow_modulate(Walk *walk, const PatchSlot *slot) {
    const float carrier_hz = walk->cells[slot->cell].carrier_hz;
    const float modulator_hz =
        walk->signal.top_hz > 0 ? walk->signal.top_hz : FEEDBACK_HARMONIC * carrier_hz + 1;
    const float most = fminf(clean_index(carrier_hz, modulator_hz), PATCH_MAX_INDEX);
    const float index = clamp_float(value_of(walk, slot->value), -most, most);
    const bool is_harmonic = walk->signal.is_harmonic && walk->cells[slot->cell].is_harmonic;
    walk->is_centred &= is_harmonic || (modulator_hz == walk->signal.carrier_hz &&
                                        modulator_hz >= CLEAR_RATIO * carrier_hz);
    walk->signal =
        (Signal){carrier_hz, carrier_hz + fabsf(index) * modulator_hz, .is_harmonic = is_harmonic};
    return index;
}

// A partial that the chip could only play as an alias is faded out.
static float audible_share(Signal signal) {
    return clamp_float((NYQUIST_HZ - signal.carrier_hz) / (NYQUIST_HZ - HEARING_LIMIT_HZ), 0, 1);
}

static float follow_add(Walk *walk, const PatchSlot *slot) {
    const float gain =
        clamp_float(value_of(walk, slot->value), -1, 1) * audible_share(walk->signal);
    Signal *sum = &walk->cells[slot->cell];
    sum->top_hz = gain == 0 ? sum->top_hz : fmaxf(sum->top_hz, walk->signal.top_hz);
    sum->mean += gain * walk->signal.mean;
    return gain;
}

static float follow_pulse(Walk *walk, const PatchSlot *slot) {
    const float share =
        clamp_float(value_of(walk, slot->value), PATCH_MIN_WIDTH, PATCH_MAX_WIDTH) / 100;
    walk->signal.mean = 2 * share - 1;
    walk->is_centred = false;
    return share;
}

static float lowpass_coefficient(const Walk *walk, const PatchSlot *slot) {
    return 1 - expf(-2 * (float)M_PI / FMICRO_RATE_HZ * frequency_of(walk, slot->value));
}

// Far enough under the note to leave it alone, and near enough to find its mean in a few cycles.
static float centring_coefficient(const Walk *walk) {
    return clamp_float(walk->note_hz / 10, 12, 80) * (2 * (float)M_PI / FMICRO_RATE_HZ);
}

static float follow(Walk *walk, const PatchSlot *slot) {
    switch ((PatchOp)slot->op) {
    case PATCH_PHASE:
        return follow_phase(walk, slot);
    case PATCH_MODULATE:
        return follow_modulate(walk, slot);
    case PATCH_ADD:
        return follow_add(walk, slot);
    case PATCH_PULSE:
        return follow_pulse(walk, slot);
    case PATCH_LOWPASS_FEED:
    case PATCH_LOWPASS_LEAK:
        walk->signal.is_harmonic = false;
        return lowpass_coefficient(walk, slot);
    case PATCH_NOISE: // its aliases are just more noise, so it counts as a slow modulator
        walk->signal = (Signal){.top_hz = 1};
        walk->is_centred = false;
        return 0;
    case PATCH_CENTRE_LEAK:
        return centring_coefficient(walk);
    case PATCH_OUTPUT:
        return walk->control->level * audible_share(walk->signal);
    case PATCH_READ:
        walk->signal = walk->cells[slot->cell];
        walk->is_centred = false;
        return 0;
    default:
        return 0;
    }
}

void patch_settings_find(PatchSettings *settings, const Patch *patch, const VoiceControl *control) {
    const float most_octaves = 24;
    Walk walk; // most of `cells` is never used, and clearing it all would cost more than the rest
    walk.control = control;
    walk.note_hz = pitch_to_hz(control->pitch);
    walk.brightness = exp2f(clamp_float(control->brightness_octaves, -most_octaves, most_octaves));
    walk.is_centred = true;
    walk.signal = (Signal){0};
    memset(walk.cells, 0, patch->slot_count * sizeof(Signal));
    for (size_t place = 0; place < patch->slot_count; place++) {
        settings->values[place] = follow(&walk, &patch->slots[place]);
    }
    settings->is_centred = walk.is_centred;
    settings->mean = clamp_float(walk.signal.mean, -0.98F, 0.98F);
}
