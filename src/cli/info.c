#include "cli/commands.h"

#include "cli/json_output.h"
#include "cli/report.h"
#include "cli/setup.h"
#include "formats/preset_json.h"
#include "formats/set_json.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *plural(size_t count) {
    return count == 1 ? "" : "s";
}

static cJSON *start_json(const char *kind) {
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "format", 1);
    cJSON_AddStringToObject(json, "kind", kind);
    return json;
}

static ExitStatus describe_midi(const Options *options, const MidiFile *file) {
    const MidiFileSummary *summary = midi_file_summary(file);
    if (options->json) {
        cJSON *json = start_json("midi");
        cJSON_AddNumberToObject(json, "note_ons", (double)summary->note_on_count);
        cJSON_AddNumberToObject(json, "seconds", summary->seconds);
        return json_output_print(json);
    }
    printf("%s: MIDI file of format %d, %zu track%s, %zu note%s, %s (%.3f seconds)\n",
           options->operands[0], summary->format, summary->track_count,
           plural(summary->track_count), summary->note_on_count, plural(summary->note_on_count),
           report_clock_time(summary->seconds).text, summary->seconds);
    return STATUS_DONE;
}

static ExitStatus describe_script(const Options *options, const Script *script) {
    const double seconds = (double)script->sample_count / script->model->rate_hz;
    if (options->json) {
        cJSON *json = start_json("script");
        cJSON_AddStringToObject(json, "chip", script->model->name);
        cJSON_AddNumberToObject(json, "writes", (double)script->write_count);
        cJSON_AddNumberToObject(json, "samples", (double)script->sample_count);
        cJSON_AddNumberToObject(json, "seconds", seconds);
        return json_output_print(json);
    }
    printf("%s: register script for %s, %zu write%s, %" PRIu64 " samples (%.3f seconds)\n",
           options->operands[0], script->model->name, script->write_count,
           plural(script->write_count), script->sample_count, seconds);
    return STATUS_DONE;
}

static ExitStatus describe_preset(const Options *options, const Preset *preset) {
    if (options->json) {
        cJSON *json = start_json("preset");
        json_output_add_preset(json, preset);
        return json_output_print(json);
    }
    printf("%s: preset \"%s\" for %s, in the category %s\n", options->operands[0], preset->name,
           chip_parameters(preset->sound.chip)->name, category_name(preset->category));
    if (preset->description[0] != '\0') {
        printf("  %s\n", preset->description);
    }
    for (size_t i = 0; i < preset->drum_count; i++) {
        printf("  key %d: %s\n", preset->drums[i].key, preset->drums[i].name);
    }
    return STATUS_DONE;
}

static ExitStatus describe_set(const Options *options, const Set *set) {
    if (options->json) {
        cJSON *json = start_json("set");
        cJSON_AddStringToObject(json, "name", set->name);
        cJSON_AddNumberToObject(json, "scenes", (double)set->scene_count);
        return json_output_print(json);
    }
    printf("%s: set \"%s\" with %zu scene%s\n", options->operands[0], set->name, set->scene_count,
           plural(set->scene_count));
    for (const Scene *scene = set->scenes; scene < set->scenes + set->scene_count; scene++) {
        printf("  %s:", scene->name);
        for (size_t i = 0; i < scene->part_count; i++) {
            printf("%s %s", i > 0 ? "," : "", scene->parts[i].preset->name);
        }
        printf("\n");
    }
    return STATUS_DONE;
}

static ExitStatus check_preset(const Options *options, const char *text) {
    Error error;
    Preset *preset = preset_parse(text, options->operands[0], &error);
    if (preset == NULL) {
        return report_failure(&error);
    }
    const ExitStatus status = describe_preset(options, preset);
    shared_release(preset);
    return status;
}

static ExitStatus check_set(const Options *options, const char *text) {
    Error error;
    PresetIndex *preset_index = setup_open_index(&error);
    const Set *set =
        preset_index == NULL ? NULL : set_parse(text, options->operands[0], preset_index, &error);
    const ExitStatus status = set != NULL ? describe_set(options, set) : report_failure(&error);
    shared_release(set);
    preset_index_free(preset_index);
    return status;
}

static ExitStatus check_named_preset(const Options *options) {
    Error error;
    PresetIndex *preset_index = setup_open_index(&error);
    const Preset *preset =
        preset_index == NULL ? NULL : preset_index_find(preset_index, options->operands[0], &error);
    if (preset == NULL) {
        error_prefix(&error, "%s: there is no such file, and ", options->operands[0]);
    }
    const ExitStatus status =
        preset != NULL ? describe_preset(options, preset) : report_failure(&error);
    preset_index_free(preset_index);
    return status;
}

static ExitStatus describe(const Options *options, const Input *input) {
    switch (input->kind) {
    case INPUT_MIDI:
        report_damage(input, options->operands[0]);
        return describe_midi(options, input->midi);
    case INPUT_SCRIPT:
        return describe_script(options, &input->script);
    case INPUT_SET:
        return check_set(options, input->text);
    default:
        return check_preset(options, input->text);
    }
}

ExitStatus command_info(const Options *options) {
    const char *path = options->operands[0];
    if (strpbrk(path, "./") == NULL && access(path, F_OK) != 0) {
        return check_named_preset(options);
    }
    Input input;
    Error error;
    if (!input_open(&input, path, &error)) {
        return report_failure(&error);
    }
    const ExitStatus status = describe(options, &input);
    input_close(&input);
    return status;
}
