// The PWL chip's pins. docs/maintainers/output.md derives the formulas.
//
// A level x above idle moves the pulse's rising edge x clocks earlier. That adds a sliver of area x
// whose centre lies x/2 clocks before the idle edge. In the audio band, such a sliver equals an
// impulse of x at the idle edge plus x*x/128 times that impulse's slope.
#include "chip/pwl/pwl.h"

#include "base/vector.h"
#include "output/pins.h"

enum { MODE_MONO, MODE_STEREO, MODE_STEREO_CROSSTALK };

// Pin samples count in 256ths of a clock, which makes all the weights whole numbers.
enum { UNIT = 256 };

// In stereo with common saturation, a right level from here up moves one clock to the left pin.
enum { CROSSTALK_LEVEL = 20 };

static unsigned mode_of(const void *state, unsigned options) {
    (void)options;
    const PwlChip *chip = state;
    if (!pwl_cfg_unpack(chip->cfg).stereo_en) {
        return MODE_MONO;
    }
    return pwl_mode_unpack(chip->channels[0].mode).common_sat ? MODE_STEREO_CROSSTALK : MODE_STEREO;
}

// The slope term, as a central difference of x*x around the sample between the two.
static inline int edge_shift(int later, int earlier, int idle) {
    return (later - earlier) * (later + earlier - 2 * idle);
}

// The idle edges in stereo fall between the mono ones. These are the weights of a parabola through
// three samples, read a quarter of the way from the middle one toward `near`.
static inline int quarter_toward(int near, int middle, int far) {
    return 40 * near + 240 * middle - 24 * far;
}

VECTORISED static void convert_mono(const int16_t *restrict level, ptrdiff_t count,
                                    int16_t *restrict pin) {
    UNROLLED
    for (ptrdiff_t i = 0; i < count; i++) {
        pin[i] = (int16_t)(UNIT * (level[i - 2] - PWL_IDLE_LEVEL_MONO) +
                           edge_shift(level[i - 1], level[i - 3], PWL_IDLE_LEVEL_MONO));
    }
}

// Against mono, the left edge comes three quarters of a sample early and the right one quarter.
VECTORISED static void convert_stereo(const int16_t *restrict left, const int16_t *restrict right,
                                      ptrdiff_t count, int16_t *restrict left_pin,
                                      int16_t *restrict right_pin) {
    const int idle = PWL_IDLE_LEVEL_STEREO;
    for (ptrdiff_t i = 0; i < count; i++) {
        left_pin[i] = (int16_t)(quarter_toward(left[i - 2], left[i - 1], left[i]) - UNIT * idle +
                                edge_shift(left[i], left[i - 2], idle));
        right_pin[i] = (int16_t)(quarter_toward(right[i - 1], right[i - 2], right[i - 3]) -
                                 UNIT * idle + edge_shift(right[i - 1], right[i - 3], idle));
    }
}

VECTORISED static void add_crosstalk(const int16_t *restrict right, ptrdiff_t count,
                                     int16_t *restrict left_pin, int16_t *restrict right_pin) {
    for (ptrdiff_t i = 0; i < count; i++) {
        const int moved =
            quarter_toward(right[i - 1] >= CROSSTALK_LEVEL, right[i - 2] >= CROSSTALK_LEVEL,
                           right[i - 3] >= CROSSTALK_LEVEL);
        left_pin[i] = (int16_t)(left_pin[i] + moved);
        right_pin[i] = (int16_t)(right_pin[i] - moved);
    }
}

static bool convert(const PinInput *input, int16_t *left, int16_t *right) {
    const ptrdiff_t count = (ptrdiff_t)input->count;
    if (input->mode == MODE_MONO) {
        convert_mono(input->left, count, left);
        return false;
    }
    convert_stereo(input->left, input->right, count, left, right);
    if (input->mode == MODE_STEREO_CROSSTALK) {
        add_crosstalk(input->right, count, left, right);
    }
    return true;
}

const PinModel pwl_pins = {
    .oversampling = 1,
    .bus = BUS_PWM,
    .full_scale = UNIT * PWL_IDLE_LEVEL_MONO,
    .mode = mode_of,
    .convert = convert,
};
