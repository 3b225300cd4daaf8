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
        learned->names[controller] = (ParameterName){""};
        learned->options[controller] = (KnobOptions){0};
    }
}

static bool are_same_options(const KnobOptions *a, const KnobOptions *b) {
    return a->kind == b->kind && a->is_reversed == b->is_reversed && a->has_range == b->has_range &&
           a->minimum == b->minimum && a->maximum == b->maximum;
}

bool learned_are_same(const LearnedControllers *a, const LearnedControllers *b) {
    bool are_same = true;
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        are_same &= strcmp(a->names[controller].text, b->names[controller].text) == 0 &&
                    are_same_options(&a->options[controller], &b->options[controller]);
    }
    return are_same;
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

const KnobMap *knob_map_create(const LearnedControllers *learned, const char *learning,
                               uint64_t lesson) {
    KnobMap *map = shared_create(sizeof *map, NULL);
    if (map == NULL) {
        return NULL;
    }
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        map->targets[controller] = target_of(learned->names[controller].text);
    }
    memcpy(map->options, learned->options, sizeof map->options);
    map->lesson = learning[0] != '\0' ? lesson : 0;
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
    knobs->map.options[controller] = (KnobOptions){0};
}

static bool is_assigned(const Knobs *knobs, int controller) {
    const KnobTarget none = target_of("");
    return !are_same(&knobs->map.targets[controller], &none);
}

void knobs_set_map(Knobs *knobs, Engine *engine, const KnobMap *map) {
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        if (!are_same(&knobs->map.targets[controller], &map->targets[controller])) {
            assign(knobs, engine, controller, map->targets[controller]);
            knobs->is_watching &= controller != knobs->discovery.controller;
        } else if (!are_same_options(&knobs->map.options[controller], &map->options[controller])) {
            knobs->knobs[controller] = (Knob){.share = knobs->knobs[controller].share};
        }
    }
    knobs->map = *map;
}

static void learn(Knobs *knobs, Engine *engine, int controller) {
    const KnobTarget target = knobs->map.learning;
    for (int other = 0; other < KNOB_COUNT; other++) {
        if (are_same(&knobs->map.targets[other], &target)) {
            assign(knobs, engine, other, target_of(""));
        }
    }
    assign(knobs, engine, controller, target);
    knobs->discovery = (KnobDiscovery){knobs->map.lesson, controller, KNOB_ABSOLUTE};
    knobs->evidence = (KnobEvidence){0};
    knobs->is_watching = knobs->may_pair = true;
    knobs->map.lesson = 0;
}

// The two bytes of a 14-bit knob come one after the other, but the low one can come alone for a
// while. Two separate knobs with those numbers would hardly be moved like that.
static bool completes_pair(const Knobs *knobs, int controller) {
    const int learned = knobs->discovery.controller;
    if (!knobs->may_pair || knobs->evidence.score > 1) {
        return false;
    }
    if (learned < KNOB_LOW_BYTE_DISTANCE) {
        return controller == learned + KNOB_LOW_BYTE_DISTANCE && knobs->evidence.count == 1;
    }
    return learned < 2 * KNOB_LOW_BYTE_DISTANCE && controller == learned - KNOB_LOW_BYTE_DISTANCE;
}

static void join_pair(Knobs *knobs, Engine *engine, int controller) {
    const int learned = knobs->discovery.controller;
    const int high = controller % KNOB_LOW_BYTE_DISTANCE;
    const KnobTarget target = knobs->map.targets[learned];
    assign(knobs, engine, high + KNOB_LOW_BYTE_DISTANCE, target_of(""));
    assign(knobs, engine, high, target);
    knobs->knobs[high].bytes[learned != high] = knobs->evidence.last_value;
    knobs->knobs[high].has_high_byte = learned == high;
    knobs->map.options[high].kind = knobs->discovery.kind = KNOB_14_BIT;
    knobs->discovery.controller = high;
    knobs->is_watching = false;
}

static void watch(Knobs *knobs, Engine *engine, int controller, int value) {
    if (completes_pair(knobs, controller)) {
        join_pair(knobs, engine, controller);
    } else if (controller != knobs->discovery.controller) {
        knobs->may_pair = false;
    } else {
        const KnobKind kind = knob_guess_kind(&knobs->evidence, value);
        // What it did while it was taken for another kind was wrong.
        if (kind != knobs->discovery.kind) {
            apply_share(knobs, engine, controller, 0);
        }
        knobs->map.options[controller].kind = knobs->discovery.kind = kind;
    }
}

// The stored value and the two ends of a knob's travel, as positions in the parameter's range.
typedef struct {
    float stored;
    float start;
    float end;
} Travel;

static Travel travel_of(const Parameter *parameter, float stored, const KnobOptions *options) {
    const float low = options->has_range ? parameter_to_position(parameter, options->minimum) : 0;
    const float high = options->has_range ? parameter_to_position(parameter, options->maximum) : 1;
    return (Travel){parameter_to_position(parameter, stored), options->is_reversed ? high : low,
                    options->is_reversed ? low : high};
}

// The stored value is the lead preset's, or the default if that preset's chip has no such
// parameter.
static Travel find_travel(const Engine *engine, const KnobTarget *target,
                          const KnobOptions *options) {
    const Preset *lead = engine_lead_preset(engine);
    if (lead != NULL && target->numbers[lead->sound.chip] != KNOB_NONE) {
        const size_t number = (size_t)target->numbers[lead->sound.chip];
        return travel_of(parameter_at(lead->sound.chip, number), lead->sound.values[number],
                         options);
    }
    ChipKind chip = 0;
    while (target->numbers[chip] == KNOB_NONE) {
        chip++;
    }
    const Parameter *parameter = parameter_at(chip, (size_t)target->numbers[chip]);
    return travel_of(parameter, parameter->initial, options);
}

// The share of the way to an end that position_shift needs to get from one position to another.
static float share_between(float from, float to) {
    if (to == from) {
        return 0;
    }
    return clamp_float((to - from) / (to > from ? 1 - from : from), -1, 1);
}

// Where the knob would have to stand for what is being played.
static float place_of_share(const Travel *travel, float share) {
    const float width = travel->end - travel->start;
    const float played = position_shift(travel->stored, share);
    return width == 0 ? 0 : clamp_float((played - travel->start) / width, 0, 1);
}

static float share_of_place(const Travel *travel, float place) {
    return share_between(travel->stored,
                         travel->start + clamp_float(place, 0, 1) * (travel->end - travel->start));
}

// Returns the knob's new share. No sound ever jumps: at first the knob does nothing until it
// reaches the played value. From then on the value goes the same share of the way to an end as the
// knob does, so after a change of preset the two may stand apart, but they meet again at the ends.
static float turn(Knob *knob, float position, const Travel *travel) {
    const Knob before = *knob;
    const float played = place_of_share(travel, before.share);
    const bool meets = fabsf(position - played) <= near_enough;
    const bool crosses = before.has_moved && (before.position - played) * (position - played) <= 0;
    knob->has_moved = true;
    knob->has_taken_over |= meets || crosses;
    knob->position = position;
    if (!before.has_taken_over) {
        return knob->has_taken_over ? share_of_place(travel, position) : before.share;
    }
    return share_of_place(travel, position_shift(played, share_between(before.position, position)));
}

// Each byte of a 14-bit knob stays until it is sent again, so their order does not matter.
static float move(Knob *knob, KnobKind kind, bool is_low_byte, int value, const Travel *travel) {
    if (knob_is_encoder(kind)) {
        const float step = (float)knob_clicks(kind, value) / MIDI_FULL;
        return step == 0 ? knob->share
                         : share_of_place(travel, place_of_share(travel, knob->share) + step);
    }
    if (kind == KNOB_ABSOLUTE) {
        return turn(knob, (float)value / MIDI_FULL, travel);
    }
    knob->bytes[is_low_byte] = value;
    knob->has_high_byte |= !is_low_byte;
    const float position = (float)(128 * knob->bytes[0] + knob->bytes[1]) / MIDI_FULL_14_BIT;
    return knob->has_high_byte ? turn(knob, position, travel) : knob->share;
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

int knobs_receive(Knobs *knobs, Engine *engine, const MidiMessage *message) {
    const int sender = message->bytes[1];
    const int value = message->bytes[2];
    if (midi_type(message) != MIDI_CONTROL_CHANGE || !can_be_learned(sender)) {
        return KNOB_NONE;
    }
    if (knobs->map.lesson != 0) {
        learn(knobs, engine, sender);
    }
    if (knobs->is_watching) {
        watch(knobs, engine, sender, value);
    }
    const bool is_low_byte =
        sender / KNOB_LOW_BYTE_DISTANCE == 1 && !is_assigned(knobs, sender) &&
        knobs->map.options[sender - KNOB_LOW_BYTE_DISTANCE].kind == KNOB_14_BIT;
    const int controller = is_low_byte ? sender - KNOB_LOW_BYTE_DISTANCE : sender;
    if (!is_assigned(knobs, controller)) {
        return KNOB_NONE;
    }
    const KnobOptions *options = &knobs->map.options[controller];
    const Travel travel = find_travel(engine, &knobs->map.targets[controller], options);
    apply_share(knobs, engine, controller,
                move(&knobs->knobs[controller], options->kind, is_low_byte, value, &travel));
    return controller;
}
