// Changes to a sound's sequences and routes that keep it valid.
#pragma once

#include "preset/sound.h"

// What a step can be, as a row of a parameter table. Its default changes nothing in the sound.
Parameter sequence_step_range(Target target);
// New steps are at their default, and the loop's start stays inside.
void sequence_resize(Sound *sound, Target target, size_t step_count);

// The new route has no effect until it is given an amount. False if there is no room.
bool route_add(Sound *sound);
void route_remove(Sound *sound, size_t route);
// The amount keeps its share of the limit.
void route_retarget(Sound *sound, size_t route, size_t target);
