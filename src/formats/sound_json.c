#include "formats/sound_json.h"

#include "base/numbers.h"
#include "base/path.h"
#include "base/suggestion.h"
#include "base/text.h"
#include "formats/json/write.h"
#include "formats/sample.h"
#include "preset/sound.h"
#include "preset/tables/pwl.h"

#include <stdlib.h>
#include <string.h>

static bool read_value(const Json *json, const cJSON *item, const Parameter *parameter,
                       float *value) {
    bool valid = false;
    if (parameter->kind == PARAMETER_INTEGER) {
        int number = 0;
        valid = json_integer(json, item, (int)parameter->minimum, (int)parameter->maximum, &number);
        *value = (float)number;
    } else if (parameter->kind == PARAMETER_CHOICE) {
        size_t index = 0;
        valid = json_choice(json, item, parameter->choices, (size_t)parameter->maximum + 1, &index);
        *value = (float)index;
    } else if (parameter->kind == PARAMETER_SWITCH) {
        bool on = false;
        valid = json_switch(json, item, &on);
        *value = on;
    } else {
        valid = json_float(json, item, parameter->minimum, parameter->maximum, value);
    }
    return valid;
}

static bool read_steps(Sequence *sequence, const Json *json, const cJSON *steps, StepRange range) {
    if (!json_list(json, steps, 0, SEQUENCE_MAX_STEPS)) {
        return false;
    }
    const cJSON *step = NULL;
    cJSON_ArrayForEach(step, steps) {
        if (!json_float(json, step, range.minimum, range.maximum,
                        &sequence->steps[sequence->step_count++])) {
            return false;
        }
    }
    return true;
}

static bool read_sample_file(Sound *sound, const Json *json, const cJSON *group, SampleLoop loop) {
    const cJSON *file = json_member(group, "file");
    char name[PATH_MAX];
    char path[PATH_MAX];
    if (!json_text(json, file, name, sizeof name)) {
        return false;
    }
    if (!path_beside(json->origin, name, path)) {
        return json_expected(json, file, "a shorter path");
    }
    float unwanted = 0;
    float *root_key =
        json_member(group, "root_key") == NULL ? &sound->values[PWL_SAMPLE_ROOT] : &unwanted;
    return sample_load(&sound->sample, root_key, loop, path, json->error) || json_blame(json, file);
}

static bool read_sample(Sound *sound, const Json *json, const cJSON *group) {
    Sample *sample = &sound->sample;
    SampleLoop loop = {-1, -1};
    if (!json_integer(json, json_member(group, "loop_start"), 0, SAMPLE_MAX_LOOP_POINT,
                      &loop.start) ||
        !json_integer(json, json_member(group, "loop_end"), 1, SAMPLE_MAX_LOOP_POINT, &loop.end)) {
        return false;
    }
    const cJSON *file = json_member(group, "file");
    const cJSON *rate = json_member(group, "rate_hz");
    const cJSON *data = json_member(group, "data");
    if (rate == NULL && data == NULL) {
        return file == NULL || read_sample_file(sound, json, group, loop);
    }
    if (file != NULL) {
        return json_fail(json, file, "give either a file, or rate_hz and data, but not both");
    }
    int rate_hz = 0;
    if (!json_require(json, group, "rate_hz") || !json_require(json, group, "data") ||
        !json_integer(json, rate, SAMPLE_MIN_RATE_HZ, SAMPLE_MAX_RATE_HZ, &rate_hz)) {
        return false;
    }
    sample->rate_hz = (uint32_t)rate_hz;
    const char *text = cJSON_GetStringValue(data);
    if (text == NULL) {
        return json_expected(json, data, "text with a digit of base 64 for each frame");
    }
    return sample_decode(sample, text, loop, json->error) || json_blame(json, data);
}

bool sound_read_group(Sound *sound, const Json *json, const cJSON *object, const char *group) {
    const cJSON *values = json_member(object, group);
    if (values == NULL) {
        return true;
    }
    KeyList keys = {0};
    layout_add_group_keys(&keys, sound->chip, group);
    if (!json_object(json, values, keys.names, keys.count)) {
        return false;
    }
    for (size_t number = 0; number < parameter_count(sound->chip); number++) {
        const Parameter *parameter = parameter_at(sound->chip, number);
        const cJSON *item =
            strcmp(parameter->group, group) == 0 ? json_member(values, parameter->key) : NULL;
        if (item != NULL && !read_value(json, item, parameter, &sound->values[number])) {
            return false;
        }
    }
    const Target target = layout_sequence_in(group);
    if (target != TARGET_COUNT) {
        return read_steps(&sound->sequences[target], json, json_member(values, "steps"),
                          layout_steps(target));
    }
    return !layout_sample_in(sound->chip, group) || read_sample(sound, json, values);
}

static bool read_source(const Json *json, const cJSON *item, Source first, Source *source) {
    if (item == NULL || (cJSON_IsString(item) && source_find(item->valuestring, source) &&
                         (*source != SOURCE_NONE || first == SOURCE_NONE))) {
        return true;
    }
    // The item is none of these names, so json_choice only words the refusal.
    SourceName texts[SOURCE_COUNT];
    KeyList names = {.names = {"wheel"}, .count = 1};
    for (Source named = first; named < SOURCE_COUNT; named++) {
        texts[named] = source_name(named);
        layout_add_key(&names, texts[named].text);
    }
    layout_add_key(&names, "cc0 ... cc119");
    size_t index = 0;
    return json_choice(json, item, names.names, names.count, &index) &&
           json_expected(json, item, "one controller, such as \"cc74\"");
}

static bool refuse_target(const Json *json, const cJSON *item, ChipKind chip, const char *typed) {
    ParameterName names[PARAMETER_MAX_COUNT];
    Suggestion suggestion = {.typed = typed};
    for (size_t number = 0; number < parameter_count(chip); number++) {
        const Parameter *parameter = parameter_at(chip, number);
        if (parameter_is_continuous(parameter)) {
            names[number] = parameter_name(parameter);
            suggestion_offer(&suggestion, names[number].text);
        }
    }
    json_expected(json, item, "GROUP.KEY of a continuous parameter, such as \"pitch.tune_cents\"");
    return suggestion.best != NULL && suggestion_advise(suggestion, "", json->error);
}

static bool read_target(const Json *json, const cJSON *item, ChipKind chip, size_t *target) {
    const char *name = cJSON_GetStringValue(item);
    if (name == NULL || !parameter_find(chip, name, target)) {
        return refuse_target(json, item, chip, name == NULL ? "" : name);
    }
    return parameter_is_continuous(parameter_at(chip, *target)) ||
           json_fail(json, item, "%s has fixed steps; only a continuous parameter can be modulated",
                     name);
}

static bool read_route(Route *route, const Json *json, const cJSON *item, ChipKind chip) {
    static const char *const keys[] = {"source", "via", "target", "amount"};
    *route = (Route){.via = SOURCE_NONE};
    if (!json_object(json, item, keys, COUNT_OF(keys)) || !json_require(json, item, "source") ||
        !json_require(json, item, "target") || !json_require(json, item, "amount") ||
        !read_source(json, json_member(item, "source"), SOURCE_NONE + 1, &route->source) ||
        !read_source(json, json_member(item, "via"), SOURCE_NONE, &route->via) ||
        !read_target(json, json_member(item, "target"), chip, &route->target)) {
        return false;
    }
    const float limit = route_amount_limit(parameter_at(chip, route->target));
    return json_float(json, json_member(item, "amount"), -limit, limit, &route->amount);
}

static bool read_routes(Sound *sound, const Json *json, const cJSON *routes) {
    if (!json_list(json, routes, 0, SOUND_MAX_ROUTES)) {
        return false;
    }
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, routes) {
        if (!read_route(&sound->routes[sound->route_count++], json, item, sound->chip)) {
            return false;
        }
    }
    return true;
}

static bool read_patch(Sound *sound, const Json *json, const cJSON *lines) {
    if (!json_list(json, lines, 0, PATCH_MAX_LINES)) {
        return false;
    }
    if (lines == NULL || lines->child == NULL) {
        return true;
    }
    sound->patch_text = calloc((size_t)cJSON_GetArraySize(lines), PATCH_LINE_SIZE);
    if (sound->patch_text == NULL) {
        return json_fail(json, lines, "out of memory");
    }
    char *end = sound->patch_text;
    for (const cJSON *line = lines->child; line != NULL; line = line->next) {
        if (!json_text(json, line, end, PATCH_LINE_SIZE)) {
            return false;
        }
        end += strlen(end);
        *end++ = line->next != NULL ? '\n' : '\0';
    }
    size_t faulty = 0;
    if (chip_parameters(sound->chip)->compile_patch(sound, &faulty, json->error)) {
        return true;
    }
    const cJSON *line = cJSON_GetArrayItem(lines, (int)faulty);
    return json_blame(json, line != NULL ? line : lines);
}

static bool check_together(const Sound *sound, const Json *json, const cJSON *object) {
    size_t number = 0;
    if (sound_check(sound, &number, json->error)) {
        return true;
    }
    const Parameter *culprit = parameter_at(sound->chip, number);
    const cJSON *item = json_member(json_member(object, culprit->group), culprit->key);
    if (item == NULL) {
        error_prefix(json->error, "%s: ", parameter_name(culprit).text);
    }
    return json_blame(json, item != NULL ? item : object);
}

// Two kinds of unknown key are no slips of spelling: a parameter outside its group, and a group of
// another chip.
static bool check_stray_key(const Json *json, const cJSON *item, ChipKind chip) {
    for (size_t number = 0; number < parameter_count(chip); number++) {
        const Parameter *parameter = parameter_at(chip, number);
        if (!cJSON_IsObject(item) &&
            (text_same_name(item->string, parameter->key) ||
             text_same_name(item->string, parameter_name(parameter).text))) {
            return json_fail(json, item, "unknown key here; did you mean \"%s\": {\"%s\": ...}?",
                             parameter->group, parameter->key);
        }
    }
    for (ChipKind other = 0; other < CHIP_KIND_COUNT; other++) {
        KeyList groups = {0};
        layout_add_groups(&groups, other);
        if (json_is_among(item, groups.names, groups.count)) {
            return json_fail(json, item,
                             "unknown key for the chip %s; did you mean \"chip\": \"%s\"?",
                             chip_parameters(chip)->name, chip_parameters(other)->name);
        }
    }
    return true;
}

static bool check_keys(const Json *json, const cJSON *object, const KeyList *keys, ChipKind chip) {
    const cJSON *item = cJSON_IsObject(object) ? object->child : NULL;
    for (; item != NULL; item = item->next) {
        if (!json_is_among(item, keys->names, keys->count) && !check_stray_key(json, item, chip)) {
            return false;
        }
    }
    return json_object(json, object, keys->names, keys->count);
}

bool sound_read(Sound *sound, const Json *json, const cJSON *object, const KeyList *other_keys) {
    KeyList keys = *other_keys;
    layout_add_groups(&keys, sound->chip);
    const size_t end_of_groups = keys.count;
    layout_add_key(&keys, "modulation");
    if (chip_parameters(sound->chip)->compile_patch != NULL) {
        layout_add_key(&keys, "patch");
    }
    if (!check_keys(json, object, &keys, sound->chip)) {
        return false;
    }
    for (size_t index = other_keys->count; index < end_of_groups; index++) {
        if (!sound_read_group(sound, json, object, keys.names[index])) {
            return false;
        }
    }
    return read_routes(sound, json, json_member(object, "modulation")) &&
           read_patch(sound, json, json_member(object, "patch")) &&
           check_together(sound, json, object);
}

// Writing.

static void write_value(cJSON *values, const Parameter *parameter, float value) {
    const float allowed = parameter_constrain(parameter, value);
    if (parameter->kind == PARAMETER_CHOICE) {
        json_put_text(values, parameter->key, parameter->choices[(size_t)allowed]);
    } else if (parameter->kind == PARAMETER_SWITCH) {
        json_put_switch(values, parameter->key, allowed != 0);
    } else {
        json_put_float(values, parameter->key, allowed);
    }
}

static void write_steps(cJSON *values, const Sequence *sequence) {
    cJSON *steps = json_put_list(values, "steps");
    for (size_t index = 0; index < sequence->step_count; index++) {
        json_put_float(steps, NULL, sequence->steps[index]);
    }
}

static void write_sample(cJSON *values, const Sample *sample) {
    char *data = sample_encode(sample);
    json_put_integer(values, "rate_hz", (int)sample->rate_hz);
    if (sample->loop_end != 0) {
        json_put_integer(values, "loop_start", (int)sample->loop_start);
        json_put_integer(values, "loop_end", (int)sample->loop_end);
    }
    json_put_text(values, "data", data);
    free(data);
}

// A group is made when it gets its first value, so that none is empty.
static cJSON *group_in(cJSON *object, const char *group) {
    cJSON *values = cJSON_GetObjectItemCaseSensitive(object, group);
    return values != NULL ? values : json_put_object(object, group);
}

void sound_write_group(const Sound *sound, cJSON *object, const char *group) {
    for (size_t number = 0; number < parameter_count(sound->chip); number++) {
        const Parameter *parameter = parameter_at(sound->chip, number);
        if (sound->values[number] != parameter->initial && strcmp(parameter->group, group) == 0) {
            write_value(group_in(object, group), parameter, sound->values[number]);
        }
    }
    const Target target = layout_sequence_in(group);
    if (target != TARGET_COUNT && sound->sequences[target].step_count > 0) {
        write_steps(group_in(object, group), &sound->sequences[target]);
    }
    if (layout_sample_in(sound->chip, group) && sound->sample.frame_count > 0) {
        write_sample(group_in(object, group), &sound->sample);
    }
}

static void write_route(cJSON *item, const Route *route, ChipKind chip) {
    json_put_text(item, "source", source_name(route->source).text);
    if (route->via != SOURCE_NONE) {
        json_put_text(item, "via", source_name(route->via).text);
    }
    json_put_text(item, "target", parameter_name(parameter_at(chip, route->target)).text);
    json_put_float(item, "amount", route->amount);
}

void sound_write(const Sound *sound, cJSON *object) {
    if (sound->patch_text != NULL) {
        json_put_lines(object, "patch", sound->patch_text);
    }
    KeyList groups = {0};
    layout_add_groups(&groups, sound->chip);
    for (size_t index = 0; index < groups.count; index++) {
        sound_write_group(sound, object, groups.names[index]);
    }
    cJSON *routes = sound->route_count > 0 ? json_put_list(object, "modulation") : NULL;
    for (size_t index = 0; index < sound->route_count; index++) {
        write_route(json_put_object(routes, NULL), &sound->routes[index], sound->chip);
    }
}
