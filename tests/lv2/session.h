// What a musician does with the plug-in in a host, and the comparison with `pwlsynth render`.
#pragma once

#include "host.h"

enum { NOTE_FRAMES = 4800 };

// A preset that follows the tempo, without its closing brace.
#define ARPEGGIO                                                                                   \
    "{\"name\": \"a \\\"b\\\" \u00e9\", \"arpeggio\": {\"pattern\": \"up\", \"step\": \"1/64\"}"

Host *open_with(const char *preset);
// Closes the host, and opens another with its state.
Host *reopen(Host *host);

size_t now(Host *host);
void load_file(Host *host, const char *path);
Span play_note(Host *host, size_t frame_count);

// Plays a piece from a fresh start. The samples must be those that the program renders with these
// options, or with this preset.
void assert_plays_as(Host *host, const char *options);
void assert_plays_as_text(Host *host, const char *json);
