#include "support/take.h"

#include "base/numbers.h"
#include "support/hex.h"
#include "support/preset_check.h"
#include "support/test.h"

#include <stdio.h>
#include <stdlib.h>

PresetIndex *take_index(void) {
    static PresetIndex *preset_index;
    Error error;
    if (preset_index == NULL && (preset_index = preset_index_create(&error)) == NULL) {
        fail_msg("%s", error.message);
    }
    return preset_index;
}

static Preset *own_preset(const char *name_or_json) {
    if (name_or_json[0] == '{') {
        return parse_good_preset(name_or_json);
    }
    Error error;
    const Preset *preset = preset_index_find(take_index(), name_or_json, &error);
    if (preset == NULL) {
        fail_msg("%s", error.message);
    }
    return preset_copy(preset);
}

Take *take_open(TakeSettings settings) {
    Take *take = calloc(1, sizeof *take);
    if (take == NULL) {
        abort();
    }
    Bank bank;
    preset_index_fill_bank(take_index(), &bank);
    const EngineSettings engine_settings = {
        .rate_hz = settings.rate_hz != 0 ? settings.rate_hz : DEFAULT_RATE_HZ,
        .voice_count = settings.voice_count != 0 ? settings.voice_count : ENGINE_DEFAULT_VOICES,
        .observer = settings.observer,
    };
    Error error;
    take->engine = engine_create(&engine_settings, &bank, &error);
    assert_non_null(take->engine);
    engine_set_dry(take->engine, !settings.has_effects);
    take->tape.rate_hz = engine_settings.rate_hz;
    take->block_frames = settings.block_frames != 0 ? settings.block_frames : 256;
    if (settings.preset != NULL) {
        take->preset = own_preset(settings.preset);
        engine_select_preset(take->engine, ENGINE_ALL_CHANNELS, take->preset);
    }
    return take;
}

Take *take_open_chip(const char *chip, const char *members, ...) {
    char filled[1024];
    va_list arguments;
    va_start(arguments, members);
    vsnprintf(filled, sizeof filled, members, arguments);
    va_end(arguments);
    char json[sizeof filled + 64];
    snprintf(json, sizeof json, "{\"chip\": \"%s\", %s}", chip, filled);
    return take_open((TakeSettings){.preset = json});
}

void take_close(Take *take) {
    engine_free(take->engine);
    shared_release(take->preset);
    free(take->tape.frames);
    free(take);
}

void take_load_set(Take *take, const Set *draft) {
    const Set *set = set_share(draft);
    engine_load_set(take->engine, set, 0);
    shared_release(set);
}

void take_send(Take *take, const char *hex) {
    uint8_t bytes[512];
    const size_t size = hex_parse(hex, bytes, sizeof bytes);
    for (size_t i = 0; i < size; i++) {
        MidiMessage message;
        if (midi_parser_feed(&take->parser, bytes[i], &message)) {
            engine_send(take->engine, FROM_HOST, &message);
        }
    }
}

void take_note(Take *take, int key, int velocity) {
    const MidiMessage message = midi_channel_message(MIDI_NOTE_ON, 0, key, velocity);
    engine_send(take->engine, FROM_HOST, &message);
}

Span take_run(Take *take, double seconds) {
    const Span span = tape_extend(&take->tape, (size_t)lround(seconds * take->tape.rate_hz));
    for (size_t done = 0; done < span.count; done += take->block_frames) {
        engine_render(take->engine, take->tape.frames + 2 * (span.first + done),
                      min_size(take->block_frames, span.count - done));
    }
    return span;
}

Span take_play(Take *take, const char *hex, double seconds) {
    take_send(take, hex);
    return take_run(take, seconds);
}

Span take_whole(const Take *take) {
    return (Span){.tape = &take->tape, .count = take->tape.frame_count};
}

EngineStatus take_status(const Take *take) {
    EngineStatus status;
    engine_status(take->engine, &status);
    return status;
}
