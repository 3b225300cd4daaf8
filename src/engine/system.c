// What concerns all channels of a group: panic, resets, master volume and tuning, scale tuning, and
// MIDI clock.
#include "base/numbers.h"
#include "engine/state.h"

// In a pattern, ANY stands for any byte, and the pattern covers the start of the message.
enum { ANY = 0xff, PATTERN_MAX_SIZE = 9 };

typedef struct {
    uint8_t pattern[PATTERN_MAX_SIZE];
    size_t pattern_size;
    size_t least_size; // of the whole message
    void (*act)(Engine *engine, ChannelGroup group, const uint8_t *bytes);
} Exclusive;

// The parts go first. A mono part in an MPE zone would otherwise lose its keys one channel at a
// time, and play those that are left.
static void release(Engine *engine, ChannelGroup group) {
    FOR_EACH_BUSY_PART (part, &engine->manager) {
        if (channel_group(part->channel) == group) {
            part_release_all(part);
        }
    }
    FOR_EACH_CHANNEL (channel, group) {
        holding_release(engine, channel);
    }
}

static void silence(Engine *engine, ChannelGroup group) {
    release(engine, group);
    FOR_EACH_CHANNEL (channel, group) {
        part_manager_silence(&engine->manager, channel);
        channel_reset_controllers(controls_of(engine, channel));
    }
}

void engine_panic(Engine *engine) {
    for (ChannelGroup group = 0; group < GROUP_COUNT; group++) {
        silence(engine, group);
    }
    effects_cut(&engine->renderer->effects);
}

// No key or pedal may be down. Notes that are dying away go on.
void system_restart(Engine *engine, ChannelGroup group) {
    const GroupState *state = &engine->groups[group];
    FOR_EACH_CHANNEL (channel, group) {
        Channel *controls = controls_of(engine, channel);
        channel_init(controls);
        controls->has_offsets = state->has_offsets;
        controls->boost_db = state->is_boosted ? engine->boost_db : 0;
        controls->is_general_midi = state->plays_general_midi;
        engine->channels[channel].master = channel;
        programs_set_drum_part(engine, channel, channel % MIDI_CHANNEL_COUNT == MIDI_DRUM_CHANNEL);
    }
    mpe_open_home_zone(engine, group);
}

void engine_release_playback(Engine *engine) {
    release(engine, GROUP_PLAYBACK);
}

void engine_silence_playback(Engine *engine) {
    silence(engine, GROUP_PLAYBACK);
}

void engine_cut_playback(Engine *engine) {
    silence(engine, GROUP_PLAYBACK);
    holding_cut_idle_effects(engine);
}

void engine_begin_playback(Engine *engine, const Preset *preset, bool is_solo) {
    const GroupState *player = &engine->groups[GROUP_PLAYER];
    GroupState *playback = &engine->groups[GROUP_PLAYBACK];
    Garbage *garbage = engine_garbage(engine);
    engine_release_playback(engine);
    playback->home_preset = shared_exchange(garbage, playback->home_preset, preset);
    playback->set = shared_exchange(garbage, playback->set, preset == NULL ? player->set : NULL);
    playback->scene = player->scene;
    playback->is_boosted = is_solo;
    playback->are_programs_locked = preset != NULL;
    // The player's knobs reach the player's own sounds, but not a General MIDI accompaniment.
    playback->plays_general_midi = preset == NULL && playback->set == NULL;
    playback->has_offsets = !playback->plays_general_midi;
    system_restart(engine, GROUP_PLAYBACK);
}

static void reset(Engine *engine, ChannelGroup group, const uint8_t *bytes) {
    (void)bytes;
    silence(engine, group);
    holding_cut_idle_effects(engine);
    system_restart(engine, group);
}

static float from_centre(int low_byte, int high_byte) {
    return (float)(low_byte + 128 * high_byte - MIDI_CENTRE_14_BIT);
}

static void set_master_volume(Engine *engine, ChannelGroup group, const uint8_t *bytes) {
    const float position = (float)(bytes[5] + 128 * bytes[6]) / MIDI_FULL_14_BIT;
    FOR_EACH_CHANNEL (channel, group) {
        controls_of(engine, channel)->master_gain = position * position;
    }
}

static void set_master_fine_tuning(Engine *engine, ChannelGroup group, const uint8_t *bytes) {
    FOR_EACH_CHANNEL (channel, group) {
        controls_of(engine, channel)->master_fine_semitones =
            from_centre(bytes[5], bytes[6]) / MIDI_CENTRE_14_BIT;
    }
}

static void set_master_coarse_tuning(Engine *engine, ChannelGroup group, const uint8_t *bytes) {
    FOR_EACH_CHANNEL (channel, group) {
        controls_of(engine, channel)->master_coarse_semitones = (float)(bytes[6] - MIDI_CENTRE);
    }
}

static float scale_offset_cents(const uint8_t *offsets, size_t degree, bool is_fine) {
    if (is_fine) {
        return 100 * from_centre(offsets[2 * degree + 1], offsets[2 * degree]) / MIDI_CENTRE_14_BIT;
    }
    return (float)(offsets[degree] - MIDI_CENTRE);
}

// Three bytes of channel bits, then twelve offsets: in cents, or in two bytes over a semitone.
static void set_scale_tuning(Engine *engine, ChannelGroup group, const uint8_t *bytes) {
    const unsigned channels = (unsigned)bytes[5] << 14 | (unsigned)bytes[6] << 7 | bytes[7];
    FOR_EACH_CHANNEL (channel, group) {
        const bool is_named = (channels >> channel % MIDI_CHANNEL_COUNT & 1) != 0;
        for (size_t degree = 0; is_named && degree < 12; degree++) {
            controls_of(engine, channel)->scale_cents[degree] =
                scale_offset_cents(bytes + 8, degree, bytes[4] == 0x09);
        }
    }
}

// GS numbers its parts 10, 1 to 9, 11 to 16.
static void set_gs_drum_part(Engine *engine, ChannelGroup group, const uint8_t *bytes) {
    const int part = bytes[6] - 0x10;
    if (part >= 0 && part < MIDI_CHANNEL_COUNT) {
        const int below_drums = part == 0 ? MIDI_DRUM_CHANNEL : part - 1;
        const int number = part <= MIDI_DRUM_CHANNEL ? below_drums : part;
        programs_set_drum_part(engine, group_first_channel(group) + number, bytes[8] != 0);
    }
}

static const Exclusive exclusives[] = {
    {{0xf0, 0x7e, ANY, 0x09, 0x01}, 5, 6, reset},                          // General MIDI
    {{0xf0, 0x7e, ANY, 0x09, 0x03}, 5, 6, reset},                          // General MIDI 2
    {{0xf0, 0x41, ANY, 0x42, 0x12, 0x40, 0x00, 0x7f, 0x00}, 9, 11, reset}, // GS
    {{0xf0, 0x43, ANY, 0x4c, 0x00, 0x00, 0x7e, 0x00}, 8, 9, reset},        // XG
    {{0xf0, 0x41, ANY, 0x42, 0x12, 0x40, ANY, 0x15}, 8, 11, set_gs_drum_part},
    {{0xf0, 0x7f, ANY, 0x04, 0x01}, 5, 8, set_master_volume},
    {{0xf0, 0x7f, ANY, 0x04, 0x03}, 5, 8, set_master_fine_tuning},
    {{0xf0, 0x7f, ANY, 0x04, 0x04}, 5, 8, set_master_coarse_tuning},
    {{0xf0, 0x7e, ANY, 0x08, 0x08}, 5, 21, set_scale_tuning},
    {{0xf0, 0x7f, ANY, 0x08, 0x08}, 5, 21, set_scale_tuning},
    {{0xf0, 0x7e, ANY, 0x08, 0x09}, 5, 33, set_scale_tuning},
    {{0xf0, 0x7f, ANY, 0x08, 0x09}, 5, 33, set_scale_tuning},
};

static bool matches(const Exclusive *exclusive, const MidiMessage *message) {
    bool is_match = message->size >= exclusive->least_size;
    for (size_t i = 0; is_match && i < exclusive->pattern_size; i++) {
        is_match = exclusive->pattern[i] == ANY || exclusive->pattern[i] == message->bytes[i];
    }
    return is_match;
}

void system_receive(Engine *engine, ChannelGroup group, const MidiMessage *message) {
    if (midi_type(message) == MIDI_SYSTEM_RESET) {
        reset(engine, group, message->bytes);
    }
    clock_receive(&engine->manager.context.clock, message);
    for (size_t i = 0; midi_type(message) == MIDI_SYSTEM_EXCLUSIVE && i < COUNT_OF(exclusives);
         i++) {
        if (matches(&exclusives[i], message)) {
            exclusives[i].act(engine, group, message->bytes);
        }
    }
}
