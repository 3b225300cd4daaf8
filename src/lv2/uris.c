#include "lv2/uris.h"

#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <math.h>
#include <string.h>

void uris_init(Uris *uris, LV2_URID_Map *map) {
    *uris = (Uris){
        .midi_event = map->map(map->handle, LV2_MIDI__MidiEvent),
        .time_position = map->map(map->handle, LV2_TIME__Position),
        .beats_per_minute = map->map(map->handle, LV2_TIME__beatsPerMinute),
        .bar = map->map(map->handle, LV2_TIME__bar),
        .bar_beat = map->map(map->handle, LV2_TIME__barBeat),
        .beats_per_bar = map->map(map->handle, LV2_TIME__beatsPerBar),
        .beat_unit = map->map(map->handle, LV2_TIME__beatUnit),
        .speed = map->map(map->handle, LV2_TIME__speed),
        .patch_get = map->map(map->handle, LV2_PATCH__Get),
        .patch_set = map->map(map->handle, LV2_PATCH__Set),
        .patch_property = map->map(map->handle, LV2_PATCH__property),
        .patch_value = map->map(map->handle, LV2_PATCH__value),
        .state_changed = map->map(map->handle, LV2_STATE__StateChanged),
        .preset_json = map->map(map->handle, URI_PRESET_JSON),
        .preset_file = map->map(map->handle, URI_PRESET_FILE),
        .preset_name = map->map(map->handle, URI_PRESET_NAME),
        .project = map->map(map->handle, URI_PROJECT),
    };
    lv2_atom_forge_init(&uris->atoms, map);
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        uris->switches[which] = map->map(map->handle, host_switches[which].uri);
    }
    for (size_t index = 0; index < host_parameter_count(); index++) {
        uris->parameters[index] =
            map->map(map->handle, host_parameter_uri(host_parameter_at(index)).text);
    }
}

Switch uris_find_switch(const Uris *uris, LV2_URID property) {
    Switch which = 0;
    while (which < SWITCH_COUNT && uris->switches[which] != property) {
        which++;
    }
    return which;
}

bool uris_find_parameter(const Uris *uris, LV2_URID property, size_t *index) {
    const size_t count = host_parameter_count();
    for (*index = 0; *index < count; ++*index) {
        if (uris->parameters[*index] == property) {
            return true;
        }
    }
    return false;
}

bool uris_read_number(const Uris *uris, LV2_URID type, const void *body, size_t size,
                      double *number) {
    const LV2_Atom_Forge *atoms = &uris->atoms;
    union {
        float real;
        double long_real;
        int32_t whole;
        int64_t long_whole;
    } value;
    const bool is_long = type == atoms->Double || type == atoms->Long;
    if (body == NULL || size != (is_long ? sizeof(int64_t) : sizeof(int32_t))) {
        return false;
    }
    memcpy(&value, body, size);
    if (is_long) {
        *number = type == atoms->Double ? value.long_real : (double)value.long_whole;
    } else if (type == atoms->Int || type == atoms->Bool) {
        *number = value.whole;
    } else {
        *number = type == atoms->Float ? value.real : NAN;
    }
    return isfinite(*number);
}

NumberAtom uris_number(const Uris *uris, ParameterKind kind, float value) {
    if (kind == PARAMETER_LINEAR || kind == PARAMETER_LOGARITHMIC) {
        return (NumberAtom){{sizeof(float), uris->atoms.Float}, {.real = value}};
    }
    const LV2_URID type = kind == PARAMETER_SWITCH ? uris->atoms.Bool : uris->atoms.Int;
    return (NumberAtom){{sizeof(int32_t), type}, {.whole = (int32_t)value}};
}
