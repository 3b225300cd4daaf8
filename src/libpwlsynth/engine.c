#include "public.h"

#include "base/path.h"
#include "base/text.h"
#include "formats/preset_json.h"
#include "instrument/instrument.h"
#include "midi/parser.h"

#include <stdlib.h>
#include <string.h>

#define TEXT_ORIGIN "preset"

struct PwlsynthEngine {
    PresetIndex *preset_index;
    Instrument *instrument;
    MidiParser parser;
};

static bool open_engine(PwlsynthEngine *engine, uint32_t rate_hz, size_t voice_count,
                        Error *cause) {
    engine->preset_index = preset_index_create(cause);
    if (engine->preset_index == NULL) {
        return false;
    }
    const EngineSettings settings = {.rate_hz = rate_hz, .voice_count = voice_count};
    const InstrumentState state = instrument_state_default();
    engine->instrument = instrument_create(engine->preset_index, &settings, &state, cause);
    return engine->instrument != NULL;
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

void pwlsynth_engine_free(PwlsynthEngine *engine) {
    if (engine != NULL) {
        instrument_free(engine->instrument);
        preset_index_free(engine->preset_index);
        free(engine);
    }
}

// During setup the caller's thread is both of the instrument's, so the change is made at once.
static bool select_preset(Instrument *instrument, int channel, const Preset *preset, Error *cause) {
    const uint64_t lost_count = instrument_status(instrument)->lost_count;
    if (channel == PWLSYNTH_ALL_CHANNELS) {
        instrument_select_preset(instrument, preset);
        instrument_post(instrument, (Event){EVENT_LOCK_PROGRAMS, .number = true});
    } else if (channel >= 0 && channel < MIDI_CHANNEL_COUNT) {
        instrument_select_on_channel(instrument, channel, preset);
    } else {
        return error_set(cause, "there is no channel %d; use 0 to %d, or PWLSYNTH_ALL_CHANNELS",
                         channel, MIDI_CHANNEL_COUNT - 1);
    }
    instrument_apply_commands(instrument);
    instrument_poll(instrument);
    return instrument_status(instrument)->lost_count == lost_count ||
           error_set(cause, "out of memory");
}

// Takes over the result of a reader, which may be NULL.
static bool give_to_channel(PwlsynthEngine *engine, int channel, const Preset *preset, Error *cause,
                            PwlsynthError *error) {
    const bool is_selected =
        preset != NULL && select_preset(engine->instrument, channel, preset, cause);
    shared_release(preset);
    return is_selected || public_fail(error, cause);
}

bool pwlsynth_engine_select_preset(PwlsynthEngine *engine, int channel, const char *name_or_path,
                                   PwlsynthError *error) {
    Error cause;
    // The index would keep a file as it was when it was first asked for.
    const bool is_path =
        strchr(name_or_path, '/') != NULL || path_has_ending(name_or_path, ".json");
    const Preset *preset =
        is_path ? preset_load(name_or_path, &cause)
                : shared_retain(preset_index_find(engine->preset_index, name_or_path, &cause));
    return give_to_channel(engine, channel, preset, &cause, error);
}

bool pwlsynth_engine_parse_preset(PwlsynthEngine *engine, int channel, const char *json,
                                  PwlsynthError *error) {
    Error cause;
    char *text = text_decode((const uint8_t *)json, strlen(json), TEXT_ORIGIN, &cause);
    const Preset *preset = text == NULL ? NULL : preset_parse(text, TEXT_ORIGIN, &cause);
    free(text);
    return give_to_channel(engine, channel, preset, &cause, error);
}

void pwlsynth_engine_send(PwlsynthEngine *engine, const uint8_t *bytes, size_t byte_count) {
    Event event = {EVENT_MIDI, .source = FROM_HOST};
    for (size_t index = 0; index < byte_count; index++) {
        if (midi_parser_feed(&engine->parser, bytes[index], &event.message)) {
            instrument_apply(engine->instrument, &event);
        }
    }
}

void pwlsynth_engine_set_tempo(PwlsynthEngine *engine, double tempo_bpm) {
    instrument_apply(engine->instrument, &(Event){EVENT_TEMPO, .value = tempo_bpm});
}

void pwlsynth_engine_render(PwlsynthEngine *engine, float *frames, size_t frame_count) {
    instrument_render(engine->instrument, frames, frame_count);
}

size_t pwlsynth_engine_latency_frames(const PwlsynthEngine *engine) {
    return engine_latency_frames(instrument_engine(engine->instrument));
}
