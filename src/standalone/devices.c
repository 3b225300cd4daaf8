// Choosing devices, and following what becomes of them.
#include "standalone/private.h"

#include <string.h>
#include <strings.h>

static void request_output(Standalone *standalone, const char *device, uint32_t rate_hz,
                           uint32_t buffer_frames) {
    OutputRequest *request = &standalone->request.output;
    const bool is_automatic = strcasecmp(device, "auto") == 0;
    snprintf(request->device, sizeof request->device, "%s", is_automatic ? "" : device);
    request->falls_back = false;
    request->rate_hz = rate_hz;
    request->buffer_frames = buffer_frames;
    standalone->request.output_serial++;
    standalone->has_untried_choice = true;
}

static void request_inputs(Standalone *standalone, const char *midi) {
    InputRequest *request = &standalone->request.inputs;
    const bool is_all = strcasecmp(midi, "all") == 0;
    snprintf(request->names, sizeof request->names, "%s", is_all ? "" : midi);
    request->falls_back = false;
}

// If a saved device is missing the default is used, so that an old choice never means silence.
void devices_make_request(Standalone *standalone, const StandaloneOptions *options) {
    const Settings *settings = &standalone->settings;
    request_output(standalone, options->device != NULL ? options->device : settings->device,
                   options->rate_hz != 0 ? options->rate_hz : (uint32_t)settings->rate_hz,
                   options->buffer_frames != 0 ? options->buffer_frames
                                               : (uint32_t)settings->buffer_frames);
    standalone->request.output.falls_back = options->device == NULL;
    request_inputs(standalone, options->midi != NULL ? options->midi : settings->midi);
    standalone->request.inputs.falls_back = options->midi == NULL;
    if (options->midi == NULL && settings->midi[0] != '\0') {
        standalone_notify(standalone, false, "MIDI inputs as last chosen: %s", settings->midi);
    }
}

// "none" holds for one run only: nobody expects to find an instrument deaf the next day.
static bool note_inputs(Standalone *standalone) {
    const char *names = standalone->request.inputs.names;
    if (strcasecmp(names, "none") == 0 || strcmp(standalone->settings.midi, names) == 0) {
        return false;
    }
    memcpy(standalone->settings.midi, names, sizeof standalone->settings.midi);
    return true;
}

// A value that the output has overruled has not worked, and must not surface on another one.
static int value_to_keep(uint32_t wanted, uint32_t granted, int kept) {
    return wanted == 0 || wanted == granted ? (int)wanted : kept;
}

static bool note_output(Standalone *standalone, const OutputStatus *output) {
    Settings *settings = &standalone->settings;
    const OutputRequest *request = &standalone->request.output;
    char device[DEVICE_NAME_SIZE] = "";
    device_lasting_name(request->device, device);
    const int rate_hz = value_to_keep(request->rate_hz, output->rate_hz, settings->rate_hz);
    const int buffer_frames =
        value_to_keep(request->buffer_frames, output->block_frames, settings->buffer_frames);
    const bool has_changed = strcmp(settings->device, device) != 0 ||
                             settings->rate_hz != rate_hz ||
                             settings->buffer_frames != buffer_frames;
    memcpy(settings->device, device, sizeof device);
    settings->rate_hz = rate_hz;
    settings->buffer_frames = buffer_frames;
    return has_changed;
}

static void follow_rate(Standalone *standalone, uint32_t rate_hz) {
    Error error;
    if (rate_hz == standalone->status.rate_hz) {
        return;
    }
    if (!instrument_set_rate(standalone->instrument, rate_hz, &error)) {
        standalone_notify(standalone, true, "%s", error.message);
        return;
    }
    standalone->status.rate_hz = rate_hz;
    if (standalone->status.recording) {
        recording_begin_next_take(standalone);
    }
}

static void follow_output(Standalone *standalone, const DeviceReport *report) {
    standalone->status.output = report->output;
    if (!report->output.connected) {
        return;
    }
    follow_rate(standalone, report->output.rate_hz);
    if (standalone->has_untried_choice && report->output.block_frames != 0 &&
        report->output_serial == standalone->request.output_serial) {
        standalone->has_untried_choice = false;
        const bool has_new_output = note_output(standalone, &report->output);
        if (note_inputs(standalone) || has_new_output) {
            standalone_save_settings(standalone);
        }
    }
}

bool devices_follow(Standalone *standalone) {
    const DeviceReport *report = device_manager_take_report(standalone->manager);
    for (Notice notice; device_manager_take_notice(standalone->manager, &notice);) {
        standalone_notify(standalone, notice.is_warning, "%s", notice.text);
    }
    if (report == NULL) {
        return false;
    }
    // The measured figures are no news for whoever lists the devices.
    OutputStatus before = standalone->status.output;
    before.buffer_frames = report->output.buffer_frames;
    before.delay_ms = report->output.delay_ms;
    // NOLINTBEGIN(bugprone-suspicious-memory-comparison): a false alarm costs one redraw
    const bool has_changed =
        memcmp(&before, &report->output, sizeof before) != 0 ||
        memcmp(&standalone->devices, &report->devices, sizeof(DeviceList)) != 0;
    // NOLINTEND(bugprone-suspicious-memory-comparison)
    follow_output(standalone, report);
    standalone->devices = report->devices;
    return has_changed;
}

const DeviceList *standalone_devices(const Standalone *standalone) {
    return &standalone->devices;
}

void standalone_choose_output(Standalone *standalone, const char *device, uint32_t rate_hz,
                              uint32_t buffer_frames) {
    request_output(standalone, device != NULL ? device : "", rate_hz, buffer_frames);
    device_manager_request(standalone->manager, &standalone->request);
}

void standalone_choose_inputs(Standalone *standalone, const char *midi) {
    request_inputs(standalone, midi != NULL ? midi : "");
    device_manager_request(standalone->manager, &standalone->request);
    if (note_inputs(standalone)) {
        standalone_save_settings(standalone);
    }
}

void standalone_choose_velocity_curve(Standalone *standalone, VelocityCurve curve) {
    instrument_post(standalone->instrument, (Event){EVENT_VELOCITY_CURVE, .number = curve});
    if (standalone->settings.velocity_curve != curve) {
        standalone->settings.velocity_curve = curve;
        standalone_save_settings(standalone);
    }
}

void standalone_ignore_programs(Standalone *standalone, bool ignores) {
    instrument_post(standalone->instrument, (Event){EVENT_IGNORE_PROGRAMS, .number = ignores});
    if (standalone->settings.ignores_programs != ignores) {
        standalone->settings.ignores_programs = ignores;
        standalone_save_settings(standalone);
    }
}
