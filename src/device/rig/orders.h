// The front end's side of the list of commands.
#pragma once

#include "device/audio/command.h"

typedef struct {
    Command *oldest; // always one that has been carried out, and owns nothing any more
    Command *newest;
} Orders;

// False if memory runs out.
bool orders_open(Orders *orders);
// Once the audio thread has stopped and every command has been taken.
void orders_close(Orders *orders);

// False if memory runs out.
bool orders_add(Orders *orders, const Command *command);

// Moves the oldest command that has been carried out, with all that it owns, into `command`.
bool orders_take_done(Orders *orders, uint64_t done_serial, Command *command);
