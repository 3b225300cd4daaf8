// Opening, polling and closing.
#include "standalone/private.h"

#include "base/numbers.h"
#include "base/thread.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

enum { NOTICE_CAPACITY = 256 };
enum { WAIT_STEP_MS = 5, DEVICE_LIMIT_MS = 30000, FIRST_BLOCK_LIMIT_MS = 3000 };
// Together these keep Ctrl-C within two seconds.
enum { FADE_LIMIT_MS = 400, DRAIN_LIMIT_MS = 300, CLOSE_LIMIT_MS = 700 };
// What may be queued between the audio thread and the loudspeaker.
enum { QUEUED_BUFFERS = 4, QUEUED_MS = 60 };

// One whose threads hang in a library. They may wake at any time, so it is never freed.
static Standalone *volatile abandoned;

void standalone_notify(Standalone *standalone, bool is_warning, const char *format, ...) {
    char text[sizeof(Error)];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (ring_count(&standalone->notices) == standalone->notices.capacity) {
        ring_read(&standalone->notices, NULL, 1);
    }
    notices_add(&standalone->notices, is_warning, "%s", text);
    wakeup_signal(&standalone->wakeup);
}

bool standalone_next_notice(Standalone *standalone, Notice *notice) {
    return ring_read(&standalone->notices, notice, 1) == 1;
}

void standalone_save_settings(Standalone *standalone) {
    Error error;
    if (!settings_save(&standalone->settings, &error)) {
        standalone_notify(standalone, true, "settings are not saved: %s", error.message);
    }
}

static void follow_instrument(Standalone *standalone) {
    instrument_poll(standalone->instrument);
    const InstrumentStatus *status = instrument_status(standalone->instrument);
    const LearnedControllers *learned = &instrument_state(standalone->instrument)->learned;
    if (!learned_are_same(learned, &standalone->settings.learned)) {
        standalone->settings.learned = *learned;
        standalone_save_settings(standalone);
    }
    if (status->learned_count != standalone->learned_count) {
        standalone->learned_count = status->learned_count;
        const KnobKind kind = learned->options[status->turned_controller].kind;
        const char *as = kind == KNOB_14_BIT ? ", with 14 bits" : "";
        standalone_notify(standalone, false, "controller %d now sets %s%s",
                          status->turned_controller, learned->names[status->turned_controller].text,
                          knob_is_encoder(kind) ? ", as an endless encoder" : as);
    }
    if (status->lost_count != standalone->lost_count) {
        standalone->lost_count = status->lost_count;
        standalone_notify(standalone, true, "out of memory; the last change is not heard");
    }
}

static void follow_audio(Standalone *standalone) {
    const AudioStatus *audio = triple_buffer_take(&standalone->callback.statuses);
    if (audio != NULL) {
        standalone->status.audio = *audio;
    }
}

unsigned standalone_poll(Standalone *standalone) {
    wakeup_clear(&standalone->wakeup);
    if (standalone->link != NULL) {
        return hosted_poll(standalone) | reload_saved_files(standalone);
    }
    follow_audio(standalone);
    follow_instrument(standalone);
    const unsigned changes = devices_follow(standalone) ? CHANGED_DEVICES : 0;
    monitor_read(&standalone->callback.monitor, &standalone->scope);
    recording_follow(standalone);
    return changes | reload_saved_files(standalone);
}

static void load_settings(Standalone *standalone) {
    Error warning;
    if (!settings_load(&standalone->settings, &warning)) {
        standalone_notify(standalone, true, "%s; going on without these settings", warning.message);
    }
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        const char *name = standalone->settings.learned.names[controller].text;
        bool is_known = name[0] == '\0';
        for (ChipKind chip = 0; !is_known && chip < CHIP_KIND_COUNT; chip++) {
            is_known = parameter_find(chip, name, &(size_t){0});
        }
        if (!is_known) {
            standalone_notify(
                standalone, true,
                "settings.json: controller %d sets \"%s\", which no chip has; learn it again",
                controller, name);
        }
    }
}

// At the rate that was asked for; the output may yet insist on another.
static bool open_instrument(Standalone *standalone, const StandaloneOptions *options,
                            InstrumentState state, Error *error) {
    const uint32_t requested_hz = standalone->request.output.rate_hz;
    const EngineSettings settings = {
        .rate_hz = requested_hz != 0 ? requested_hz : DEFAULT_RATE_HZ,
        .voice_count = options->voice_count != 0 ? options->voice_count : ENGINE_DEFAULT_VOICES,
        .circuit = options->circuit,
        .boosts_solo = true,
    };
    state.learned = standalone->settings.learned;
    state.velocity_curve = standalone->settings.velocity_curve;
    state.ignores_programs = standalone->settings.ignores_programs;
    standalone->status.rate_hz = settings.rate_hz;
    standalone->circuit = settings.circuit;
    standalone->instrument = instrument_create(standalone->preset_index, &settings, &state, error);
    return standalone->instrument != NULL &&
           (audio_callback_open(&standalone->callback, standalone->instrument,
                                settings.voice_count) ||
            error_set(error, "out of memory"));
}

static bool open_devices(Standalone *standalone, Error *error) {
    StandaloneStatus *status = &standalone->status;
    standalone->manager = device_manager_start(&standalone->callback, &standalone->request,
                                               &standalone->wakeup, error);
    if (standalone->manager == NULL) {
        return false;
    }
    error_set(&status->output.error, "the sound system does not answer");
    for (int waited_ms = 0; waited_ms < DEVICE_LIMIT_MS && !devices_follow(standalone);
         waited_ms += WAIT_STEP_MS) {
        clock_sleep_ms(WAIT_STEP_MS);
    }
    // Only the first block tells the size of the buffer.
    for (int waited_ms = 0; waited_ms < FIRST_BLOCK_LIMIT_MS && status->output.connected &&
                            (status->output.block_frames == 0 || status->audio.block_frames == 0);
         waited_ms += WAIT_STEP_MS) {
        clock_sleep_ms(WAIT_STEP_MS);
        devices_follow(standalone);
        follow_audio(standalone);
    }
    return idle_timer_start(&standalone->timer, &standalone->callback, standalone->manager,
                            &standalone->wakeup, error);
}

static bool start(Standalone *standalone, const StandaloneOptions *options,
                  const InstrumentState *state, Error *error) {
    load_settings(standalone);
    devices_make_request(standalone, options);
    if (!open_instrument(standalone, options, *state, error)) {
        return false;
    }
    reload_start_watching(standalone);
    return open_devices(standalone, error);
}

Standalone *standalone_create(PresetIndex *preset_index, Error *error) {
    Standalone *standalone = calloc(1, sizeof *standalone);
    if (standalone == NULL) {
        error_set(error, "out of memory");
        return NULL;
    }
    standalone->preset_index = preset_index;
    standalone->status.audio.levels.silent = true;
    standalone->is_faded_out = true; // until it has devices
    if (!wakeup_open(&standalone->wakeup) ||
        !ring_open(&standalone->notices, sizeof(Notice), NOTICE_CAPACITY)) {
        error_set(error, "cannot start playing: %s", strerror(errno));
        standalone_close(standalone);
        return NULL;
    }
    return standalone;
}

Standalone *standalone_open(PresetIndex *preset_index, const StandaloneOptions *options,
                            const InstrumentState *state, Error *error) {
    Standalone *standalone = standalone_create(preset_index, error);
    if (standalone == NULL || !start(standalone, options, state, error)) {
        standalone_close(standalone);
        return NULL;
    }
    standalone->is_faded_out = false;
    return standalone;
}

void standalone_fade_out(Standalone *standalone) {
    if (standalone->is_faded_out) {
        return;
    }
    standalone->is_faded_out = true;
    standalone->callback.is_fading_out = true;
    const int64_t deadline_ns = clock_now_ns() + FADE_LIMIT_MS * NS_PER_MS;
    while (!standalone->callback.has_faded_out && clock_now_ns() < deadline_ns) {
        clock_sleep_ms(WAIT_STEP_MS);
    }
    standalone_stop_recording(standalone);
    follow_instrument(standalone);
    // The device still has the fade in its buffers.
    const StandaloneStatus *status = &standalone->status;
    const size_t queued_ms =
        QUEUED_MS + 1000 * QUEUED_BUFFERS * status->output.buffer_frames / status->rate_hz;
    clock_sleep_ms((int)min_size(queued_ms, DRAIN_LIMIT_MS));
    idle_timer_stop(&standalone->timer);
}

void standalone_close(Standalone *standalone) {
    if (standalone == NULL) {
        return;
    }
    standalone_fade_out(standalone);
    if (standalone->manager != NULL && !device_manager_stop(standalone->manager, CLOSE_LIMIT_MS)) {
        abandoned = standalone;
        return;
    }
    hosted_close(standalone->link);
    audio_callback_close(&standalone->callback);
    instrument_free(standalone->instrument);
    folder_watch_close(standalone->folders);
    ring_close(&standalone->notices);
    wakeup_close(&standalone->wakeup);
    free(standalone);
}

Instrument *standalone_instrument(const Standalone *standalone) {
    return standalone->instrument;
}

int standalone_descriptor(const Standalone *standalone) {
    return standalone->wakeup.descriptor;
}

const StandaloneStatus *standalone_status(const Standalone *standalone) {
    return &standalone->status;
}

Playback *standalone_load_file(const Standalone *standalone, const char *path, const Preset *preset,
                               Error *error) {
    const EngineSettings settings = {.rate_hz = standalone->status.rate_hz,
                                     .circuit = standalone->circuit};
    Input input;
    return input_open(&input, path, error)
               ? playback_of_input(&input, path, preset, &settings, error)
               : NULL;
}

bool standalone_play_file(Standalone *standalone, const char *path, const Preset *preset,
                          Error *error) {
    Playback *playback = standalone_load_file(standalone, path, preset, error);
    if (playback == NULL) {
        return false;
    }
    if (!input_is_whole(&playback->input, path, error)) {
        standalone_notify(standalone, true, "%s", error->message);
    }
    instrument_play(standalone->instrument, playback);
    return true;
}

void standalone_enable_scope(Standalone *standalone, bool enabled) {
    standalone->callback.monitor.fills_scope = enabled;
    if (!enabled && standalone->link == NULL) {
        monitor_read(&standalone->callback.monitor, &standalone->scope);
        memset(&standalone->scope, 0, sizeof standalone->scope);
    }
}

const Scope *standalone_scope(const Standalone *standalone) {
    return &standalone->scope;
}
