// The fast path: the plain model's output and state, a block of samples at a time.
//
// Within a block no oscillator syncs, so each channel is worked out on its own (channel.h): its
// phases (phases.h) and moving registers (controls.h), then its two waves (waves.h). The
// sigma-delta is a running sum (block.h). That code is written once on lanes.h and compiled by
// baseline.c, avx2.c and avx512.c. fast.c cuts time into blocks and leaves the samples in which
// something syncs to the plain model.
#pragma once

#include "base/vector.h"
#include "chip/pwl/pwl.h"

enum { PWL_BLOCK_MAX = 1024, PWL_MOST_PASSING_WRITES = 192 };

// The registers that shape a wave act on nothing else, so a write to one need not end a block.
typedef enum {
    PWL_SHAPE_SLOPE_R,
    PWL_SHAPE_SLOPE_F,
    PWL_SHAPE_PWM_OFFSET,
    PWL_SHAPE_COUNT
} PwlShape;

// Those to one register inside a block, in order of time. Its channel has no sweep_ws.
typedef struct {
    size_t count;
    struct {
        uint16_t at;
        uint16_t value;
    } writes[PWL_MOST_PASSING_WRITES];
} PwlShapeWrites;

// Renders 1 to PWL_BLOCK_MAX samples, no more than fast.c allows. `writes` has PWL_SHAPE_COUNT
// lists for each channel. The block follows them, and leaves it to the caller to store them.
typedef void PwlBlockRender(PwlChip *chip, const PwlShapeWrites *writes, int16_t *left,
                            int16_t *right, unsigned count);

PwlBlockRender pwl_render_block_baseline;
PwlBlockRender pwl_render_block_avx2; // these two on x86-64 only
PwlBlockRender pwl_render_block_avx512;

// For the widest instructions, up to those given, that this processor has.
PwlBlockRender *pwl_find_block_render(int widest);

// pwl_render_with_writes on a chosen instruction set.
void pwl_render_with(PwlBlockRender *render_block, PwlChip *chip, WriteList list, int16_t *left,
                     int16_t *right, size_t count);

// Moves an oscillator that neither syncs nor shares its noise on by `count` samples, with its
// period sweep, and does not work out the phases on the way.
void pwl_pass_oscillator(PwlChip *chip, unsigned index, uint64_t count);

static inline bool pwl_is_noise(const PwlChannel *channel) {
    return pwl_mode_unpack(channel->mode).waveform == PWL_WAVE_NOISE;
}

// Whether channels 0 and 3 both shift the long noise's upper bits.
static inline bool pwl_shares_noise(const PwlChip *chip) {
    return pwl_is_noise(&chip->channels[0]) && pwl_is_noise(&chip->channels[3]);
}

static inline unsigned pwl_multipliers(const PwlChip *chip, unsigned index) {
    bool has_stereo_pos = pwl_cfg_unpack(chip->cfg).stereo_pos_en;
    return has_stereo_pos ? 0 : pwl_mode_unpack(chip->channels[index].mode).freq_mults;
}

// Whether sub-channel 0 runs at 3 or 5 times the pitch, which takes the pending phase.
static inline bool pwl_uses_pending(const PwlChip *chip, unsigned index) {
    return pwl_bit(pwl_multipliers(chip, index), 0);
}
