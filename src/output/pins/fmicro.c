// FMicrosynth has no PWM stage: its two latches are the signal.
#include "chip/fmicro/registers.h"
#include "output/pins.h"

#include <string.h>

static bool convert(const PinInput *input, int16_t *left, int16_t *right) {
    memcpy(left, input->left, input->count * sizeof *left);
    memcpy(right, input->right, input->count * sizeof *right);
    return true;
}

const PinModel fmicro_pins = {
    .oversampling = 1,
    .bus = BUS_DIRECT,
    .full_scale = FMICRO_UNITY,
    .convert = convert,
};
