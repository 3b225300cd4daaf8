// PortAudio, loaded at run time so that it can be loaded afresh.
//
// Once its JACK server has died, PortAudio 19 can be neither closed nor started again: stopping a
// stream waits for ten minutes, and terminating fails an assertion. The one way back is to leave
// that copy of the library alone and load another, which costs about 200 kB each time.
#pragma once

#include "base/error.h"

#include <pa_jack.h>
#include <portaudio.h>

#define FOR_EACH_PORTAUDIO_FUNCTION(FUNCTION)                                                      \
    FUNCTION(Pa_Initialize)                                                                        \
    FUNCTION(Pa_Terminate)                                                                         \
    FUNCTION(Pa_GetErrorText)                                                                      \
    FUNCTION(Pa_GetDeviceCount)                                                                    \
    FUNCTION(Pa_GetDeviceInfo)                                                                     \
    FUNCTION(Pa_GetHostApiInfo)                                                                    \
    FUNCTION(Pa_HostApiTypeIdToHostApiIndex)                                                       \
    FUNCTION(Pa_OpenStream)                                                                        \
    FUNCTION(Pa_StartStream)                                                                       \
    FUNCTION(Pa_IsStreamActive)                                                                    \
    FUNCTION(Pa_CloseStream)                                                                       \
    FUNCTION(PaJack_SetClientName)

#define PORTAUDIO_POINTER(name) __typeof__(name) *(name);
typedef struct {
    FOR_EACH_PORTAUDIO_FUNCTION(PORTAUDIO_POINTER)
} PortAudio;
#undef PORTAUDIO_POINTER

// One thread at a time may call these two. Loading gives the same copy until that is abandoned.
bool portaudio_load(PortAudio *portaudio, Error *error);
void portaudio_abandon(void);
