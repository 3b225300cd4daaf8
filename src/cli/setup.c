#include "cli/setup.h"

#include "cli/report.h"

#include <stdlib.h>

Library *setup_open_library(Problem *problem) {
    Library *library = library_create(problem);
    if (library != NULL) {
        library_add_user_presets(library, report_warning, NULL);
    }
    return library;
}

static bool load_sounds(Setup *setup, Problem *problem) {
    const Options *options = setup->options;
    if (options->preset != NULL) {
        setup->preset = library_find(setup->library, options->preset, problem);
        return setup->preset != NULL;
    }
    if (options->set == NULL) {
        return true;
    }
    setup->set = malloc(sizeof *setup->set);
    if (setup->set == NULL) {
        return problem_set(problem, "%s: out of memory", options->set);
    }
    return set_load(setup->set, options->set, setup->library, problem);
}

bool setup_open(Setup *setup, const Options *options, Problem *problem) {
    *setup = (Setup){.options = options, .library = setup_open_library(problem)};
    if (setup->library != NULL && load_sounds(setup, problem) &&
        tuning_load(&setup->tuning, options->scale, options->keymap, options->reference_hz,
                    problem)) {
        return true;
    }
    setup_close(setup);
    return false;
}

void setup_close(Setup *setup) {
    free(setup->set);
    library_free(setup->library);
    *setup = (Setup){0};
}

Engine *setup_create_engine(const Setup *setup, uint32_t rate_hz, EngineObserver observer,
                            Problem *problem) {
    const Options *options = setup->options;
    Bank bank;
    library_fill_bank(setup->library, &bank);
    const EngineSettings settings = {
        .rate_hz = rate_hz,
        .voice_count = options->voice_count,
        .circuit = options->circuit,
        .bank = &bank,
        .observer = observer,
    };
    Engine *engine = engine_create(&settings, problem);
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
