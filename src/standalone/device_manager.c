#include "standalone/device_manager.h"

#include "backend/linux/alsa_cards.h"
#include "backend/linux/library_log.h"
#include "base/thread.h"

#include <stdlib.h>
#include <string.h>

enum {
    ROUND_MS = 40,
    SCAN_ROUNDS = 250 / ROUND_MS,   // of the MIDI inputs, beside when a system tells of a change
    SEARCH_ROUNDS = 500 / ROUND_MS, // for servers and outputs
    NOTICE_CAPACITY = 128,
};

struct DeviceManager {
    pthread_t thread;
    const Wakeup *wakeup;
    TripleBuffer requests;
    TripleBuffer reports;
    Ring notices;
    atomic_bool is_stopping;
    atomic_bool is_rendering;

    // The rest belongs to the thread.
    uint64_t round;
    InputRequest input_request;
    DeviceReport report;
    DeviceReport posted;
    Systems systems;
    SoundOutput output;
    MidiInputs inputs;
    bool needs_search;
    bool needs_scan;
};

static void publish(DeviceManager *manager) {
    manager->report.output = manager->output.status;
    manager->is_rendering = manager->output.is_rendering;
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one wake-up
    const bool has_changed = memcmp(&manager->posted, &manager->report, sizeof(DeviceReport)) != 0;
    if (has_changed) {
        memcpy(&manager->posted, &manager->report, sizeof manager->report);
        *(DeviceReport *)triple_buffer_draft(&manager->reports) = manager->report;
        triple_buffer_post(&manager->reports);
    }
    if (has_changed || ring_count(&manager->notices) > 0) {
        wakeup_signal(manager->wakeup);
    }
}

static void take_request(DeviceManager *manager) {
    const DeviceRequest *request = triple_buffer_take(&manager->requests);
    if (request == NULL) {
        return;
    }
    manager->input_request = request->inputs;
    manager->needs_scan = true;
    if (request->output_serial != manager->report.output_serial) {
        manager->report.output_serial = request->output_serial;
        manager->is_rendering = false;
        sound_output_request(&manager->output, &request->output, manager->round == 0);
        manager->needs_search = true;
    }
}

static void scan_inputs(DeviceManager *manager) {
    DeviceList *devices = &manager->report.devices;
    const bool had_system = devices->has_midi_system;
    midi_inputs_scan(&manager->inputs, &manager->input_request, devices);
    manager->needs_scan = false;
    if (devices->has_midi_system || !(had_system || manager->round == 0)) {
        return;
    }
    const char *obstacle = manager->systems.obstacle.message;
    notices_add(&manager->notices, true,
                "no MIDI system (the ALSA sequencer or a JACK server)%s%s; going on without MIDI",
                obstacle[0] == '\0' ? "" : ": ", obstacle);
}

// The user is told first, as closing may take seconds.
static void drop_what_has_ended(DeviceManager *manager) {
    const bool is_jack_over =
        manager->systems.jack != NULL && jack_has_ended(manager->systems.jack);
    sound_output_watch(&manager->output, ROUND_MS);
    if (manager->output.has_ended) {
        publish(manager);
        sound_output_close(&manager->output);
    }
    if (is_jack_over) {
        systems_leave_jack(&manager->systems);
        scan_inputs(manager);
    }
}

static void search(DeviceManager *manager) {
    DeviceList *devices = &manager->report.devices;
    if (manager->output.stream == NULL) {
        // The user may be mending it.
        alsa_reread_configuration();
    }
    systems_connect(&manager->systems);
    systems_list_outputs(&manager->systems, devices);
    sound_output_try(&manager->output, devices);
    manager->needs_search = false;
    manager->needs_scan = true;
}

static void do_round(DeviceManager *manager) {
    drop_what_has_ended(manager);
    take_request(manager);
    manager->needs_scan |= systems_follow(&manager->systems);
    if (manager->needs_search || manager->round % SEARCH_ROUNDS == 0) {
        search(manager);
    }
    if (manager->needs_scan || manager->round % SCAN_ROUNDS == 0) {
        scan_inputs(manager);
    }
    library_log_drain();
    publish(manager);
}

static void *run(void *context) {
    DeviceManager *manager = context;
    for (; !manager->is_stopping; manager->round++) {
        do_round(manager);
        clock_sleep_ms(ROUND_MS);
    }
    sound_output_close(&manager->output);
    midi_inputs_close(&manager->inputs);
    systems_close(&manager->systems);
    library_log_restore();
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
    manager->systems.queues = callback->queues;
    manager->output.systems = manager->inputs.systems = &manager->systems;
    manager->output.notices = manager->inputs.notices = &manager->notices;
    manager->output.source = (SoundSource){audio_callback_render, callback};
    manager->wakeup = wakeup;
    if (triple_buffer_open(&manager->requests, sizeof(DeviceRequest)) &&
        triple_buffer_open(&manager->reports, sizeof(DeviceReport)) &&
        ring_open(&manager->notices, sizeof(Notice), NOTICE_CAPACITY)) {
        device_manager_request(manager, request);
        systems_set_names();
        if (thread_start(&manager->thread, run, manager, error)) {
            return manager;
        }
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

bool device_manager_is_rendering(DeviceManager *manager) {
    return manager->is_rendering;
}
