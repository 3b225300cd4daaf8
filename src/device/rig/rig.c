// Opening, polling and closing.
#include "device/rig/state.h"

#include "base/numbers.h"
#include "base/thread.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <unistd.h>

enum { EVENT_CAPACITY = 256 };
enum { WAIT_STEP_MS = 5, DEVICE_LIMIT_MS = 30000, FIRST_BLOCK_LIMIT_MS = 3000 };
// Together these keep Ctrl-C within two seconds.
enum { FADE_LIMIT_MS = 400, DRAIN_LIMIT_MS = 300, FINISH_LIMIT_MS = 100, CLOSE_LIMIT_MS = 700 };
// What may be queued between the audio thread and the loudspeaker.
enum { QUEUED_BUFFERS = 4, QUEUED_MS = 60 };

// A rig whose threads hang in a preset index. They may wake at any time, so it is never freed.
static Rig *volatile stranded;

void rig_tell(Rig *rig, const RigEvent *event) {
    if (ring_write(&rig->events, event, 1) == 0) {
        ring_read(&rig->events, NULL, 1);
        ring_write(&rig->events, event, 1);
    }
    eventfd_write(rig->wake_descriptor, 1);
}

void rig_say(Rig *rig, RigEventKind kind, const char *format, ...) {
    RigEvent event = {.kind = kind, .drum = RIG_NO_DRUM};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(event.text, sizeof event.text, format, arguments);
    va_end(arguments);
    rig_tell(rig, &event);
}

bool rig_next_event(Rig *rig, RigEvent *event) {
    return ring_read(&rig->events, event, 1) == 1;
}

static void dispose(Rig *rig, Command *command) {
    free(command->data);
    preset_free(command->retired);
    playback_free(command->playback);
    engine_free(command->engine);
    if (command->recorder != NULL) {
        rig_finish_take(rig, command->recorder);
    }
}

bool rig_order(Rig *rig, Command command) {
    if (orders_add(&rig->orders, &command)) {
        return true;
    }
    command.retired = NULL; // it may still be playing
    dispose(rig, &command);
    rig_say(rig, RIG_WARNING, "out of memory; the last change is not heard");
    return false;
}

static void collect_commands(Rig *rig) {
    for (Command done; orders_take_done(&rig->orders, rig->report.command_serial, &done);) {
        if (done.is_in_use) {
            rig_order(rig, (Command){.order = ORDER_RECLAIM_PRESET, .retired = done.retired});
            done.retired = NULL;
        }
        dispose(rig, &done);
    }
}

void rig_remember(Rig *rig) {
    Error error;
    if (!settings_save(&rig->settings, &error)) {
        rig_say(rig, RIG_WARNING, "settings are not saved: %s", error.message);
    }
}

static void follow_performer(Rig *rig) {
    const PerformerReport *report = triple_buffer_take(&rig->performer.reports);
    if (report == NULL) {
        return;
    }
    rig->report = *report;
    RigStatus *status = &rig->status;
    status->silent = report->silent;
    memcpy(status->peaks, report->peaks, sizeof status->peaks);
    status->load = report->load;
    status->dropout_count = report->dropout_count;
    status->message_count = report->message_count;
    status->bend = report->bend;
    status->wheel = report->wheel;
    status->buffer_frames = (uint32_t)report->block_frames;
    rig_follow_sounds(rig);
}

static void follow_scope(Rig *rig) {
    RigScope *scope = &rig->scope;
    Ring *ring = &rig->performer.scope_frames;
    const size_t waiting = ring_count(ring);
    if (waiting > 0) {
        const size_t count = min_size(waiting, RIG_SCOPE_FRAMES);
        const size_t kept = RIG_SCOPE_FRAMES - count;
        ring_read(ring, NULL, waiting - count);
        memmove(scope->frames, scope->frames + 2 * count, 2 * kept * sizeof(float));
        ring_read(ring, scope->frames + 2 * kept, count);
    }
    const VoiceViews *views = triple_buffer_take(&rig->performer.views);
    if (views != NULL) {
        scope->voice_count = views->voice_count;
        memcpy(scope->voices, views->voices, views->voice_count * sizeof *views->voices);
    }
}

void rig_poll(Rig *rig) {
    eventfd_read(rig->wake_descriptor, &(eventfd_t){0});
    follow_performer(rig);
    rig_follow_keeper(rig);
    collect_commands(rig);
    follow_scope(rig);
    rig_follow_transport(rig);
    rig_follow_controllers(rig);
    rig_reload_saved_files(rig);
}

static bool watch_descriptor(const Rig *rig, int descriptor) {
    struct epoll_event readable = {.events = EPOLLIN};
    return epoll_ctl(rig->descriptor, EPOLL_CTL_ADD, descriptor, &readable) == 0;
}

static bool open_parts(Rig *rig, Error *error) {
    rig->wake_descriptor = eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC);
    rig->descriptor = epoll_create1(EPOLL_CLOEXEC);
    if (!watch_descriptor(rig, rig->wake_descriptor) ||
        !ring_open(&rig->events, sizeof(RigEvent), EVENT_CAPACITY) || !orders_open(&rig->orders) ||
        !performer_open(&rig->performer, rig->orders.oldest, rig->voice_count)) {
        return error_set(error, "cannot start playing: %s", strerror(errno));
    }
    Error warning;
    if (!settings_load(&rig->settings, &warning)) {
        rig_say(rig, RIG_WARNING, "%s; going on without these settings", warning.message);
    }
    rig->folders = folder_watch_open(&warning);
    if (rig->folders == NULL) {
        rig_say(rig, RIG_WARNING, "%s; saved presets will not be reloaded", warning.message);
    } else {
        watch_descriptor(rig, folder_watch_descriptor(rig->folders));
    }
    rig_watch_index(rig);
    rig_check_learned(rig);
    rig_capture_controllers(rig);
    return true;
}

static bool await_commands(Rig *rig, int limit_ms) {
    const uint64_t serial = rig->orders.newest->serial;
    const int64_t deadline_ns = clock_now_ns() + limit_ms * NS_PER_MS;
    while (rig->report.command_serial < serial && clock_now_ns() < deadline_ns) {
        clock_sleep_ms(WAIT_STEP_MS);
        follow_performer(rig);
    }
    return rig->report.command_serial >= serial;
}

// The output decides the rate, so the engine is built only once that has been tried.
static bool start_playing(Rig *rig, const RigOptions *options, Error *error) {
    rig_make_wish(rig, options);
    rig->keeper = keeper_start(&rig->performer, &rig->wish, rig->wake_descriptor, error);
    if (rig->keeper == NULL) {
        return false;
    }
    error_set(&rig->status.trouble, "the sound system does not answer");
    for (int waited_ms = 0; waited_ms < DEVICE_LIMIT_MS && !rig_follow_keeper(rig);) {
        clock_sleep_ms(WAIT_STEP_MS);
        waited_ms += WAIT_STEP_MS;
    }
    const uint32_t wished_hz = rig->wish.output.rate_hz;
    if ((rig->engine_rate_hz == 0 &&
         !rig_build_engine(rig, wished_hz != 0 ? wished_hz : ENGINE_DEFAULT_RATE_HZ, error)) ||
        !pacer_start(&rig->pacer, &rig->performer, rig->keeper, rig->wake_descriptor, error)) {
        return false;
    }
    await_commands(rig, FIRST_BLOCK_LIMIT_MS);
    rig_poll(rig);
    return true;
}

Rig *rig_open(PresetIndex *preset_index, const RigOptions *options, Error *error) {
    Rig *rig = calloc(1, sizeof *rig);
    if (rig == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    rig->preset_index = preset_index;
    rig->voice_count = options->voice_count != 0 ? options->voice_count : ENGINE_DEFAULT_VOICES;
    rig->circuit = options->circuit;
    if (!open_parts(rig, error) || !start_playing(rig, options, error)) {
        rig->is_faded_out = true;
        rig_close(rig);
        return NULL;
    }
    return rig;
}

void rig_fade_out(Rig *rig) {
    if (rig->is_faded_out) {
        return;
    }
    rig->is_faded_out = true;
    rig_order(rig, (Command){.order = ORDER_FADE_OUT});
    const int64_t deadline_ns = clock_now_ns() + FADE_LIMIT_MS * NS_PER_MS;
    while (!rig->report.faded_out && clock_now_ns() < deadline_ns) {
        clock_sleep_ms(WAIT_STEP_MS);
        follow_performer(rig);
    }
    rig_stop_recording(rig);
    // The device still has the fade in its buffers.
    const size_t queued_ms =
        QUEUED_MS + 1000 * QUEUED_BUFFERS * rig->report.block_frames / rig->engine_rate_hz;
    clock_sleep_ms((int)min_size(queued_ms, DRAIN_LIMIT_MS));
    pacer_stop(&rig->pacer);

    // If the output has stalled, the last commands are carried out from here.
    for (int tries = 0;
         tries < FINISH_LIMIT_MS / WAIT_STEP_MS && !await_commands(rig, WAIT_STEP_MS); tries++) {
        performer_stand_in(&rig->performer, NS_PER_MS, clock_now_ns());
    }
    collect_commands(rig);
}

void rig_close(Rig *rig) {
    if (rig == NULL) {
        return;
    }
    rig_fade_out(rig);
    if (rig->keeper != NULL && !keeper_stop(rig->keeper, CLOSE_LIMIT_MS)) {
        stranded = rig;
        return;
    }
    if (rig->performer.recorder != NULL) {
        rig_finish_take(rig, rig->performer.recorder);
    }
    for (Command command; orders_take_done(&rig->orders, UINT64_MAX, &command);) {
        dispose(rig, &command);
    }
    orders_close(&rig->orders);
    performer_close(&rig->performer);
    preset_copies_release(&rig->copies);
    folder_watch_close(rig->folders);
    ring_close(&rig->events);
    close(rig->descriptor);
    close(rig->wake_descriptor);
    free(rig->arrangement.set);
    free(rig);
}

int rig_descriptor(const Rig *rig) {
    return rig->descriptor;
}

const RigStatus *rig_status(const Rig *rig) {
    return &rig->status;
}

void rig_send(Rig *rig, const MidiMessage *message) {
    midi_queue_write(&rig->performer.queues[PERFORMER_OWN_QUEUE], message, clock_now_ns());
}

void rig_enable_scope(Rig *rig, bool enabled) {
    rig->performer.scope_enabled = enabled;
    if (!enabled) {
        follow_scope(rig);
        memset(&rig->scope, 0, sizeof rig->scope);
    }
}

const RigScope *rig_scope(const Rig *rig) {
    return &rig->scope;
}
