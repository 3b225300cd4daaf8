#include "lv2/replies.h"

#include <string.h>

// A host queues replies for its window, and drops what does not fit; so they are spread out.
enum { MOST_BYTES_IN_A_BLOCK = 2048 };

// Of a patch:Set event without its value's body.
#define REPLY_HEAD_SIZE                                                                            \
    (sizeof(LV2_Atom_Event) + sizeof(LV2_Atom_Object_Body) + 2 * sizeof(LV2_Atom_Property_Body) +  \
     sizeof(uint64_t))

void replies_owe_all(Replies *owed) {
    owed->preset_name = true;
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        owed->switches[which] = true;
    }
    for (size_t index = 0; index < host_parameter_count(); index++) {
        owed->parameters[index] = true;
    }
}

static bool is_on(const Engine *engine, Switch which) {
    return (bool[SWITCH_COUNT]){!engine_locks_programs(engine), !engine_is_dry(engine),
                                engine_locks_to_bar(engine)}[which];
}

void replies_look(HostValues *values, const Engine *engine) {
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        values->switches[which] = is_on(engine, which);
    }
    for (size_t index = 0; index < host_parameter_count(); index++) {
        values->values[index] =
            host_parameter_value(host_parameter_at(index), engine_home_preset(engine));
    }
}

void replies_owe_changes(Replies *owed, const HostValues *before, const Engine *engine) {
    HostValues now = {0};
    replies_look(&now, engine);
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        owed->switches[which] |= now.switches[which] != before->switches[which];
    }
    for (size_t index = 0; index < host_parameter_count(); index++) {
        owed->parameters[index] |= now.values[index] != before->values[index];
    }
}

void replies_owe(Replies *owed, const Uris *uris, LV2_URID property) {
    size_t index = 0;
    owed->preset_name |= property == uris->preset_name;
    if (uris_find_switch(uris, property) != SWITCH_COUNT) {
        owed->switches[uris_find_switch(uris, property)] = true;
    }
    if (uris_find_parameter(uris, property, &index)) {
        owed->parameters[index] = true;
    }
}

// The forge would write as much of an event as fits, so the room is checked first.
static bool begin_object(LV2_Atom_Forge *forge, LV2_Atom_Forge_Frame *frame, LV2_URID type,
                         uint32_t value_size) {
    return forge->offset + REPLY_HEAD_SIZE + lv2_atom_pad_size(value_size) <= forge->size &&
           lv2_atom_forge_frame_time(forge, 0) != 0 &&
           lv2_atom_forge_object(forge, frame, 0, type) != 0;
}

static bool send_value(LV2_Atom_Forge *forge, const Uris *uris, LV2_URID property, LV2_Atom head,
                       const void *body) {
    LV2_Atom_Forge_Frame frame;
    if (!begin_object(forge, &frame, uris->patch_set, head.size)) {
        return false;
    }
    lv2_atom_forge_key(forge, uris->patch_property);
    lv2_atom_forge_urid(forge, property);
    lv2_atom_forge_key(forge, uris->patch_value);
    lv2_atom_forge_atom(forge, head.size, head.type);
    lv2_atom_forge_write(forge, body, head.size);
    lv2_atom_forge_pop(forge, &frame);
    return true;
}

static bool send_number(LV2_Atom_Forge *forge, const Uris *uris, LV2_URID property,
                        ParameterKind kind, float value) {
    const NumberAtom number = uris_number(uris, kind, value);
    return send_value(forge, uris, property, number.atom, &number.body);
}

static void send_owed(Replies *owed, const Uris *uris, const Engine *engine,
                      LV2_Atom_Forge *forge) {
    LV2_Atom_Forge_Frame frame;
    if (owed->state_change && begin_object(forge, &frame, uris->state_changed, 0)) {
        lv2_atom_forge_pop(forge, &frame);
        owed->state_change = false;
    }
    if (owed->preset_name) {
        const char *name = engine_home_preset(engine)->name;
        const LV2_Atom head = {(uint32_t)strlen(name) + 1, uris->atoms.String};
        owed->preset_name = !send_value(forge, uris, uris->preset_name, head, name);
    }
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        if (owed->switches[which]) {
            owed->switches[which] = !send_number(forge, uris, uris->switches[which],
                                                 PARAMETER_SWITCH, is_on(engine, which));
        }
    }
    for (size_t index = 0; index < HOST_PARAMETER_MAX_COUNT; index++) {
        if (owed->parameters[index]) {
            const HostParameter entry = host_parameter_at(index);
            owed->parameters[index] =
                !send_number(forge, uris, uris->parameters[index], entry.parameter->kind,
                             host_parameter_value(entry, engine_home_preset(engine)));
        }
    }
}

void replies_send(Replies *owed, const Uris *uris, const Engine *engine, LV2_Atom_Sequence *port) {
    const uint32_t room = port->atom.size;
    LV2_Atom_Forge forge = uris->atoms;
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_set_buffer(&forge, (uint8_t *)port,
                              room < MOST_BYTES_IN_A_BLOCK ? room : MOST_BYTES_IN_A_BLOCK);
    if (lv2_atom_forge_sequence_head(&forge, &frame, 0) != 0) {
        send_owed(owed, uris, engine, &forge);
        lv2_atom_forge_pop(&forge, &frame);
    }
}
