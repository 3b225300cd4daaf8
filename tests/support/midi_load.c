#include "support/midi_load.h"

#include "base/file.h"

#include <stdlib.h>

MidiFile *midi_file_load(const char *path, Error *error) {
    Bytes bytes;
    if (!file_read(path, MIDI_FILE_MAX_BYTES, &bytes, error)) {
        return NULL;
    }
    MidiFile *file = midi_file_parse(bytes.data, bytes.size, path, error);
    free(bytes.data);
    return file;
}
