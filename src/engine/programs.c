// Which presets a key plays: by bank and program, or by the parts of the present scene.
#include "engine/state.h"

#include <assert.h>

// Bank select values that General MIDI 2 and XG give to drums and to melodies.
enum { BANK_GM2_DRUMS = 120, BANK_GM2_MELODIC = 121, BANK_XG_DRUMS = 127 };

static void choose(Engine *engine, int channel, const Preset *preset) {
    ChannelState *state = &engine->channels[channel];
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

void programs_set_drum_part(Engine *engine, int channel, bool is_drum_part) {
    engine->channels[channel].is_drum_part = is_drum_part;
    make_drums(engine, channel, is_drum_part);
}

// NULL unless a chip's own bank is selected, and has that program.
static const Preset *preset_of_chip(const Bank *bank, const Channel *controls, int program) {
    const int fine = controls->controllers[MIDI_CC_BANK_FINE];
    const bool is_second = fine >= BANK_SECOND_OF_CHIP;
    const int chip = is_second ? fine - BANK_SECOND_OF_CHIP : fine;
    return controls->controllers[MIDI_CC_BANK] == BANK_OF_CHIPS && chip < CHIP_KIND_COUNT
               ? bank->by_chip[chip][is_second ? BANK_PROGRAM_COUNT + program : program]
               : NULL;
}

// A bank or a kit that is not here gives way to General MIDI's, as on other instruments.
static const Preset *general_preset(const Bank *bank, const Channel *controls, int program) {
    if (controls->is_drums) {
        return bank->kits[bank->kits[program] != NULL ? program : 0];
    }
    return bank->general_midi[program];
}

void programs_change(Engine *engine, int channel, int program) {
    const ChannelState *state = &engine->channels[channel];
    const GroupState *group = &engine->groups[channel_group(channel)];
    Channel *controls = controls_of(engine, channel);
    const int bank = controls->controllers[MIDI_CC_BANK];
    if (state->master != channel) {
        return;
    }
    const bool is_drums = bank == BANK_GM2_DRUMS || bank == BANK_XG_DRUMS ||
                          (bank != BANK_GM2_MELODIC && state->is_drum_part);
    if (is_drums != controls->is_drums) {
        make_drums(engine, channel, is_drums);
    }
    if (is_drums || !group->are_programs_locked) {
        const Preset *own = preset_of_chip(engine->bank, controls, program);
        choose(engine, channel,
               own != NULL ? own : general_preset(engine->bank, controls, program));
        controls->is_general_midi = group->plays_general_midi && own == NULL;
    }
}

static bool is_in_range(const PartSettings *part, int key, int velocity) {
    return key >= part->low_key && key <= part->high_key && velocity >= part->low_velocity &&
           velocity <= part->high_velocity;
}

void programs_press_key(Engine *engine, int channel, int key, int velocity) {
    const GroupState *group = &engine->groups[channel_group(channel)];
    const int master = engine->channels[channel].master;
    const PartSettings whole = part_of_preset(engine->channels[master].preset);
    const PartSettings *parts = &whole;
    size_t count = 1;
    if (group->set != NULL) {
        parts = group->set->scenes[group->scene].parts;
        count = group->set->scenes[group->scene].part_count;
    }
    for (size_t index = 0; index < count; index++) {
        const PartSettings *part = &parts[index];
        if (part->preset != NULL && part_listens(part, master % MIDI_CHANNEL_COUNT) &&
            is_in_range(part, key, velocity)) {
            part_press_key(part_manager_part(&engine->manager, master, index, part), channel, key,
                           velocity);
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
    part_manager_replace_preset(&engine->manager, old, replacement);
}
