#include "cli/setup.h"

#include "cli/report.h"
#include "formats/set_json.h"
#include "formats/tuning_file.h"

#include <stdlib.h>

PresetIndex *setup_open_index(Error *error) {
    PresetIndex *preset_index = preset_index_create(error);
    if (preset_index != NULL) {
        preset_index_add_user_presets(preset_index, report_warning, NULL);
    }
    return preset_index;
}

static bool load_sounds(Setup *setup, Error *error) {
    const Options *options = setup->options;
    if (options->preset != NULL) {
        setup->preset = preset_index_find(setup->preset_index, options->preset, error);
        return setup->preset != NULL;
    }
    if (options->set == NULL) {
        return true;
    }
    setup->set = malloc(sizeof *setup->set);
    if (setup->set == NULL) {
        return error_set(error, "%s: out of memory", options->set);
    }
    return set_load(setup->set, options->set, setup->preset_index, error);
}

bool setup_open(Setup *setup, const Options *options, Error *error) {
    *setup = (Setup){.options = options, .preset_index = setup_open_index(error)};
    if (setup->preset_index != NULL && load_sounds(setup, error) &&
        tuning_load(&setup->tuning, options->scale, options->keymap, options->reference_hz,
                    error)) {
        return true;
    }
    setup_close(setup);
    return false;
}

void setup_close(Setup *setup) {
    free(setup->set);
    preset_index_free(setup->preset_index);
    *setup = (Setup){0};
}

Engine *setup_create_engine(const Setup *setup, uint32_t rate_hz, ChipObserver observer,
                            Error *error) {
    const Options *options = setup->options;
    Bank bank;
    preset_index_fill_bank(setup->preset_index, &bank);
    const EngineSettings settings = {
        .rate_hz = rate_hz,
        .voice_count = options->voice_count,
        .circuit = options->circuit,
        .bank = &bank,
        .observer = observer,
    };
    Engine *engine = engine_create(&settings, error);
    if (engine == NULL) {
        return NULL;
    }
    engine_set_tuning(engine, &setup->tuning);
    engine_set_volume(engine, (float)options->volume_db);
    if (options->mpe) {
        engine_set_mpe(engine, MIDI_CHANNEL_COUNT - 1);
    }
    if (setup->preset != NULL) {
        engine_select_preset(engine, ENGINE_ALL_CHANNELS, setup->preset);
        engine_lock_programs(engine, true);
    }
    if (setup->set != NULL) {
        engine_load_set(engine, setup->set, 0);
    }
    return engine;
}
