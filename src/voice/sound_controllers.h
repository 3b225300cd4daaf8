// What MIDI's sound controllers, and a drum's settings, do to a sound's values.
#pragma once

#include "voice/channel.h"

// `key` is as it was played, or CHANNEL_NO_KEY if the sound is no drum. A controller that the sound
// has a route from is left to that route.
void channel_shape_sound(const Channel *channel, int key, Sound *sound);
