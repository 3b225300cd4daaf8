// The keys and controllers of one MIDI channel, and what they add up to.
#pragma once

#include "midi/exclusive.h"
#include "preset/sound.h"

#include <stdbool.h>

// The player has sixteen channels, and each port of a song has sixteen more, so that none hears
// another's programs, controllers and resets. A phrase plays on the first port.
typedef enum {
    GROUP_PLAYER,
    GROUP_PLAYBACK,
    GROUP_COUNT = GROUP_PLAYBACK + MIDI_PORT_COUNT
} ChannelGroup;
enum { CHANNEL_COUNT = GROUP_COUNT * MIDI_CHANNEL_COUNT };

static inline ChannelGroup channel_group(int channel) {
    return (ChannelGroup)(channel / MIDI_CHANNEL_COUNT);
}

static inline int group_first_channel(ChannelGroup group) {
    return (int)group * MIDI_CHANNEL_COUNT;
}

// The continuous controls are the controllers, then these two.
enum { CONTROL_BEND = MIDI_CONTROLLER_COUNT, CONTROL_PRESSURE, CONTROL_COUNT };

typedef enum {
    RPN_NONE = -1,
    RPN_BEND_RANGE = 0,
    RPN_FINE_TUNING = 1,
    RPN_COARSE_TUNING = 2,
    RPN_TUNING_PROGRAM = 3,
    RPN_TUNING_BANK = 4,
    RPN_WHEEL_RANGE = 5,
    RPN_MPE_ZONE = 6,
    RPN_COUNT
} Rpn;

typedef enum { VOICING_OF_PRESET, VOICING_MONO, VOICING_POLY } Voicing;

// What GS, XG and General MIDI 2 can set for one drum, each from 0 to 127.
typedef enum {
    DRUM_LEVEL, // these three scale the kit's own, and rest at 127
    DRUM_CHORUS,
    DRUM_REVERB,
    DRUM_PAN,    // takes the place of the kit's own, unless it is 0
    DRUM_COARSE, // the rest are offsets from 64
    DRUM_FINE,
    DRUM_BRIGHTNESS,
    DRUM_RESONANCE,
    DRUM_ATTACK,
    DRUM_DECAY,
    DRUM_SETTING_COUNT
} DrumSetting;

// What a sound module has once for all of its channels.
typedef struct {
    MidiStandard standard;
    float gain;
    float pan; // -1 to 1
    float fine_semitones;
    float coarse_semitones;
    int key_shift;
    int transposition_semitones; // the player's own, which no message changes
} Master;

#define CHANNEL_NO_KEY (-1)
#define CHANNEL_NO_SEND (-1.0F)

typedef struct {
    // A bit for each source, or each layer of a song, that holds the key down. A part's keys are
    // down only while one does.
    uint64_t key_holders[MIDI_KEY_COUNT];

    uint8_t controllers[MIDI_CONTROLLER_COUNT];
    float targets[CONTROL_COUNT];  // 0 to 1, and the bend -1 to 1
    float controls[CONTROL_COUNT]; // the same, with MIDI's steps smoothed away
    bool is_moving;

    bool is_rpn_selected;      // rather than an NRPN
    int registered[RPN_COUNT]; // 14 bits each, or -1 while the preset's own value holds
    float scale_cents[12];     // from C up
    int key_shift;             // for new notes
    float detune_semitones;
    bool bends_down;     // the bend range is negative
    bool has_glide_time; // CC 5 has been sent
    Voicing voicing;
    int glide_from_key; // for the next note only, or CHANNEL_NO_KEY
    bool is_drums;
    bool is_general_midi;              // it plays a song with General MIDI's sounds and effects
    bool has_offsets;                  // whether the player's knobs reach it
    float send_percents[EFFECT_COUNT]; // as MIDI has set them, or CHANNEL_NO_SEND
    float boost_db;
    uint8_t drum_settings[MIDI_KEY_COUNT][DRUM_SETTING_COUNT];
} Channel;

// As a General MIDI reset leaves it.
void channel_init(Channel *channel);
void channel_reset_drums(Channel *channel);
// What CC 121 asks for, which spares volume, pan, bank and tuning.
void channel_reset_controllers(Channel *channel);

// Returns the registered parameter that this changed, or RPN_NONE.
Rpn channel_set_controller(Channel *channel, int controller, int value);
// Whether that controller can change what channel_shape_sound does.
bool controller_shapes_sound(int controller);
void channel_set_control(Channel *channel, int control, float value);

void channel_smooth(Channel *channel, float elapsed_s);
// Ends the smoothing, for when no note could show the jump.
void channel_settle(Channel *channel);

static inline bool channel_is_on(const Channel *channel, MidiController pedal) {
    return channel->controllers[pedal] >= 64;
}

float channel_bend_semitones(const Channel *channel, float preset_range_semitones);
float channel_wheel_cents(const Channel *channel, float preset_range_cents);
// Its number in a TuningMemory, or -1 if none is selected.
int channel_tuning_program(const Channel *channel);
float channel_tuning_semitones(const Channel *channel, int key);
// Volume and expression; 1 as a reset leaves them.
float channel_gain(const Channel *channel);
// -1 to 1 for a controller that rests at 64, from its value of 0 to 1.
float controller_swing(float control);
