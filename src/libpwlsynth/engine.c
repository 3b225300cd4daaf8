#include "public.h"

#include "base/path.h"
#include "base/text.h"
#include "engine/engine.h"
#include "formats/preset_index.h"
#include "formats/preset_json.h"
#include "midi/parser.h"

#include <stdlib.h>
#include <string.h>

#define TEXT_ORIGIN "preset"

// A preset that came from a file or from text, and is kept for as long as the engine uses it.
typedef struct OwnPreset {
    Preset *preset;
    struct OwnPreset *next;
} OwnPreset;

struct PwlsynthEngine {
    Engine *engine;
    PresetIndex *preset_index;
    OwnPreset *own_presets;
    MidiParser parser;
};

static bool open_engine(PwlsynthEngine *engine, uint32_t rate_hz, size_t voice_count,
                        Error *cause) {
    engine->preset_index = preset_index_create(cause);
    if (engine->preset_index == NULL) {
        return false;
    }
    Bank bank;
    preset_index_fill_bank(engine->preset_index, &bank);
    const EngineSettings settings = {.rate_hz = rate_hz, .voice_count = voice_count, .bank = &bank};
    engine->engine = engine_create(&settings, cause);
    return engine->engine != NULL;
}

PwlsynthEngine *pwlsynth_engine_create(uint32_t rate_hz, size_t voice_count, PwlsynthError *error) {
    Error cause = {"out of memory"};
    PwlsynthEngine *engine = calloc(1, sizeof *engine);
    if (engine == NULL || !open_engine(engine, rate_hz, voice_count, &cause)) {
        pwlsynth_engine_free(engine);
        public_fail(error, &cause);
        return NULL;
    }
    return engine;
}

// Frees those that `user` has no more use for, or all if it is NULL.
static void free_unused_presets(OwnPreset **link, const Engine *user) {
    while (*link != NULL) {
        OwnPreset *own = *link;
        if (user != NULL && engine_uses_preset(user, own->preset)) {
            link = &own->next;
        } else {
            *link = own->next;
            preset_free(own->preset);
            free(own);
        }
    }
}

void pwlsynth_engine_free(PwlsynthEngine *engine) {
    if (engine != NULL) {
        engine_free(engine->engine);
        free_unused_presets(&engine->own_presets, NULL);
        preset_index_free(engine->preset_index);
        free(engine);
    }
}

// Takes the result of a reader, which may be NULL.
static const Preset *keep(PwlsynthEngine *engine, Preset *preset, Error *cause) {
    if (preset == NULL) {
        return NULL;
    }
    OwnPreset *own = malloc(sizeof *own);
    if (own == NULL) {
        preset_free(preset);
        error_set(cause, "out of memory");
        return NULL;
    }
    *own = (OwnPreset){preset, engine->own_presets};
    engine->own_presets = own;
    return preset;
}

static bool give_to_channel(PwlsynthEngine *engine, int channel, const Preset *preset,
                            Error *cause) {
    if (preset == NULL) {
        return false;
    }
    if (channel == PWLSYNTH_ALL_CHANNELS) {
        engine_select_preset(engine->engine, ENGINE_ALL_CHANNELS, preset);
        engine_lock_programs(engine->engine, true);
    } else if (channel >= 0 && channel < MIDI_CHANNEL_COUNT) {
        engine_select_preset(engine->engine, channel, preset);
    } else {
        return error_set(cause, "there is no channel %d; use 0 to %d, or PWLSYNTH_ALL_CHANNELS",
                         channel, MIDI_CHANNEL_COUNT - 1);
    }
    free_unused_presets(&engine->own_presets, engine->engine);
    return true;
}

bool pwlsynth_engine_select_preset(PwlsynthEngine *engine, int channel, const char *name_or_path,
                                   PwlsynthError *error) {
    Error cause;
    // The library would keep a file as it was when it was first asked for.
    const bool is_path =
        strchr(name_or_path, '/') != NULL || path_has_ending(name_or_path, ".json");
    const Preset *preset = is_path ? keep(engine, preset_load(name_or_path, &cause), &cause)
                                   : preset_index_find(engine->preset_index, name_or_path, &cause);
    return give_to_channel(engine, channel, preset, &cause) || public_fail(error, &cause);
}

bool pwlsynth_engine_parse_preset(PwlsynthEngine *engine, int channel, const char *json,
                                  PwlsynthError *error) {
    Error cause;
    char *text = text_decode((const uint8_t *)json, strlen(json), TEXT_ORIGIN, &cause);
    const Preset *preset =
        text == NULL ? NULL : keep(engine, preset_parse(text, TEXT_ORIGIN, &cause), &cause);
    free(text);
    return give_to_channel(engine, channel, preset, &cause) || public_fail(error, &cause);
}

void pwlsynth_engine_send(PwlsynthEngine *engine, const uint8_t *bytes, size_t byte_count) {
    MidiMessage message;
    for (size_t index = 0; index < byte_count; index++) {
        if (midi_parser_feed(&engine->parser, bytes[index], &message)) {
            engine_send(engine->engine, &message);
        }
    }
}

void pwlsynth_engine_set_tempo(PwlsynthEngine *engine, double tempo_bpm) {
    engine_set_tempo(engine->engine, tempo_bpm);
}

void pwlsynth_engine_render(PwlsynthEngine *engine, float *frames, size_t frame_count) {
    engine_render(engine->engine, frames, frame_count);
}

size_t pwlsynth_engine_latency_frames(const PwlsynthEngine *engine) {
    return engine_latency_frames(engine->engine);
}
