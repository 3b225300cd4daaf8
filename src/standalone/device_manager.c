#include "standalone/device_manager.h"

#include "backend/linux/quiet.h"
#include "base/text.h"
#include "base/thread.h"

#include <stdlib.h>
#include <string.h>

// Time is counted in rounds, so a process that was stopped for a while takes nothing for a stall.
enum {
    ROUND_MS = 40,
    SCAN_ROUNDS = 250 / ROUND_MS,
    JACK_ROUNDS = 500 / ROUND_MS,
    PRIORITY_ROUNDS = 200 / ROUND_MS,
    CALM_ROUNDS = 2000 / ROUND_MS,
    STALL_ROUNDS = 3000 / ROUND_MS,
    // Looking for outputs opens every device, so it is done less often as hope fades.
    FIRST_RETRY_ROUNDS = 300 / ROUND_MS,
    LAST_RETRY_ROUNDS = 5000 / ROUND_MS,
    // When there has never been one. A new card or server is noticed at once by other means.
    IDLE_RETRY_ROUNDS = 15000 / ROUND_MS,
    NOTICE_CAPACITY = 128,
};

struct DeviceManager {
    pthread_t thread;
    SoundSource source;
    const Wakeup *wakeup;
    TripleBuffer requests;
    TripleBuffer reports;
    Ring notices;
    atomic_bool is_stopping;
    atomic_bool is_connected;

    // The rest belongs to the thread.
    DeviceRequest request;
    DeviceReport report;
    DeviceReport posted;
    uint64_t round;
    JackWatch *jack;
    MidiInputs *inputs;
    bool needs_scan;
    uint64_t calm_rounds; // since anything changed in JACK

    SoundOutput *output;
    size_t block_count;
    uint64_t playing_rounds;
    int still_rounds; // since the output last asked for a block
    int retry_rounds;
    uint64_t retry_round;
    uint64_t change_stamp; // as of the last try
};

static void set_connected(DeviceManager *manager, bool connected) {
    manager->report.connected = connected;
    manager->is_connected = connected;
}

static void retry_soon(DeviceManager *manager) {
    manager->retry_rounds = FIRST_RETRY_ROUNDS;
    manager->retry_round = manager->round;
}

static void close_output(DeviceManager *manager) {
    set_connected(manager, false);
    if (manager->output != NULL) {
        sound_output_close(manager->output);
        manager->output = NULL;
    }
    for (size_t index = 0; index < MAX_OUTPUTS; index++) {
        manager->report.devices.outputs[index].in_use = false;
    }
    retry_soon(manager);
}

static void report_loss(DeviceManager *manager, const char *what_happened) {
    DeviceReport *report = &manager->report;
    error_set(&report->error, "the sound output \"%s\" %s; waiting for it to come back",
              report->output.name, what_happened);
    if (report->connected) {
        notices_add(&manager->notices, true, "%s", report->error.message);
        wakeup_signal(manager->wakeup);
    }
    set_connected(manager, false);
}

static void lose_output(DeviceManager *manager) {
    report_loss(manager, "is gone");
    close_output(manager);
    manager->retry_round += FIRST_RETRY_ROUNDS;
}

static void lose_jack(DeviceManager *manager) {
    if (manager->output != NULL) {
        sound_output_note_jack_died(manager->output);
        if (sound_output_actual(manager->output)->is_jack) {
            lose_output(manager);
        }
    }
    if (manager->jack != NULL) {
        midi_inputs_leave_jack(manager->inputs);
        jack_watch_close(manager->jack);
        manager->jack = NULL;
        manager->needs_scan = true;
    }
}

static void check_jack(DeviceManager *manager) {
    const bool stream_died = manager->output != NULL &&
                             sound_output_actual(manager->output)->is_jack &&
                             !sound_output_is_active(manager->output);
    if (stream_died || (manager->jack != NULL && jack_watch_server_died(manager->jack))) {
        lose_jack(manager);
    }
}

static void look_for_jack(DeviceManager *manager) {
    if (manager->jack == NULL && (manager->jack = jack_watch_open()) != NULL) {
        midi_inputs_join_jack(manager->inputs, manager->jack);
        manager->needs_scan = true;
        retry_soon(manager);
    }
}

static void check_output(DeviceManager *manager) {
    const ActualOutput *actual = sound_output_actual(manager->output);
    const size_t block_count = sound_output_block_count(manager->output);
    manager->still_rounds = block_count == manager->block_count ? manager->still_rounds + 1 : 0;
    if (block_count > 0 && manager->playing_rounds++ == PRIORITY_ROUNDS) {
        manager->report.realtime = sound_output_ask_for_priority(manager->output);
    }
    manager->block_count = block_count;

    const bool is_stalled = manager->still_rounds > STALL_ROUNDS;
    if (!actual->is_jack && (is_stalled || !sound_output_is_active(manager->output))) {
        if (is_stalled) {
            sound_output_give_up_priority(manager->output);
        }
        lose_output(manager);
    } else if (is_stalled) {
        // A JACK server that is held up goes on by itself, or else is seen to die.
        report_loss(manager, "has stopped");
    } else if (!manager->report.connected) {
        notices_add(&manager->notices, false, "the sound output \"%s\" is back", actual->name);
        set_connected(manager, true);
    }
}

// From now on only this output will do: a show must not move to a laptop's speakers, and a card
// must not be taken from a server that is about to start again.
static void settle_on_output(DeviceManager *manager) {
    OutputRequest *request = &manager->request.output;
    manager->report.output = *sound_output_actual(manager->output);
    const ActualOutput *actual = &manager->report.output;
    if (manager->round > 0) {
        notices_add(&manager->notices, false, "sound output connected: %s at %u Hz", actual->name,
                    actual->rate_hz);
    } else if (request->device[0] != '\0' && !text_contains(actual->name, request->device)) {
        notices_add(&manager->notices, true, "the sound output \"%s\" is not there; using \"%s\"",
                    request->device, actual->name);
    }
    sound_output_lasting_name(actual->name, request->device);
    request->fall_back =
        request->fall_back == FALL_BACK_NEVER ? FALL_BACK_NEVER : FALL_BACK_TO_JACK;
    manager->block_count = 0;
    manager->playing_rounds = 0;
    manager->still_rounds = 0;
    manager->report.realtime = false;
    manager->report.error.message[0] = '\0';
    set_connected(manager, true);
}

static void open_output(DeviceManager *manager) {
    DeviceReport *report = &manager->report;
    Error error;
    look_for_jack(manager);
    manager->output =
        sound_output_open(&manager->request.output, manager->source, &report->devices, &error);
    if (manager->output != NULL) {
        settle_on_output(manager);
    } else if (report->output_serial != manager->request.output_serial) {
        report->error = error;
        if (manager->round > 0) {
            notices_add(&manager->notices, true, "%s", error.message);
        } else if (manager->jack == NULL) {
            manager->retry_rounds = IDLE_RETRY_ROUNDS;
        }
    }
    manager->change_stamp = sound_output_change_stamp();
    report->output_serial = manager->request.output_serial;
    manager->retry_round = manager->round + (uint64_t)manager->retry_rounds;
    manager->retry_rounds += manager->retry_rounds < LAST_RETRY_ROUNDS ? 2 : 0;
}

static void take_request(DeviceManager *manager) {
    const DeviceRequest *request = triple_buffer_take(&manager->requests);
    if (request == NULL) {
        return;
    }
    manager->request.inputs = request->inputs;
    manager->needs_scan = true;
    if (request->output_serial != manager->request.output_serial) {
        manager->request = *request;
        close_output(manager);
    }
}

static void scan_inputs(DeviceManager *manager) {
    DeviceList *devices = &manager->report.devices;
    const bool had_system = devices->has_midi_system;
    midi_inputs_scan(manager->inputs, &manager->request.inputs, devices);
    manager->needs_scan = false;
    if (!devices->has_midi_system && (had_system || manager->round == 0)) {
        notices_add(&manager->notices, true,
                    "no MIDI system (the ALSA sequencer or a JACK server); going on without MIDI");
    }
}

static void publish(DeviceManager *manager) {
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one wake-up
    const bool has_changed =
        memcmp(&manager->posted, &manager->report, sizeof manager->report) != 0;
    if (has_changed) {
        memcpy(&manager->posted, &manager->report, sizeof manager->report);
        *(DeviceReport *)triple_buffer_draft(&manager->reports) = manager->report;
        triple_buffer_post(&manager->reports);
    }
    if (has_changed || ring_count(&manager->notices) > 0) {
        wakeup_signal(manager->wakeup);
    }
}

static void do_round(DeviceManager *manager) {
    check_jack(manager);
    take_request(manager);
    if (manager->round % JACK_ROUNDS == 0) {
        look_for_jack(manager);
        if (manager->output == NULL && sound_output_change_stamp() != manager->change_stamp) {
            retry_soon(manager);
        }
    }
    if (manager->output != NULL) {
        check_output(manager);
    } else if (manager->round >= manager->retry_round) {
        open_output(manager);
    }
    check_jack(manager);
    if (manager->jack != NULL && jack_watch_take_change(manager->jack)) {
        manager->needs_scan = true;
        manager->calm_rounds = 0;
    } else if (manager->jack != NULL && manager->report.connected &&
               ++manager->calm_rounds % CALM_ROUNDS == 0) {
        midi_inputs_renew_spares(manager->inputs);
    }
    if (manager->needs_scan || manager->round % SCAN_ROUNDS == 0) {
        scan_inputs(manager);
    }
    publish(manager);
}

static void *run(void *context) {
    DeviceManager *manager = context;
    quiet_libraries();
    for (; !manager->is_stopping; manager->round++) {
        do_round(manager);
        clock_sleep_ms(ROUND_MS);
    }
    check_jack(manager);
    midi_inputs_drop_jack_ports(manager->inputs);
    close_output(manager);
    midi_inputs_close(manager->inputs);
    if (manager->jack != NULL) {
        jack_watch_close(manager->jack);
    }
    return NULL;
}

static void release(DeviceManager *manager) {
    triple_buffer_close(&manager->requests);
    triple_buffer_close(&manager->reports);
    ring_close(&manager->notices);
    free(manager);
}

DeviceManager *device_manager_start(AudioCallback *callback, const DeviceRequest *request,
                                    const Wakeup *wakeup, Error *error) {
    DeviceManager *manager = calloc(1, sizeof *manager);
    if (manager == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    manager->source = (SoundSource){audio_callback_render, callback};
    manager->wakeup = wakeup;
    if (triple_buffer_open(&manager->requests, sizeof(DeviceRequest)) &&
        triple_buffer_open(&manager->reports, sizeof(DeviceReport)) &&
        ring_open(&manager->notices, sizeof(Notice), NOTICE_CAPACITY) &&
        (manager->inputs = midi_inputs_open(callback->queues, &manager->notices)) != NULL) {
        device_manager_request(manager, request);
        quiet_other_threads();
        if (thread_start(&manager->thread, run, manager, error)) {
            return manager;
        }
        midi_inputs_close(manager->inputs);
    } else {
        error_set(error, "out of memory");
    }
    release(manager);
    return NULL;
}

bool device_manager_stop(DeviceManager *manager, int limit_ms) {
    manager->is_stopping = true;
    if (!thread_join(manager->thread, limit_ms)) {
        return false;
    }
    release(manager);
    return true;
}

void device_manager_request(DeviceManager *manager, const DeviceRequest *request) {
    *(DeviceRequest *)triple_buffer_draft(&manager->requests) = *request;
    triple_buffer_post(&manager->requests);
}

const DeviceReport *device_manager_take_report(DeviceManager *manager) {
    return triple_buffer_take(&manager->reports);
}

bool device_manager_take_notice(DeviceManager *manager, Notice *notice) {
    return ring_read(&manager->notices, notice, 1) == 1;
}

bool device_manager_is_connected(DeviceManager *manager) {
    return manager->is_connected;
}
