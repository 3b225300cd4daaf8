// What a host sees of the plug-in. Projects store its URIs and port symbols, so none may change.
#pragma once

#include "link/ports.h"

#define URI_PLUGIN "urn:pwlsynth:instrument"
#define URI_EDITOR "urn:pwlsynth:editor"
// A property's name follows: one of those below, or a parameter's.
#define URI_PROPERTY_START URI_PLUGIN "#"
// A factory preset's name follows.
#define URI_PRESET_START "urn:pwlsynth:preset:"

#define URI_PRESET_JSON URI_PROPERTY_START "preset"
#define URI_PRESET_FILE URI_PROPERTY_START "preset_file"
#define URI_PRESET_NAME URI_PROPERTY_START "preset_name"
#define URI_PROGRAM_CHANGES URI_PROPERTY_START "program_changes"
#define URI_PROJECT URI_PROPERTY_START "project"
#define URI_BAR_LOCK URI_PROPERTY_START "bar_lock"
#define URI_EFFECTS URI_PROPERTY_START "effects"

// The switches among those properties.
typedef enum { SWITCH_PROGRAM_CHANGES, SWITCH_EFFECTS, SWITCH_BAR_LOCK, SWITCH_COUNT } Switch;

typedef struct {
    const char *uri;
    const char *label;
    const char *help;
    EventKind event;
    bool is_inverted; // the event's number is 1 while the switch is off
} HostSwitch;

extern const HostSwitch host_switches[SWITCH_COUNT];

// Ports. Add at the end. A plug-in cannot move its own control ports, so one that held a preset's
// value would go wrong as soon as a preset was loaded. Hence they hold only what no preset does,
// and each rests at 0.

typedef enum {
    PORT_EVENTS,
    PORT_REPLIES,
    PORT_LEFT,
    PORT_RIGHT,
    PORT_LATENCY,
    PORT_FIRST_CONTROL
} Port;

// Parameters: every row of every parameter table, in one list. Hosts know a parameter by its URI
// alone, so the tables can grow anywhere.

#define HOST_PARAMETER_MAX_COUNT                                                                   \
    (COMMON_PARAMETER_COUNT + CHIP_KIND_COUNT * CHIP_PARAMETER_MAX_COUNT)

typedef struct {
    ChipKind chip; // means nothing for a shared one
    size_t number; // among that chip's parameters
    const Parameter *parameter;
} HostParameter;

size_t host_parameter_count(void);
HostParameter host_parameter_at(size_t index);

static inline bool host_parameter_is_shared(HostParameter entry) {
    return entry.number < COMMON_PARAMETER_COUNT;
}

typedef struct {
    char text[128];
} ParameterUri;

// Ends in GROUP.KEY, or in CHIP.GROUP.KEY for a chip's own.
ParameterUri host_parameter_uri(HostParameter entry);

// A logarithmic scale cannot start at 0, so hosts are told of this, and it stands for 0.
#define HOST_SHORTEST_MS 0.1F
float host_parameter_minimum(const Parameter *parameter);

// False for another chip's parameter, and for those that a kit has only in its drums.
bool host_parameter_suits(HostParameter entry, const Preset *preset);
// The default where it does not suit.
float host_parameter_value(HostParameter entry, const Preset *preset);
