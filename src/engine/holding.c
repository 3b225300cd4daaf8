// Which sources hold which keys and pedals. Whatever changes here, the parts are told at once.
#include "engine/state.h"

#include <assert.h>

static const int pedal_controllers[PEDAL_COUNT] = {MIDI_CC_SUSTAIN, MIDI_CC_SOSTENUTO,
                                                   MIDI_CC_SOFT};

static const uint64_t all_sources = UINT64_MAX;

static uint64_t bit_of(EventSource source) {
    assert(source < EVENT_SOURCE_COUNT);
    return UINT64_C(1) << source;
}

static bool speaks_for(const Engine *engine, int channel, int other) {
    return other == channel || engine->channels[other].master == channel;
}

static void follow_keys(Engine *engine) {
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        part_follow_keys(part);
    }
}

// One note-off is enough, however often its holder has struck the key.
void holding_press_key(Engine *engine, uint64_t holder, int channel, int key) {
    controls_of(engine, channel)->key_holders[key] |= holder;
    if (channel >= engine->used_channel_count) {
        engine->used_channel_count = channel + 1;
    }
}

void holding_lift_key(Engine *engine, uint64_t holders, int channel, int key) {
    controls_of(engine, channel)->key_holders[key] &= ~holders;
    follow_keys(engine);
}

static void forget_keys(Engine *engine, uint64_t sources, int channel) {
    FOR_EACH_CHANNEL (other, channel_group(channel)) {
        for (int key = 0; speaks_for(engine, channel, other) && key < MIDI_KEY_COUNT; key++) {
            controls_of(engine, other)->key_holders[key] &= ~sources;
        }
    }
}

void holding_lift_all_keys(Engine *engine, uint64_t holders, int channel) {
    forget_keys(engine, holders, channel);
    follow_keys(engine);
}

// PEDAL_COUNT if it is none.
static size_t pedal_of(int controller) {
    size_t pedal = 0;
    while (pedal < PEDAL_COUNT && pedal_controllers[pedal] != controller) {
        pedal++;
    }
    return pedal;
}

static void follow_pedals(Engine *engine, int channel, bool catches_keys) {
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        if (part->channel != channel) {
            continue;
        }
        if (catches_keys) {
            part_catch_keys(part);
        }
        part_review(part);
    }
}

bool holding_move_pedal(Engine *engine, EventSource source, int channel, int controller,
                        int value) {
    const size_t pedal = pedal_of(controller);
    if (pedal == PEDAL_COUNT) {
        return false;
    }
    uint64_t *holders = &engine->channels[channel].pedal_holders[pedal];
    const uint64_t others = *holders & ~bit_of(source);
    const bool is_down = value >= MIDI_CENTRE;
    const bool goes_down = is_down && *holders == 0;
    *holders = is_down ? others | bit_of(source) : others;
    if (is_down || others == 0) {
        channel_set_controller(controls_of(engine, channel), controller, value);
        follow_pedals(engine, channel, goes_down && controller == MIDI_CC_SOSTENUTO);
    }
    return true;
}

bool holding_has_pedal(const Engine *engine, int channel, int controller) {
    const size_t pedal = pedal_of(controller);
    return pedal < PEDAL_COUNT && engine->channels[channel].pedal_holders[pedal] != 0;
}

static void lift_pedals(Engine *engine, uint64_t sources, int channel) {
    for (size_t pedal = 0; pedal < PEDAL_COUNT; pedal++) {
        uint64_t *holders = &engine->channels[channel].pedal_holders[pedal];
        *holders &= ~sources;
        channel_set_controller(controls_of(engine, channel), pedal_controllers[pedal],
                               *holders != 0 ? MIDI_FULL : 0);
    }
}

void holding_reset_controllers(Engine *engine, EventSource source, int channel) {
    FOR_EACH_CHANNEL (other, channel_group(channel)) {
        if (speaks_for(engine, channel, other)) {
            channel_reset_controllers(controls_of(engine, other));
            lift_pedals(engine, bit_of(source), other);
            follow_pedals(engine, other, false);
        }
    }
    FOR_EACH_VOICE (voice, &engine->manager.pool) {
        if (speaks_for(engine, channel, voice->note.note_channel)) {
            voice->key_pressure_target = 0;
        }
    }
}

void holding_release(Engine *engine, int channel) {
    forget_keys(engine, all_sources, channel);
    lift_pedals(engine, all_sources, channel);
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        if (part->channel == channel) {
            part_release_all(part);
        }
    }
    // A member's keys are in its master's parts.
    follow_keys(engine);
}

void holding_cut_idle_effects(Engine *engine) {
    if (voice_pool_sounding_count(&engine->manager.pool) == 0) {
        effects_cut(&engine->renderer->effects);
    }
}

void holding_silence(Engine *engine, int channel) {
    forget_keys(engine, all_sources, channel);
    part_manager_silence(&engine->manager, channel);
    follow_keys(engine);
    holding_cut_idle_effects(engine);
}
