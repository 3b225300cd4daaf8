// The bindings of what is no part of a preset or a set.
#include "panel/model/binding.h"

#include "base/numbers.h"
#include "panel/model/master.h"

// A learned controller. `which` is its number.

static KnobOptions knob_options(const PanelModel *model, const Binding *binding) {
    KnobOptions options = instrument_state(model->instrument)->learned.options[binding->which];
    if (!options.has_range && binding->field != KNOB_REVERSED) {
        options.minimum = binding->parameter.minimum;
        options.maximum = binding->parameter.maximum;
        options.has_range = true;
    }
    return options;
}

static float get_knob(const PanelModel *model, const Binding *binding) {
    const KnobOptions options = knob_options(model, binding);
    return (float[]){options.minimum, options.maximum, options.is_reversed}[binding->field];
}

// One end of the range pushes the other along.
static void set_knob(PanelModel *model, const Binding *binding, float value) {
    KnobOptions options = knob_options(model, binding);
    if (binding->field == KNOB_REVERSED) {
        options.is_reversed = value != 0;
    } else if (binding->field == KNOB_MINIMUM) {
        options.minimum = value;
        options.maximum = fmaxf(options.maximum, value);
    } else {
        options.maximum = value;
        options.minimum = fminf(options.minimum, value);
    }
    instrument_set_knob(model->instrument, (int)binding->which, options);
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_knob(int controller, const Parameter *target, KnobField field) {
    static const char *const directions[] = {"normal", "reversed"};
    static const char *const labels[KNOB_FIELD_COUNT] = {"Minimum", "Maximum", "Direction"};
    Parameter parameter =
        CHOICE("knob", "direction", directions, 0, "Which way the knob raises it.");
    if (field != KNOB_REVERSED) {
        parameter = *target;
        parameter.initial = field == KNOB_MINIMUM ? target->minimum : target->maximum;
        parameter.help = "One end of the range that the knob covers.";
    }
    Binding binding = binding_describe(parameter, get_knob, set_knob, (size_t)controller, field);
    binding.name = caption_format("CC %d: %s", controller, labels[field]);
    return binding;
}

// The master settings.

static float get_master(const PanelModel *model, const Binding *binding) {
    const InstrumentState *state = instrument_state(model->instrument);
    const float values[MASTER_FIELD_COUNT] = {
        [MASTER_VOLUME] = state->volume_db,
        [MASTER_TRANSPOSE] = (float)state->transposition_semitones,
        [MASTER_CONCERT_PITCH] = state->tuning_choice.concert_hz,
        [MASTER_TEMPO] = state->own_tempo_bpm,
        [MASTER_MPE] = (float)(state->mpe_member_count > 0),
        [MASTER_VELOCITY_CURVE] = (float)state->velocity_curve,
        [MASTER_PROGRAM_CHANGES] = (float)(!state->ignores_programs && !state->are_programs_locked),
        [MASTER_EFFECTS] = (float)!state->is_dry,
        [MASTER_BAR_LOCK] = (float)state->locks_to_bar,
    };
    return values[binding->field];
}

// Between 0 and the slowest tempo there is none, so the dial jumps in the direction that it moves.
static float usable_bpm(float wanted_bpm, float present_bpm) {
    if (wanted_bpm == 0 || wanted_bpm >= MASTER_SLOWEST_BPM) {
        return wanted_bpm;
    }
    return wanted_bpm > present_bpm ? MASTER_SLOWEST_BPM : 0;
}

static void set_master(PanelModel *model, const Binding *binding, float value) {
    Instrument *instrument = model->instrument;
    switch ((MasterField)binding->field) {
    case MASTER_VOLUME:
        instrument_post(instrument, (Event){EVENT_VOLUME, .value = value});
        break;
    case MASTER_TRANSPOSE:
        instrument_post(instrument, (Event){EVENT_TRANSPOSE, .value = value});
        break;
    case MASTER_CONCERT_PITCH:
        master_set_concert_pitch(model, value);
        break;
    case MASTER_TEMPO:
        value = usable_bpm(value, get_master(model, binding));
        instrument_post(instrument, (Event){EVENT_OWN_TEMPO, .value = value});
        break;
    case MASTER_MPE:
        instrument_post(instrument,
                        (Event){EVENT_MPE, .number = value > 0 ? MIDI_CHANNEL_COUNT - 1 : 0});
        break;
    case MASTER_VELOCITY_CURVE:
        standalone_choose_velocity_curve(model->standalone, (VelocityCurve)value);
        break;
    case MASTER_EFFECTS:
        instrument_post(instrument, (Event){EVENT_DRY, .number = value == 0});
        break;
    case MASTER_BAR_LOCK:
        instrument_post(instrument, (Event){EVENT_LOCK_TO_BAR, .number = value != 0});
        break;
    default:
        if (model->is_hosted) {
            instrument_post(instrument, (Event){EVENT_LOCK_PROGRAMS, .number = value == 0});
        } else {
            standalone_ignore_programs(model->standalone, value == 0);
        }
    }
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_master(MasterField field) {
    static const Parameter parameters[MASTER_FIELD_COUNT] = {
        LINEAR("output", "volume", PREFERENCES_MIN_VOLUME_DB, PREFERENCES_MAX_VOLUME_DB, 0, "dB",
               "The level of the whole instrument. It is no part of a preset."),
        INTEGER("master", "transpose", -ENGINE_MAX_TRANSPOSITION, ENGINE_MAX_TRANSPOSITION, 0, "st",
                "Shifts all that you play from the next note on, except drums. Splits stay put."),
        LINEAR("master", "concert_A", TUNING_LOWEST_CONCERT_HZ, TUNING_HIGHEST_CONCERT_HZ,
               TUNING_CONCERT_HZ, "Hz", "Tunes the whole instrument, except drums."),
        INTEGER("master", "tempo", 0, PREFERENCES_MAX_TEMPO_BPM, 0, UNIT_TEMPO_OR_OFF,
                "For arpeggios and all that is synced. While it is off, each preset has its own."),
        SWITCH("keyboard", "mpe", 0,
               "Gives each note on channels 2 to 16 its own bend, pressure and timbre."),
        CHOICE("keyboard", "velocity_curve", velocity_curve_names, VELOCITY_LINEAR,
               "Soft makes a heavy keyboard play louder, and hard tames a light one."),
        SWITCH("keyboard", "programs", 1,
               "Follows program changes. Turn it off if your keyboard changes the sound unasked."),
        SWITCH("plug-in", "effects", 1,
               "Turns chorus, delay and reverb on. Choosing a preset does too."),
        SWITCH("plug-in", "lock_to_bar", 1,
               "Keeps arpeggios, and synced LFOs and sequences, in step with the host's bars."),
    };
    return binding_describe(parameters[field], get_master, set_master, 0, field);
}

// A port of the plug-in.

static float get_port(const PanelModel *model, const Binding *binding) {
    return model->controls[binding->which];
}

static void set_port(PanelModel *model, const Binding *binding, float value) {
    model->controls[binding->which] = value;
    instrument_post(model->instrument, control_port_event(binding->which, value));
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_port(size_t control) {
    const ControlPort *port = &control_ports[control];
    const Parameter *target = &common_parameters[port->parameter];
    const bool is_factor = target->kind == PARAMETER_LOGARITHMIC;
    Parameter parameter = LINEAR(
        "shaping", port->symbol, port->minimum, port->maximum, 0, is_factor ? "" : target->unit,
        is_factor ? "Each 1 doubles that value of whatever preset plays. The host can automate it."
                  : "Adds to that value of whatever preset plays. The host can automate it.");
    if (control < CONTROL_PORT_FIRST_OFFSET) {
        parameter = binding_of_master(control == CONTROL_PORT_VOLUME ? MASTER_VOLUME : MASTER_MPE)
                        .parameter;
        parameter.maximum = port->maximum;
    }
    return binding_describe(parameter, get_port, set_port, control, 0);
}

static float get_octave(const PanelModel *model, const Binding *binding) {
    (void)binding;
    return (float)model->typing.octave;
}

static void set_octave(PanelModel *model, const Binding *binding, float value) {
    (void)binding;
    model->typing.octave = (int)value;
    model_announce(model, TOPIC_VALUES);
}

Binding binding_of_octave(void) {
    const Parameter parameter =
        INTEGER("typing", "octave", TYPING_MIN_OCTAVE, TYPING_MAX_OCTAVE, TYPING_DEFAULT_OCTAVE, "",
                "Where the computer's Z and Q rows play. The two keys after 0 change it too.");
    return binding_describe(parameter, get_octave, set_octave, 0, 0);
}
