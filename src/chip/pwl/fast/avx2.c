// The fast path compiled for AVX2.
#include "chip/pwl/fast/fast.h"

#ifdef __x86_64__
#define LANE_COUNT 16
#define INSTRUCTIONS "avx2,bmi2"
#define RENDER_BLOCK pwl_render_block_avx2
#include "chip/pwl/fast/variant.h"
#endif
