// Commands from the control thread to the audio thread, in a list that cannot fill up.
#pragma once

#include "instrument/event.h"

typedef enum {
    COMMAND_EVENT,
    COMMAND_SET_RENDERER,    // `value`
    COMMAND_SET_BANK,        // `value`
    COMMAND_SET_TUNING,      // `value`
    COMMAND_SET_KNOBS,       // `value`
    COMMAND_SELECT_PRESET,   // `value` on `channel`
    COMMAND_RESTORE_PROGRAM, // `value` and `program` on `channel`
    COMMAND_REPLACE_PRESET,  // `old` by `value`
    COMMAND_LOAD_SET,        // `value` at `scene`
    COMMAND_EDIT_SET,        // `old` by `value` at `scene`
    COMMAND_PLAY,            // `value`
    COMMAND_MIX_SONG,        // `value` and `is_muted` on `channel`
} CommandKind;

typedef struct {
    CommandKind kind;
    Event event;
    const void *value; // these two are shared values or NULL
    const void *old;
    int channel;
    Program program;
    size_t scene;
    bool is_muted;

    uint64_t serial; // counts up from 1
    int64_t time_ns;
} Command;

// Starts as all zeros.
typedef struct {
    struct CommandNode *newest;  // the control thread's
    struct CommandNode *applied; // the audio thread's; it stays, as the next is reached through it
    _Atomic uint64_t committed_serial;
} CommandQueue;

// [control] False if memory runs out. Close it once the audio thread has stopped.
bool command_queue_open(CommandQueue *queue);
void command_queue_close(CommandQueue *queue);

// [control] The command holds references to its values. Returns its serial; 0 if memory runs out.
uint64_t command_queue_add(CommandQueue *queue, Command command);
// [control] Lets the audio thread see all that have been added, at one stroke.
void command_queue_commit(CommandQueue *queue);

// [audio] NULL if none is waiting.
const Command *command_queue_peek(CommandQueue *queue);
// [audio] After a successful peek.
void command_queue_pop(CommandQueue *queue, Garbage *garbage);
