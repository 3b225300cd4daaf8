#include "link/ports.h"

const ControlPort control_ports[CONTROL_PORT_COUNT] = {
    [CONTROL_PORT_VOLUME] = {"volume", "Volume", ENGINE_MIN_VOLUME_DB, ENGINE_MAX_VOLUME_DB, 0},
    [CONTROL_PORT_MPE] = {"mpe", "MPE", 0, 1, 0},
    {"brightness", "Brightness", -8, 8, TONE_BRIGHTNESS},
    {"sweep", "Brightness sweep", -8, 8, TIMBRE_ENVELOPE_DEPTH},
    {"attack", "Attack", -10, 10, LEVEL_ENVELOPE + ENVELOPE_ATTACK},
    {"decay", "Decay", -10, 10, LEVEL_ENVELOPE + ENVELOPE_DECAY},
    {"sustain", "Sustain", -100, 100, LEVEL_ENVELOPE + ENVELOPE_SUSTAIN},
    {"release", "Release", -10, 10, LEVEL_ENVELOPE + ENVELOPE_RELEASE},
    {"vibrato", "Vibrato", -200, 200, PITCH_VIBRATO},
    {"vibrato_rate", "Vibrato rate", -4, 4, LFO_1 + LFO_RATE},
};

Event control_port_event(size_t control, float value) {
    if (control == CONTROL_PORT_VOLUME) {
        return (Event){EVENT_VOLUME, .value = value};
    }
    if (control == CONTROL_PORT_MPE) {
        return (Event){EVENT_MPE, .number = value > 0 ? MIDI_CHANNEL_COUNT - 1 : 0};
    }
    return (Event){EVENT_OFFSET, .number = control_ports[control].parameter, .value = value};
}

bool control_port_of_event(const Event *event, size_t *control, float *value) {
    for (*control = 0; *control < CONTROL_PORT_COUNT; ++*control) {
        const Event own = control_port_event(*control, 0);
        if (own.kind == event->kind && (own.kind != EVENT_OFFSET || own.number == event->number)) {
            *value = own.kind == EVENT_MPE ? (float)(event->number > 0) : (float)event->value;
            return true;
        }
    }
    return false;
}
