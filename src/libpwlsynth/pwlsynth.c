// The functions of pwlsynth.h.
#include "base/numbers.h"
#include "base/path.h"
#include "base/text.h"
#include "chip/chip.h"
#include "formats/preset_json.h"
#include "instrument/instrument.h"
#include "midi/parser.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Only what the public header declares is exported.
#pragma GCC visibility push(default)
#include "pwlsynth.h"
#pragma GCC visibility pop

const char *pwlsynth_version(void) {
    return PWLSYNTH_VERSION;
}

// Hands an error to a caller who may not want it. Returns false.
static bool fail(PwlsynthError *error, const Error *cause) {
    if (error != NULL) {
        snprintf(error->message, sizeof error->message, "%s", cause->message);
    }
    return false;
}

// Chips.

enum { BLOCK_SAMPLES = 2048 };

struct PwlsynthChip {
    const ChipModel *model;
    // The caller's buffer has no slack for a chip to scribble on.
    int16_t left[BLOCK_SAMPLES + CHIP_RENDER_SLACK];
    int16_t right[BLOCK_SAMPLES + CHIP_RENDER_SLACK];
    max_align_t state[];
};

PwlsynthChip *pwlsynth_chip_create(const char *name, PwlsynthError *error) {
    const ChipModel *model = chip_model_find(name);
    Error cause = {"out of memory"};
    if (model == NULL) {
        error_set(&cause, "there is no chip \"%.100s\"; use one of %s", name, chip_names());
    }
    PwlsynthChip *chip = model == NULL ? NULL : calloc(1, sizeof *chip + model->state_size);
    if (chip == NULL) {
        fail(error, &cause);
        return NULL;
    }
    chip->model = model;
    pwlsynth_chip_reset(chip);
    return chip;
}

void pwlsynth_chip_free(PwlsynthChip *chip) {
    free(chip);
}

uint32_t pwlsynth_chip_rate_hz(const PwlsynthChip *chip) {
    return chip->model->rate_hz;
}

void pwlsynth_chip_reset(PwlsynthChip *chip) {
    chip->model->reset(chip->state);
}

void pwlsynth_chip_write(PwlsynthChip *chip, uint32_t address, uint32_t value) {
    chip->model->write(chip->state, address, value);
}

uint32_t pwlsynth_chip_read(const PwlsynthChip *chip, uint32_t address) {
    return chip->model->peek(chip->state, address);
}

void pwlsynth_chip_render(PwlsynthChip *chip, int16_t *levels, size_t sample_count) {
    while (sample_count > 0) {
        const size_t count = min_size(sample_count, BLOCK_SAMPLES);
        chip->model->render(chip->state, chip->left, chip->right, count);
        for (size_t sample = 0; sample < count; sample++) {
            levels[2 * sample] = chip->left[sample];
            levels[2 * sample + 1] = chip->right[sample];
        }
        levels += 2 * count;
        sample_count -= count;
    }
}

bool pwlsynth_chip_copy(PwlsynthChip *to, const PwlsynthChip *from) {
    if (to->model != from->model) {
        return false;
    }
    memmove(to->state, from->state, from->model->state_size);
    return true;
}

// The instrument.

#define TEXT_ORIGIN "preset"

struct PwlsynthEngine {
    PresetIndex *preset_index;
    Instrument *instrument;
    MidiParser parser;
};

PwlsynthEngine *pwlsynth_engine_create(uint32_t rate_hz, size_t voice_count, PwlsynthError *error) {
    const EngineSettings settings = {.rate_hz = rate_hz, .voice_count = voice_count};
    InstrumentState state = instrument_state_default();
    state.is_dry = true;
    Error cause = {"out of memory"};
    PwlsynthEngine *engine = calloc(1, sizeof *engine);
    if (engine != NULL) {
        engine->preset_index = preset_index_create(&cause);
    }
    if (engine != NULL && engine->preset_index != NULL) {
        engine->instrument = instrument_create(engine->preset_index, &settings, &state, &cause);
    }
    if (engine == NULL || engine->instrument == NULL) {
        pwlsynth_engine_free(engine);
        fail(error, &cause);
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
    return is_selected || fail(error, cause);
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

void pwlsynth_engine_set_effects(PwlsynthEngine *engine, bool is_on) {
    instrument_apply(engine->instrument, &(Event){EVENT_DRY, .number = !is_on});
}

void pwlsynth_engine_render(PwlsynthEngine *engine, float *frames, size_t frame_count) {
    instrument_render(engine->instrument, frames, frame_count);
}

size_t pwlsynth_engine_latency_frames(const PwlsynthEngine *engine) {
    return engine_latency_frames(instrument_engine(engine->instrument));
}
