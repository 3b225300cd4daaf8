// The promise that no FMicrosynth patch can disturb a neighbour or keep its chip awake.
#pragma once

#include "preset/sound.h"

// Plays two voices on one chip and on a chip each, and then ends them. True if the one chip gave
// the sum of the two to the last bit, and all came to rest.
bool patch_keeps_to_itself(const Sound *sound);
