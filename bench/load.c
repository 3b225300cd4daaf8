// Holds a number of voices and renders them in live-sized blocks, for scripts/bench.
//
//     bench_load PRESET VOICES SECONDS
//
// Prints the mean share of a core, the share of its own time within which 99.9% of the blocks are
// done, and the mean number of voices that were sounding at the end of a block.
#include "base/numbers.h"
#include "engine/view.h"
#include "instrument/instrument.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { RATE_HZ = 48000, BLOCK_FRAMES = 64, LOWEST_KEY = 33, KEY_COUNT = 64 };

// One key is struck again in every so many blocks, so that starts and envelopes count too.
enum { BLOCKS_PER_STRIKE = 16 };

static double time_s(clockid_t clock) {
    struct timespec time;
    clock_gettime(clock, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static int compare_doubles(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

// The keys go through 64 on the first channel, and on to the second.
static size_t place_of(size_t voice, size_t voice_count) {
    return voice * KEY_COUNT / min_size(voice_count, KEY_COUNT);
}

static void strike(Instrument *instrument, size_t place) {
    const MidiMessage message = midi_channel_message(MIDI_NOTE_ON, (int)(place / KEY_COUNT),
                                                     LOWEST_KEY + (int)(place % KEY_COUNT), 100);
    instrument_apply(instrument, &(Event){EVENT_MIDI, .source = FROM_HOST, .message = message});
}

// A note that has died away is struck again at once. Returns how many voices were sounding.
static size_t strike_silent_keys(Instrument *instrument, size_t voice_count) {
    EngineStatus status;
    engine_status(instrument_engine(instrument), &status);
    if (status.voice_count < voice_count) {
        static VoiceView views[ENGINE_MAX_VOICES];
        bool is_sounding[MIDI_CHANNEL_COUNT][MIDI_KEY_COUNT] = {{false}};
        const size_t count = engine_view_voices(instrument_engine(instrument), views, voice_count);
        for (size_t i = 0; i < count; i++) {
            is_sounding[views[i].channel][views[i].key] = true;
        }
        for (size_t voice = 0; voice < voice_count; voice++) {
            const size_t place = place_of(voice, voice_count);
            if (!is_sounding[place / KEY_COUNT][LOWEST_KEY + place % KEY_COUNT]) {
                strike(instrument, place);
            }
        }
    }
    return status.voice_count;
}

static void measure(Instrument *instrument, size_t voice_count, double *blocks_s,
                    size_t block_count) {
    const double block_s = (double)BLOCK_FRAMES / RATE_HZ;
    float frames[2 * BLOCK_FRAMES];
    size_t voice_sum = 0;
    strike_silent_keys(instrument, voice_count);
    const double start_s = time_s(CLOCK_PROCESS_CPUTIME_ID);
    for (size_t block = 0; block < block_count; block++) {
        const double block_start_s = time_s(CLOCK_MONOTONIC);
        if (voice_count > 0 && block % BLOCKS_PER_STRIKE == 0) {
            strike(instrument, place_of(block / BLOCKS_PER_STRIKE % voice_count, voice_count));
        }
        instrument_render(instrument, frames, BLOCK_FRAMES);
        voice_sum += strike_silent_keys(instrument, voice_count);
        blocks_s[block] = time_s(CLOCK_MONOTONIC) - block_start_s;
    }
    const double mean =
        (time_s(CLOCK_PROCESS_CPUTIME_ID) - start_s) / (block_s * (double)block_count);
    qsort(blocks_s, block_count, sizeof *blocks_s, compare_doubles);
    printf("%f %f %f\n", mean, blocks_s[block_count * 999 / 1000] / block_s,
           (double)voice_sum / (double)block_count);
}

int main(int argc, char **argv) {
    const size_t voice_count = argc == 4 ? strtoul(argv[2], NULL, 10) : 0;
    const size_t block_count = argc == 4 ? strtoul(argv[3], NULL, 10) * RATE_HZ / BLOCK_FRAMES : 0;
    if (block_count == 0) {
        fputs("usage: bench_load PRESET VOICES SECONDS\n", stderr);
        return 2;
    }
    Error error = {"out of memory"};
    PresetIndex *preset_index = preset_index_create(&error);
    const Preset *preset =
        preset_index == NULL ? NULL : preset_index_find(preset_index, argv[1], &error);
    const EngineSettings settings = {
        .rate_hz = RATE_HZ, .voice_count = voice_count > 0 ? voice_count : ENGINE_DEFAULT_VOICES};
    InstrumentState state = instrument_state_default();
    instrument_state_choose(&state, preset);
    Instrument *instrument =
        preset == NULL ? NULL : instrument_create(preset_index, &settings, &state, &error);
    double *blocks_s = calloc(block_count, sizeof *blocks_s);
    const bool is_ready = instrument != NULL && blocks_s != NULL;
    if (is_ready) {
        measure(instrument, voice_count, blocks_s, block_count);
    } else {
        fprintf(stderr, "bench_load: %s\n", error.message);
    }
    free(blocks_s);
    instrument_free(instrument);
    preset_index_free(preset_index);
    return is_ready ? 0 : 1;
}
