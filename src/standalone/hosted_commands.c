// An editor's commands, as messages to the plug-in.
#include "standalone/hosted.h"

#include "base/thread.h"
#include "formats/embedded.h"
#include "formats/json/write.h"
#include "formats/set_json.h"
#include "standalone/private.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

static void send_json(Link *link, MessageKind kind, const void *body, size_t size, cJSON *root) {
    char *text = json_finish(root);
    wire_send(&link->wire, (WireMessage){kind, body, size, text});
    free(text);
}

static void send_struct(Link *link, MessageKind kind, const void *body, size_t size) {
    wire_send(&link->wire, (WireMessage){kind, body, size, ""});
}

static void send_version(Standalone *standalone, const Preset *preset, const PresetChange *change) {
    cJSON *root = json_create(PROJECT_FORMAT);
    embedded_write(root, embedded_origin(standalone->preset_index, preset), preset);
    send_json(standalone->link, MESSAGE_PRESET, change, sizeof *change, root);
    preset_list_put(&standalone->link->sent_presets, preset);
}

// The plug-in reads no preset files, so it is given each preset before that is named.
static void introduce(Standalone *standalone, const Preset *preset) {
    if (!preset->is_missing &&
        preset_list_find(&standalone->link->sent_presets, preset->id) != preset) {
        send_version(standalone, preset, &(PresetChange){0});
    }
}

static void send_about(Standalone *standalone, MessageKind kind, const Preset *preset,
                       int channel) {
    introduce(standalone, preset);
    wire_send(&standalone->link->wire,
              (WireMessage){kind, &(Selection){channel}, sizeof(Selection),
                            embedded_origin(standalone->preset_index, preset)});
}

static void send_replacement(Standalone *standalone, const Preset *old, const Preset *replacement) {
    const InstrumentState *state = instrument_state(standalone->instrument);
    if (replacement->is_missing) {
        send_about(standalone, MESSAGE_DELETE, replacement, 0);
    } else if (old->id == replacement->id) {
        PresetChange change = {.is_edit = true};
        for (size_t number = 0; number < PARAMETER_MAX_COUNT; number++) {
            change.has_moved[number] =
                old->sound.values[number] != replacement->sound.values[number];
        }
        send_version(standalone, replacement, &change);
    } else if (state->set == NULL && state->preset == replacement) {
        send_about(standalone, MESSAGE_SELECT, replacement, ENGINE_ALL_CHANNELS);
    }
}

static void send_set(Standalone *standalone, const Set *set, SetChange change) {
    if (set == NULL) {
        send_struct(standalone->link, MESSAGE_SET, &change, sizeof change);
        return;
    }
    FOR_EACH_SET_PART (part, (Set *)set) {
        introduce(standalone, part->preset);
    }
    cJSON *root = json_create(SET_FORMAT);
    set_write(set, NULL, standalone->preset_index, root);
    send_json(standalone->link, MESSAGE_SET, &change, sizeof change, root);
}

static void send_event(Link *link, const Event *event) {
    size_t control = 0;
    float value = 0;
    if (control_port_of_event(event, &control, &value)) {
        link->moved_controls[control] = value;
        link->moved_ns[control] = clock_now_ns();
    }
    send_struct(link, MESSAGE_EVENT, event, sizeof *event);
}

static void send_lesson(Standalone *standalone) {
    const char *learning = instrument_learning(standalone->instrument);
    Lesson lesson = {.learned = instrument_state(standalone->instrument)->learned};
    snprintf(lesson.learning.text, sizeof lesson.learning.text, "%s",
             learning != NULL ? learning : "");
    send_struct(standalone->link, MESSAGE_LEARNED, &lesson, sizeof lesson);
}

// The plug-in has a bank and a rate of its own, and plays no songs.
static void send_command(Standalone *standalone, const Command *command) {
    const InstrumentState *state = instrument_state(standalone->instrument);
    switch (command->kind) {
    case COMMAND_EVENT:
        send_event(standalone->link, &command->event);
        break;
    case COMMAND_SET_TUNING:
        send_struct(standalone->link, MESSAGE_TUNING,
                    &(TuningChange){state->tuning, state->tuning_choice}, sizeof(TuningChange));
        break;
    case COMMAND_SET_KNOBS:
        send_lesson(standalone);
        break;
    case COMMAND_SELECT_PRESET:
        send_about(standalone, MESSAGE_SELECT, command->value, command->channel);
        break;
    case COMMAND_REPLACE_PRESET:
        send_replacement(standalone, command->old, command->value);
        break;
    case COMMAND_LOAD_SET:
    case COMMAND_EDIT_SET:
        send_set(standalone, command->value,
                 (SetChange){command->scene, command->kind == COMMAND_EDIT_SET});
        break;
    case COMMAND_PLAY:
        send_about(standalone, MESSAGE_PHRASE, ((const Playback *)command->value)->preset, 0);
        break;
    default:
        break;
    }
}

static bool are_same_remarks(const Remarks *a, const Remarks *b) {
    return a->set.exists == b->set.exists && a->set.is_unsaved == b->set.is_unsaved &&
           strcmp(a->set.origin, b->set.origin) == 0 && a->is_comparing == b->is_comparing &&
           a->is_own_window == b->is_own_window;
}

// The editor may wait for the plug-in, as the plug-in never waits for it.
void hosted_send(Standalone *standalone, const Remarks *remarks) {
    Link *link = standalone->link;
    const uint64_t serial = link->sent_serial;
    if (!are_same_remarks(remarks, &link->remarks)) {
        link->remarks = *remarks;
        send_struct(link, MESSAGE_REMARKS, remarks, sizeof *remarks);
    }
    for (const Command *command;
         (command = instrument_take_command(standalone->instrument)) != NULL;) {
        send_command(standalone, command);
        link->sent_serial = command->serial;
    }
    if (link->sent_serial != serial) {
        send_struct(link, MESSAGE_SERIAL, &link->sent_serial, sizeof link->sent_serial);
    }
    while (!wire_flush(&link->wire) && !link->wire.has_ended) {
        poll(&(struct pollfd){link->wire.descriptor, POLLOUT, 0}, 1, -1);
    }
}

void hosted_agree(Standalone *standalone) {
    while (instrument_take_command(standalone->instrument) != NULL) {
    }
}
