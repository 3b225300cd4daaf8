#include "lv2/knobs.h"

#include "formats/layout.h"
#include "lv2/names.h"

#include <stdio.h>
#include <string.h>

size_t knob_count(void) {
    size_t count = COMMON_PARAMETER_COUNT;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        count += chip_parameters(chip)->parameter_count;
    }
    return count;
}

Knob knob_at(size_t index) {
    ChipKind chip = 0;
    while (index >= parameter_count(chip)) {
        index -= chip_parameters(chip)->parameter_count;
        chip++;
    }
    return (Knob){chip, index, parameter_at(chip, index)};
}

KnobUri knob_uri(Knob knob) {
    const bool is_shared = knob_is_shared(knob);
    KnobUri uri;
    snprintf(uri.text, sizeof uri.text, URI_PROPERTY_START "%s%s%s",
             is_shared ? "" : chip_parameters(knob.chip)->name, is_shared ? "" : ".",
             parameter_name(knob.parameter).text);
    return uri;
}

bool knob_suits(Knob knob, const Preset *preset) {
    return (knob_is_shared(knob) || knob.chip == preset->sound.chip) &&
           (preset->drum_count == 0 || strcmp(knob.parameter->group, KIT_GROUP) == 0);
}
