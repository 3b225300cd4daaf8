// A stream through PortAudio, to a card or to a sound server's ALSA plug-in.
#pragma once

#include "backend/stream.h"

// `pcm` is ALSA's name for the device. NULL on failure, with the cause and the cure in `error`.
Stream *portaudio_stream_open(const char *pcm, const StreamRequest *request, Error *error);
