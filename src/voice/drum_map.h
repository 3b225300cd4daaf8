// The drum keys that GS and XG have beyond General MIDI's.
#pragma once

#include "midi/exclusive.h"
#include "preset/preset.h"

// What a key plays on a drum channel under that standard, or NULL. Kits are laid out as GS has keys
// 27 to 87, and other keys get the nearest sound among those.
const Drum *drum_map_find(const Preset *kit, MidiStandard standard, int key);
