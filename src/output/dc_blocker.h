// A one-pole high-pass that takes the DC offset out of one chip's wave.
//
// A plain one would have to wait for each result before the next. This one follows the mean of
// eight samples, from the offset of eight samples before, so a whole vector is computed at once.
#pragma once

#include "base/vector.h"

#include <stddef.h>

enum { DC_BLOCKER_MAX_COUNT = 160, DC_BLOCKER_HISTORY = 2 * FLOAT_LANES };

// Starts zeroed.
typedef struct {
    float inputs[DC_BLOCKER_HISTORY];
    float offsets[FLOAT_LANES];
} DcBlocker;

// `radians` is the cutoff's angle in a sample. The offset follows the input `lag` samples late, at
// most FLOAT_LANES. `input` needs DC_BLOCKER_HISTORY to spare in front, and both arrays need room
// for whole vectors.
void dc_blocker_run(DcBlocker *blocker, float radians, size_t lag, float *input, float *output,
                    size_t count);
