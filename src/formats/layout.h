// The shape of a preset file beyond the parameter tables: which keys go where, and their limits.
// The reader, the printer, the schema and the reference page all take it from here.
#pragma once

#include "preset/sound.h"

#define PRESET_FORMAT 1
#define PRESET_DEFAULT_CHIP CHIP_KIND_pwl
#define DRUM_DEFAULT_NOTE 60
#define DRUM_MAX_CHOKE_GROUP 127
#define PATCH_MAX_LINES 256
#define PATCH_LINE_SIZE 256

// A kit's own sound has this group alone.
#define KIT_GROUP "mix"

// Has room for a key for every parameter, and for the fixed keys beside them.
typedef struct {
    const char *names[PARAMETER_MAX_COUNT + 16];
    size_t count;
} KeyList;

// Each adds to the list. Groups come in the order in which they are printed: the chip's own first.
void layout_add_key(KeyList *list, const char *key);
void layout_add_shared_groups(KeyList *list);
void layout_add_own_groups(KeyList *list, ChipKind chip);
void layout_add_groups(KeyList *list, ChipKind chip);
void layout_add_group_keys(KeyList *list, ChipKind chip, const char *group);

typedef struct {
    const char *group; // which holds its "steps"
    float minimum;
    float maximum;
    const char *unit;
} StepRange;

StepRange layout_steps(Target target);
// TARGET_COUNT if the group is no sequence's.
Target layout_sequence_in(const char *group);
// Whether the group also holds the sample's "file", or its "rate_hz" and "data".
bool layout_sample_in(ChipKind chip, const char *group);
