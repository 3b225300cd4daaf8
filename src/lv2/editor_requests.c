// What the editor asks of the plug-in.
#include "lv2/editor_link.h"

#include "formats/embedded.h"
#include "formats/set_json.h"

#include <string.h>

static void post(const EditorLink *link, Event event) {
    instrument_post(link->plugin->instrument, event);
}

static void play(const EditorLink *link, MidiMessage message) {
    post(link, (Event){EVENT_MIDI, .source = FROM_WINDOW, .message = message});
}

static void edit_buffer(Plugin *plugin, const Preset *version, const PresetChange *change) {
    const InstrumentState *state = instrument_state(plugin->instrument);
    Preset *copy = preset_copy(version);
    if (copy == NULL) {
        return;
    }
    float values[PARAMETER_MAX_COUNT];
    const bool has_same_chip = version->sound.chip == state->preset->sound.chip;
    for (size_t number = 0; number < PARAMETER_MAX_COUNT; number++) {
        values[number] = has_same_chip && !change->has_moved[number]
                             ? state->values[number]
                             : version->sound.values[number];
    }
    const bool has_new_name = strcmp(version->name, state->preset->name) != 0;
    copy->id = PRESET_NO_ID;
    instrument_edit_buffer(plugin->instrument, copy, values);
    shared_release(copy);
    if (has_new_name) {
        plugin->has_new_preset = true;
    }
}

static void change_preset(Plugin *plugin, const Preset *version, const PresetChange *change) {
    contents_update_preset(plugin, version);
    if (change->is_edit && version->id == plugin->home) {
        edit_buffer(plugin, version, change);
    }
    instrument_follow_index(plugin->instrument);
}

// The edit buffer's version is the newer, as it may have come with the project.
static void put_edits_aside(EditorLink *link, PresetId id, const PresetChange *change) {
    const Plugin *plugin = link->plugin;
    const InstrumentState *state = instrument_state(plugin->instrument);
    Preset *edits = preset_copy(id == plugin->home ? state->preset
                                                   : preset_index_by_id(plugin->preset_index, id));
    if (edits != NULL && id == plugin->home) {
        edits->id = id;
        memcpy(edits->sound.values, state->values, sizeof state->values);
    }
    link->uncompared = edits;
    link->comparison = *change;
}

static bool take_preset(EditorLink *link, const WireMessage *message, Error *error) {
    PresetChange change;
    Json json;
    if (!wire_unpack(&link->wire, message, &change, sizeof change) ||
        !json_parse(&json, message->text, "the editor's preset", PROJECT_FORMAT, error)) {
        return false;
    }
    const Preset *version = embedded_read(&json, json.root, link->plugin->preset_index);
    json_close(&json);
    if (version != NULL) {
        if (link->is_comparing && link->uncompared == NULL) {
            put_edits_aside(link, version->id, &change);
        }
        change_preset(link->plugin, version, &change);
    }
    shared_release(version);
    return version != NULL;
}

static void delete_preset(Plugin *plugin, const Preset *preset) {
    Preset *stand_in = preset_create_missing(preset->name);
    if (stand_in != NULL) {
        stand_in->id = preset->id;
        preset_index_retire(plugin->preset_index, preset->id);
        instrument_edit_preset(plugin->instrument, stand_in, &(Error){""});
    }
    shared_release(stand_in);
}

// As a preset from the host's menu does, it stays through program changes and has its effects.
static void select_preset(Plugin *plugin, const Preset *preset, int channel) {
    if (channel >= 0 && channel < MIDI_CHANNEL_COUNT) {
        instrument_select_on_channel(plugin->instrument, channel, preset);
        return;
    }
    InstrumentState state = *instrument_state(plugin->instrument);
    const Preset *copy = contents_choose(plugin, &state, preset);
    if (copy != NULL) {
        state.are_programs_locked = true;
        state.is_dry = false;
        instrument_restore(plugin->instrument, &state);
        plugin->has_new_preset = true;
    }
    shared_release(copy);
}

static bool use_preset(EditorLink *link, const WireMessage *message, Error *error) {
    Plugin *plugin = link->plugin;
    const Preset *preset = embedded_find(plugin->preset_index, message->text);
    Selection selection;
    if (preset == NULL) {
        return message->kind == MESSAGE_DELETE ||
               error_set(error, "the editor has not sent %s", message->text);
    }
    if (message->kind == MESSAGE_DELETE) {
        delete_preset(plugin, preset);
    } else if (message->kind == MESSAGE_PHRASE) {
        Playback *phrase = playback_of_phrase(preset, 0, error);
        if (phrase == NULL) {
            return false;
        }
        phrase->yields_to_keys = true;
        instrument_play(plugin->instrument, phrase);
    } else if (wire_unpack(&link->wire, message, &selection, sizeof selection)) {
        select_preset(plugin, preset, selection.channel);
    }
    return true;
}

static bool take_set(EditorLink *link, const WireMessage *message, Error *error) {
    Plugin *plugin = link->plugin;
    SetChange change;
    Json json;
    if (message->text[0] == '\0') {
        instrument_load_set(plugin->instrument, NULL, 0);
        return true;
    }
    if (!wire_unpack(&link->wire, message, &change, sizeof change) ||
        !json_parse(&json, message->text, "the editor's set", SET_FORMAT, error)) {
        return false;
    }
    const Set *set = set_read(&json, &(PresetFinder){plugin->preset_index, warn_nobody, NULL});
    json_close(&json);
    if (set != NULL) {
        const size_t scene = change.scene == ENGINE_SAME_SCENE
                                 ? instrument_state(plugin->instrument)->scene
                                 : change.scene;
        (change.is_edit ? instrument_edit_set : instrument_load_set)(plugin->instrument, set,
                                                                     scene);
        shared_release(plugin->last_set);
        plugin->last_set = set;
    }
    return set != NULL;
}

static void take_remarks(EditorLink *link, const Remarks *remarks) {
    Plugin *plugin = link->plugin;
    plugin->set_remarks = remarks->set;
    if (!remarks->set.exists) {
        shared_release(plugin->last_set);
        plugin->last_set = NULL;
    }
    link->is_own_window = remarks->is_own_window;
    link->is_comparing = remarks->is_comparing;
    if (!link->is_comparing) {
        shared_release(link->uncompared);
        link->uncompared = NULL;
    }
}

static void take_lesson(Instrument *instrument, const Lesson *lesson) {
    const char *learning = instrument_learning(instrument);
    instrument_set_learned(instrument, &lesson->learned);
    if (strcmp(learning != NULL ? learning : "", lesson->learning.text) != 0) {
        instrument_learn(instrument, lesson->learning.text);
    }
}

// Returns whether it changes what a project stores. The host sees to that for its ports.
static bool take_event(EditorLink *link, const Event *event) {
    size_t control = 0;
    float value = 0;
    if (control_port_of_event(event, &control, &value)) {
        link->wanted_controls[control] = value;
        return false;
    }
    const MidiMessage *midi = &event->message;
    if (event->kind == EVENT_MIDI && (midi_starts_note(midi) || midi_ends_note(midi))) {
        link->keys_down[midi->bytes[1] % MIDI_KEY_COUNT] = midi_starts_note(midi);
    } else if (event->kind == EVENT_MIDI && midi_type(midi) == MIDI_PITCH_BEND) {
        link->is_bent = midi->bytes[1] != 0 || midi->bytes[2] != MIDI_CENTRE;
    }
    post(link, *event);
    return event->kind == EVENT_SCENE || event->kind == EVENT_TRANSPOSE ||
           event->kind == EVENT_DRY || event->kind == EVENT_LOCK_PROGRAMS ||
           event->kind == EVENT_LOCK_TO_BAR;
}

// Returns whether it changes what a project stores.
static bool take_struct(EditorLink *link, const WireMessage *message) {
    Wire *wire = &link->wire;
    union {
        Remarks remarks;
        TuningChange tuning;
        Lesson lesson;
        Event event;
    } body;
    if (message->kind == MESSAGE_SERIAL) {
        wire_unpack(wire, message, &link->serial, sizeof link->serial);
    } else if (message->kind == MESSAGE_REMARKS &&
               wire_unpack(wire, message, &body, sizeof body.remarks)) {
        take_remarks(link, &body.remarks);
    } else if (message->kind == MESSAGE_EVENT &&
               wire_unpack(wire, message, &body, sizeof body.event)) {
        return take_event(link, &body.event);
    } else if (message->kind == MESSAGE_TUNING &&
               wire_unpack(wire, message, &body, sizeof body.tuning)) {
        instrument_set_tuning(link->plugin->instrument, &body.tuning.tuning, &body.tuning.choice);
        return true;
    } else if (message->kind == MESSAGE_LEARNED &&
               wire_unpack(wire, message, &body, sizeof body.lesson)) {
        take_lesson(link->plugin->instrument, &body.lesson);
        return true;
    }
    return false;
}

void editor_obey(EditorLink *link, const WireMessage *message) {
    Error error = {"the editor has sent a message of the wrong size"};
    bool is_done = true;
    bool changes_state = message->kind != MESSAGE_PHRASE;
    if (message->kind == MESSAGE_PRESET) {
        is_done = take_preset(link, message, &error);
    } else if (message->kind == MESSAGE_SET) {
        is_done = take_set(link, message, &error);
    } else if (message->kind == MESSAGE_DELETE || message->kind == MESSAGE_SELECT ||
               message->kind == MESSAGE_PHRASE) {
        is_done = use_preset(link, message, &error);
    } else {
        changes_state = take_struct(link, message);
    }
    if (!is_done) {
        plugin_report(link->plugin, &error);
    } else if (changes_state) {
        link->plugin->has_new_state = true;
    }
}

void editor_tidy_up(EditorLink *link) {
    for (int key = 0; key < MIDI_KEY_COUNT; key++) {
        if (link->keys_down[key]) {
            play(link, midi_channel_message(MIDI_NOTE_OFF, 0, key, 0));
        }
    }
    if (link->is_bent) {
        play(link, midi_channel_message(MIDI_PITCH_BEND, 0, 0, MIDI_CENTRE));
    }
    post(link, (Event){.kind = EVENT_STOP_PLAYBACK});
    post(link, (Event){EVENT_CAPTURE, .number = 0});
    instrument_learn(link->plugin->instrument, NULL);
    if (link->uncompared != NULL) {
        change_preset(link->plugin, link->uncompared, &link->comparison);
        shared_release(link->uncompared);
    }
}
