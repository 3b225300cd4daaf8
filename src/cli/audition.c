#include "cli/commands.h"

#include "base/suggestion.h"
#include "base/text.h"
#include "cli/export.h"
#include "cli/live.h"
#include "cli/report.h"
#include "cli/setup.h"
#include "engine/file_player.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A rest after each tail tells one preset from the next.
static const double rest_seconds = 0.4;

typedef struct {
    const Preset **presets;
    size_t count;
} Playlist;

static bool append(Playlist *list, const Preset *preset, Error *error) {
    const Preset **grown = reallocarray(list->presets, list->count + 1, sizeof(const Preset *));
    if (grown == NULL) {
        return error_set(error, "out of memory");
    }
    list->presets = grown;
    list->presets[list->count++] = preset;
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

typedef struct {
    const Playlist *list;
    Engine *engine;
    uint32_t rate_hz;
    uint64_t frame;
    double *start_seconds; // of each preset that has begun
    size_t begun_count;
    Phrase phrase;
    FilePlayer player;
} Recital;

// Returns the length of the rest that it starts with.
static double compose(Phrase *phrase, const Playlist *list, size_t place) {
    const double delay_seconds = place > 0 ? rest_seconds : 0;
    phrase_compose(phrase, list->presets[place], 0);
    for (size_t i = 0; i < phrase->event_count; i++) {
        phrase->events[i].seconds += delay_seconds;
    }
    phrase->seconds += delay_seconds;
    return delay_seconds;
}

static void begin_next(Recital *recital) {
    const size_t place = recital->begun_count++;
    const double delay_seconds = compose(&recital->phrase, recital->list, place);
    recital->start_seconds[place] = (double)recital->frame / recital->rate_hz + delay_seconds;
    engine_select_preset(recital->engine, 0, recital->list->presets[place]);
    file_player_start_phrase(&recital->player, recital->engine, recital->rate_hz, &recital->phrase);
}

static size_t play_recital(void *context, float *frames, size_t frame_count) {
    Recital *recital = context;
    for (size_t made = 0;; begin_next(recital)) {
        const size_t count =
            file_player_render(&recital->player, frames + 2 * made, frame_count - made);
        recital->frame += count;
        made += count;
        if (made == frame_count || recital->begun_count == recital->list->count) {
            return made;
        }
    }
}

static ExitStatus export_recital(const Options *options, Recital *recital) {
    const Playlist *list = recital->list;
    char title[PRESET_NAME_SIZE];
    snprintf(title, sizeof title, "%zu presets", list->count);
    ExportSource source = {
        .title = list->count == 1 ? list->presets[0]->name : title,
        .max_tail_seconds = (double)list->count * FILE_PLAYER_MAX_TAIL_SECONDS,
        .render = play_recital,
        .context = recital,
    };
    for (size_t i = 0; i < list->count; i++) {
        compose(&recital->phrase, list, i);
        source.seconds += recital->phrase.seconds;
    }
    begin_next(recital);
    const ExitStatus status = export_sound(options, &source);
    for (size_t i = 0; status == STATUS_DONE && i < list->count; i++) {
        fprintf(stderr, "%8s  %s\n", report_clock_time(recital->start_seconds[i]).text,
                list->presets[i]->name);
    }
    return status;
}

static ExitStatus audition_to_file(const Setup *setup, const Playlist *list) {
    Error error = {"out of memory"};
    Recital recital = {
        .list = list,
        .rate_hz = export_rate_hz(setup->options),
        .start_seconds = calloc(list->count, sizeof(double)),
    };
    if (recital.start_seconds != NULL) {
        recital.engine = setup_create_engine(setup, recital.rate_hz, (ChipObserver){0}, &error);
    }
    const ExitStatus status =
        recital.engine == NULL ? report_failure(&error) : export_recital(setup->options, &recital);
    engine_free(recital.engine);
    free(recital.start_seconds);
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
