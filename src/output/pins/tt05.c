// The tt05 chip's PWM pin.
//
// A pulse starts with its frame, so one that is x clocks longer than the middle one adds a sliver
// of area x whose centre lies x/2 clocks after the middle edge. In the audio band, such a sliver
// equals an impulse of x at that edge less x*x/64 times the impulse's slope.
#include "chip/tt05/tt05.h"

#include "base/numbers.h"
#include "base/vector.h"
#include "output/pins.h"

// Pin samples count in 128ths of a clock, which makes all the weights whole numbers.
enum { UNIT = 128, MIDDLE_CLOCKS = 16 };

// While this bit of the sample number is set, the pulse is a clock short.
enum { HUM_BIT = 14 };

static unsigned mode_of(const void *chip, unsigned options) {
    (void)chip;
    return options;
}

// The slope is a central difference of x*x.
static inline int sliver(int later, int middle, int earlier) {
    return UNIT * middle - (later * later - earlier * earlier);
}

// The hum swings between the middle and a clock less, so the idle level is half way.
VECTORISED static void convert_true(const int16_t *restrict clocks, ptrdiff_t count,
                                    int16_t *restrict pin) {
    for (ptrdiff_t i = 0; i < count; i++) {
        pin[i] =
            (int16_t)(UNIT / 2 + sliver(clocks[i] - MIDDLE_CLOCKS, clocks[i - 1] - MIDDLE_CLOCKS,
                                        clocks[i - 2] - MIDDLE_CLOCKS));
    }
}

// Giving the clock back moves the rails with it. Without the limit, the hum would return whenever
// the filter saturates.
static inline int16_t without_hum(int16_t clocks, uint16_t sample) {
    const int16_t corrected = (int16_t)(clocks + (sample >> HUM_BIT & 1) - MIDDLE_CLOCKS);
    return (int16_t)clamp_int(corrected, 1 - MIDDLE_CLOCKS, MIDDLE_CLOCKS - 1);
}

VECTORISED static void convert_without_hum(const int16_t *restrict clocks, ptrdiff_t count,
                                           uint16_t sample, int16_t *restrict pin) {
    for (ptrdiff_t i = 0; i < count; i++, sample++) {
        pin[i] = (int16_t)sliver(without_hum(clocks[i], sample),
                                 without_hum(clocks[i - 1], (uint16_t)(sample - 1)),
                                 without_hum(clocks[i - 2], (uint16_t)(sample - 2)));
    }
}

// NOLINTNEXTLINE(readability-non-const-parameter): the signature is PinModel's
static bool convert(const PinInput *input, int16_t *left, int16_t *right) {
    (void)right;
    const ptrdiff_t count = (ptrdiff_t)input->count;
    if (input->mode == TT05_PIN_WITHOUT_HUM) {
        convert_without_hum(input->left, count, (uint16_t)input->first_sample, left);
    } else {
        convert_true(input->left, count, left);
    }
    return false;
}

const PinModel tt05_pins = {
    .oversampling = 1,
    .bus = BUS_PWM,
    .full_scale = UNIT * MIDDLE_CLOCKS,
    .mode = mode_of,
    .convert = convert,
};
