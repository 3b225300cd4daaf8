// The fast path compiled for AVX-512.
#include "chip/pwl/fast/fast.h"

#ifdef __x86_64__
#define LANE_COUNT 32
#define INSTRUCTIONS "avx512bw,avx512vl,bmi2"
#define RENDER_BLOCK pwl_render_block_avx512
#include "chip/pwl/fast/variant.h"
#endif
