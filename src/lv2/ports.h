// The plug-in's ports. Sessions store their symbols, so add at the end and never rename one.
//
// A plug-in cannot move its own control ports, so one that held a preset's value would go wrong as
// soon as a preset was loaded. Hence they only hold what no preset does, and each rests at 0.
#pragma once

#include "preset/parameter.h"

typedef enum {
    PORT_EVENTS,
    PORT_REPLIES,
    PORT_LEFT,
    PORT_RIGHT,
    PORT_LATENCY,
    PORT_FIRST_CONTROL
} Port;

typedef enum {
    CONTROL_PORT_VOLUME,
    CONTROL_PORT_MPE,
    CONTROL_PORT_FIRST_OFFSET,
    CONTROL_PORT_COUNT = CONTROL_PORT_FIRST_OFFSET + 8
} ControlPortIndex;

// A shaping port offsets a shared parameter in whatever preset plays, as a modulation route does.
typedef struct {
    const char *symbol;
    const char *name;
    float minimum;
    float maximum;
    size_t parameter; // the parameter's number
} ControlPort;

extern const ControlPort control_ports[CONTROL_PORT_COUNT];
