// The orion voices' registers, for the model and for drivers. The hardware has none: this map is
// the project's own, and stands where the demo has its note ROM and controller.
#pragma once

#include <stdint.h>

// A channel's registers, from its first address.
typedef enum {
    ORION_CTRL, // ORION_CTRL_ON and ORION_CTRL_PULSE
    ORION_FREQ, // the two voices sound at 63000 * (FREQ, FREQ + 1) / 2^(18 - OCT) Hz
    ORION_OCT,
    ORION_AGE,  // half of the age; the level falls as the age rises
    ORION_RATE, // added to the age after every sample
} OrionChannelRegister;

typedef enum { ORION_HAT_OFF, ORION_HAT_SHORT, ORION_HAT_LONG, ORION_HAT_STEADY } OrionHatMode;

typedef enum {
    ORION_PRE_OFF,
    ORION_PRE_TIMED, // TIME chooses between the next two
    ORION_PRE_PLAIN,
    ORION_PRE_VARIANT,
} OrionPrenoiseMode;

enum {
    ORION_RATE_HZ = 63000,
    ORION_FRAME_CLOCKS = 800,
    ORION_SILENCE_CLOCKS = 401,
    ORION_LARGEST_SWING_CLOCKS = 384,
    ORION_CHANNEL_COUNT = 4,
    ORION_CHANNEL_STRIDE = 8,

    ORION_ADDRESS_DRUM = 0x20,
    ORION_ADDRESS_DRUM_AGE = 0x21,
    ORION_ADDRESS_HAT = 0x22,
    ORION_ADDRESS_HAT_AGE = 0x23,
    ORION_ADDRESS_PRE = 0x24,
    ORION_ADDRESS_TIME_LO = 0x28,
    ORION_ADDRESS_TIME_HI = 0x29,

    ORION_CTRL_ON = 1,
    ORION_CTRL_PULSE = 2, // else saw-like

    // Each of these is also its register's or counter's mask.
    ORION_CTRL_MAX = 3,
    ORION_FREQ_MAX = 1023,
    ORION_OCT_MAX = 7,
    ORION_RATE_MAX = 255,
    ORION_MODE_MAX = 3,
    ORION_AGE_MAX = 131071, // the counter, which is twice the register
    ORION_DRUM_AGE_MAX = 32767,
    ORION_HAT_AGE_MAX = 8191,
    ORION_TIME_MAX = 8388607,

    ORION_OCT_FAULTY = 7,
    ORION_HAT_SHORT_SAMPLES = 4096,
};

static inline uint8_t orion_channel_address(int channel, OrionChannelRegister offset) {
    return (uint8_t)(ORION_CHANNEL_STRIDE * channel + (int)offset);
}
