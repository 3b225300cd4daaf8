// The instrument: MIDI messages in, stereo frames out. It is all that a front end calls.
//
// Messages and commands take effect at the next frame to be rendered, so to place one inside a
// block, render up to it first. The same calls at the same frames give the same samples, however
// the rendering is cut into blocks.
//
// Only create and free allocate. No other function allocates, locks, prints or touches a file, so
// all are fit for the audio thread; but one thread at a time may call an engine.
//
// Presets are borrowed: one must stay alive and unchanged for as long as engine_uses_preset says.
#pragma once

#include "chip/observer.h"
#include "midi/message.h"
#include "preset/bank.h"
#include "preset/set.h"
#include "preset/tuning.h"

#define ENGINE_MIN_RATE_HZ 8000
#define ENGINE_MAX_RATE_HZ 384000
#define ENGINE_DEFAULT_RATE_HZ 48000
#define ENGINE_DEFAULT_VOICES 32
#define ENGINE_MAX_VOICES 64
#define ENGINE_MIN_VOLUME_DB (-60)
#define ENGINE_MAX_VOLUME_DB 24
#define ENGINE_ALL_CHANNELS (-1)

typedef struct Engine Engine;

// What the audio board's output is plugged into.
typedef enum { ENGINE_CIRCUIT_LINE, ENGINE_CIRCUIT_HEADPHONES } EngineCircuit;

typedef struct {
    uint32_t rate_hz;
    size_t voice_count;
    EngineCircuit circuit;
    const Bank *bank; // copied
    ChipObserver observer;
} EngineSettings;

// Starts as a General MIDI instrument does. NULL on failure.
Engine *engine_create(const EngineSettings *settings, Error *error);
void engine_free(Engine *engine);

void engine_send(Engine *engine, const MidiMessage *message);
// The same for a keyboard, whose messages can share a frame by chance: a note off always ends its
// key, even at the instant at which that key was struck again.
void engine_send_live(Engine *engine, const MidiMessage *message);
// Fills `frames` with left and right in turn, always inside -1 to 1.
void engine_render(Engine *engine, float *frames, size_t frame_count);

// The constant delay from a message to its sound.
size_t engine_latency_frames(const Engine *engine);
// How many native samples of each kind of chip the frames so far amount to.
void engine_chip_times(const Engine *engine, uint64_t samples[CHIP_KIND_COUNT]);
// True when the output is exactly zero and stays so until the next message.
bool engine_is_silent(const Engine *engine);

// What sounds. In all of these, notes that have begun go on as they began.

// ENGINE_ALL_CHANNELS leaves out drum channels, and also makes it the preset that a reset brings.
void engine_select_preset(Engine *engine, int channel, const Preset *preset);
// While locked, melodic channels ignore program changes.
void engine_lock_programs(Engine *engine, bool locked);
void engine_set_bank(Engine *engine, const Bank *bank);
// Copies the set and plays its scenes in place of the channels' presets; NULL ends that.
void engine_load_set(Engine *engine, const Set *set, size_t scene);
void engine_select_scene(Engine *engine, size_t scene);
// NULL brings back equal temperament at 440 Hz.
void engine_set_tuning(Engine *engine, const Tuning *tuning);

// Puts `replacement` wherever `old` is: channels, bank, scenes, and held notes too. It may be the
// same preset, to announce that its values have just been changed between two renders.
void engine_replace_preset(Engine *engine, const Preset *old, const Preset *replacement);
bool engine_uses_preset(const Engine *engine, const Preset *preset);

// How it is played.

// Opens MPE's lower zone with this many member channels, or closes it with 0, as a keyboard's own
// configuration message does.
void engine_set_mpe(Engine *engine, int member_count);
// The tempo of a MIDI file or a host, or 0 when there is none. MIDI clock overrides it.
void engine_set_tempo(Engine *engine, double tempo_bpm);
// The gain before the limiter.
void engine_set_volume(Engine *engine, float volume_db);
// Lowers the number of voices for a while, fading out the quietest; at most the settings' count.
void engine_limit_voices(Engine *engine, size_t voice_count);
// Lets go of every key, pedal and latch, so that all notes end by their own release.
void engine_release_all(Engine *engine);
// Does that, silences everything within a few milliseconds and centres the controllers.
void engine_panic(Engine *engine);

typedef struct {
    size_t voice_count; // sounding, without those that are fading to make room
    size_t voice_limit;
    size_t chip_count;      // awake
    uint64_t note_count;    // notes begun so far
    uint64_t stolen_count;  // voices taken from a note so far
    uint64_t limited_count; // frames that the limiter has touched so far
    size_t scene;
    const Preset *presets[MIDI_CHANNEL_COUNT];
    bool keys_down[MIDI_KEY_COUNT]; // on any channel
} EngineStatus;

void engine_status(const Engine *engine, EngineStatus *status);
