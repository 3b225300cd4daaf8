#include "voice/channel.h"

#include "base/numbers.h"
#include "voice/smoothing.h"

#include <string.h>

enum { INITIAL_VOLUME = 100, FIRST_SOUND_CONTROLLER = 70, LAST_SOUND_CONTROLLER = 79 };

// The bend has fine steps, and a lag in pitch is the first to be felt.
#define BEND_SMOOTHING_S 0.002F

void channel_set_control(Channel *channel, int control, float value) {
    channel->targets[control] = value;
    channel->is_moving = true;
}

static void store(Channel *channel, int controller, int value) {
    channel->controllers[controller] = (uint8_t)value;
    channel_set_control(channel, controller, (float)value / MIDI_FULL);
}

void channel_reset_controllers(Channel *channel) {
    store(channel, MIDI_CC_WHEEL, 0);
    store(channel, MIDI_CC_EXPRESSION, MIDI_FULL);
    for (int pedal = MIDI_CC_SUSTAIN; pedal <= MIDI_CC_SOFT; pedal++) {
        store(channel, pedal, 0);
    }
    for (int selector = MIDI_CC_NRPN_FINE; selector <= MIDI_CC_RPN; selector++) {
        store(channel, selector, MIDI_FULL);
    }
    channel_set_control(channel, CONTROL_BEND, 0);
    channel_set_control(channel, CONTROL_PRESSURE, 0);
    channel->glide_from_key = CHANNEL_NO_KEY;
}

void channel_init(Channel *channel) {
    *channel = (Channel){.registered = {[RPN_BEND_RANGE] = -1,
                                        [RPN_FINE_TUNING] = MIDI_CENTRE_14_BIT,
                                        [RPN_COARSE_TUNING] = MIDI_CENTRE_14_BIT,
                                        [RPN_WHEEL_RANGE] = -1},
                         .send_percents = {CHANNEL_NO_SEND, CHANNEL_NO_SEND, CHANNEL_NO_SEND},
                         .master_gain = 1};
    store(channel, MIDI_CC_VOLUME, INITIAL_VOLUME);
    store(channel, MIDI_CC_BALANCE, MIDI_CENTRE);
    store(channel, MIDI_CC_PAN, MIDI_CENTRE);
    for (int controller = FIRST_SOUND_CONTROLLER; controller <= LAST_SOUND_CONTROLLER;
         controller++) {
        store(channel, controller, MIDI_CENTRE);
    }
    channel_reset_controllers(channel);
    channel_settle(channel);
}

static Rpn selected_rpn(const Channel *channel) {
    const int number =
        128 * channel->controllers[MIDI_CC_RPN] + channel->controllers[MIDI_CC_RPN_FINE];
    return channel->is_rpn_selected && number < RPN_COUNT ? (Rpn)number : RPN_NONE;
}

// The bend range counts in cents, which carry at 100; coarse tuning has no fine part.
static int nudged(Rpn rpn, int data, int direction) {
    if (rpn == RPN_BEND_RANGE) {
        const int cents =
            clamp_int(100 * (data / 128) + data % 128 + direction, 0, 100 * MIDI_FULL);
        return 128 * (cents / 100) + cents % 100;
    }
    return clamp_int(data + direction * (rpn == RPN_COARSE_TUNING ? 128 : 1), 0, MIDI_FULL_14_BIT);
}

static Rpn enter_data(Channel *channel, int controller, int value) {
    static const int general_midi_defaults[RPN_COUNT] = {
        [RPN_BEND_RANGE] = 2 * 128, [RPN_WHEEL_RANGE] = 64};
    const Rpn rpn = selected_rpn(channel);
    if (rpn == RPN_NONE) {
        return RPN_NONE;
    }
    int *data = &channel->registered[rpn];
    const int old = *data < 0 ? general_midi_defaults[rpn] : *data;
    if (controller == MIDI_CC_DATA) {
        *data = 128 * value;
    } else if (controller == MIDI_CC_DATA_FINE) {
        *data = old - old % 128 + value;
    } else {
        *data = nudged(rpn, old, controller == MIDI_CC_DATA_INCREMENT ? 1 : -1);
    }
    return rpn;
}

Rpn channel_set_controller(Channel *channel, int controller, int value) {
    store(channel, controller, value);
    switch (controller) {
    case MIDI_CC_DATA:
    case MIDI_CC_DATA_FINE:
    case MIDI_CC_DATA_INCREMENT:
    case MIDI_CC_DATA_DECREMENT:
        return enter_data(channel, controller, value);
    case MIDI_CC_RPN:
    case MIDI_CC_RPN_FINE:
    case MIDI_CC_NRPN:
    case MIDI_CC_NRPN_FINE:
        channel->is_rpn_selected = controller >= MIDI_CC_RPN_FINE;
        break;
    case MIDI_CC_GLIDE_FROM:
        channel->glide_from_key = value;
        break;
    case MIDI_CC_REVERB:
    case MIDI_CC_CHORUS:
        channel->send_percents[controller == MIDI_CC_REVERB ? EFFECT_REVERB : EFFECT_CHORUS] =
            100 * channel->targets[controller];
        break;
    default:
        break;
    }
    return RPN_NONE;
}

void channel_smooth(Channel *channel, float elapsed_s) {
    if (!channel->is_moving) {
        return;
    }
    channel->is_moving = false;
    for (int control = 0; control < CONTROL_COUNT; control++) {
        float *value = &channel->controls[control];
        if (*value != channel->targets[control]) {
            const float lag_s = control == CONTROL_BEND ? BEND_SMOOTHING_S : SMOOTHING_S;
            *value = smooth(*value, channel->targets[control], elapsed_s, lag_s);
            channel->is_moving = true;
        }
    }
}

void channel_settle(Channel *channel) {
    memcpy(channel->controls, channel->targets, sizeof channel->controls);
    channel->is_moving = false;
}

float channel_bend_semitones(const Channel *channel, float preset_range_semitones) {
    const int data = channel->registered[RPN_BEND_RANGE];
    const float range =
        data < 0 ? preset_range_semitones : (float)(data >> 7) + (float)(data % 128) / 100;
    return channel->controls[CONTROL_BEND] * range;
}

float channel_wheel_cents(const Channel *channel, float preset_range_cents) {
    const int data = channel->registered[RPN_WHEEL_RANGE];
    return channel->controls[MIDI_CC_WHEEL] *
           (data < 0 ? preset_range_cents : (float)data * 100 / 128);
}

float channel_tuning_semitones(const Channel *channel, int key) {
    const float fine =
        (float)(channel->registered[RPN_FINE_TUNING] - MIDI_CENTRE_14_BIT) / MIDI_CENTRE_14_BIT;
    const int coarse = channel->registered[RPN_COARSE_TUNING] / 128 - MIDI_CENTRE;
    return fine + (float)coarse + channel->scale_cents[key % 12] / 100 +
           channel->master_fine_semitones + channel->master_coarse_semitones;
}

// General MIDI asks for the square of each.
float channel_gain(const Channel *channel) {
    const float product =
        (float)(channel->controllers[MIDI_CC_VOLUME] * channel->controllers[MIDI_CC_EXPRESSION]) /
        (INITIAL_VOLUME * MIDI_FULL);
    return product * product;
}

float controller_swing(float control) {
    const float steps = control * MIDI_FULL - MIDI_CENTRE;
    // Rounding must not move a centred controller off 0.
    return fabsf(steps) < 1e-3F ? 0 : fmaxf(steps / (MIDI_FULL - MIDI_CENTRE), -1);
}
