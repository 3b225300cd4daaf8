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
    owed->program_changes = true;
    for (size_t index = 0; index < knob_count(); index++) {
        owed->knobs[index] = true;
    }
}

void replies_owe(Replies *owed, const Vocabulary *words, LV2_URID property) {
    size_t index = 0;
    owed->preset_name |= property == words->preset_name;
    owed->program_changes |= property == words->program_changes;
    if (vocabulary_find_knob(words, property, &index)) {
        owed->knobs[index] = true;
    }
}

// The forge would write as much of an event as fits, so the room is checked first.
static bool begin_object(LV2_Atom_Forge *forge, LV2_Atom_Forge_Frame *frame, LV2_URID type,
                         uint32_t value_size) {
    return forge->offset + REPLY_HEAD_SIZE + lv2_atom_pad_size(value_size) <= forge->size &&
           lv2_atom_forge_frame_time(forge, 0) != 0 &&
           lv2_atom_forge_object(forge, frame, 0, type) != 0;
}

static bool send_value(LV2_Atom_Forge *forge, const Vocabulary *words, LV2_URID property,
                       LV2_Atom head, const void *body) {
    LV2_Atom_Forge_Frame frame;
    if (!begin_object(forge, &frame, words->patch_set, head.size)) {
        return false;
    }
    lv2_atom_forge_key(forge, words->patch_property);
    lv2_atom_forge_urid(forge, property);
    lv2_atom_forge_key(forge, words->patch_value);
    lv2_atom_forge_atom(forge, head.size, head.type);
    lv2_atom_forge_write(forge, body, head.size);
    lv2_atom_forge_pop(forge, &frame);
    return true;
}

static bool send_number(LV2_Atom_Forge *forge, const Vocabulary *words, LV2_URID property,
                        ParameterKind kind, float value) {
    const NumberAtom number = vocabulary_number(words, kind, value);
    return send_value(forge, words, property, number.atom, &number.body);
}

static void send_owed(Replies *owed, const Vocabulary *words, const Player *player,
                      LV2_Atom_Forge *forge) {
    LV2_Atom_Forge_Frame frame;
    if (owed->state_change && begin_object(forge, &frame, words->state_changed, 0)) {
        lv2_atom_forge_pop(forge, &frame);
        owed->state_change = false;
    }
    if (owed->preset_name) {
        const char *name = player->current->original->name;
        const LV2_Atom head = {(uint32_t)strlen(name) + 1, words->atoms.String};
        owed->preset_name = !send_value(forge, words, words->preset_name, head, name);
    }
    if (owed->program_changes) {
        owed->program_changes = !send_number(forge, words, words->program_changes, PARAMETER_SWITCH,
                                             player->current->follows_programs);
    }
    for (size_t index = 0; index < KNOB_MAX_COUNT; index++) {
        if (owed->knobs[index]) {
            const Knob knob = knob_at(index);
            owed->knobs[index] = !send_number(forge, words, words->knobs[index],
                                              knob.parameter->kind, player_knob(player, knob));
        }
    }
}

void replies_send(Replies *owed, const Vocabulary *words, const Player *player,
                  LV2_Atom_Sequence *port) {
    const uint32_t room = port->atom.size;
    LV2_Atom_Forge forge = words->atoms;
    LV2_Atom_Forge_Frame frame;
    lv2_atom_forge_set_buffer(&forge, (uint8_t *)port,
                              room < MOST_BYTES_IN_A_BLOCK ? room : MOST_BYTES_IN_A_BLOCK);
    if (lv2_atom_forge_sequence_head(&forge, &frame, 0) != 0) {
        send_owed(owed, words, player, &forge);
        lv2_atom_forge_pop(&forge, &frame);
    }
}
