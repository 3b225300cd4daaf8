// MPE zones. The lower zone has its master on the first channel and its members above that; the
// upper zone has its master on the last channel and its members below.
#include "base/numbers.h"
#include "engine/state.h"

enum { LOWER_MASTER = 0, UPPER_MASTER = MIDI_CHANNEL_COUNT - 1 };

// The bend range of a channel that changes its role goes back to that role's own.
static void assign(Engine *engine, int channel, int master) {
    if (engine->channels[channel].master != master) {
        const MidiMessage notes_off =
            midi_channel_message(MIDI_CONTROL_CHANGE, channel, MIDI_CC_ALL_NOTES_OFF, 0);
        engine_send(engine, &notes_off);
        engine->channels[channel].master = master;
        engine->manager.context.channels[channel].registered[RPN_BEND_RANGE] = -1;
    }
}

static void open_zone(Engine *engine, int master, int member_count) {
    if (member_count > 0) {
        assign(engine, master, master);
    }
    for (int distance = 1; distance < MIDI_CHANNEL_COUNT; distance++) {
        const int channel = master == LOWER_MASTER ? distance : UPPER_MASTER - distance;
        if (distance <= member_count) {
            assign(engine, channel, master);
        } else if (engine->channels[channel].master == master) {
            assign(engine, channel, channel);
        }
    }
}

// A bend range sent to one member is meant for them all.
static void share_bend_range(Engine *engine, int member) {
    Channel *controls = engine->manager.context.channels;
    const int master = engine->channels[member].master;
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        if (channel != master && engine->channels[channel].master == master) {
            controls[channel].registered[RPN_BEND_RANGE] =
                controls[member].registered[RPN_BEND_RANGE];
        }
    }
}

void mpe_follow_rpn(Engine *engine, int channel, Rpn rpn) {
    if (rpn == RPN_MPE_ZONE && (channel == LOWER_MASTER || channel == UPPER_MASTER)) {
        open_zone(engine, channel, engine->manager.context.channels[channel].registered[rpn] / 128);
    } else if (rpn == RPN_BEND_RANGE && engine->channels[channel].master != channel) {
        share_bend_range(engine, channel);
    }
}

void engine_set_mpe(Engine *engine, int member_count) {
    engine->home_mpe_member_count = clamp_int(member_count, 0, UPPER_MASTER);
    open_zone(engine, LOWER_MASTER, engine->home_mpe_member_count);
}
