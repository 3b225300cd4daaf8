// The plug-in's control ports, which its editor moves too. Projects store their symbols.
#pragma once

#include "instrument/event.h"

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

Event control_port_event(size_t control, float value);
// The other way round. False if no port makes such an event.
bool control_port_of_event(const Event *event, size_t *control, float *value);
