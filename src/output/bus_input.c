#include "output/bus_input.h"

#include "base/vector.h"

#include <string.h>

float bus_pin_gain(const Bus *bus, float gain) {
    return gain * BUS_FULL_SCALE / bus->pins->full_scale;
}

BusInput bus_input_make(Bus *bus, BusBuffer *buffer, const float gains[2]) {
    BusInput input = {.bus = bus, .buffer = buffer, .sample = bus_time(bus, bus->output_frame)};
    input.gain_start_sample = input.sample;
    for (size_t side = 0; side < 2; side++) {
        input.gains[side].start = input.gains[side].end = bus_pin_gain(bus, gains[side]);
    }
    return input;
}

void bus_input_slide_gains(BusInput *input, const float gains[2], uint64_t until) {
    const uint64_t length = (until - input->sample) * input->bus->pins->oversampling;
    input->gain_start_sample = input->sample;
    for (size_t side = 0; side < 2; side++) {
        BusGain *gain = &input->gains[side];
        gain->start = gain->end;
        gain->end = bus_pin_gain(input->bus, gains[side]);
        gain->slope = length == 0 ? 0 : (gain->end - gain->start) / (float)length;
    }
}

VECTORISED static void add_steady(const int16_t *restrict left_pin,
                                  const int16_t *restrict right_pin, int count,
                                  const BusGain gains[2], float *restrict left,
                                  float *restrict right) {
    const float left_gain = gains[0].start;
    const float right_gain = gains[1].start;
    for (int i = 0; i < count; i++) {
        left[i] += (float)left_pin[i] * left_gain;
        right[i] += (float)right_pin[i] * right_gain;
    }
}

VECTORISED static void add_sliding(const int16_t *restrict left_pin,
                                   const int16_t *restrict right_pin, int count,
                                   const BusGain gains[2], int elapsed, float *restrict left,
                                   float *restrict right) {
    const BusGain left_gain = gains[0];
    const BusGain right_gain = gains[1];
    for (int i = 0; i < count; i++) {
        const float time = (float)(elapsed + i);
        left[i] += (float)left_pin[i] * (left_gain.start + left_gain.slope * time);
        right[i] += (float)right_pin[i] * (right_gain.start + right_gain.slope * time);
    }
}

void bus_input_add(BusInput *input, BusPins pins) {
    Bus *bus = input->bus;
    float *left = decimator_input(&bus->decimator, 0);
    float *right = decimator_input(&bus->decimator, 1);
    const int count = (int)pins.count;
    if (input->gains[0].slope == 0 && input->gains[1].slope == 0) {
        add_steady(pins.sides[0], pins.sides[1], count, input->gains, left, right);
    } else {
        const uint64_t elapsed = bus_time(bus, bus->output_frame) - input->gain_start_sample;
        add_sliding(pins.sides[0], pins.sides[1], count, input->gains,
                    (int)(elapsed * bus->pins->oversampling), left, right);
    }
}

// Puts the last stretch's final levels in front of the new ones, and keeps the new final ones.
// Levels from another pin mode have another idle value, so the first new level stands in for them.
static void exchange_history(BusInput *input, size_t side) {
    int16_t *levels = input->buffer->levels[side] + BUS_INPUT_LEAD;
    for (ptrdiff_t i = 0; i < PIN_HISTORY; i++) {
        levels[i - PIN_HISTORY] =
            (int16_t)(input->has_history ? input->history[side][i] : levels[0]);
    }
    memcpy(input->history[side], levels + input->pending_count - PIN_HISTORY,
           sizeof input->history[side]);
}

// A step that is partly in stereo is kept in stereo.
static void append_pins(BusPins *pins, BusBuffer *buffer, size_t count, bool is_stereo) {
    const bool was_stereo = pins->count > 0 && pins->sides[0] != pins->sides[1];
    if (is_stereo != was_stereo) {
        const size_t first = is_stereo ? 0 : pins->count;
        memcpy(buffer->pins[1] + first, buffer->pins[0] + first,
               (is_stereo ? pins->count : count) * sizeof(int16_t));
    }
    *pins =
        (BusPins){{buffer->pins[0], buffer->pins[is_stereo || was_stereo]}, pins->count + count};
}

static void convert_pending(BusInput *input) {
    if (input->pending_count == 0) {
        return;
    }
    BusBuffer *buffer = input->buffer;
    exchange_history(input, 0);
    exchange_history(input, 1);
    input->has_history = true;

    const PinInput levels = {
        .left = buffer->levels[0] + BUS_INPUT_LEAD,
        .right = buffer->levels[1] + BUS_INPUT_LEAD,
        .count = input->pending_count,
        .first_sample = input->sample - input->pending_count,
        .mode = input->pin_mode,
    };
    const PinModel *pins = input->bus->pins;
    const size_t done = input->converted.count;
    const bool is_stereo = pins->convert(&levels, buffer->pins[0] + done, buffer->pins[1] + done);
    append_pins(&input->converted, buffer, input->pending_count * pins->oversampling, is_stereo);
    input->pending_count = 0;
}

BusPins bus_input_take_pins(BusInput *input) {
    convert_pending(input);
    const BusPins pins = input->converted;
    input->converted = (BusPins){0};
    return pins;
}

BusLevels bus_input_run(BusInput *input, void *chip, unsigned pin_options, uint64_t until) {
    const PinModel *pins = input->bus->pins;
    const unsigned pin_mode = pins->mode == NULL ? 0 : pins->mode(chip, pin_options);
    const size_t count = until - input->sample;
    if (pin_mode != input->pin_mode && count > 0) {
        convert_pending(input);
        input->pin_mode = pin_mode;
        input->has_history = false;
    }
    int16_t *left = input->buffer->levels[0] + BUS_INPUT_LEAD + input->pending_count;
    int16_t *right = input->buffer->levels[1] + BUS_INPUT_LEAD + input->pending_count;
    if (count > 0) {
        input->bus->model->render(chip, left, right, count);
    }
    input->pending_count += count;
    input->sample = until;
    return (BusLevels){left, right};
}
