#include "lv2/interface.h"

#include "formats/layout.h"

#include <stdio.h>
#include <string.h>

const HostSwitch host_switches[SWITCH_COUNT] = {
    {URI_PROGRAM_CHANGES, "Follow program changes",
     "Lets MIDI programs pick General MIDI sounds in place of the loaded preset.",
     EVENT_LOCK_PROGRAMS, true},
    {URI_EFFECTS, "Effects", "Turns chorus, delay and reverb on. Loading a preset does too.",
     EVENT_DRY, true},
    {URI_BAR_LOCK, "Lock to the bar",
     "Keeps arpeggios, and synced LFOs and sequences, in step with the host's bars.",
     EVENT_LOCK_TO_BAR, false},
};

float host_parameter_minimum(const Parameter *parameter) {
    const bool starts_at_zero = parameter->kind == PARAMETER_LOGARITHMIC && parameter->minimum == 0;
    return starts_at_zero ? HOST_SHORTEST_MS : parameter->minimum;
}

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
