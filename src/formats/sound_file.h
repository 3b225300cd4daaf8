// Writes stereo sound files as a stream: WAV, FLAC or Ogg Vorbis, by the ending of the name.
// The same frames always give the same samples. Not for the audio thread.
#pragma once

#include "base/error.h"

#include <limits.h>
#include <stddef.h>
#include <stdint.h>

// 16 bits, the default, are dithered except in digital silence. FLAC cannot hold floats, and Ogg
// takes only the default.
typedef enum {
    SOUND_FORMAT_DEFAULT,
    SOUND_FORMAT_S16,
    SOUND_FORMAT_S24,
    SOUND_FORMAT_F32
} SoundFormat;

typedef struct {
    uint32_t rate_hz;
    SoundFormat format;
    // No more frames than this will come. A WAV file that could pass 4 GiB is written as RF64.
    uint64_t frame_limit;
} SoundFileSettings;

typedef struct SoundFile SoundFile;

// Whether the name's ending is known and can hold the format. Touches no file.
bool sound_file_check(const char *path, SoundFormat format, Error *error);

// A file already at `path` stays as it is until the new one is committed. NULL on failure; else
// end it with exactly one commit or discard, which frees it.
SoundFile *sound_file_create(const char *path, const SoundFileSettings *settings, Error *error);
// `frames` holds left and right in turn, from -1 to 1.
bool sound_file_write(SoundFile *file, const float *frames, size_t frame_count, Error *error);
bool sound_file_commit(SoundFile *file, Error *error);
// Commits it under a free name, such as NAME-partial.wav, if that spares an earlier file from
// being replaced by an unfinished one. `path` gets the name that was used.
bool sound_file_commit_partial(SoundFile *file, char path[PATH_MAX], Error *error);
void sound_file_discard(SoundFile *file);
