// Takes the place of cli/live/ in a build without the libraries for sound and MIDI devices.
#include "cli/live.h"

#include "cli/report.h"

static ExitStatus refuse(void) {
    return report_failure(&(Error){
        "this pwlsynth was built without sound and MIDI devices; write a file with "
        "`render` or `audition -o`, or build it with PortAudio, RtMidi, JACK, ALSA and libpulse"});
}

ExitStatus command_play(const Options *options) {
    (void)options;
    return refuse();
}

ExitStatus command_devices(const Options *options) {
    (void)options;
    return refuse();
}

ExitStatus audition_live(const Setup *setup, const PresetId *presets, size_t preset_count) {
    (void)setup, (void)presets, (void)preset_count;
    return refuse();
}
