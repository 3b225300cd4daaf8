#include "formats/sound_json.h"

#include "formats/json/write.h"
#include "formats/sample.h"
#include "preset/route.h"

#include <stdlib.h>
#include <string.h>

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

static void write_patch(cJSON *lines, const char *patch_text) {
    char *copy = strdup(patch_text);
    char *line = copy;
    for (char *end; line != NULL && (end = strchr(line, '\n')) != NULL; line = end + 1) {
        *end = '\0';
        json_put_text(lines, NULL, line);
    }
    json_put_text(lines, NULL, line);
    free(copy);
}

void sound_write(const Sound *sound, cJSON *object) {
    if (sound->patch_text != NULL) {
        write_patch(json_put_list(object, "patch"), sound->patch_text);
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
