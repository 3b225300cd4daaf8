// A block: the host's events, each at its frame, and the sound between them.
#include "lv2/plugin.h"

#include "midi/parser.h"

#include <float.h>
#include <lv2/atom/util.h>
#include <math.h>

void plugin_take_offered_preset(Plugin *plugin) {
    LoadedPreset *loaded = store_take(&plugin->store);
    if (loaded != NULL) {
        player_change_preset(&plugin->player, loaded);
        replies_owe_all(&plugin->owed);
        plugin->owed.state_change |= loaded->is_from_file;
    }
}

// An event holds whole messages, so nothing carries over from one to the next.
static void receive_midi(Plugin *plugin, const LV2_Atom *atom) {
    const uint8_t *bytes = LV2_ATOM_BODY_CONST(atom);
    MidiParser parser = {0};
    MidiMessage message;
    for (size_t index = 0; index < atom->size; index++) {
        if (midi_parser_feed(&parser, bytes[index], &message)) {
            engine_send(plugin->player.engine, &message);
        }
    }
}

// NULL if it has none.
static const LV2_Atom *member(const LV2_Atom_Object *object, LV2_URID key) {
    const LV2_Atom *value = NULL;
    lv2_atom_object_get(object, key, &value, 0);
    return value;
}

static bool read_number(const Vocabulary *words, const LV2_Atom *atom, double *number) {
    return atom != NULL &&
           vocabulary_read_number(words, atom->type, LV2_ATOM_BODY_CONST(atom), atom->size, number);
}

// 0 if the message names none.
static LV2_URID property_of(const Vocabulary *words, const LV2_Atom_Object *message) {
    const LV2_Atom *atom = member(message, words->patch_property);
    const bool is_urid =
        atom != NULL && atom->type == words->atoms.URID && atom->size == sizeof(LV2_URID);
    return is_urid ? ((const LV2_Atom_URID *)atom)->body : 0;
}

static void set_property(Plugin *plugin, LV2_URID property, const LV2_Atom *value) {
    const Vocabulary *words = &plugin->words;
    double number = 0;
    size_t index = 0;
    if (property == words->preset_file && value != NULL && value->type == words->atoms.Path) {
        worker_ask_to_load(plugin, value);
    } else if (!read_number(words, value, &number)) {
        replies_owe(&plugin->owed, words, property);
    } else if (property == words->program_changes) {
        player_follow_programs(&plugin->player, number > 0);
    } else if (vocabulary_find_knob(words, property, &index)) {
        const float wanted = (float)fmin(fmax(number, -FLT_MAX), FLT_MAX);
        player_set_knob(&plugin->player, knob_at(index), wanted);
        plugin->owed.knobs[index] |= player_knob(&plugin->player, knob_at(index)) != wanted;
    }
}

static void receive_object(Plugin *plugin, const LV2_Atom_Object *object) {
    const Vocabulary *words = &plugin->words;
    const LV2_URID type = object->body.otype;
    const LV2_URID property = property_of(words, object);
    double tempo_bpm = 0;
    if (type == words->patch_set) {
        set_property(plugin, property, member(object, words->patch_value));
    } else if (type == words->patch_get && property == 0) {
        replies_owe_all(&plugin->owed);
    } else if (type == words->patch_get) {
        replies_owe(&plugin->owed, words, property);
    } else if (type == words->time_position &&
               read_number(words, member(object, words->beats_per_minute), &tempo_bpm)) {
        player_set_tempo(&plugin->player, tempo_bpm);
    }
}

static void receive(Plugin *plugin, const LV2_Atom *atom) {
    if (atom->type == plugin->words.midi_event) {
        receive_midi(plugin, atom);
    } else if (lv2_atom_forge_is_object_type(&plugin->words.atoms, atom->type) &&
               atom->size >= sizeof(LV2_Atom_Object_Body)) {
        receive_object(plugin, (const LV2_Atom_Object *)atom);
    }
}

// Returns the frame that it has got to. An event that is out of order is not gone back for.
static size_t render_until(Plugin *plugin, size_t done, int64_t frame) {
    if (frame <= (int64_t)done) {
        return done;
    }
    float *left = plugin->ports[PORT_LEFT];
    float *right = plugin->ports[PORT_RIGHT];
    player_render(&plugin->player, left + done, right + done, (size_t)frame - done);
    return (size_t)frame;
}

static void play_block(Plugin *plugin, int64_t frame_count) {
    const LV2_Atom_Sequence *events = plugin->ports[PORT_EVENTS];
    size_t done = 0;
    if (events != NULL) {
        LV2_ATOM_SEQUENCE_FOREACH (events, event) {
            const int64_t frame = event->time.frames;
            done = render_until(plugin, done, frame < frame_count ? frame : frame_count);
            receive(plugin, &event->body);
        }
    }
    render_until(plugin, done, frame_count);
}

void plugin_run(LV2_Handle instance, uint32_t frame_count) {
    Plugin *plugin = instance;
    plugin->has_run = true;
    plugin_take_offered_preset(plugin);
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        const float *value = plugin->ports[PORT_FIRST_CONTROL + control];
        player_set_control(&plugin->player, control, value != NULL ? *value : 0);
    }

    play_block(plugin, frame_count);

    if (player_retire_presets(&plugin->player)) {
        worker_ask_to_collect(plugin);
    }
    if (plugin->ports[PORT_REPLIES] != NULL) {
        replies_send(&plugin->owed, &plugin->words, &plugin->player, plugin->ports[PORT_REPLIES]);
    }
    float *latency = plugin->ports[PORT_LATENCY];
    if (latency != NULL) {
        *latency = (float)engine_latency_frames(plugin->player.engine);
    }
}
