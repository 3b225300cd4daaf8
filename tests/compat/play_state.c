// play_state SOUND: restores the plug-in from the Turtle on standard input, writes a phrase to
// SOUND as raw stereo floats at 48 kHz, and prints the state that the plug-in then saves.
#include "lv2/host.h"

#include <stdio.h>
#include <stdlib.h>

enum { SECOND_FRAMES = 48000, MAX_STATE_BYTES = 1 << 16 };

static Span play_phrase(Host *host) {
    host_midi(host, 0, (const uint8_t[]){0x90, 48, 100}, 3);
    host_midi(host, SECOND_FRAMES / 4, (const uint8_t[]){0x90, 67, 60}, 3);
    host_midi(host, SECOND_FRAMES, (const uint8_t[]){0x80, 48, 0}, 3);
    host_midi(host, SECOND_FRAMES, (const uint8_t[]){0x80, 67, 0}, 3);
    return host_run(host, 3 * SECOND_FRAMES / 2);
}

int main(int argc, char **argv) {
    static char turtle[MAX_STATE_BYTES];
    if (argc != 2 || fread(turtle, 1, sizeof turtle - 1, stdin) == 0 || !feof(stdin) ||
        host_load_bundle(NULL) != 0) {
        return 1;
    }
    Host *host = host_open((HostSettings){.block_frames = 64});
    host_restore(host, turtle);
    const Span phrase = play_phrase(host);
    FILE *sound = fopen(argv[1], "wb");
    if (sound != NULL) {
        fwrite(phrase.tape->frames, 2 * sizeof(float), phrase.count, sound);
        fclose(sound);
    }
    char *saved = host_save(host);
    fputs(saved, stdout);
    free(saved);
    fputs(host_log(host), stderr);
    host_close(host);
    return host_unload_bundle(NULL);
}
