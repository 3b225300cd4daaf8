#include "cli/commands.h"

#include "base/suggestion.h"
#include "base/text.h"
#include "cli/export.h"
#include "cli/live.h"
#include "cli/report.h"
#include "cli/setup.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A rest after each tail tells one preset from the next.
static const double rest_seconds = 0.4;

typedef struct {
    PresetId *presets;
    size_t count;
} Playlist;

static bool append(Playlist *list, const Preset *preset, Error *error) {
    PresetId *grown = realloc(list->presets, (list->count + 1) * sizeof *grown);
    if (grown == NULL) {
        return error_set(error, "out of memory");
    }
    list->presets = grown;
    list->presets[list->count++] = preset->id;
    return true;
}

static bool belongs_to(const Preset *preset, const char *group) {
    return text_same_name(group, "all") || text_same_name(group, category_name(preset->category)) ||
           text_same_name(group, chip_parameters(preset->sound.chip)->name);
}

// The preset index suggests the nearest preset for an unknown name, but a category may be nearer.
static bool suggest_category(const PresetIndex *preset_index, const char *word, Error *error) {
    Suggestion suggestion = {.typed = word};
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        suggestion_offer(&suggestion, preset_index_at(preset_index, i)->name);
    }
    const char *nearest_preset = suggestion.best;
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        suggestion_offer(&suggestion, category_name(preset_index_at(preset_index, i)->category));
    }
    if (suggestion.best != nearest_preset && strpbrk(word, "./") == NULL) {
        error_set(error, "no preset or category is named \"%.200s\"; did you mean \"%s\"?", word,
                  suggestion.best);
    }
    return false;
}

// A group's name wins over a preset's, which can still be reached as part of a group or by path.
static bool choose(Playlist *list, PresetIndex *preset_index, const char *word, Error *error) {
    const size_t count_before = list->count;
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        const Preset *preset = preset_index_at(preset_index, i);
        if (belongs_to(preset, word) && !append(list, preset, error)) {
            return false;
        }
    }
    if (list->count > count_before) {
        return true;
    }
    const Preset *preset = preset_index_find(preset_index, word, error);
    return preset != NULL ? append(list, preset, error)
                          : suggest_category(preset_index, word, error);
}

static bool choose_all(Playlist *list, const Setup *setup, Error *error) {
    const Options *options = setup->options;
    for (size_t i = 0; i < options->operand_count; i++) {
        if (!choose(list, setup->preset_index, options->operands[i], error)) {
            return false;
        }
    }
    return list->count > 0 || (choose(list, setup->preset_index, "all", error) && list->count > 0);
}

// The phrases of a playlist, one after the other.
typedef struct {
    const Playlist *list;
    const PresetIndex *preset_index;
    Instrument *instrument;
    uint32_t rate_hz;
    uint64_t frame;
    double *start_seconds; // of each preset that has begun
    size_t begun_count;
    bool has_failed;
    Error error;
} Medley;

static const Preset *preset_at(const Medley *medley, size_t place) {
    return preset_index_by_id(medley->preset_index, medley->list->presets[place]);
}

// False at the end of the list, or on failure.
static bool begin_next(Medley *medley) {
    if (medley->begun_count == medley->list->count) {
        return false;
    }
    const size_t place = medley->begun_count++;
    const double delay_seconds = place > 0 ? rest_seconds : 0;
    medley->start_seconds[place] = (double)medley->frame / medley->rate_hz + delay_seconds;
    Playback *playback =
        playback_of_phrase(preset_at(medley, place), delay_seconds, &medley->error);
    medley->has_failed = playback == NULL;
    if (playback != NULL) {
        instrument_poll(medley->instrument);
        instrument_play(medley->instrument, playback);
    }
    return playback != NULL;
}

static size_t play_medley(void *context, float *frames, size_t frame_count) {
    Medley *medley = context;
    size_t made = 0;
    do {
        const size_t count =
            instrument_render_playback(medley->instrument, frames + 2 * made, frame_count - made);
        medley->frame += count;
        made += count;
    } while (made < frame_count && begin_next(medley));
    return made;
}

static bool check_medley(void *context, Error *error) {
    const Medley *medley = context;
    *error = medley->error;
    return !medley->has_failed;
}

static ExitStatus export_medley(const Options *options, Medley *medley) {
    const size_t count = medley->list->count;
    char title[PRESET_NAME_SIZE];
    snprintf(title, sizeof title, "%zu presets", count);
    ExportSource source = {
        .title = count == 1 ? preset_at(medley, 0)->name : title,
        .seconds = (double)(count - 1) * rest_seconds,
        .max_tail_seconds = (double)count * FILE_PLAYER_MAX_TAIL_SECONDS,
        .render = play_medley,
        .finish = check_medley,
        .context = medley,
    };
    for (size_t i = 0; i < count; i++) {
        Phrase phrase;
        phrase_compose(&phrase, preset_at(medley, i));
        source.seconds += phrase.seconds;
    }
    const ExitStatus status = export_sound(options, &source);
    for (size_t i = 0; status == STATUS_DONE && i < count; i++) {
        error_print("%8s  %s", report_clock_time(medley->start_seconds[i]).text,
                    preset_at(medley, i)->name);
    }
    return status;
}

static ExitStatus audition_to_file(const Setup *setup, const Playlist *list) {
    const EngineSettings settings = setup_file_settings(setup->options);
    Medley medley = {
        .list = list,
        .preset_index = setup->preset_index,
        .rate_hz = settings.rate_hz,
        .start_seconds = calloc(list->count, sizeof(double)),
        .error = {"out of memory"},
    };
    if (medley.start_seconds != NULL) {
        medley.instrument =
            instrument_create(setup->preset_index, &settings, &setup->state, &medley.error);
    }
    const ExitStatus status = medley.instrument == NULL ? report_failure(&medley.error)
                                                        : export_medley(setup->options, &medley);
    instrument_free(medley.instrument);
    free(medley.start_seconds);
    return status;
}

ExitStatus command_audition(const Options *options) {
    Error error;
    Setup setup;
    if (!setup_open(&setup, options, &error)) {
        return report_failure(&error);
    }
    Playlist list = {0};
    ExitStatus status;
    if (!choose_all(&list, &setup, &error)) {
        status = report_failure(&error);
    } else if (options->output != NULL) {
        status = audition_to_file(&setup, &list);
    } else {
        status = audition_live(&setup, list.presets, list.count);
    }
    free(list.presets);
    setup_close(&setup);
    return status;
}
