#include "lv2/interface.h"

#include "engine/engine.h"
#include "formats/layout.h"

#include <stdio.h>
#include <string.h>

const ControlPort control_ports[CONTROL_PORT_COUNT] = {
    [CONTROL_PORT_VOLUME] = {"volume", "Volume", ENGINE_MIN_VOLUME_DB, ENGINE_MAX_VOLUME_DB, 0},
    [CONTROL_PORT_MPE] = {"mpe", "MPE", 0, 1, 0},
    {"brightness", "Brightness", -8, 8, TONE_BRIGHTNESS},
    {"sweep", "Brightness sweep", -8, 8, TIMBRE_ENVELOPE_DEPTH},
    {"attack", "Attack", -10, 10, LEVEL_ENVELOPE + ENVELOPE_ATTACK},
    {"decay", "Decay", -10, 10, LEVEL_ENVELOPE + ENVELOPE_DECAY},
    {"sustain", "Sustain", -100, 100, LEVEL_ENVELOPE + ENVELOPE_SUSTAIN},
    {"release", "Release", -10, 10, LEVEL_ENVELOPE + ENVELOPE_RELEASE},
    {"vibrato", "Vibrato", -200, 200, PITCH_VIBRATO},
    {"vibrato_rate", "Vibrato rate", -4, 4, LFO_1 + LFO_RATE},
};

size_t host_parameter_count(void) {
    size_t count = COMMON_PARAMETER_COUNT;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        count += chip_parameters(chip)->parameter_count;
    }
    return count;
}

HostParameter host_parameter_at(size_t index) {
    ChipKind chip = 0;
    while (index >= parameter_count(chip)) {
        index -= chip_parameters(chip)->parameter_count;
        chip++;
    }
    return (HostParameter){chip, index, parameter_at(chip, index)};
}

ParameterUri host_parameter_uri(HostParameter entry) {
    const bool is_shared = host_parameter_is_shared(entry);
    ParameterUri uri;
    snprintf(uri.text, sizeof uri.text, URI_PROPERTY_START "%s%s%s",
             is_shared ? "" : chip_parameters(entry.chip)->name, is_shared ? "" : ".",
             parameter_name(entry.parameter).text);
    return uri;
}

bool host_parameter_suits(HostParameter entry, const Preset *preset) {
    return (host_parameter_is_shared(entry) || entry.chip == preset->sound.chip) &&
           (preset->drum_count == 0 || strcmp(entry.parameter->group, KIT_GROUP) == 0);
}

float host_parameter_value(HostParameter entry, const Preset *preset) {
    return host_parameter_suits(entry, preset) ? preset->sound.values[entry.number]
                                               : entry.parameter->initial;
}
