// The audio thread's own copy of each preset. A copy is never changed: an edit makes a new one.
#pragma once

#include "formats/preset_index.h"
#include "preset/set.h"

typedef struct {
    const Preset *original;
    Preset *copy;
} PresetCopy;

// Starts as all zeros.
typedef struct {
    PresetCopy *entries;
    size_t count;
} PresetCopies;

void preset_copies_release(PresetCopies *copies);

// Makes the copy when it is first asked for. NULL if memory runs out.
PresetCopy *preset_copies_entry(PresetCopies *copies, const Preset *original);
// The same, but just the copy; NULL also for NULL.
const Preset *preset_copies_get(PresetCopies *copies, const Preset *original);
// NULL unless `copy` is a current one. It is only compared, so it may have been freed.
const Preset *preset_copies_original(const PresetCopies *copies, const Preset *copy);

// A bank and a set that name copies, for the caller to free. NULL if memory runs out.
Bank *preset_copies_bank(PresetCopies *copies, const PresetIndex *preset_index);
Set *preset_copies_set(PresetCopies *copies, const Set *set);
