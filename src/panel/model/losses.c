#include "panel/model/losses.h"

#include "base/numbers.h"

#include <string.h>

static size_t count_listed(const DeviceList *devices, const WatchedDevice *watched) {
    const Device *list = watched->is_input ? devices->inputs : devices->outputs;
    size_t count = 0;
    for (size_t index = 0;
         index < (watched->is_input ? devices->input_count : devices->output_count); index++) {
        char name[DEVICE_NAME_SIZE];
        device_lasting_name(list[index].name, name);
        count += strcmp(name, watched->name) == 0;
    }
    return count;
}

static bool is_lost(const WatchedDevice *device) {
    return device->present_count < device->wanted_count;
}

static void keep_where_lost_is(Losses *losses, bool wanted) {
    size_t kept = 0;
    for (size_t index = 0; index < losses->count; index++) {
        if (is_lost(&losses->devices[index]) == wanted) {
            losses->devices[kept++] = losses->devices[index];
        }
    }
    losses->count = kept;
}

static void watch(Losses *losses, const DeviceList *devices, const char *name, bool is_input) {
    WatchedDevice device = {.is_input = is_input};
    device_lasting_name(name, device.name);
    for (const WatchedDevice *known = losses->devices; known < losses->devices + losses->count;
         known++) {
        if (known->is_input == is_input && strcmp(known->name, device.name) == 0) {
            return;
        }
    }
    device.wanted_count = device.present_count = count_listed(devices, &device);
    if (losses->count < COUNT_OF(losses->devices)) {
        losses->devices[losses->count++] = device;
    }
}

// A desktop moves the sound to another card by itself, so the card behind its default counts too.
void losses_follow(Losses *losses, const DeviceList *devices, const OutputStatus *output) {
    for (size_t index = 0; index < losses->count; index++) {
        losses->devices[index].present_count = count_listed(devices, &losses->devices[index]);
    }
    keep_where_lost_is(losses, true);
    for (const Device *input = devices->inputs; input < devices->inputs + devices->input_count;
         input++) {
        if (input->in_use) {
            watch(losses, devices, input->name, true);
        }
    }
    // Whichever stands in for a lost card may go again without being missed.
    bool misses_card = false;
    for (size_t index = 0; index < losses->count; index++) {
        misses_card |= !losses->devices[index].is_input;
    }
    if (output->connected && !misses_card) {
        watch(losses, devices, output->card[0] != '\0' ? output->card : output->name, false);
    }
    losses->has_no_output = !output->connected;
}

void losses_forget(Losses *losses) {
    keep_where_lost_is(losses, false);
}

Caption losses_describe_set(const Losses *losses) {
    return losses->set.text[0] == '\0' ? losses->set
                                       : caption_format("Set not opened: %s", losses->set.text);
}

static const char *joint_after(const Caption *text) {
    return text->text[0] == '\0' ? "" : ".  ";
}

Caption losses_describe(const Losses *losses) {
    Caption text = losses_describe_set(losses);
    if (losses->has_no_output) {
        text = caption_format("%s%sNo sound output", text.text, joint_after(&text));
    }
    for (const WatchedDevice *device = losses->devices; device < losses->devices + losses->count;
         device++) {
        if (is_lost(device) && (device->is_input || !losses->has_no_output)) {
            text = caption_format("%s%s%s lost: %s", text.text, joint_after(&text),
                                  device->is_input ? "Keyboard" : "Sound card", device->name);
        }
    }
    return text;
}
