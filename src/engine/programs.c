// Which presets a key plays: by bank and program, or by the zones of the present scene.
#include "engine/state.h"

// Bank select values that General MIDI 2 and XG give to drums and to melodies.
enum { BANK_GM2_DRUMS = 120, BANK_GM2_MELODIC = 121, BANK_XG_DRUMS = 127 };

static void choose(Engine *engine, int channel, const Preset *preset) {
    ChannelState *state = &engine->channels[channel];
    if (preset != NULL && preset != state->preset) {
        state->preset = preset;
        if (!engine->has_set) {
            part_manager_retire(&engine->manager, channel);
        }
    }
}

static void make_drums(Engine *engine, int channel, bool is_drums) {
    const Preset *melodic =
        engine->home_preset != NULL ? engine->home_preset : engine->bank.general_midi[0];
    engine->channels[channel].is_drums = is_drums;
    choose(engine, channel, is_drums ? engine->bank.kits[0] : melodic);
}

void programs_set_drum_part(Engine *engine, int channel, bool is_drum_part) {
    engine->channels[channel].is_drum_part = is_drum_part;
    make_drums(engine, channel, is_drum_part);
}

void programs_reset(Engine *engine) {
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        programs_set_drum_part(engine, channel, channel == MIDI_DRUM_CHANNEL);
    }
}

// A bank or a kit that is not here gives way to General MIDI's, as on other instruments.
static const Preset *preset_of_program(const Engine *engine, int channel, int program) {
    const Bank *bank = &engine->bank;
    const uint8_t *controllers = engine->manager.context.channels[channel].controllers;
    const int chip = controllers[MIDI_CC_BANK_FINE];
    if (controllers[MIDI_CC_BANK] == BANK_OF_CHIPS && chip < CHIP_KIND_COUNT &&
        bank->by_chip[chip][program] != NULL) {
        return bank->by_chip[chip][program];
    }
    if (engine->channels[channel].is_drums) {
        return bank->kits[bank->kits[program] != NULL ? program : 0];
    }
    return bank->general_midi[program];
}

void programs_change(Engine *engine, int channel, int program) {
    const ChannelState *state = &engine->channels[channel];
    const int bank = engine->manager.context.channels[channel].controllers[MIDI_CC_BANK];
    if (state->master != channel) {
        return;
    }
    const bool is_drums = bank == BANK_GM2_DRUMS || bank == BANK_XG_DRUMS ||
                          (bank != BANK_GM2_MELODIC && state->is_drum_part);
    if (is_drums != state->is_drums) {
        make_drums(engine, channel, is_drums);
    }
    if (is_drums || !engine->are_programs_locked) {
        choose(engine, channel, preset_of_program(engine, channel, program));
    }
}

static bool is_in_range(const PartSettings *settings, int channel, int key, int velocity) {
    return (settings->channel == SET_ANY_CHANNEL || settings->channel == channel) &&
           key >= settings->low_key && key <= settings->high_key &&
           velocity >= settings->low_velocity && velocity <= settings->high_velocity;
}

void programs_press_key(Engine *engine, int channel, int key, int velocity) {
    const int master = engine->channels[channel].master;
    const Scene *scene = &engine->set.scenes[engine->scene];
    const PartSettings whole = part_of_preset(engine->channels[master].preset);
    const PartSettings *parts = engine->has_set ? scene->parts : &whole;
    for (size_t index = 0; index < (engine->has_set ? scene->part_count : 1); index++) {
        if (parts[index].preset != NULL && is_in_range(&parts[index], master, key, velocity)) {
            part_press_key(part_manager_part(&engine->manager, master, index, &parts[index]),
                           channel, key, velocity);
        }
    }
}

void engine_select_preset(Engine *engine, int channel, const Preset *preset) {
    if (channel == ENGINE_ALL_CHANNELS) {
        engine->home_preset = preset;
    }
    for (int other = 0; other < MIDI_CHANNEL_COUNT; other++) {
        if (other == channel ||
            (channel == ENGINE_ALL_CHANNELS && !engine->channels[other].is_drums)) {
            choose(engine, other, preset);
        }
    }
}

void engine_lock_programs(Engine *engine, bool locked) {
    engine->are_programs_locked = locked;
}

void engine_set_bank(Engine *engine, const Bank *bank) {
    engine->bank = bank != NULL ? *bank : (Bank){0};
}

static size_t swap(const Preset **places, size_t count, const Preset *old,
                   const Preset *replacement) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++) {
        if (places[i] == old) {
            places[i] = replacement;
            found++;
        }
    }
    return found;
}

// Returns in how many places it was.
static size_t swap_choices(Engine *engine, const Preset *old, const Preset *replacement) {
    Bank *bank = &engine->bank;
    size_t found = swap(&engine->home_preset, 1, old, replacement);
    found += swap(bank->general_midi, BANK_PROGRAM_COUNT, old, replacement);
    found += swap(bank->kits, BANK_PROGRAM_COUNT, old, replacement);
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        found += swap(bank->by_chip[kind], BANK_PROGRAM_COUNT, old, replacement);
    }
    for (size_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        found += swap(&engine->channels[channel].preset, 1, old, replacement);
    }
    for (size_t index = 0; engine->has_set && index < engine->set.scene_count; index++) {
        Scene *scene = &engine->set.scenes[index];
        for (size_t settings = 0; settings < scene->part_count; settings++) {
            found += swap(&scene->parts[settings].preset, 1, old, replacement);
        }
    }
    return found;
}

void engine_replace_preset(Engine *engine, const Preset *old, const Preset *replacement) {
    swap_choices(engine, old, replacement);
    part_manager_replace_preset(&engine->manager, old, replacement);
}

bool engine_uses_preset(const Engine *engine, const Preset *preset) {
    // Swapping a preset for itself changes nothing.
    return swap_choices((Engine *)engine, preset, preset) > 0 ||
           part_manager_uses_preset(&engine->manager, preset);
}
