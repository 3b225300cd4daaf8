#include "lv2/vocabulary.h"

#include "lv2/names.h"

#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <math.h>
#include <string.h>

void vocabulary_init(Vocabulary *words, LV2_URID_Map *map) {
    *words = (Vocabulary){
        .midi_event = map->map(map->handle, LV2_MIDI__MidiEvent),
        .time_position = map->map(map->handle, LV2_TIME__Position),
        .beats_per_minute = map->map(map->handle, LV2_TIME__beatsPerMinute),
        .patch_get = map->map(map->handle, LV2_PATCH__Get),
        .patch_set = map->map(map->handle, LV2_PATCH__Set),
        .patch_property = map->map(map->handle, LV2_PATCH__property),
        .patch_value = map->map(map->handle, LV2_PATCH__value),
        .state_changed = map->map(map->handle, LV2_STATE__StateChanged),
        .preset_json = map->map(map->handle, URI_PRESET_JSON),
        .preset_file = map->map(map->handle, URI_PRESET_FILE),
        .preset_name = map->map(map->handle, URI_PRESET_NAME),
        .program_changes = map->map(map->handle, URI_PROGRAM_CHANGES),
    };
    lv2_atom_forge_init(&words->atoms, map);
    for (size_t index = 0; index < knob_count(); index++) {
        words->knobs[index] = map->map(map->handle, knob_uri(knob_at(index)).text);
    }
}

bool vocabulary_find_knob(const Vocabulary *words, LV2_URID property, size_t *index) {
    const size_t count = knob_count();
    for (*index = 0; *index < count; ++*index) {
        if (words->knobs[*index] == property) {
            return true;
        }
    }
    return false;
}

bool vocabulary_read_number(const Vocabulary *words, LV2_URID type, const void *body, size_t size,
                            double *number) {
    const LV2_Atom_Forge *atoms = &words->atoms;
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

NumberAtom vocabulary_number(const Vocabulary *words, ParameterKind kind, float value) {
    if (kind == PARAMETER_LINEAR || kind == PARAMETER_LOGARITHMIC) {
        return (NumberAtom){{sizeof(float), words->atoms.Float}, {.real = value}};
    }
    const LV2_URID type = kind == PARAMETER_SWITCH ? words->atoms.Bool : words->atoms.Int;
    return (NumberAtom){{sizeof(int32_t), type}, {.whole = (int32_t)value}};
}
