// A block: the host's events, each at its frame, and the sound between them.
#include "lv2/plugin.h"

#include "base/numbers.h"
#include "midi/parser.h"

#include <float.h>
#include <lv2/atom/util.h>
#include <math.h>

// An atom holds whole messages, so nothing carries over from one to the next.
static void receive_midi(Plugin *plugin, size_t frame, const LV2_Atom *atom) {
    const uint8_t *bytes = LV2_ATOM_BODY_CONST(atom);
    MidiParser parser = {0};
    Event event = {EVENT_MIDI, frame, .source = FROM_HOST};
    for (size_t index = 0; index < atom->size; index++) {
        if (midi_parser_feed(&parser, bytes[index], &event.message)) {
            instrument_apply(plugin->instrument, &event);
        }
    }
}

// NULL if it has none.
static const LV2_Atom *member(const LV2_Atom_Object *object, LV2_URID key) {
    const LV2_Atom *value = NULL;
    lv2_atom_object_get(object, key, &value, 0);
    return value;
}

static bool read_number(const Uris *uris, const LV2_Atom *atom, double *number) {
    double found = 0;
    const bool is_read =
        atom != NULL &&
        uris_read_number(uris, atom->type, LV2_ATOM_BODY_CONST(atom), atom->size, &found);
    *number = is_read ? found : *number;
    return is_read;
}

// 0 if the message names none.
static LV2_URID property_of(const Uris *uris, const LV2_Atom_Object *message) {
    const LV2_Atom *atom = member(message, uris->patch_property);
    const bool is_urid =
        atom != NULL && atom->type == uris->atoms.URID && atom->size == sizeof(LV2_URID);
    return is_urid ? ((const LV2_Atom_URID *)atom)->body : 0;
}

// The host hears back only if it has not got what it asked for.
static void edit(Plugin *plugin, size_t frame, size_t index, float value) {
    const HostParameter entry = host_parameter_at(index);
    const Preset *preset = engine_home_preset(instrument_engine(plugin->instrument));
    const bool is_least = value <= host_parameter_minimum(entry.parameter);
    if (host_parameter_suits(entry, preset)) {
        instrument_apply(plugin->instrument,
                         &(Event){EVENT_EDIT, frame, .number = entry.number,
                                  .value = is_least ? entry.parameter->minimum : value});
    }
    plugin->owed.parameters[index] |= host_parameter_value(entry, preset) != value;
}

static void set_property(Plugin *plugin, size_t frame, LV2_URID property, const LV2_Atom *value) {
    const Uris *uris = &plugin->uris;
    double number = 0;
    size_t index = 0;
    if (property == uris->preset_file && value != NULL && value->type == uris->atoms.Path) {
        worker_ask_to_load(plugin, value);
    } else if (!read_number(uris, value, &number)) {
        replies_owe(&plugin->owed, uris, property);
    } else if (uris_find_switch(uris, property) != SWITCH_COUNT) {
        const HostSwitch *which = &host_switches[uris_find_switch(uris, property)];
        instrument_apply(
            plugin->instrument,
            &(Event){which->event, frame, .number = (number > 0) != which->is_inverted});
    } else if (uris_find_parameter(uris, property, &index)) {
        edit(plugin, frame, index, (float)fmin(fmax(number, -FLT_MAX), FLT_MAX));
    }
}

// A host counts beats in its meter's unit, and the engine in quarter notes.
static void receive_position(Plugin *plugin, size_t frame, const LV2_Atom_Object *position) {
    const Uris *uris = &plugin->uris;
    double bar = 0;
    double beat = 0;
    double speed = 0;
    if (read_number(uris, member(position, uris->beats_per_minute), &plugin->tempo_bpm)) {
        instrument_apply(plugin->instrument,
                         &(Event){EVENT_TEMPO, frame, .value = plugin->tempo_bpm});
    }
    read_number(uris, member(position, uris->beats_per_bar), &plugin->beats_per_bar);
    read_number(uris, member(position, uris->beat_unit), &plugin->beat_unit);
    if (read_number(uris, member(position, uris->bar_beat), &beat) && plugin->beat_unit >= 1) {
        read_number(uris, member(position, uris->bar), &bar);
        const double beats = (bar * plugin->beats_per_bar + beat) * 4 / plugin->beat_unit;
        instrument_apply(plugin->instrument, &(Event){EVENT_POSITION, frame, .value = beats});
        plugin->has_position = true;
    }
    if (read_number(uris, member(position, uris->speed), &speed)) {
        instrument_apply(plugin->instrument,
                         &(Event){EVENT_ROLL, frame, .number = speed > 0 && plugin->has_position});
    }
}

static void receive_object(Plugin *plugin, size_t frame, const LV2_Atom_Object *object) {
    const Uris *uris = &plugin->uris;
    const LV2_URID type = object->body.otype;
    const LV2_URID property = property_of(uris, object);
    if (type == uris->patch_set) {
        set_property(plugin, frame, property, member(object, uris->patch_value));
    } else if (type == uris->patch_get && property == 0) {
        replies_owe_all(&plugin->owed);
    } else if (type == uris->patch_get) {
        replies_owe(&plugin->owed, uris, property);
    } else if (type == uris->time_position) {
        receive_position(plugin, frame, object);
    }
}

static void receive_events(Plugin *plugin, const LV2_Atom_Sequence *events) {
    LV2_ATOM_SEQUENCE_FOREACH (events, event) {
        const LV2_Atom *atom = &event->body;
        const size_t frame = event->time.frames > 0 ? (size_t)event->time.frames : 0;
        if (atom->type == plugin->uris.midi_event) {
            receive_midi(plugin, frame, atom);
        } else if (lv2_atom_forge_is_object_type(&plugin->uris.atoms, atom->type) &&
                   atom->size >= sizeof(LV2_Atom_Object_Body)) {
            receive_object(plugin, frame, (const LV2_Atom_Object *)atom);
        }
    }
}

static void follow_controls(Plugin *plugin) {
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        const ControlPort *port = &control_ports[control];
        const float *given = plugin->ports[PORT_FIRST_CONTROL + control];
        const float value =
            given == NULL || isnan(*given) ? 0 : clamp_float(*given, port->minimum, port->maximum);
        if (value != plugin->controls[control]) {
            plugin->controls[control] = value;
            const Event event = control_port_event(control, value);
            instrument_apply(plugin->instrument, &event);
        }
    }
}

// The flags go up after their commands, so they are read first.
static void follow_commands(Plugin *plugin) {
    const Engine *engine = instrument_engine(plugin->instrument);
    plugin->owed.state_change |= atomic_exchange(&plugin->has_new_state, false);
    if (atomic_exchange(&plugin->has_new_preset, false)) {
        replies_owe_all(&plugin->owed);
    }
    if (instrument_peek_command(plugin->instrument, &(int64_t){0})) {
        HostValues before;
        replies_look(&before, engine);
        instrument_apply_commands(plugin->instrument);
        replies_owe_changes(&plugin->owed, &before, engine);
        worker_ask_to_collect(plugin);
    }
}

void plugin_run(LV2_Handle instance, uint32_t frame_count) {
    Plugin *plugin = instance;
    Instrument *instrument = plugin->instrument;
    plugin->has_run = true;
    follow_commands(plugin);
    follow_controls(plugin);

    const Block block = {plugin->ports[PORT_LEFT], plugin->ports[PORT_RIGHT], 1, frame_count,
                         .is_live = true};
    instrument_begin_block(instrument, block);
    if (plugin->ports[PORT_EVENTS] != NULL) {
        receive_events(plugin, plugin->ports[PORT_EVENTS]);
    }
    const bool has_news = instrument_end_block(instrument) != NULL;

    const Engine *engine = instrument_engine(instrument);
    if (plugin->monitor.fills_scope) {
        monitor_write(&plugin->monitor, engine, block, has_news);
    }
    if (plugin->ports[PORT_REPLIES] != NULL) {
        replies_send(&plugin->owed, &plugin->uris, engine, plugin->ports[PORT_REPLIES]);
    }
    float *latency = plugin->ports[PORT_LATENCY];
    if (latency != NULL) {
        *latency = (float)engine_latency_frames(engine);
    }
}
