// The commands and their flags, as the tables that drive both parsing and help.
#pragma once

#include "cli/options.h"

typedef struct {
    const char *name;
    const char *usage;   // what follows the name
    const char *summary; // one line
    const char *details; // whole lines
    const char *operand; // what a missing operand is; NULL if none is needed
    size_t max_operands;
} CommandInfo;

// The type of the flag's field in Options, and so what its value may be.
typedef enum {
    FLAG_SWITCH, // bool; takes no value
    FLAG_TEXT,   // const char *
    FLAG_COUNT,  // size_t
    FLAG_NUMBER, // double
    FLAG_CHOICE, // an enum; `value_name` lists its names, between bars, from `minimum` up
} FlagKind;

typedef struct {
    const char *name;
    char letter;       // 0 if it has no short form
    unsigned commands; // a bit for each Command that takes it
    FlagKind kind;
    size_t offset;
    const char *value_name;
    double minimum;
    double maximum;
    const char *help;
} Flag;

extern const CommandInfo command_infos[COMMAND_COUNT];
extern const Flag flags[];
extern const size_t flag_count;

static inline bool flag_suits(const Flag *flag, Command command) {
    return (flag->commands >> command & 1) != 0;
}
