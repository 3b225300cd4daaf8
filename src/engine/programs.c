// Which presets a key plays: by bank and program, or by the parts of the present scene.
#include "engine/banks.h"
#include "engine/state.h"

#include <assert.h>

static void choose(Engine *engine, int channel, const Preset *preset) {
    ChannelState *state = &engine->channels[channel];
    state->has_no_sound = false;
    if (preset != NULL && preset != state->preset) {
        state->preset = shared_exchange(engine_garbage(engine), state->preset, preset);
        if (engine->groups[channel_group(channel)].set == NULL) {
            part_manager_retire(&engine->manager, channel);
        }
    }
}

static void make_drums(Engine *engine, int channel, bool is_drums) {
    const Preset *home = engine->groups[channel_group(channel)].home_preset;
    controls_of(engine, channel)->is_drums = is_drums;
    if (is_drums) {
        choose(engine, channel, engine->bank->kits[0]);
    } else {
        choose(engine, channel, home != NULL ? home : engine->bank->general_midi[0]);
    }
}

// In XG the bank alone says whether a program is a kit, so it must agree with what the part is.
void programs_follow_standard(Engine *engine, int channel) {
    Channel *controls = controls_of(engine, channel);
    const bool has_drum_bank = controls->controllers[MIDI_CC_BANK] >= BANK_XG_EFFECT_KITS;
    if (master_of(engine, channel_group(channel))->standard == STANDARD_XG &&
        controls->is_drums != has_drum_bank) {
        channel_set_controller(controls, MIDI_CC_BANK, controls->is_drums ? BANK_XG_DRUMS : 0);
    }
}

// A part that stays one for drums keeps its kit.
void programs_set_drum_part(Engine *engine, int channel, int drum_map) {
    ChannelState *state = &engine->channels[channel];
    state->drum_map = drum_map;
    state->is_drum_part = drum_map != 0;
    if (controls_of(engine, channel)->is_drums != state->is_drum_part) {
        make_drums(engine, channel, state->is_drum_part);
    }
    programs_follow_standard(engine, channel);
}

void programs_restart(Engine *engine, int channel) {
    make_drums(engine, channel, false);
    programs_set_drum_part(engine, channel, channel % MIDI_CHANNEL_COUNT == MIDI_DRUM_CHANNEL);
}

void programs_change(Engine *engine, int channel, int program) {
    ChannelState *state = &engine->channels[channel];
    const GroupState *group = &engine->groups[channel_group(channel)];
    Channel *controls = controls_of(engine, channel);
    if (state->master != channel) {
        return;
    }
    const BankChoice choice = banks_choose(
        engine->bank,
        (BankRequest){master_of(engine, channel_group(channel))->standard,
                      controls->controllers[MIDI_CC_BANK], controls->controllers[MIDI_CC_BANK_FINE],
                      program, state->is_drum_part});
    if (choice.is_drums != controls->is_drums) {
        make_drums(engine, channel, choice.is_drums);
    }
    if (choice.is_drums || !group->are_programs_locked) {
        choose(engine, channel, choice.preset);
        state->has_no_sound = choice.is_silent;
        controls->is_general_midi = group->plays_general_midi && !choice.is_of_chip;
        channel_reset_drums(controls);
        // XG's second kit has settings of its own, even if only its bank says that it is one.
        state->drum_map = choice.is_drums && state->drum_map == 0 ? 2 : state->drum_map;
    }
}

static bool is_in_range(const PartSettings *part, int key, int velocity) {
    return key >= part->low_key && key <= part->high_key && velocity >= part->low_velocity &&
           velocity <= part->high_velocity;
}

// Whatever plays only one preset, as a phrase does, is not mixed.
static SongChannel mix_of(const Engine *engine, int channel) {
    const ChannelGroup group = channel_group(channel);
    return group == GROUP_PLAYER || engine->groups[group].are_programs_locked
               ? (SongChannel){0}
               : engine->song_channels[channel - group_first_channel(GROUP_PLAYBACK)];
}

void programs_press_key(Engine *engine, uint64_t holder, int channel, int key, int velocity) {
    const GroupState *group = &engine->groups[channel_group(channel)];
    const int master = engine->channels[channel].master;
    const ChannelState *state = &engine->channels[master];
    const SongChannel mix = mix_of(engine, channel);
    if (key < state->lowest_key || key > state->highest_key || mix.is_muted) {
        return;
    }
    if (group->set == NULL || mix.preset != NULL) {
        const Preset *own = state->has_no_sound ? NULL : state->preset;
        const PartSettings whole = part_of_preset(mix.preset != NULL ? mix.preset : own);
        if (whole.preset != NULL && !whole.preset->is_missing) {
            part_press_key(part_manager_part(&engine->manager, master, 0, &whole), holder, channel,
                           key, velocity);
        }
        return;
    }
    const Scene *scene = &group->set->scenes[group->scene];
    for (size_t index = 0; index < scene->part_count; index++) {
        const PartSettings *part = &scene->parts[index];
        if (scene_plays_part(scene, index) && part_listens(part, master % MIDI_CHANNEL_COUNT) &&
            is_in_range(part, key, velocity)) {
            part_press_key(part_manager_part(&engine->manager, master, index, part), holder,
                           channel, key, velocity);
        }
    }
}

void engine_select_preset(Engine *engine, int channel, const Preset *preset) {
    assert(channel >= ENGINE_ALL_CHANNELS && channel < MIDI_CHANNEL_COUNT);
    if (channel != ENGINE_ALL_CHANNELS) {
        choose(engine, channel, preset);
        return;
    }
    GroupState *player = &engine->groups[GROUP_PLAYER];
    player->home_preset = shared_exchange(engine_garbage(engine), player->home_preset, preset);
    engine->lead_channel = 0;
    FOR_EACH_CHANNEL (other, GROUP_PLAYER) {
        if (!controls_of(engine, other)->is_drums) {
            make_drums(engine, other, false);
        }
    }
}

void engine_restore_program(Engine *engine, int channel, Program program, const Preset *preset) {
    engine->channels[channel].is_drum_part = program.is_drum_part;
    make_drums(engine, channel, program.is_drums);
    choose(engine, channel, preset);
}

void engine_lock_programs(Engine *engine, bool locked) {
    GroupState *player = &engine->groups[GROUP_PLAYER];
    if (locked != player->are_programs_locked) {
        player->are_programs_locked = locked;
        engine_select_preset(engine, ENGINE_ALL_CHANNELS, player->home_preset);
    }
}

bool engine_locks_programs(const Engine *engine) {
    return engine->groups[GROUP_PLAYER].are_programs_locked;
}

void engine_set_bank(Engine *engine, const Bank *bank) {
    engine->bank = shared_exchange(engine_garbage(engine), engine->bank, bank);
}

const Preset *engine_home_preset(const Engine *engine) {
    return engine->groups[GROUP_PLAYER].home_preset;
}

const Preset *engine_lead_preset(const Engine *engine) {
    const GroupState *player = &engine->groups[GROUP_PLAYER];
    if (player->set != NULL) {
        return player->set->scenes[player->scene].parts[0].preset;
    }
    return engine->channels[engine->lead_channel].preset;
}

static void replace(Engine *engine, const Preset **preset, const Preset *old,
                    const Preset *replacement) {
    if (*preset == old) {
        *preset = shared_exchange(engine_garbage(engine), old, replacement);
    }
}

void engine_replace_preset(Engine *engine, const Preset *old, const Preset *replacement) {
    for (ChannelGroup group = 0; group < GROUP_COUNT; group++) {
        replace(engine, &engine->groups[group].home_preset, old, replacement);
    }
    for (int channel = 0; channel < CHANNEL_COUNT; channel++) {
        replace(engine, &engine->channels[channel].preset, old, replacement);
    }
    for (int channel = 0; channel < SONG_CHANNEL_COUNT; channel++) {
        replace(engine, &engine->song_channels[channel].preset, old, replacement);
    }
    part_manager_replace_preset(&engine->manager, old, replacement);
}
