// MPE zones. The lower zone has its master on the first channel and its members above that; the
// upper zone has its master on the last channel and its members below.
#include "engine/state.h"

enum { LOWER_MASTER = 0, UPPER_MASTER = MIDI_CHANNEL_COUNT - 1 };

// A channel that changes its role lets go of its keys and pedals, as their releases would now come
// on another channel, and its bend range goes back to the new role's own.
static void assign(Engine *engine, int channel, int master) {
    if (engine->channels[channel].master != master) {
        holding_release(engine, channel);
        engine->channels[channel].master = master;
        controls_of(engine, channel)->registered[RPN_BEND_RANGE] = -1;
    }
}

static void open_zone(Engine *engine, int master, int member_count) {
    const int direction = master % MIDI_CHANNEL_COUNT == LOWER_MASTER ? 1 : -1;
    if (member_count > 0) {
        assign(engine, master, master);
    }
    for (int distance = 1; distance < MIDI_CHANNEL_COUNT; distance++) {
        const int channel = master + direction * distance;
        if (distance <= member_count) {
            assign(engine, channel, master);
        } else if (engine->channels[channel].master == master) {
            assign(engine, channel, channel);
        }
    }
}

// A bend range sent to one member is meant for them all.
static void share_bend_range(Engine *engine, int member) {
    const int master = engine->channels[member].master;
    const int range = controls_of(engine, member)->registered[RPN_BEND_RANGE];
    FOR_EACH_CHANNEL (channel, channel_group(member)) {
        if (channel != master && engine->channels[channel].master == master) {
            controls_of(engine, channel)->registered[RPN_BEND_RANGE] = range;
        }
    }
}

// A keyboard that sets up a zone counts on MPE's own ranges, whatever came before.
static void reset_bend_ranges(Engine *engine, int master) {
    const int master_range = 2 * 128;
    FOR_EACH_CHANNEL (channel, channel_group(master)) {
        if (channel != master && engine->channels[channel].master == master) {
            controls_of(engine, channel)->registered[RPN_BEND_RANGE] = -1;
            controls_of(engine, master)->registered[RPN_BEND_RANGE] = master_range;
        }
    }
}

void mpe_follow_rpn(Engine *engine, int channel, Rpn rpn) {
    const int number = channel % MIDI_CHANNEL_COUNT;
    if (rpn == RPN_MPE_ZONE && (number == LOWER_MASTER || number == UPPER_MASTER)) {
        open_zone(engine, channel, controls_of(engine, channel)->registered[rpn] / 128);
        reset_bend_ranges(engine, channel);
    } else if (rpn == RPN_BEND_RANGE && engine->channels[channel].master != channel) {
        share_bend_range(engine, channel);
    }
}

void mpe_open_home_zone(Engine *engine, ChannelGroup group) {
    open_zone(engine, group_first_channel(group) + LOWER_MASTER, engine->home_mpe_member_count);
}

// Asking for the same again must not close a zone that a keyboard has opened since.
void engine_set_mpe(Engine *engine, int member_count) {
    if (member_count != engine->home_mpe_member_count) {
        engine->home_mpe_member_count = member_count;
        mpe_open_home_zone(engine, GROUP_PLAYER);
    }
}
