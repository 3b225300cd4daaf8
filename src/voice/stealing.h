// Which voice gives way when there are too few. There must be one of the kind that is asked for.
#pragma once

#include "voice/voice.h"

// Of those that are not fading: released notes go first, then those that only a pedal holds, then
// the inner notes of chords, and last the melody and the bass. Within each, the quiet and the old.
Voice *least_missed_voice(Voice *voices, size_t count);

// Of those that are fading, or of those that are not.
Voice *quietest_voice(Voice *voices, size_t count, bool is_fading);
