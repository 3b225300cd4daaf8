#include "support/instrument_take.h"

#include "base/numbers.h"
#include "midi/parser.h"
#include "support/hex.h"
#include "support/preset_check.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BLOCK_FRAMES = 256, MAX_BYTES = 512 };

static const EngineSettings settings = {.rate_hz = DEFAULT_RATE_HZ,
                                        .voice_count = ENGINE_DEFAULT_VOICES};

int instrument_take_open(void **state) {
    static InstrumentTake take;
    Error error;
    InstrumentState first = instrument_state_default();
    first.is_dry = true;
    take = (InstrumentTake){preset_index_create(&error), .tape.rate_hz = settings.rate_hz};
    take.instrument = instrument_create(take.preset_index, &settings, &first, &error);
    *state = &take;
    return take.instrument == NULL;
}

int instrument_take_close(void **state) {
    InstrumentTake *take = *state;
    instrument_free(take->instrument);
    preset_index_free(take->preset_index);
    free(take->tape.frames);
    return 0;
}

const Preset *instrument_take_preset(InstrumentTake *take, const char *name_or_json) {
    if (name_or_json[0] != '{') {
        const Preset *preset = preset_index_by_name(take->preset_index, name_or_json);
        assert_non_null(preset);
        return preset;
    }
    Preset *preset = parse_good_preset(name_or_json);
    char path[32];
    snprintf(path, sizeof path, "made-%u.json", preset_index_last_id(take->preset_index));
    assert_true(preset_index_add(take->preset_index, preset, path));
    shared_release(preset);
    return preset;
}

void instrument_take_send(InstrumentTake *take, EventSource source, const char *hex) {
    uint8_t bytes[MAX_BYTES];
    const size_t size = hex_parse(hex, bytes, sizeof bytes);
    MidiParser parser = {0};
    Event event = {EVENT_MIDI, .source = source};
    while (instrument_apply_commands(take->instrument)) {
    }
    for (size_t index = 0; index < size; index++) {
        if (midi_parser_feed(&parser, bytes[index], &event.message)) {
            instrument_apply(take->instrument, &event);
        }
    }
}

Span instrument_take_run(InstrumentTake *take, double seconds) {
    const Span span = tape_extend(&take->tape, (size_t)lround(seconds * take->tape.rate_hz));
    for (size_t done = 0; done < span.count; done += BLOCK_FRAMES) {
        float *frames = take->tape.frames + 2 * (span.first + done);
        const size_t count = min_size(BLOCK_FRAMES, span.count - done);
        instrument_begin_block(take->instrument, (Block){frames, frames + 1, 2, count, true});
        instrument_apply_commands(take->instrument);
        instrument_end_block(take->instrument);
    }
    instrument_poll(take->instrument);
    return span;
}

Span instrument_take_play(InstrumentTake *take, const char *hex, double seconds) {
    instrument_take_send(take, FROM_KEYBOARD, hex);
    return instrument_take_run(take, seconds);
}

static Playback *load_track(const uint8_t *track, size_t size, const Preset *preset) {
    static const uint8_t head[] = {'M', 'T', 'h', 'd', 0,  0,   0,   6,   0,
                                   0,   0,   1,   0,   50, 'M', 'T', 'r', 'k'};
    uint8_t *bytes = test_malloc(sizeof head + 4 + size);
    memcpy(bytes, head, sizeof head);
    for (size_t index = 0; index < 4; index++) {
        bytes[sizeof head + index] = (uint8_t)(size >> (24 - 8 * index));
    }
    memcpy(bytes + sizeof head + 4, track, size);
    Error error;
    Input input = {INPUT_MIDI, .midi = midi_file_parse(bytes, sizeof head + 4 + size, "", &error)};
    test_free(bytes);
    assert_non_null(input.midi);
    return playback_of_input(&input, "", preset, &settings, &error);
}

void instrument_take_start_track(InstrumentTake *take, const uint8_t *track, size_t size,
                                 const Preset *preset) {
    instrument_play(take->instrument, load_track(track, size, preset));
}

Playback *instrument_take_load_song(const char *track_hex) {
    uint8_t track[MAX_BYTES];
    return load_track(track, hex_parse(track_hex, track, sizeof track), NULL);
}

void instrument_take_start_song(InstrumentTake *take, const char *track_hex, const Preset *preset) {
    uint8_t track[MAX_BYTES];
    instrument_take_start_track(take, track, hex_parse(track_hex, track, sizeof track), preset);
}

double key_level(Span span, double key) {
    return span_tone(span_last(span, 0.1), key_hz(key));
}

bool key_sounds(Span span, double key) {
    return key_level(span, key) > 0.01;
}
