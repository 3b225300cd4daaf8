#include "instrument/knobs.h"

#include "base/numbers.h"
#include "base/text.h"

#include <string.h>

// A little over one step of a controller.
static const float near_enough = 1.5F / MIDI_FULL;

int learned_controller(const LearnedControllers *learned, const char *parameter_name) {
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        const char *name = learned->names[controller].text;
        if (name[0] != '\0' && text_same_name(name, parameter_name)) {
            return controller;
        }
    }
    return KNOB_NONE;
}

void learned_forget(LearnedControllers *learned, const char *parameter_name) {
    for (int controller; (controller = learned_controller(learned, parameter_name)) != KNOB_NONE;) {
        learned->names[controller].text[0] = '\0';
    }
}

static KnobTarget target_of(const char *name) {
    KnobTarget target;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        size_t number = 0;
        target.numbers[chip] =
            name[0] != '\0' && parameter_find(chip, name, &number) ? (int)number : KNOB_NONE;
    }
    return target;
}

const KnobMap *knob_map_create(const LearnedControllers *learned, const char *learning) {
    KnobMap *map = shared_create(sizeof *map, NULL);
    if (map == NULL) {
        return NULL;
    }
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        map->targets[controller] = target_of(learned->names[controller].text);
    }
    map->is_learning = learning[0] != '\0';
    map->learning = target_of(learning);
    return map;
}

static bool are_same(const KnobTarget *a, const KnobTarget *b) {
    return memcmp(a, b, sizeof *a) == 0;
}

static void apply_share(Knobs *knobs, Engine *engine, int controller, float share) {
    const KnobTarget *target = &knobs->map.targets[controller];
    if (share == knobs->knobs[controller].share) {
        return;
    }
    knobs->knobs[controller].share = share;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        if (target->numbers[chip] != KNOB_NONE) {
            engine_set_shift(engine, chip, (size_t)target->numbers[chip], share);
        }
    }
}

static void assign(Knobs *knobs, Engine *engine, int controller, KnobTarget target) {
    apply_share(knobs, engine, controller, 0);
    knobs->knobs[controller] = (Knob){0};
    knobs->map.targets[controller] = target;
}

void knobs_set_map(Knobs *knobs, Engine *engine, const KnobMap *map) {
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        if (!are_same(&knobs->map.targets[controller], &map->targets[controller])) {
            assign(knobs, engine, controller, map->targets[controller]);
        }
    }
    knobs->map = *map;
}

static void learn(Knobs *knobs, Engine *engine, int controller) {
    for (int other = 0; other < KNOB_COUNT; other++) {
        if (are_same(&knobs->map.targets[other], &knobs->map.learning)) {
            assign(knobs, engine, other, target_of(""));
        }
    }
    assign(knobs, engine, controller, knobs->map.learning);
    knobs->map.is_learning = false;
}

// Where the stored value lies in its range: the lead preset's, or the default if that preset's chip
// has no such parameter. False if no chip has.
static bool find_stored_position(const Engine *engine, const KnobTarget *target, float *position) {
    const Preset *lead = engine_lead_preset(engine);
    if (lead != NULL && target->numbers[lead->sound.chip] != KNOB_NONE) {
        const size_t number = (size_t)target->numbers[lead->sound.chip];
        *position = parameter_to_position(parameter_at(lead->sound.chip, number),
                                          lead->sound.values[number]);
        return true;
    }
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        if (target->numbers[chip] != KNOB_NONE) {
            const Parameter *parameter = parameter_at(chip, (size_t)target->numbers[chip]);
            *position = parameter_to_position(parameter, parameter->initial);
            return true;
        }
    }
    return false;
}

// The share of the way to an end that position_shift needs to get from one position to another.
static float share_between(float from, float to) {
    if (to == from) {
        return 0;
    }
    return clamp_float((to - from) / (to > from ? 1 - from : from), -1, 1);
}

// Returns the knob's new share. No sound ever jumps: at first the knob does nothing until it
// reaches the stored value. From then on the value goes the same share of the way to an end as the
// knob does, so after a change of preset the two may stand apart, but they meet again at the ends.
static float turn(Knob *knob, float position, float stored) {
    const Knob before = *knob;
    const bool meets = fabsf(position - stored) <= near_enough;
    const bool crosses = before.has_moved && (before.position - stored) * (position - stored) <= 0;
    knob->has_moved = true;
    knob->has_taken_over |= meets || crosses;
    knob->position = position;
    if (!before.has_taken_over) {
        return knob->has_taken_over ? share_between(stored, position) : 0;
    }
    const float played = position_shift(stored, before.share);
    return share_between(stored, position_shift(played, share_between(before.position, position)));
}

// Bank select, data entry and the holding pedals mean nothing out of their order.
static bool can_be_learned(int controller) {
    return controller < KNOB_COUNT && controller != MIDI_CC_BANK &&
           controller != MIDI_CC_BANK_FINE && controller != MIDI_CC_DATA &&
           controller != MIDI_CC_DATA_FINE && controller != MIDI_CC_SUSTAIN &&
           controller != MIDI_CC_SOSTENUTO && controller != MIDI_CC_SOFT &&
           controller != MIDI_CC_GLIDE_FROM &&
           (controller < MIDI_CC_DATA_INCREMENT || controller > MIDI_CC_RPN);
}

KnobResult knobs_receive(Knobs *knobs, Engine *engine, const MidiMessage *message) {
    const int controller = message->bytes[1];
    if (midi_type(message) != MIDI_CONTROL_CHANGE || !can_be_learned(controller)) {
        return KNOB_IGNORED;
    }
    KnobResult result = KNOB_IGNORED;
    if (knobs->map.is_learning) {
        learn(knobs, engine, controller);
        result = KNOB_LEARNED;
    }
    float stored = 0;
    if (!find_stored_position(engine, &knobs->map.targets[controller], &stored)) {
        return result;
    }
    const float position = (float)message->bytes[2] / MIDI_FULL;
    apply_share(knobs, engine, controller, turn(&knobs->knobs[controller], position, stored));
    return result == KNOB_LEARNED ? KNOB_LEARNED : KNOB_TURNED;
}
