// libpwlsynth: exactly emulated sound chips, and a MIDI instrument made of them.
//
// Threads. Chips and engines share nothing, so any number can run on any threads; but each may be
// called by only one thread at a time. Every function is marked as one of:
//
//   [realtime]  It does not allocate, lock, print or touch a file: fit for an audio thread.
//   [setup]     It may do so: call it from another thread, while the object is not in use.
//
// Ownership. What a create function returns is yours, until you pass it to its free function. Any
// other pointer that you pass is borrowed only for the call. None may be NULL unless it says so.
#ifndef PWLSYNTH_H
#define PWLSYNTH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// One line for the user. A function fills it in only when it fails, and takes NULL for "no need".
typedef struct PwlsynthError {
    char message[1024];
} PwlsynthError;

// [realtime] Such as "1.0.0". The text is static.
const char *pwlsynth_version(void);

// A chip at register level, bit for bit. The manual has a page on each chip's registers and output.
typedef struct PwlsynthChip PwlsynthChip;

// [setup] `name` is "pwl", "tt05", "fmicro" or "orion". It starts from reset. NULL on failure.
PwlsynthChip *pwlsynth_chip_create(const char *name, PwlsynthError *error);
// [setup] `chip` may be NULL.
void pwlsynth_chip_free(PwlsynthChip *chip);

// [realtime] The chip's own samples a second.
uint32_t pwlsynth_chip_rate_hz(const PwlsynthChip *chip);
// [realtime] Puts it back as it was when it was created.
void pwlsynth_chip_reset(PwlsynthChip *chip);
// [realtime] Lands just before the next sample. Any address and value is safe.
void pwlsynth_chip_write(PwlsynthChip *chip, uint32_t address, uint32_t value);
// [realtime] A register as it stands, even where the hardware cannot read it; 0 outside the map.
uint32_t pwlsynth_chip_read(const PwlsynthChip *chip, uint32_t address);
// [realtime] Fills `levels` with 2 * sample_count numbers: those that `pwlsynth trace` prints.
void pwlsynth_chip_render(PwlsynthChip *chip, int16_t *levels, size_t sample_count);
// [realtime] Gives `to` the whole state of `from`, as for a saved game. False, with nothing
// changed, if they are not the same kind of chip. It counts as a call on both.
bool pwlsynth_chip_copy(PwlsynthChip *to, const PwlsynthChip *from);

// The instrument: MIDI in, stereo frames out. Every call takes effect at the next frame, so to
// place one inside a block, render up to it first. The same calls at the same frames give the same
// samples, however the rendering is cut into blocks.
typedef struct PwlsynthEngine PwlsynthEngine;

// Every channel but the drums. These channels then ignore program changes.
#define PWLSYNTH_ALL_CHANNELS (-1)

// [setup] It starts as a General MIDI instrument. The rate is 8000 to 384000, and 1 to 128
// notes can sound at once; the program uses 64. NULL on failure.
PwlsynthEngine *pwlsynth_engine_create(uint32_t rate_hz, size_t voice_count, PwlsynthError *error);
// [setup] `engine` may be NULL.
void pwlsynth_engine_free(PwlsynthEngine *engine);

// [setup] Gives a channel, 0 to 15 or PWLSYNTH_ALL_CHANNELS, a factory preset by its name or a
// preset file by its path. Notes that have begun go on as they began. False, with nothing changed,
// on failure.
bool pwlsynth_engine_select_preset(PwlsynthEngine *engine, int channel, const char *name_or_path,
                                   PwlsynthError *error);
// [setup] The same for a preset's JSON text.
bool pwlsynth_engine_parse_preset(PwlsynthEngine *engine, int channel, const char *json,
                                  PwlsynthError *error);

// [realtime] Takes a MIDI 1.0 stream, cut anywhere. Running status carries over between calls.
void pwlsynth_engine_send(PwlsynthEngine *engine, const uint8_t *bytes, size_t byte_count);
// [realtime] The tempo for arpeggios and whatever is synced; 0 leaves each preset to its own.
void pwlsynth_engine_set_tempo(PwlsynthEngine *engine, double tempo_bpm);
// [realtime] Turns chorus, delay and reverb on or off; tails ring out. An engine starts dry.
void pwlsynth_engine_set_effects(PwlsynthEngine *engine, bool is_on);
// [realtime] Fills `frames` with 2 * frame_count numbers from -1 to 1, left and right in turn.
void pwlsynth_engine_render(PwlsynthEngine *engine, float *frames, size_t frame_count);
// [realtime] The constant delay from a message to its sound.
size_t pwlsynth_engine_latency_frames(const PwlsynthEngine *engine);

#ifdef __cplusplus
}
#endif

#endif
