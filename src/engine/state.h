// What the engine is made of, and how its files call each other. Private to this folder.
//
// A `channel` here counts through all groups. Each file calls only those listed before it.
#pragma once

#include "engine/effect_settings.h"
#include "engine/renderer.h"

enum { PEDAL_COUNT = 3 };

typedef struct {
    const Preset *preset;
    bool is_drum_part;
    bool scene_pedals_down[2];
    int master; // the channel whose parts it plays: another one for a member of an MPE zone
    uint64_t pedal_holders[PEDAL_COUNT]; // a bit for each source
    bool has_no_sound;                   // its bank and program name an effect that is not here
    uint8_t velocities[MIDI_KEY_COUNT];  // of each key's last strike

    // As GS and XG set them for a part.
    int drum_map;      // the drum parts with one number share their drums' settings
    int heard_channel; // whose messages it gets, from 0 to 15; any other number is none
    int lowest_key;
    int highest_key;
} ChannelState;

typedef struct {
    const Preset *home_preset;
    bool are_programs_locked;
    bool plays_general_midi; // a song, with neither a preset nor a set in its place
    bool has_offsets;
    bool is_boosted;
    bool has_been_reset; // by a message of its own; else it takes the standard of another port
    const Set *set;      // or NULL
    size_t scene;
} GroupState;

typedef struct {
    const Preset *preset; // in place of the song's, or NULL
    bool is_muted;
} SongChannel;

// It holds a reference to each value that it points to.
struct Engine {
    Renderer *renderer;
    double renderer_start_s; // when the present one took over
    size_t voice_count;
    float volume_gain;
    float boost_db;
    int home_mpe_member_count; // what a reset brings

    const Bank *bank;
    GroupState groups[GROUP_COUNT];
    ChannelState channels[CHANNEL_COUNT];
    int used_channel_count; // those beyond have never had a key
    SongChannel song_channels[SONG_CHANNEL_COUNT];
    int lead_channel;
    int transposition_semitones;
    uint8_t strike_counts[MIDI_KEY_COUNT];
    int struck_key;
    PartManager manager;
    EffectSettings effect_settings[EFFECT_COUNT];
    EffectControl effect_controls[EFFECT_COUNT];
};

#define FOR_EACH_CHANNEL(channel, group)                                                           \
    for (int(channel) = group_first_channel(group);                                                \
         (channel) < group_first_channel(group) + MIDI_CHANNEL_COUNT; (channel)++)

#define FOR_EACH_PORT(group)                                                                       \
    for (ChannelGroup(group) = GROUP_PLAYBACK; (group) < GROUP_COUNT; (group)++)

static inline Master *master_of(Engine *engine, ChannelGroup group) {
    return &engine->manager.context.masters[group];
}

static inline Channel *controls_of(Engine *engine, int channel) {
    return &engine->manager.context.channels[channel];
}

// holding.c: which sources hold which keys and pedals. A master channel speaks for its members.
// A key's holders are bits, as in a Channel.
void holding_press_key(Engine *engine, uint64_t holder, int channel, int key);
void holding_lift_key(Engine *engine, uint64_t holders, int channel, int key);
void holding_lift_all_keys(Engine *engine, uint64_t holders, int channel);
// False if the controller is no pedal.
bool holding_move_pedal(Engine *engine, EventSource source, int channel, int controller, int value);
bool holding_has_pedal(const Engine *engine, int channel, int controller);
void holding_reset_controllers(Engine *engine, EventSource source, int channel);
// These are for all sources. The first ends latches too, and the second leaves the pedals down.
void holding_release(Engine *engine, int channel);
void holding_silence(Engine *engine, int channel);
// The tails are shared, so they end only if no channel has a note left.
void holding_cut_idle_effects(Engine *engine);

// programs.c: which presets a key plays.
void programs_change(Engine *engine, int channel, int program);
void programs_restart(Engine *engine, int channel);
void programs_follow_standard(Engine *engine, int channel);
void programs_set_drum_part(Engine *engine, int channel, int drum_map); // 0 for melody
void programs_press_key(Engine *engine, uint64_t holder, int channel, int key, int velocity);

// scenes.c
// True if the message was meant to pick a scene, and is used up.
bool scenes_receive(Engine *engine, int channel, const MidiMessage *message);

// mpe.c
void mpe_open_home_zone(Engine *engine, ChannelGroup group);
void mpe_follow_rpn(Engine *engine, int channel, Rpn rpn);

// universal.c and modules.c: the system exclusive messages of MIDI itself, and those of GS and XG.
void universal_receive(Engine *engine, ChannelGroup group, const MidiMessage *message);
void modules_receive(Engine *engine, ChannelGroup group, const MidiMessage *message);

// system.c: what concerns all channels of a group.
void system_restart(Engine *engine, ChannelGroup group, MidiStandard standard);
void system_receive(Engine *engine, ChannelGroup group, const MidiMessage *message);
