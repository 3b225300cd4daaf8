// The audio thread's side of the commands.
#pragma once

#include "device/audio/performer.h"

// Carries out every command that has been added since the last call.
void performer_obey(Performer *performer);
