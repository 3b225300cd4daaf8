// An engine is made for one rate. When the output's changes, a new one takes up the old one's
// state.
#include "device/rig/state.h"

#include <stdlib.h>

static void restore_channel(Rig *rig, Engine *engine, int channel) {
    const Preset *preset = preset_copies_get(&rig->copies, rig->status.engine.presets[channel]);
    if (preset != NULL && rig->report.command_serial >= rig->arranged_serial) {
        engine_select_preset(engine, channel, preset);
    }
    for (int controller = 0; controller < PERFORMER_CONTROLLER_COUNT; controller++) {
        const int value = rig->report.controllers[channel][controller] - 1;
        if (value >= 0 && rig_is_plain_controller(controller)) {
            const MidiMessage message =
                midi_channel_message(MIDI_CONTROL_CHANGE, channel, controller, value);
            engine_send(engine, &message);
        }
    }
}

// The set comes last, or a controller that is replayed could step through its scenes.
static void arrange(Rig *rig, Engine *engine, const Set *set) {
    const Arrangement *arrangement = &rig->arrangement;
    engine_select_preset(engine, ENGINE_ALL_CHANNELS,
                         preset_copies_get(&rig->copies, rig_home_preset(rig)));
    engine_set_tuning(engine, arrangement->has_tuning ? &arrangement->tuning : NULL);
    engine_set_mpe(engine, arrangement->mpe_member_count);
    engine_set_volume(engine, arrangement->volume_db);
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        restore_channel(rig, engine, channel);
    }
    engine_lock_programs(engine, arrangement->programs_locked);
    engine_load_set(engine, set, rig->status.engine.scene);
}

static Engine *create_engine(Rig *rig, uint32_t rate_hz, Error *error) {
    const Set *original = rig->arrangement.set;
    Set *set = original == NULL ? NULL : preset_copies_set(&rig->copies, original);
    Bank *bank = preset_copies_bank(&rig->copies, rig->preset_index);
    Engine *engine = NULL;
    if (bank != NULL && (original == NULL || set != NULL)) {
        const EngineSettings settings = {rate_hz, rig->voice_count, rig->circuit, bank, {0}};
        engine = engine_create(&settings, error);
    } else {
        error_set(error, "out of memory");
    }
    if (engine != NULL) {
        arrange(rig, engine, set);
    }
    free(set);
    free(bank);
    return engine;
}

bool rig_build_engine(Rig *rig, uint32_t rate_hz, Error *error) {
    Engine *engine = create_engine(rig, rate_hz, error);
    if (engine == NULL) {
        return false;
    }
    const bool was_recording = rig->recorder != NULL;
    rig_stop_recording(rig);
    if (!rig_order(rig,
                   (Command){.order = ORDER_SWAP_ENGINE, .engine = engine, .number = rate_hz})) {
        return error_set(error, "out of memory");
    }
    rig->engine_rate_hz = rate_hz;
    rig->status.rate_hz = rate_hz;
    if (was_recording) {
        rig_begin_next_take(rig);
    }
    return true;
}
