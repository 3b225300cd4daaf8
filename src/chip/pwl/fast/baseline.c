// The fast path for whatever the compiler targets: SSE2 on x86-64, NEON on ARM64.
#include "chip/pwl/fast/block.h"

void pwl_render_block_baseline(PwlChip *chip, const PwlShapeWrites *writes, int16_t *left,
                               int16_t *right, unsigned count) {
    render_block(chip, writes, left, right, count);
}
