// Choosing devices, and following what becomes of them.
#include "device/rig/state.h"

#include <string.h>

static void wish_for_output(Rig *rig, const char *device, uint32_t rate_hz,
                            uint32_t buffer_frames) {
    OutputWish *wish = &rig->wish.output;
    const bool is_automatic = strcasecmp(device, "auto") == 0;
    snprintf(wish->device, sizeof wish->device, "%s", is_automatic ? "" : device);
    wish->fall_back = wish->device[0] == '\0' ? FALL_BACK_TO_BEST : FALL_BACK_NEVER;
    wish->rate_hz = rate_hz;
    wish->buffer_frames = buffer_frames;
    rig->wish.output_serial++;
    rig->has_untried_choice = true;
}

static void wish_for_inputs(Rig *rig, const char *midi) {
    InputWish *wish = &rig->wish.inputs;
    const bool is_all = strcasecmp(midi, "all") == 0;
    snprintf(wish->names, sizeof wish->names, "%s", is_all ? "" : midi);
    wish->falls_back = false;
}

// What was only remembered gives way when it is not there, so an old choice never means silence.
void rig_make_wish(Rig *rig, const RigOptions *options) {
    const Settings *settings = &rig->settings;
    wish_for_output(rig, options->device != NULL ? options->device : settings->device,
                    options->rate_hz != 0 ? options->rate_hz : (uint32_t)settings->rate_hz,
                    options->buffer_frames != 0 ? options->buffer_frames
                                                : (uint32_t)settings->buffer_frames);
    if (options->device == NULL) {
        rig->wish.output.fall_back = FALL_BACK_TO_BEST;
    }
    wish_for_inputs(rig, options->midi != NULL ? options->midi : settings->midi);
    rig->wish.inputs.falls_back = options->midi == NULL;
    if (options->midi == NULL && settings->midi[0] != '\0') {
        rig_say(rig, RIG_NOTICE, "MIDI inputs as last chosen: %s", settings->midi);
    }
}

// "none" holds for one run only: nobody expects to find an instrument deaf the next day.
static bool note_inputs(Rig *rig) {
    const char *names = rig->wish.inputs.names;
    if (strcasecmp(names, "none") == 0 || strcmp(rig->settings.midi, names) == 0) {
        return false;
    }
    memcpy(rig->settings.midi, names, sizeof rig->settings.midi);
    return true;
}

// A figure that the output has overruled has not worked, and must not surface on another one.
static int figure_to_keep(uint32_t wanted, uint32_t granted, int kept) {
    return wanted == 0 || wanted == granted ? (int)wanted : kept;
}

static bool note_output(Rig *rig, const OutputFacts *output) {
    Settings *settings = &rig->settings;
    const OutputWish *wish = &rig->wish.output;
    char device[RIG_NAME_SIZE] = "";
    sound_output_lasting_name(wish->device, device);
    const int rate_hz = figure_to_keep(wish->rate_hz, output->rate_hz, settings->rate_hz);
    const int buffer_frames =
        figure_to_keep(wish->buffer_frames, output->buffer_frames, settings->buffer_frames);
    const bool has_changed = strcmp(settings->device, device) != 0 ||
                             settings->rate_hz != rate_hz ||
                             settings->buffer_frames != buffer_frames;
    memcpy(settings->device, device, sizeof device);
    settings->rate_hz = rate_hz;
    settings->buffer_frames = buffer_frames;
    return has_changed;
}

static void follow_output(Rig *rig, const KeeperReport *report) {
    RigStatus *status = &rig->status;
    status->connected = report->connected;
    status->realtime = report->realtime;
    status->trouble = report->trouble;
    memcpy(status->output, report->output.name, sizeof status->output);
    if (!report->connected) {
        return;
    }
    Error error;
    if (report->output.rate_hz != rig->engine_rate_hz &&
        !rig_build_engine(rig, report->output.rate_hz, &error)) {
        rig_say(rig, RIG_WARNING, "%s", error.message);
    }
    if (rig->has_untried_choice && report->output_serial == rig->wish.output_serial) {
        rig->has_untried_choice = false;
        const bool has_new_output = note_output(rig, &report->output);
        if (note_inputs(rig) || has_new_output) {
            rig_remember(rig);
        }
    }
}

bool rig_follow_keeper(Rig *rig) {
    const KeeperReport *report = keeper_take_report(rig->keeper);
    for (Notice notice; keeper_take_notice(rig->keeper, &notice);) {
        rig_say(rig, notice.is_warning ? RIG_WARNING : RIG_NOTICE, "%s", notice.text);
    }
    if (report == NULL) {
        return false;
    }
    follow_output(rig, report);
    rig->devices = report->devices;
    rig_tell(rig, &(RigEvent){.kind = RIG_DEVICES_CHANGED});
    return true;
}

const RigDevices *rig_devices(const Rig *rig) {
    return &rig->devices;
}

void rig_choose_output(Rig *rig, const char *device, uint32_t rate_hz, uint32_t buffer_frames) {
    wish_for_output(rig, device != NULL ? device : "", rate_hz, buffer_frames);
    keeper_wish(rig->keeper, &rig->wish);
}

void rig_choose_inputs(Rig *rig, const char *midi) {
    wish_for_inputs(rig, midi != NULL ? midi : "");
    keeper_wish(rig->keeper, &rig->wish);
    if (note_inputs(rig)) {
        rig_remember(rig);
    }
}
