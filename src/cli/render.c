#include "cli/commands.h"

#include "cli/export.h"
#include "cli/report.h"
#include "cli/setup.h"
#include "engine/script_player.h"
#include "formats/register_log.h"

static size_t play_script(void *player, float *frames, size_t frame_count) {
    return script_player_render(player, frames, frame_count);
}

static bool asks_for_instrument(const Options *options) {
    return options->preset != NULL || options->set != NULL || options->scale != NULL ||
           options->keymap != NULL || options->reference_hz != 0 || options->reference_key != 0 ||
           options->mpe || options->volume_db != 0 || options->log_folder != NULL;
}

static ExitStatus render_script(const Options *options, const Script *script) {
    Error error;
    if (asks_for_instrument(options)) {
        error_set(&error,
                  "%s: a register script plays its chip directly, so only --rate, --format and "
                  "--circuit apply",
                  options->operands[0]);
        report_warning(NULL, &error);
    }
    const uint32_t rate_hz = (uint32_t)options->rate_hz;
    ScriptPlayer *player = script_player_create(script, rate_hz, options->circuit, &error);
    if (player == NULL) {
        return report_failure(&error);
    }
    const ExportSource source = {
        .title = options->operands[0],
        .seconds = (double)script_player_frame_count(player) / rate_hz,
        .render = play_script,
        .context = player,
    };
    const ExitStatus status = export_sound(options, &source);
    script_player_free(player);
    return status;
}

typedef struct {
    Instrument *instrument;
    RegisterLog *log; // NULL without --log-registers
} Performance;

static size_t play_file(void *context, float *frames, size_t frame_count) {
    Performance *performance = context;
    if (performance->log != NULL && register_log_has_failed(performance->log)) {
        return 0;
    }
    return instrument_render_playback(performance->instrument, frames, frame_count);
}

static bool finish_log(void *context, Error *error) {
    const Performance *performance = context;
    uint64_t end_samples[CHIP_KIND_COUNT];
    engine_chip_times(instrument_engine(performance->instrument), end_samples);
    return performance->log == NULL || register_log_commit(performance->log, end_samples, error);
}

static ExitStatus perform(const Setup *setup, Input *input, RegisterLog *log) {
    const Options *options = setup->options;
    const char *path = options->operands[0];
    EngineSettings settings = setup_file_settings(options);
    if (log != NULL) {
        settings.observer = register_log_observer(log);
    }
    Error error;
    Instrument *instrument =
        instrument_create(setup->preset_index, &settings, &setup->state, &error);
    Playback *playback =
        instrument == NULL ? NULL
                           : playback_of_input(input, path, setup->state.preset, &settings, &error);
    if (playback == NULL) {
        instrument_free(instrument);
        return report_failure(&error);
    }
    const ExportSource source = {
        .title = path,
        .seconds = playback->total_seconds,
        .max_tail_seconds = FILE_PLAYER_MAX_TAIL_SECONDS,
        .render = play_file,
        .finish = finish_log,
        .context = &(Performance){instrument, log},
    };
    instrument_play(instrument, playback);
    const ExitStatus status = export_sound(options, &source);
    instrument_free(instrument);
    return status;
}

static ExitStatus render_midi(const Options *options, Input *input) {
    Error error;
    Setup setup;
    if (!setup_open(&setup, options, &error)) {
        return report_failure(&error);
    }
    const bool wants_log = options->log_folder != NULL;
    RegisterLog *log = wants_log ? register_log_create(options->log_folder, &error) : NULL;
    const ExitStatus status =
        wants_log && log == NULL ? report_failure(&error) : perform(&setup, input, log);
    register_log_free(log);
    setup_close(&setup);
    return status;
}

ExitStatus command_render(const Options *options) {
    const char *path = options->operands[0];
    Input input;
    Error error;
    if (!input_open(&input, path, &error)) {
        return report_failure(&error);
    }
    ExitStatus status;
    if (input.kind == INPUT_SCRIPT) {
        status = render_script(options, &input.script);
    } else if (input.kind == INPUT_MIDI) {
        report_damage(&input, path);
        status = render_midi(options, &input);
    } else {
        error_set(&error,
                  "%s: this looks like a %s, which holds no music; render a MIDI file with --%s, "
                  "or try `pwlsynth audition`",
                  path, input_kind_title(input.kind), input_kind_title(input.kind));
        status = report_failure(&error);
    }
    input_close(&input);
    return status;
}
