// keys_heard FILE FORMAT RATE
//
// Prints the keys that sound in the last quarter second of a growing raw stereo capture, such as
// "60 69", or "silence". A key that is more than 15 cents out is marked, as in "69+30".
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { DECIMATION = 8, MAX_SAMPLES = 4096, MAX_FRAME_SIZE = 8, LOWEST_KEY = 55, HIGHEST_KEY = 84 };
static const double SILENCE = 0.001;

typedef struct {
    double samples[MAX_SAMPLES]; // of the left channel, decimated and windowed
    int count;
    double rate_hz;
    double peak;
} Excerpt;

static bool read_end(const char *path, long frame_size, long size, unsigned char *bytes) {
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        return false;
    }
    const long end = fseek(file, 0, SEEK_END) == 0 ? ftell(file) / frame_size * frame_size : 0;
    const bool is_read = end >= size && fseek(file, end - size, SEEK_SET) == 0 &&
                         fread(bytes, (size_t)size, 1, file) == 1;
    fclose(file);
    return is_read;
}

static bool read_excerpt(Excerpt *excerpt, const char *path, long frame_size) {
    static unsigned char bytes[MAX_SAMPLES * DECIMATION * MAX_FRAME_SIZE];
    const long frame_count = (long)excerpt->count * DECIMATION;
    if (excerpt->count > MAX_SAMPLES ||
        !read_end(path, frame_size, frame_count * frame_size, bytes)) {
        return false;
    }
    for (long frame = 0; frame < frame_count; frame++) {
        int16_t top_bits;
        memcpy(&top_bits, bytes + frame * frame_size + frame_size / 2 - 2, sizeof top_bits);
        const double sample = top_bits / 32768.0;
        const double hann = 0.5 - 0.5 * cos(2 * M_PI * (double)frame / (double)frame_count);
        excerpt->samples[frame / DECIMATION] += sample * hann / DECIMATION;
        excerpt->peak = fmax(excerpt->peak, fabs(sample));
    }
    return true;
}

// By Goertzel's algorithm.
static double amplitude(const Excerpt *excerpt, double key) {
    const double factor = 2 * cos(2 * M_PI * 440 * exp2((key - 69) / 12) / excerpt->rate_hz);
    double last = 0;
    double before = 0;
    for (int i = 0; i < excerpt->count; i++) {
        const double next = excerpt->samples[i] + factor * last - before;
        before = last;
        last = next;
    }
    return sqrt(fabs(last * last + before * before - factor * last * before)) * 4 / excerpt->count;
}

static void print_keys(const Excerpt *excerpt) {
    double levels[HIGHEST_KEY + 2] = {0};
    double loudest = 0;
    for (int key = LOWEST_KEY; key <= HIGHEST_KEY; key++) {
        levels[key] = amplitude(excerpt, key);
        loudest = fmax(loudest, levels[key]);
    }
    if (loudest < excerpt->peak / 12) {
        puts("other sound");
        return;
    }
    const char *gap = "";
    for (int key = LOWEST_KEY; key <= HIGHEST_KEY; key++) {
        const double level = levels[key];
        if (level >= loudest / 4 && level >= levels[key - 1] && level >= levels[key + 1]) {
            const bool is_sharp = amplitude(excerpt, key + 0.3) > level;
            const bool is_flat = amplitude(excerpt, key - 0.3) > level;
            printf("%s%d%s%s", gap, key, is_sharp ? "+30" : "", is_flat ? "-30" : "");
            gap = " ";
        }
    }
    puts("");
}

int main(int argc, char **argv) {
    if (argc != 4) {
        fputs("usage: keys_heard FILE S16_LE|S24_3LE|S32_LE RATE\n", stderr);
        return 2;
    }
    static Excerpt excerpt;
    excerpt.rate_hz = strtod(argv[3], NULL) / DECIMATION;
    excerpt.count = (int)(excerpt.rate_hz / 4);
    const long bits = strtol(argv[2] + 1, NULL, 10);
    if (bits < 16 || bits > 32 || !read_excerpt(&excerpt, argv[1], bits / 4)) {
        puts("no capture");
    } else if (excerpt.peak < SILENCE) {
        puts("silence");
    } else {
        print_keys(&excerpt);
    }
    return 0;
}
