// Toivo Henningsson's PiecewiseOrionSynth: four channels of two sub-channels each, at 1 MHz.
//
// A sample is the left and the right level, which is the width of the PWM pulse in clocks: 0..64
// and equal in mono, 0..32 in stereo. The pins, writes in the middle of a sample and the timing of
// reads are not modelled here. docs/chips/pwl.md describes the chip.
//
// The caller owns the state and may use it from one thread at a time.
#pragma once

#include "chip/chip.h"
#include "chip/pwl/registers.h"

// The levels of a silent chip.
enum { PWL_IDLE_LEVEL_MONO = 32, PWL_IDLE_LEVEL_STEREO = 16 };

typedef struct {
    uint16_t f_period;
    uint16_t phase;
    uint16_t amp;
    uint16_t slope_r;
    uint16_t slope_f;
    uint16_t pwm_offset;
    uint16_t mode;
    uint16_t sweep_pa;
    uint16_t sweep_ws;
} PwlChannel;

// All zeros after reset. It has no padding, so memcmp compares two states.
typedef struct {
    PwlChannel channels[PWL_CHANNEL_COUNT];
    uint32_t counter; // of samples, 24 bits
    uint16_t cfg;
    uint16_t noise_high;   // the long noise's upper 7 bits, which channels 0 and 3 share
    uint16_t wrapped;      // 1 if the last oscillator that is not noise wrapped or synced
    uint8_t remainders[2]; // of the left and right sigma-delta, 4 bits each
} PwlChip;

extern const ChipModel pwl_chip;

// These are the model's functions, so `state` is a PwlChip.
void pwl_write(void *state, uint32_t address, uint32_t value);
// Any register, even one that the hardware cannot read back; 0 outside the map.
uint32_t pwl_peek(const void *state, uint32_t address);
// A read as the hardware allows it. Returns false for mode, the sweeps and cfg, which can only be
// written, and outside the map.
bool pwl_read(const PwlChip *chip, uint32_t address, uint32_t *value);

// The plain model, one sample at a time.
void pwl_render_reference(void *state, int16_t *left, int16_t *right, size_t count);
// The same output and state, many times faster. The buffers need CHIP_RENDER_SLACK to spare.
void pwl_render(void *state, int16_t *left, int16_t *right, size_t count);
// Writes to a slope or pwm_offset can pass, unless their channel has a sweep_ws.
size_t pwl_count_passing_writes(const void *state, WriteList list);
void pwl_render_with_writes(void *state, WriteList list, int16_t *left, int16_t *right,
                            size_t count);

// True if every amp is 0 and will stay there, and no channel is set to noise or sync: those have
// no short cut through time. A silent channel costs least with a mantissa of 0.
bool pwl_is_at_rest(const void *state);
// Leaves a chip that is at rest as rendering `count` samples would.
void pwl_skip(void *state, uint64_t count);
