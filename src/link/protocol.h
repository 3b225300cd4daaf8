// What the plug-in and its editor say to each other. Both come from one build, so structs cross as
// they are. Presets go by their origins, as each side has an index and ids of its own.
#pragma once

#include "instrument/monitor.h"
#include "instrument/remote.h"
#include "link/ports.h"
#include "link/project.h"
#include "link/wire.h"

// The editor is the panel's program, started with this flag and the X window to go into, or 0.
#define EDITOR_FLAG "--editor"
#define EDITOR_DESCRIPTOR 3
// Its exit status if the plug-in is of another version.
#define EDITOR_STATUS_MISMATCH 3

// Each with its body and its text.
typedef enum {
    // From the plug-in.
    MESSAGE_HELLO,   // Hello, the version; this comes first, and never changes
    MESSAGE_PROJECT, // none, as project_print gives it
    MESSAGE_NEWS,    // News, the origin of each channel's preset and a newline
    MESSAGE_SCOPE,   // as much of a Scope as is in use

    // From the editor.
    MESSAGE_REMARKS, // Remarks
    MESSAGE_PRESET,  // PresetChange, an embedded preset
    MESSAGE_DELETE,  // none, an origin
    MESSAGE_SELECT,  // Selection, an origin
    MESSAGE_PHRASE,  // none, an origin
    MESSAGE_SET,     // SetChange, an embedded set, or nothing to end one
    MESSAGE_TUNING,  // TuningChange
    MESSAGE_LEARNED, // Lesson
    MESSAGE_EVENT,   // Event
    MESSAGE_SERIAL,  // uint64_t, that of the last command so far
} MessageKind;

typedef struct {
    uint64_t serial; // as the editor has last sent it
    RemoteNews instrument;
    float values[PARAMETER_MAX_COUNT]; // of the edit buffer, which the host may automate
    float controls[CONTROL_PORT_COUNT];
    uint32_t rate_hz;
} News;

// What only the panel knows, and the plug-in keeps for it.
typedef struct {
    SetRemarks set;
    bool is_comparing;
    bool is_own_window; // it could not go into the host's
} Remarks;

// Only the values that it has moved go into the edit buffer, so that automation keeps the rest.
typedef struct {
    bool is_edit; // and not merely a preset that is about to be used
    bool has_moved[PARAMETER_MAX_COUNT];
} PresetChange;

typedef struct {
    int channel;
} Selection;

typedef struct {
    size_t scene;
    bool is_edit;
} SetChange;

typedef struct {
    Tuning tuning;
    TuningChoice choice;
} TuningChange;

typedef struct {
    LearnedControllers learned;
    ParameterName learning;
} Lesson;

// Tells builds apart that have one version number.
typedef struct {
    uint32_t sizes[4];
} Hello;

static inline Hello protocol_hello(void) {
    return (Hello){{sizeof(News), sizeof(Scope), sizeof(Event), MESSAGE_SERIAL}};
}
