#include "output/bus_input.h"

#include "base/vector.h"

#include <string.h>

static float pin_gain(const Bus *bus, float gain) {
    return gain * BUS_FULL_SCALE / bus->pins->full_scale;
}

BusInput bus_input_make(Bus *bus, BusBuffer *buffer, const float gains[2]) {
    BusInput input = {.bus = bus, .buffer = buffer, .sample = bus_time(bus, bus->output_frame)};
    input.gain_start_sample = input.sample;
    for (size_t side = 0; side < 2; side++) {
        input.gains[side].start = input.gains[side].end = pin_gain(bus, gains[side]);
    }
    return input;
}

void bus_input_slide_gains(BusInput *input, const float gains[2], uint64_t until) {
    const uint64_t length = (until - input->sample) * input->bus->pins->oversampling;
    input->gain_start_sample = input->sample;
    for (size_t side = 0; side < 2; side++) {
        BusGain *gain = &input->gains[side];
        gain->start = gain->end;
        gain->end = pin_gain(input->bus, gains[side]);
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

static void add_to_bus(BusInput *input, const int16_t *left_pin, const int16_t *right_pin,
                       uint64_t first_sample) {
    Bus *bus = input->bus;
    const uint32_t oversampling = bus->pins->oversampling;
    const size_t offset = (first_sample - bus_time(bus, bus->output_frame)) * oversampling;
    const int count = (int)(input->pending_count * oversampling);
    float *left = decimator_input(&bus->decimator, 0) + offset;
    float *right = decimator_input(&bus->decimator, 1) + offset;
    if (input->gains[0].slope == 0 && input->gains[1].slope == 0) {
        add_steady(left_pin, right_pin, count, input->gains, left, right);
    } else {
        const int elapsed = (int)((first_sample - input->gain_start_sample) * oversampling);
        add_sliding(left_pin, right_pin, count, input->gains, elapsed, left, right);
    }
}

// Puts the last flush's final levels in front of the new ones, and keeps the new final ones.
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

void bus_input_flush(BusInput *input) {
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
    const bool stereo = input->bus->pins->convert(&levels, buffer->pins[0], buffer->pins[1]);
    add_to_bus(input, buffer->pins[0], buffer->pins[stereo ? 1 : 0], levels.first_sample);
    input->pending_count = 0;
}

BusLevels bus_input_run(BusInput *input, void *chip, unsigned pin_options, uint64_t until) {
    const PinModel *pins = input->bus->pins;
    const unsigned pin_mode = pins->mode == NULL ? 0 : pins->mode(chip, pin_options);
    const size_t count = until - input->sample;
    if (pin_mode != input->pin_mode && count > 0) {
        bus_input_flush(input);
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
