// What the engine is made of, and how its files call each other. Private to this folder.
#pragma once

#include "engine/mixer.h"
#include "output/limiter.h"
#include "voice/part_manager.h"

typedef struct {
    bool is_down;
    bool owes_release; // it was struck again while down, at `frame`
    uint64_t frame;    // of the latest strike
} KeyState;

typedef struct {
    const Preset *preset;
    bool is_drums;
    bool is_drum_part; // whether it plays drums where the bank does not say
    bool scene_pedals_down[2];
    int master; // the channel whose parts it plays: another one for a member of an MPE zone
    KeyState keys[MIDI_KEY_COUNT];
} ChannelState;

struct Engine {
    uint32_t rate_hz;
    size_t voice_count;
    uint64_t frame;
    uint64_t tick_end_frame;
    float volume_gain;

    Bank bank;
    const Preset *home_preset; // what a reset brings, or NULL for General MIDI's first
    bool are_programs_locked;
    int home_mpe_member_count; // the same
    ChannelState channels[MIDI_CHANNEL_COUNT];

    bool has_set;
    size_t scene;
    Set set;

    PartManager manager;
    Mixer mixers[CHIP_KIND_COUNT];
    BusBuffer buffer;
    Limiter limiter;
};

// programs.c: which preset a key plays.
void programs_reset(Engine *engine);
void programs_change(Engine *engine, int channel, int program);
void programs_set_drum_part(Engine *engine, int channel, bool is_drum_part);
void programs_press_key(Engine *engine, int channel, int key, int velocity);

// scenes.c
// True if the message was meant to pick a scene, and is used up.
bool scenes_receive(Engine *engine, const MidiMessage *message);

// mpe.c
void mpe_follow_rpn(Engine *engine, int channel, Rpn rpn);

// system.c: messages for the whole instrument.
void system_reset(Engine *engine);
void system_receive(Engine *engine, const MidiMessage *message);
