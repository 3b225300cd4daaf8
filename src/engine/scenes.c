// Which scene of a set is playing, and the programs, pedals and keys that pick one.
#include "base/numbers.h"
#include "engine/state.h"

static void retire_all(Engine *engine) {
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        part_manager_retire(&engine->manager, channel);
    }
}

void engine_select_scene(Engine *engine, size_t scene) {
    if (engine->has_set && scene < engine->set.scene_count && scene != engine->scene) {
        engine->scene = scene;
        retire_all(engine);
    }
}

void engine_load_set(Engine *engine, const Set *set, size_t scene) {
    engine->has_set = set != NULL && set->scene_count > 0;
    engine->scene = 0;
    if (engine->has_set) {
        engine->set = *set;
        engine->scene = min_size(scene, set->scene_count - 1);
    }
    retire_all(engine);
}

// Steps go round, so that one pedal reaches every scene.
static void step_scene(Engine *engine, bool is_forward) {
    const size_t count = engine->set.scene_count;
    engine_select_scene(engine, (engine->scene + (is_forward ? 1 : count - 1)) % count);
}

static bool pick_by_pedal(Engine *engine, int channel, int controller, int value) {
    const Set *set = &engine->set;
    if (controller != set->next.controller && controller != set->previous.controller) {
        return false;
    }
    const bool is_forward = controller == set->next.controller;
    bool *is_down = &engine->channels[channel].scene_pedals_down[is_forward];
    if (value >= 64 && !*is_down) {
        step_scene(engine, is_forward);
    }
    *is_down = value >= 64;
    return true;
}

static bool pick_by_number(Engine *engine, bool is_key, int number) {
    const Set *set = &engine->set;
    if (is_key && (number == set->next.key || number == set->previous.key)) {
        step_scene(engine, number == set->next.key);
        return true;
    }
    for (size_t index = 0; index < set->scene_count; index++) {
        if (number == (is_key ? set->scenes[index].key : set->scenes[index].program)) {
            engine_select_scene(engine, index);
            return true;
        }
    }
    return false;
}

bool scenes_receive(Engine *engine, const MidiMessage *message) {
    const int channel = engine->channels[midi_channel(message)].master;
    const int control_channel = engine->set.control_channel;
    if (!engine->has_set || (control_channel != SET_ANY_CHANNEL && control_channel != channel)) {
        return false;
    }
    const MidiType type = midi_type(message);
    if (type == MIDI_CONTROL_CHANGE) {
        return pick_by_pedal(engine, channel, message->bytes[1], message->bytes[2]);
    }
    const bool is_key = type == MIDI_NOTE_ON && message->bytes[2] > 0;
    return (is_key || type == MIDI_PROGRAM_CHANGE) &&
           pick_by_number(engine, is_key, message->bytes[1]);
}
