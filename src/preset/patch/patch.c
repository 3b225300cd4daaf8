// The patches that a preset can choose by `wave.type`.
#include "preset/patch/patch.h"

#include "preset/patch/draft.h"
#include "preset/tables/fmicro.h"

_Static_assert(sizeof(PatchSlot) == sizeof(float) + PATCH_VALUE_PARAMETERS + 6, "has no padding");
_Static_assert(PARAMETER_MAX_COUNT <= UINT8_MAX, "a parameter's number fits in a byte");

// Middle C clocks the noise at 8.4 kHz.
#define NOISE_RATIO 32

static PatchValue parameter_value(size_t number, BrightnessUse brightness) {
    return (PatchValue){
        .factor = 1, .parameters = {(uint8_t)number}, .brightness = (uint8_t)brightness};
}

static void put_wave(Draft *draft, FmType wave) {
    static const PatchOp ops[] = {[FM_TYPE_SINE] = PATCH_SINE,
                                  [FM_TYPE_PARABOLA] = PATCH_PARABOLA,
                                  [FM_TYPE_TRIANGLE] = PATCH_TRIANGLE,
                                  [FM_TYPE_SQUARE] = PATCH_SQUARE,
                                  [FM_TYPE_PULSE] = PATCH_PULSE};
    if (wave != FM_TYPE_SAW) { // a phase is one already
        draft_put(draft, ops[wave], 0, parameter_value(FM_WIDTH, BRIGHTNESS_IGNORED));
    }
}

static DraftCell put_phase(Draft *draft, PatchValue ratio) {
    const DraftCell phase = draft_new_cell(draft);
    draft_put(draft, PATCH_PHASE, phase, ratio);
    return phase;
}

// Fed only its last sample, an operator would ring at half the sample rate, so it is fed a mean.
static void put_wave_with_feedback(Draft *draft, FmType wave, DraftCell phase) {
    const DraftCell past = draft_new_cell(draft);
    draft_put(draft, PATCH_READ, past, patch_constant(0));
    draft_put(draft, PATCH_ADD, past, patch_constant(-0.5F));
    draft_put(draft, PATCH_MODULATE, phase, parameter_value(FM_FEEDBACK, BRIGHTNESS_IGNORED));
    put_wave(draft, wave);
    draft_put(draft, PATCH_ADD, past, patch_constant(0.5F));
}

static void put_two_operators(Draft *draft, const Sound *sound) {
    const DraftCell carrier = put_phase(draft, patch_constant(1));
    const DraftCell modulator = put_phase(draft, parameter_value(FM_RATIO, BRIGHTNESS_IGNORED));
    const FmType modulator_wave = (FmType)(FM_TYPE_SINE + sound_choice(sound, FM_MODULATOR));
    if (sound->values[FM_FEEDBACK] > 0 || sound_modulates(sound, FM_FEEDBACK)) {
        put_wave_with_feedback(draft, modulator_wave, modulator);
    } else {
        put_wave(draft, modulator_wave);
    }
    draft_put(draft, PATCH_MODULATE, carrier, parameter_value(FM_INDEX, BRIGHTNESS_LIFTS));
    put_wave(draft, (FmType)(FM_TYPE_SINE + sound_choice(sound, FM_CARRIER)));
}

// A filter has little to take from a round wave, so brightness makes it lean towards a saw.
static void put_single_wave(Draft *draft, FmType wave) {
    const DraftCell phase = put_phase(draft, patch_constant(1));
    if (wave <= FM_TYPE_TRIANGLE) {
        put_wave(draft, FM_TYPE_SINE);
        draft_put(draft, PATCH_MODULATE, phase, (PatchValue){.brightness = BRIGHTNESS_LIFTS});
    }
    put_wave(draft, wave);
}

void patch_of_sound(Patch *patch, const Sound *sound) {
    if (sound->patch != NULL) {
        *patch = *(const Patch *)sound->patch;
        return;
    }
    const FmType type = (FmType)sound_choice(sound, FM_TYPE);
    Draft draft = {0};
    if (type == FM_TYPE_TWO_OPERATORS) {
        put_two_operators(&draft, sound);
    } else if (type == FM_TYPE_NOISE) {
        draft_noise(&draft, (PatchValue){.factor = NOISE_RATIO, .brightness = BRIGHTNESS_SCALES});
    } else {
        put_single_wave(&draft, type);
    }
    if (type >= FM_TYPE_TRIANGLE) {
        draft_lowpass(&draft, parameter_value(FM_CUTOFF, BRIGHTNESS_SCALES));
    }
    draft_finish(&draft, patch);
}
