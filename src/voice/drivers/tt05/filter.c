#include "voice/drivers/tt05/filter.h"

#include "base/numbers.h"
#include "chip/tt05/registers.h"
#include "preset/tables/tt05.h"

#define HIGHEST_HZ (TT05_RATE_HZ / (16 * (float)M_PI))

// Without drive, two saws in step then reach two thirds of the way to the rails.
#define PLAIN_GAIN (1.0F / 3)

float filter_word_hz(int word) {
    const int period = TT05_CONTROL_PER_OCTAVE + tt05_control_mantissa((uint16_t)word);
    return HIGHEST_HZ * TT05_CONTROL_PER_OCTAVE /
           (float)(period << tt05_control_exponent((uint16_t)word));
}

int filter_nearest_word(float frequency_hz) {
    const float lowest_hz = filter_word_hz(TT05_CONTROL_FLOOR);
    const float period = HIGHEST_HZ / clamp_float(frequency_hz, lowest_hz, HIGHEST_HZ);
    const int exponent = ilogbf(period);
    // A mantissa that rounds up to a whole octave carries into the exponent, as it should.
    return TT05_CONTROL_PER_OCTAVE * (exponent - 1) +
           (int)lrintf(ldexpf(period * TT05_CONTROL_PER_OCTAVE, -exponent));
}

Filter filter_idle(void) {
    const float open_hz = filter_word_hz(TT05_CONTROL_IDLE);
    return (Filter){open_hz, open_hz, filter_word_hz(TT05_CONTROL_FLOOR)};
}

bool filter_is_idle(Filter filter) {
    const Filter idle = filter_idle();
    return filter.volume_hz <= idle.volume_hz && filter.cutoff_hz >= idle.cutoff_hz;
}

// The gain gives way to resonance by half, in decibels, which keeps the loudness about even.
static Filter at_full_level(const VoiceControl *control) {
    const float *values = control->values;
    const float cutoff_hz =
        clamp_float(values[TT05_FILTER_CUTOFF] * exp2f(control->brightness_octaves),
                    TT05_LOWEST_CUTOFF_HZ, HIGHEST_HZ);
    const float resonance = values[TT05_FILTER_RESONANCE];
    const float gain =
        PLAIN_GAIN * decibels_to_gain(values[TT05_FILTER_DRIVE]) / sqrtf(fmaxf(resonance, 1));
    return (Filter){cutoff_hz, cutoff_hz / resonance, fminf(gain * cutoff_hz, HIGHEST_HZ)};
}

// Volume acts before the filter, which would ring on through a fade. Moving both poles left by
// the rate of the fade makes it act as if it came after.
static Filter fading(Filter filter, float fall_hz) {
    const float cutoff_hz =
        sqrtf(filter.cutoff_hz * filter.cutoff_hz + fall_hz * (filter.damping_hz + fall_hz));
    return (Filter){cutoff_hz, filter.damping_hz + 2 * fall_hz,
                    filter.volume_hz * filter.cutoff_hz / cutoff_hz};
}

// Volume has a floor, and from there the gain can fall only by a rising cutoff. That also takes
// the filter's offset away with the note. The resonance goes first, or its rise would be heard.
static Filter above_floor(Filter filter) {
    const Filter idle = filter_idle();
    if (filter.volume_hz >= idle.volume_hz) {
        return filter;
    }
    if (filter.cutoff_hz * idle.volume_hz >= idle.cutoff_hz * filter.volume_hz) {
        return idle;
    }
    const float excess = idle.volume_hz / filter.volume_hz;
    const float resonance = filter.cutoff_hz / filter.damping_hz;
    const float calmed = fmaxf(resonance / (excess * excess), fminf(resonance, 1));
    const float cutoff_hz = filter.cutoff_hz * excess;
    return (Filter){cutoff_hz, cutoff_hz / calmed, idle.volume_hz};
}

Filter filter_for(const VoiceControl *control, float level, float fall_hz) {
    Filter filter = at_full_level(control);
    filter.volume_hz *= level;
    return above_floor(fading(filter, fall_hz));
}
