#include "preset/tables/fmicro.h"

#include "base/numbers.h"
#include "preset/idle.h"
#include "preset/patch/assembler.h"

#include <string.h>

static const char *const types[] = {"fm",  "sine",   "parabola", "triangle",
                                    "saw", "square", "pulse",    "noise"};

// clang-format off
#define OPERATOR_WAVE(key, help) \
    CHOICE_OF("fm", key, types + FM_TYPE_SINE, FM_TYPE_SQUARE - FM_TYPE_SINE + 1, 0, help)
#define RATIO(group, key, help) LOGARITHMIC(group, key, 0.125F, 32, 1, "x", help)
#define INDEX(group, key, initial, help) \
    LINEAR(group, key, 0, PATCH_MAX_INDEX, initial, "rad", help)

static const Parameter parameters[FM_PARAMETER_END - COMMON_PARAMETER_COUNT] = {
    CHIP_ROW(FM_TYPE) = CHOICE("wave", "type", types, FM_TYPE_TWO_OPERATORS,
        "Two-operator FM, or a single wave. A sound's own patch plays in place of it."),
    CHIP_ROW(FM_WIDTH) = LINEAR("wave", "width_percent", PATCH_MIN_WIDTH, PATCH_MAX_WIDTH, 25, "%",
        "Share of the cycle that the pulse is high."),
    CHIP_ROW(FM_CUTOFF) = LOGARITHMIC("wave", "cutoff_ratio", 0.5F, PATCH_MAX_RATIO, 32, "x",
        "Corner of a gentle low-pass on triangle, saw, square, pulse and noise, against the note's "
        "frequency. Brightness moves it."),

    CHIP_ROW(FM_RATIO) = RATIO("fm", "ratio",
        "The modulator's frequency against the note's. Whole numbers are harmonic, others clang."),
    CHIP_ROW(FM_INDEX) = INDEX("fm", "index", 0,
        "Depth of the modulation. Each octave of brightness doubles it, so the timbre envelope is "
        "its envelope."),
    CHIP_ROW(FM_FEEDBACK) = LINEAR("fm", "feedback", 0, 2, 0, "rad",
        "How far the modulator modulates itself. At 1 a sine is nearly a saw."),
    CHIP_ROW(FM_CARRIER) = OPERATOR_WAVE("carrier", "The wave that is heard."),
    CHIP_ROW(FM_MODULATOR) = OPERATOR_WAVE("modulator", "The wave that bends its phase."),

    CHIP_ROW(FM_KNOB_RATIO_A) = RATIO("knobs", "ratio_a", "A ratio for the sound's own patch."),
    CHIP_ROW(FM_KNOB_RATIO_B) = RATIO("knobs", "ratio_b", "Another ratio for it."),
    CHIP_ROW(FM_KNOB_INDEX_A) = INDEX("knobs", "index_a", 1, "An index for the sound's own patch."),
    CHIP_ROW(FM_KNOB_INDEX_B) = INDEX("knobs", "index_b", 1, "Another index for it."),
    CHIP_ROW(FM_KNOB_LEVEL_A) = LINEAR("knobs", "level_a", 0, 1, 0.5F, "",
        "A gain for the sound's own patch."),
    CHIP_ROW(FM_KNOB_LEVEL_B) = LINEAR("knobs", "level_b", 0, 1, 0.5F, "", "Another gain for it."),
};
// clang-format on

static bool patch_reads(const Sound *sound, size_t parameter) {
    Patch patch;
    patch_of_sound(&patch, sound);
    for (const PatchSlot *slot = patch.slots; slot < patch.slots + patch.slot_count; slot++) {
        if (memchr(slot->value.parameters, (int)parameter, PATCH_VALUE_PARAMETERS) != NULL) {
            return true;
        }
    }
    return false;
}

static const char *idle_reason(const Sound *sound, size_t parameter) {
    const FmType type = (FmType)sound_choice(sound, FM_TYPE);
    if (sound->patch != NULL) {
        return patch_reads(sound, parameter) ? NULL : "while the sound's patch does not use it";
    }
    if (parameter >= FM_KNOB_RATIO_A) {
        return "until the sound has a patch that uses it";
    }
    const bool is_used = parameter == FM_TYPE || (parameter == FM_WIDTH && type == FM_TYPE_PULSE) ||
                         (parameter == FM_CUTOFF && type >= FM_TYPE_TRIANGLE) ||
                         (parameter >= FM_RATIO && type == FM_TYPE_TWO_OPERATORS);
    if (!is_used) {
        return "with this type of wave";
    }
    const bool shapes_modulator = parameter == FM_RATIO || parameter == FM_MODULATOR;
    return shapes_modulator && !sound_raises(sound, FM_INDEX) && !sound_can_brighten(sound)
               ? "while Depth is 0, until something raises the brightness"
               : NULL;
}

const ChipParameters fmicro_parameters = {
    .name = "fmicro",
    .title = "FMicrosynth",
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .compile_patch = patch_assemble,
    .idle_reason = idle_reason,
};
