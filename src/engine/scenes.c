// Which scene of a set is playing, and the programs, pedals and keys that pick one.
#include "base/numbers.h"
#include "engine/state.h"

#include <assert.h>

static void retire_parts(Engine *engine, ChannelGroup group) {
    FOR_EACH_CHANNEL (channel, group) {
        part_manager_retire(&engine->manager, channel);
    }
}

static void select_scene(Engine *engine, ChannelGroup group, size_t scene) {
    GroupState *state = &engine->groups[group];
    if (state->set != NULL && scene < state->set->scene_count && scene != state->scene) {
        state->scene = scene;
        retire_parts(engine, group);
    }
}

void engine_select_scene(Engine *engine, size_t scene) {
    select_scene(engine, GROUP_PLAYER, scene);
}

void engine_select_playback_scene(Engine *engine, size_t scene) {
    for (ChannelGroup group = GROUP_PLAYBACK; group < GROUP_COUNT; group++) {
        select_scene(engine, group, scene);
    }
}

void engine_load_set(Engine *engine, const Set *set, size_t scene) {
    GroupState *player = &engine->groups[GROUP_PLAYER];
    player->set = shared_exchange(engine_garbage(engine), player->set, set);
    player->scene = set == NULL ? 0 : min_size(scene, set->scene_count - 1);
    retire_parts(engine, GROUP_PLAYER);
}

void engine_edit_set(Engine *engine, const Set *old, const Set *edited, size_t scene) {
    assert(old != NULL && edited->scene_count > 0);
    for (ChannelGroup group = 0; group < GROUP_COUNT; group++) {
        GroupState *state = &engine->groups[group];
        if (state->set != old) {
            continue;
        }
        const Scene *before = &old->scenes[state->scene];
        if (group == GROUP_PLAYER && scene != ENGINE_SAME_SCENE) {
            state->scene = scene;
        }
        state->scene = min_size(state->scene, edited->scene_count - 1);
        part_manager_edit_scene(&engine->manager, group, before, &edited->scenes[state->scene]);
        state->set = shared_exchange(engine_garbage(engine), old, edited);
    }
}

// Steps go round, so that one pedal reaches every scene.
static void step_scene(Engine *engine, ChannelGroup group, bool is_forward) {
    const GroupState *state = &engine->groups[group];
    const size_t count = state->set->scene_count;
    select_scene(engine, group, (state->scene + (is_forward ? 1 : count - 1)) % count);
}

static bool pick_by_pedal(Engine *engine, int channel, int controller, int value) {
    const Set *set = engine->groups[channel_group(channel)].set;
    // A pedal that was down before the set gave it this job must still be able to come up.
    if ((controller != set->next.controller && controller != set->previous.controller) ||
        holding_has_pedal(engine, channel, controller)) {
        return false;
    }
    const bool is_forward = controller == set->next.controller;
    bool *is_down = &engine->channels[channel].scene_pedals_down[is_forward];
    if (value >= MIDI_CENTRE && !*is_down) {
        step_scene(engine, channel_group(channel), is_forward);
    }
    *is_down = value >= MIDI_CENTRE;
    return true;
}

static bool pick_by_number(Engine *engine, ChannelGroup group, bool is_key, int number) {
    const Set *set = engine->groups[group].set;
    if (is_key && (number == set->next.key || number == set->previous.key)) {
        step_scene(engine, group, number == set->next.key);
        return true;
    }
    for (size_t index = 0; index < set->scene_count; index++) {
        if (number == (is_key ? set->scenes[index].key : set->scenes[index].program)) {
            select_scene(engine, group, index);
            return true;
        }
    }
    return false;
}

bool scenes_receive(Engine *engine, int channel, const MidiMessage *message) {
    const Set *set = engine->groups[channel_group(channel)].set;
    const int master = engine->channels[channel].master;
    if (set == NULL || (set->control_channel != SET_ANY_CHANNEL &&
                        set->control_channel != master % MIDI_CHANNEL_COUNT)) {
        return false;
    }
    const MidiType type = midi_type(message);
    if (type == MIDI_CONTROL_CHANGE) {
        return pick_by_pedal(engine, master, message->bytes[1], message->bytes[2]);
    }
    const bool is_key = midi_starts_note(message);
    return (is_key || type == MIDI_PROGRAM_CHANGE) &&
           pick_by_number(engine, channel_group(channel), is_key, message->bytes[1]);
}
