#include "device/audio/obey.h"

#include <string.h>

static void stop_playback(Performer *performer) {
    if (performer->playback != NULL && !performer->playback->is_finished) {
        playback_stop(performer->playback);
    }
}

static void swap_playback(Performer *performer, Command *command) {
    stop_playback(performer);
    Playback *old = performer->playback;
    performer->playback = command->playback;
    command->playback = old;
    if (performer->playback != NULL) {
        playback_start(performer->playback, performer->engine, performer->rate_hz);
    }
}

static void swap_engine(Performer *performer, Command *command) {
    Engine *old = performer->engine;
    performer->engine = command->engine;
    command->engine = old;
    performer->rate_hz = (uint32_t)command->number;
    performer->governor = governor_start(performer->governor.most_voices);
    if (performer->playback != NULL) {
        playback_move(performer->playback, performer->engine, performer->rate_hz);
    }
}

static void swap_recorder(Performer *performer, Command *command) {
    Recorder *old = performer->recorder;
    performer->recorder = command->recorder;
    command->recorder = old;
}

static void forget_controllers(PerformerReport *report) {
    memset(report->controllers, 0, sizeof report->controllers);
    report->bend = 0;
    report->wheel = 0;
}

static void carry_out(Performer *performer, Command *command) {
    Engine *engine = performer->engine;
    switch (command->order) {
    case ORDER_NOTHING:
    case ORDER_RECLAIM_PRESET:
        break;
    case ORDER_SWAP_ENGINE:
        swap_engine(performer, command);
        break;
    case ORDER_SWAP_PLAYBACK:
        swap_playback(performer, command);
        break;
    case ORDER_SWAP_RECORDER:
        swap_recorder(performer, command);
        break;
    case ORDER_STOP_PLAYBACK:
        stop_playback(performer);
        break;
    case ORDER_FADE_OUT:
        performer->is_fading_out = true;
        break;
    case ORDER_PANIC:
        engine_panic(engine);
        forget_controllers(&performer->report);
        break;
    case ORDER_RESET:
        engine_send(engine, &(MidiMessage){1, {MIDI_SYSTEM_RESET}});
        forget_controllers(&performer->report);
        break;
    case ORDER_SELECT_PRESET:
        engine_select_preset(engine, ENGINE_ALL_CHANNELS, command->preset);
        performer->report.last_channel = 0;
        break;
    case ORDER_REPLACE_PRESET:
        engine_replace_preset(engine, command->retired, command->preset);
        break;
    case ORDER_SET_BANK:
        engine_set_bank(engine, command->data);
        break;
    case ORDER_LOAD_SET:
        engine_load_set(engine, command->data, command->number);
        break;
    case ORDER_SELECT_SCENE:
        engine_select_scene(engine, command->number);
        break;
    case ORDER_SET_TUNING:
        engine_set_tuning(engine, command->data);
        break;
    case ORDER_LOCK_PROGRAMS:
        engine_lock_programs(engine, command->number != 0);
        break;
    case ORDER_SET_MPE:
        engine_set_mpe(engine, (int)command->number);
        break;
    case ORDER_SET_VOLUME:
        engine_set_volume(engine, command->volume_db);
        break;
    }
}

void performer_obey(Performer *performer) {
    for (Command *command; (command = performer->last_command->next) != NULL;) {
        carry_out(performer, command);
        if (command->retired != NULL) {
            command->is_in_use = engine_uses_preset(performer->engine, command->retired);
        }
        // Asking again after a preset is no reason to keep a front end awake.
        if (command->order != ORDER_RECLAIM_PRESET) {
            performer->has_news = true;
        }
        performer->last_command = command;
        performer->report.command_serial = command->serial;
    }
}
