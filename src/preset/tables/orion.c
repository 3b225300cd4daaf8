#include "preset/tables/orion.h"

#include "base/numbers.h"
#include "preset/idle.h"

static const char *const sources[] = {"saw", "pulse", "prenoise", "drum", "hihat"};
static const char *const detunes[] = {"narrow", "demo", "wide"};

// clang-format off
static const Parameter parameters[ORION_PARAMETER_END - COMMON_PARAMETER_COUNT] = {
    CHIP_ROW(ORION_SOURCE) = CHOICE("wave", "type", sources, ORION_SOURCE_SAW,
        "The voice. The pulse's width sweeps by itself. The drum and the hihat are as in the "
        "demo on middle C, and slower below it."),
    CHIP_ROW(ORION_DETUNE) = CHOICE("wave", "detune", detunes, ORION_DETUNE_NARROW,
        "The saw and the pulse are always two copies: about 3, 5 or 8 cents apart. Wider "
        "also means coarser tuning."),

    CHIP_ROW(ORION_SECOND_WAVE) = CHOICE_OF("second", "type", sources, ORION_SOURCE_PULSE + 1,
        ORION_SOURCE_SAW,
        "The wave of a second channel, which goes with the saw or the pulse."),
    CHIP_ROW(ORION_SECOND_OCTAVES) = INTEGER("second", "octaves", 0, 3, 1, "oct",
        "How far it lies above the note."),
    CHIP_ROW(ORION_SECOND_LEVEL) = LINEAR("second", "level_percent", 0, 100, 0, "%",
        "Its level against the first channel's. Each octave of brightness adds 20."),

    CHIP_ROW(ORION_PRENOISE_CYCLE) = LINEAR("prenoise", "cycle_hz", 0, 16, 0.96F, "Hz",
        "How often the prenoise runs through its 32 timbres. At 0 it stays on one."),
    CHIP_ROW(ORION_PRENOISE_POSITION) = LINEAR("prenoise", "position_percent", 0, 100, 0, "%",
        "Where among those timbres it starts."),
};
// clang-format on

static const char *idle_reason(const Sound *sound, size_t parameter) {
    const OrionSource source = (OrionSource)sound_choice(sound, ORION_SOURCE);
    const bool is_used = parameter >= ORION_PRENOISE_CYCLE
                             ? source == ORION_SOURCE_PRENOISE
                             : parameter == ORION_SOURCE || source <= ORION_SOURCE_PULSE;
    if (!is_used) {
        return "with this type of wave";
    }
    const bool shapes_second = parameter == ORION_SECOND_WAVE || parameter == ORION_SECOND_OCTAVES;
    return shapes_second && !sound_raises(sound, ORION_SECOND_LEVEL) && !sound_can_brighten(sound)
               ? "while Level is 0, until something raises the brightness"
               : NULL;
}

const ChipParameters orion_parameters = {
    .name = "orion",
    .title = "Orion Iron Ion",
    .parameters = parameters,
    .parameter_count = COUNT_OF(parameters),
    .idle_reason = idle_reason,
};
