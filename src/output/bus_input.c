#include "output/bus_input.h"

#include <assert.h>
#include <math.h>
#include <string.h>

_Static_assert(BUS_MAX_MIX_SAMPLES <= DC_BLOCKER_MAX_COUNT, "a step fits");

void bus_port_init(BusPort *port, ChipKind kind, Bus *bus) {
    *port = (BusPort){.bus = bus, .model = chip_model(kind), .pin_model = pin_model(kind)};
    assert(bus->kind == port->pin_model->bus);
    if (bus->kind == BUS_PWM) {
        pin_filter_init(&port->filter, port->model->rate_hz * port->pin_model->oversampling);
    }
}

// Rounded up, so that the pins cover the whole of the bus's frame.
uint64_t bus_port_time(const BusPort *port, uint64_t output_frame) {
    const Bus *bus = port->bus;
    return (bus_frame(bus, output_frame) * port->model->rate_hz + bus->rate_hz - 1) / bus->rate_hz;
}

BusInput bus_input_make(BusPort *port) {
    return (BusInput){.port = port, .sample = bus_port_time(port, port->bus->output_frame)};
}

void bus_input_slide_gains(BusInput *input, const float gains[BUS_CHANNEL_COUNT], uint64_t until) {
    Bus *bus = input->port->bus;
    const float scale = BUS_FULL_SCALE / input->port->pin_model->full_scale;
    const size_t length = (until - bus->frame) * bus->oversampling;
    const float share = length == 0 ? 0 : 1 / (float)length;
    input->gain_start_frame = bus->frame;
    for (size_t channel = 0; channel < BUS_CHANNEL_COUNT; channel++) {
        BusGain *gain = &input->gains[channel];
        const float end = scale * gains[channel];
        gain->start = length == 0 ? end : gain->end;
        gain->slope = share * (end - gain->start);
        gain->end = end;
        bus->has_sends |= channel >= BUS_FIRST_SEND && end != 0;
    }
}

// Puts the last stretch's final levels in front of the new ones, and keeps the new final ones.
// Levels from another pin mode have another idle value, so the first new level stands in for them.
static void exchange_levels(BusInput *input, size_t side) {
    int16_t *levels = input->port->levels[side] + BUS_LEVEL_LEAD;
    for (ptrdiff_t i = 0; i < PIN_HISTORY; i++) {
        levels[i - PIN_HISTORY] =
            (int16_t)(input->has_levels ? input->last_levels[side][i] : levels[0]);
    }
    memcpy(input->last_levels[side], levels + input->pending_count - PIN_HISTORY,
           sizeof input->last_levels[side]);
}

static void convert_pending(BusInput *input) {
    if (input->pending_count == 0) {
        return;
    }
    BusPort *port = input->port;
    exchange_levels(input, 0);
    exchange_levels(input, 1);
    input->has_levels = true;

    const PinInput levels = {
        .left = port->levels[0] + BUS_LEVEL_LEAD,
        .right = port->levels[1] + BUS_LEVEL_LEAD,
        .count = input->pending_count,
        .first_sample = input->sample - input->pending_count,
        .mode = input->pin_mode,
    };
    int16_t *left = port->pins[0] + PIN_FILTER_HISTORY;
    int16_t *right = port->pins[1] + PIN_FILTER_HISTORY;
    const size_t done = input->pin_count;
    const size_t count = input->pending_count * port->pin_model->oversampling;
    const bool is_stereo = port->pin_model->convert(&levels, left + done, right + done);
    if (is_stereo && !input->is_stereo) {
        input->is_stereo = true;
        input->histories[1] = input->histories[0];
        memcpy(right, left, done * sizeof *left);
    } else if (!is_stereo && input->is_stereo) {
        memcpy(right + done, left + done, count * sizeof *left);
    }
    input->pin_count += count;
    input->pending_count = 0;
}

BusLevels bus_input_extend(BusInput *input, const void *chip, unsigned pin_options, size_t count) {
    BusPort *port = input->port;
    const PinModel *pins = port->pin_model;
    const unsigned pin_mode = pins->mode == NULL ? 0 : pins->mode(chip, pin_options);
    if (pin_mode != input->pin_mode) {
        convert_pending(input);
        input->pin_mode = pin_mode;
        input->has_levels = false;
    }
    const size_t first = BUS_LEVEL_LEAD + input->pending_count;
    input->pending_count += count;
    input->sample += count;
    return (BusLevels){port->levels[0] + first, port->levels[1] + first};
}

static void filter_pins(BusInput *input, size_t side, float *samples, size_t count) {
    BusPort *port = input->port;
    const Bus *bus = port->bus;
    int16_t *pins = port->pins[side] + PIN_FILTER_HISTORY;
    if (bus->kind != BUS_PWM) {
        for (size_t i = 0; i < count; i++) {
            samples[i] = pins[i];
        }
        return;
    }
    BusHistory *history = &input->histories[side];
    memcpy(pins - PIN_FILTER_HISTORY, history->pins, sizeof history->pins);
    pin_filter_run(&port->filter, pins,
                   input->sample * port->pin_model->oversampling - input->pin_count, samples,
                   bus->frame * bus->oversampling, count);
    memcpy(history->pins, pins + input->pin_count - PIN_FILTER_HISTORY, sizeof history->pins);
}

static void filter_side(BusInput *input, size_t side, size_t count) {
    BusPort *port = input->port;
    const Bus *bus = port->bus;
    if (input->highpass_hz == 0) {
        filter_pins(input, side, port->samples[side], count);
        return;
    }
    float *filtered = port->filtered + DC_BLOCKER_HISTORY;
    const float radians =
        2 * (float)M_PI * input->highpass_hz / (float)(bus->rate_hz * bus->oversampling);
    filter_pins(input, side, filtered, count);
    // A frame's lag lifts the highest notes by as much as the filter takes from them.
    dc_blocker_run(&input->histories[side].dc_blocker, radians, bus->oversampling, filtered,
                   port->samples[side], count);
}

VECTORISED static void add_to_mix(const BusInput *input, const float *const *sources,
                                  size_t count) {
    Bus *bus = input->port->bus;
    const size_t elapsed = (bus->frame - input->gain_start_frame) * bus->oversampling;
    for (size_t channel = 0; channel < BUS_CHANNEL_COUNT; channel++) {
        const BusGain gain = input->gains[channel];
        if (gain.start == 0 && gain.end == 0) {
            continue;
        }
        const float *source = sources[channel];
        Floats times = (Floats){0, 1, 2, 3, 4, 5, 6, 7} + (float)elapsed;
        UNROLLED
        for (size_t i = 0; i < count; i += FLOAT_LANES, times += FLOAT_LANES) {
            *(Floats *)(bus->mix[channel] + i) +=
                *(const Floats *)(source + i) * (gain.start + gain.slope * times);
        }
    }
}

void bus_input_mix(BusInput *input, size_t frame_count) {
    const size_t count = frame_count * input->port->bus->oversampling;
    float *left = input->port->samples[0];
    float *right = left;
    float *middle = left;
    convert_pending(input);
    filter_side(input, 0, count);
    if (input->is_stereo) {
        right = input->port->samples[1];
        middle = input->port->samples[2];
        filter_side(input, 1, count);
        for (size_t i = 0; i < count; i++) {
            middle[i] = (left[i] + right[i]) / 2;
        }
    }
    add_to_mix(input, (const float *[]){left, right, left, right, middle, middle}, count);
    input->pin_count = 0;
}
