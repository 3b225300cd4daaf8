// From musicians' units to the values of the PWL chip's registers.
#pragma once

#include "voice/driver.h"
#include "voice/drivers/pwl/layout.h"

#define TONE_LOWEST_HZ 15.27F
#define TONE_HIGHEST_HZ 3906.25F

// The f_period that is nearest in pitch, of those that the chip really plays.
uint16_t tone_period(float frequency_hz);

// The chip's own detuning.
typedef struct {
    uint8_t exponent;
    bool has_half_step;
} Detuning;

Detuning tone_detuning(const Layout *layout, const VoiceControl *control);
// How far apart the two copies are at this value of the chip's counter, in cycles from 0 to 0.5.
float tone_copy_distance(Detuning detuning, uint32_t counter);

// Of one of a voice's channels.
float tone_frequency_hz(const Layout *layout, const VoiceControl *control, Detuning detuning,
                        size_t member);

// Its level against the voice's.
float tone_share(const Layout *layout, const VoiceControl *control, size_t member);

typedef struct {
    int slope_r;
    int slope_f;
    int pwm_offset;
} Shape;

Shape tone_shape(const Layout *layout, const VoiceControl *control, float frequency_hz);
