#include "cli/live/session.h"

#include "cli/live/terminal.h"
#include "cli/report.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <strings.h>
#include <unistd.h>

// The longest sleep; it bounds the wait for a signal that comes just before one.
enum { WAIT_MS = 100 };

static void warn(Session *session, const Error *error) {
    display_clear(&session->display);
    report_warning(NULL, error);
}

static void take_events(Session *session) {
    for (RigEvent event; rig_next_event(session->rig, &event);) {
        if (event.kind == RIG_WARNING) {
            Error error;
            error_set(&error, "%s", event.text);
            warn(session, &error);
        } else if (event.kind == RIG_NOTICE) {
            display_clear(&session->display);
            fprintf(stderr, "pwlsynth: %s\n", event.text);
        } else if (event.kind == RIG_VALUE_CHANGED) {
            session->last_turn = event;
        } else if (event.kind == RIG_PLAYBACK_ENDED) {
            session->playback_has_ended = true;
        }
    }
}

static void arrange(Rig *rig, const Setup *setup) {
    const Options *options = setup->options;
    rig_set_tuning(rig, &setup->tuning);
    rig_set_volume(rig, (float)options->volume_db);
    if (options->mpe) {
        rig_set_mpe(rig, MIDI_CHANNEL_COUNT - 1);
    }
    if (setup->preset != NULL) {
        rig_select_preset(rig, setup->preset);
    }
    if (setup->set != NULL) {
        rig_edit_set(rig, setup->set, 0);
        rig_watch_set(rig, options->set);
    }
}

static bool check_output(const RigStatus *status, const Options *options, Error *error) {
    if (!status->connected) {
        return error_set(error, "%s; to write a sound file instead, use `pwlsynth %s`",
                         status->trouble.message,
                         options->command == COMMAND_AUDITION ? "audition -o OUT.wav"
                                                              : "render FILE -o OUT.wav");
    }
    if ((options->rate_hz != 0 && options->rate_hz != status->rate_hz) ||
        (options->buffer_frames != 0 && options->buffer_frames != status->buffer_frames)) {
        error_set(error, "the sound output \"%s\" runs at %u Hz with %u frames, not as asked",
                  status->output, status->rate_hz, status->buffer_frames);
        report_warning(NULL, error);
    }
    return true;
}

static void check_inputs(const RigDevices *devices, const char *midi) {
    if (midi == NULL || !devices->has_midi_system || strcasecmp(midi, "all") == 0 ||
        strcasecmp(midi, "none") == 0) {
        return;
    }
    for (size_t index = 0; index < devices->input_count; index++) {
        if (devices->inputs[index].in_use) {
            return;
        }
    }
    Error error;
    error_set(&error, "no MIDI input is named like \"%s\"; waiting for one", midi);
    report_warning(NULL, &error);
}

bool session_open(Session *session, const Setup *setup) {
    const Options *options = setup->options;
    const RigOptions wanted = {.device = options->device,
                               .midi = options->midi,
                               .rate_hz = (uint32_t)options->rate_hz,
                               .buffer_frames = (uint32_t)options->buffer_frames,
                               .voice_count = options->voice_count,
                               .circuit = options->circuit};
    Error error;
    terminal_catch_signals();
    *session = (Session){.setup = setup, .rig = rig_open(setup->preset_index, &wanted, &error)};
    if (session->rig == NULL || !check_output(rig_status(session->rig), options, &error) ||
        (options->record != NULL && !rig_start_recording(session->rig, options->record, &error))) {
        report_failure(&error);
        rig_close(session->rig);
        return false;
    }
    check_inputs(rig_devices(session->rig), options->midi);
    arrange(session->rig, setup);
    session->has_keys = terminal_listen();
    return true;
}

void session_print_ready(const Session *session) {
    const RigStatus *status = rig_status(session->rig);
    printf("ready: %s, %u Hz, %u frames\n", status->output, status->rate_hz, status->buffer_frames);
    fflush(stdout);
}

bool session_step(Session *session, const char *hint) {
    take_events(session);
    session->has_keys = terminal_listen();
    display_update(&session->display, session->rig, session->has_keys ? hint : "Ctrl-C quits",
                   session->setup->options->voice_count);
    struct pollfd waits[] = {{rig_descriptor(session->rig), POLLIN, 0}, {STDIN_FILENO, POLLIN, 0}};
    if (!terminal_wants_stop()) {
        poll(waits, session->has_keys ? 2 : 1, WAIT_MS);
    }
    rig_poll(session->rig);
    take_events(session);
    return !terminal_wants_stop();
}

void session_press(Session *session, int key) {
    Rig *rig = session->rig;
    Error error;
    if (key == ' ') {
        rig_panic(rig);
    } else if (key == 'q') {
        terminal_ask_to_stop();
    } else if (key == 'r' && rig_status(rig)->recording) {
        rig_stop_recording(rig);
    } else if (key == 'r' && !rig_start_recording(rig, session->setup->options->record, &error)) {
        warn(session, &error);
    }
}

ExitStatus session_close(Session *session, ExitStatus status) {
    terminal_restore();
    const RigStatus last = *rig_status(session->rig);
    rig_fade_out(session->rig);
    display_clear(&session->display);
    take_events(session);
    if (rig_status(session->rig)->recording_failed) {
        status = STATUS_FAILED;
    }
    terminal_set_exit_status((int)status);
    printf("stopped: %" PRIu64 " notes played, %zu still sounding, %" PRIu64 " dropouts\n",
           last.engine.note_count, last.engine.voice_count, last.dropout_count);
    fflush(stdout);
    rig_close(session->rig);
    return status;
}
