// Checks of the promises in chip/chip.h, for any chip.
#pragma once

#include "chip/chip.h"

// Makes a few random writes, or none.
typedef void ChipDisturber(void *chip, uint32_t *seed);

// Disturbs a chip and renders a block of random length, `round_count` times over. The fast path
// must match the plain model in output and state. So must `skip` whenever the chip is at rest, and
// the chip must then stay at rest. Returns how many rounds began at rest.
size_t check_chip_against_reference(const ChipModel *model, ChipDisturber *disturb,
                                    size_t round_count, size_t block_max);

// No two fields share a bit or a name, `peek` returns what was written to each, and addresses
// without a field hold nothing.
void check_chip_fields(const ChipModel *model);

// Renders `count` samples, and returns the last one's right number.
int16_t run_chip(const ChipModel *model, void *chip, size_t count);
