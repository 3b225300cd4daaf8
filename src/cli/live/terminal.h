// The process's terminal and signals during a live session.
#pragma once

#include <stdbool.h>

// Besides these, a key is its character.
enum {
    KEY_NONE = -1,
    KEY_ENTER = '\n',
    KEY_ESCAPE = 0x1b,
    KEY_BACKSPACE = 0x7f,
    KEY_UP = 0x100,
    KEY_DOWN,
    KEY_RIGHT,
    KEY_LEFT,
    KEY_DELETE,
    KEY_UNKNOWN,
};

// From now on Ctrl-C and its like ask the program to stop. If it has not ended two seconds later,
// the terminal is restored and it is ended by force.
void terminal_catch_signals(void);
bool terminal_wants_stop(void);
void terminal_ask_to_stop(void);
// For when it is ended by force; 0 at first.
void terminal_set_exit_status(int status);

// Takes keys one by one, unechoed, while standard input is a terminal with this program in the
// foreground. Call it before each wait; it returns whether there can be keys.
bool terminal_listen(void);
// Never waits.
int terminal_read_key(void);
void terminal_restore(void);

// Whether standard output is a terminal on which a status can be redrawn.
bool terminal_can_draw(void);
int terminal_width(void);
