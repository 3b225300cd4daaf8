#include "lv2/ports.h"

#include "engine/engine.h"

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
