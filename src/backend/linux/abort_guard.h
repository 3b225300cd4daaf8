// PortAudio asserts that its calls to JACK succeed, so a server that dies in the middle of one
// would take the program with it.
#pragma once

#include <stdbool.h>

// False if `call` ended in abort(). Whatever it was working on must then never be touched again.
// An abort anywhere else has its usual effect.
bool abort_guard_call(void (*call)(void *context), void *context);
