// A stream through libpulse. Unlike one through ALSA's plug-in, it can be tied to one card, so that
// it ends with that card and is never moved to another.
#pragma once

#include "backend/stream.h"

// With an empty `sink` it goes wherever the desktop sends it. NULL on failure.
Stream *pulse_stream_open(const char *sink, const StreamRequest *request, Error *error);
