// Plays a chord with libpwlsynth, and prints it as raw stereo floats at 48 kHz.
#include <pwlsynth.h>
#include <stdio.h>

enum { RATE_HZ = 48000, VOICES = 32, BLOCK_FRAMES = 480 };

static void play(PwlsynthEngine *engine, int frame_count) {
    float frames[2 * BLOCK_FRAMES];
    for (int done = 0; done < frame_count; done += BLOCK_FRAMES) {
        pwlsynth_engine_render(engine, frames, BLOCK_FRAMES);
        fwrite(frames, sizeof frames, 1, stdout);
    }
}

int main(int argc, char **argv) {
    const char *preset = argc > 1 ? argv[1] : "init";
    PwlsynthError error;
    PwlsynthEngine *engine = pwlsynth_engine_create(RATE_HZ, VOICES, &error);
    if (!engine || !pwlsynth_engine_select_preset(engine, PWLSYNTH_ALL_CHANNELS, preset, &error)) {
        fprintf(stderr, "%s\n", error.message);
        pwlsynth_engine_free(engine);
        return 1;
    }
    const uint8_t press[] = {0x90, 60, 100, 64, 100, 67, 100};
    const uint8_t lift[] = {0x80, 60, 0, 64, 0, 67, 0};
    pwlsynth_engine_send(engine, press, sizeof press);
    play(engine, RATE_HZ);
    pwlsynth_engine_send(engine, lift, sizeof lift);
    play(engine, RATE_HZ / 2);
    pwlsynth_engine_free(engine);
    return 0;
}
