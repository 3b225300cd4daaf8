// Keeps the sound libraries from printing. What went wrong reaches the user as a notice instead.
#pragma once

// From now on only the calling thread can print to `stderr`, so call the libraries from another.
// PortAudio, RtMidi and PipeWire print there directly, from threads of their own too, and when a
// server dies they may never stop. File descriptor 2 stays as it is.
void quiet_other_threads(void);

// Silences ALSA's and JACK's own messages, which PortAudio turns on again whenever it starts.
void quiet_libraries(void);
