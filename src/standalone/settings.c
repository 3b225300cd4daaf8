#include "standalone/settings.h"

#include "base/file.h"
#include "base/numbers.h"
#include "base/path.h"
#include "formats/json/read.h"
#include "formats/json/write.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { FORMAT = 1 };

// Beyond any parameter's, as a knob's range is cut to that of its parameter anyway.
#define WIDEST_RANGE 1e6F

static bool read_knob(const Json *json, const cJSON *item, int controller, KnobOptions *options) {
    size_t kind = KNOB_ABSOLUTE;
    *options = (KnobOptions){.minimum = -WIDEST_RANGE, .maximum = WIDEST_RANGE};
    const cJSON *minimum = json_member(item, "minimum");
    const cJSON *maximum = json_member(item, "maximum");
    if (!json_choice(json, json_member(item, "kind"), knob_kind_names, KNOB_KIND_COUNT, &kind) ||
        !json_switch(json, json_member(item, "reversed"), &options->is_reversed) ||
        !json_float(json, minimum, -WIDEST_RANGE, WIDEST_RANGE, &options->minimum) ||
        !json_float(json, maximum, options->minimum, WIDEST_RANGE, &options->maximum)) {
        return false;
    }
    options->kind = (KnobKind)kind;
    options->has_range = minimum != NULL || maximum != NULL;
    return kind != KNOB_14_BIT || controller < KNOB_LOW_BYTE_DISTANCE ||
           json_fail(json, item, "a 14-bit knob goes by its high byte's controller, from 0 to 31");
}

static bool read_learned(const Json *json, const cJSON *list, Settings *settings) {
    static const char *const keys[] = {"controller", "parameter", "kind",
                                       "minimum",    "maximum",   "reversed"};
    if (!json_list(json, list, 0, KNOB_COUNT)) {
        return false;
    }
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, list) {
        int controller = 0;
        if (!json_object(json, item, keys, COUNT_OF(keys)) ||
            !json_require(json, item, "controller") || !json_require(json, item, "parameter") ||
            !json_integer(json, json_member(item, "controller"), 0, KNOB_COUNT - 1, &controller) ||
            !json_text(json, json_member(item, "parameter"),
                       settings->learned.names[controller].text, sizeof(ParameterName)) ||
            !read_knob(json, item, controller, &settings->learned.options[controller])) {
            return false;
        }
    }
    return true;
}

static bool read_curve(const Json *json, const cJSON *item, VelocityCurve *curve) {
    size_t index = VELOCITY_LINEAR;
    const bool is_known =
        json_choice(json, item, velocity_curve_names, VELOCITY_CURVE_COUNT, &index);
    *curve = (VelocityCurve)index;
    return is_known;
}

static bool read_settings(const Json *json, Settings *settings) {
    static const char *const keys[] = {"device", "rate_hz",        "buffer_frames",
                                       "midi",   "velocity_curve", "ignore_program_changes",
                                       "learned"};
    const cJSON *root = json->root;
    return json_object(json, root, keys, COUNT_OF(keys)) &&
           json_text(json, json_member(root, "device"), settings->device, DEVICE_NAME_SIZE) &&
           json_integer(json, json_member(root, "rate_hz"), MIN_RATE_HZ, MAX_RATE_HZ,
                        &settings->rate_hz) &&
           json_integer(json, json_member(root, "buffer_frames"), MIN_BUFFER_FRAMES,
                        MAX_BUFFER_FRAMES, &settings->buffer_frames) &&
           json_text(json, json_member(root, "midi"), settings->midi, INPUT_NAMES_SIZE) &&
           read_curve(json, json_member(root, "velocity_curve"), &settings->velocity_curve) &&
           json_switch(json, json_member(root, "ignore_program_changes"),
                       &settings->ignores_programs) &&
           read_learned(json, json_member(root, "learned"), settings);
}

bool settings_load(Settings *settings, Error *error) {
    *settings = (Settings){0};
    char path[PATH_MAX];
    if (!path_of_user(PATH_USER_CONFIG, "/settings.json", path) ||
        (access(path, F_OK) != 0 && (errno == ENOENT || errno == ENOTDIR))) {
        return true;
    }
    Json json;
    if (!json_load(&json, path, FORMAT, error)) {
        return false;
    }
    const bool is_valid = read_settings(&json, settings);
    json_close(&json);
    if (!is_valid) {
        *settings = (Settings){0};
    }
    return is_valid;
}

static void write_knob(cJSON *item, const KnobOptions *options) {
    if (options->kind != KNOB_ABSOLUTE) {
        json_put_text(item, "kind", knob_kind_names[options->kind]);
    }
    if (options->has_range) {
        json_put_optional_number(item, "minimum", options->minimum, -WIDEST_RANGE);
        json_put_optional_number(item, "maximum", options->maximum, WIDEST_RANGE);
    }
    json_put_optional_switch(item, "reversed", options->is_reversed);
}

static cJSON *write_settings(const Settings *settings) {
    cJSON *root = json_create(FORMAT);
    json_put_optional_text(root, "device", settings->device);
    json_put_optional_number(root, "rate_hz", settings->rate_hz, 0);
    json_put_optional_number(root, "buffer_frames", settings->buffer_frames, 0);
    json_put_optional_text(root, "midi", settings->midi);
    if (settings->velocity_curve != VELOCITY_LINEAR) {
        json_put_text(root, "velocity_curve", velocity_curve_names[settings->velocity_curve]);
    }
    json_put_optional_switch(root, "ignore_program_changes", settings->ignores_programs);
    cJSON *list = json_put_list(root, "learned");
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        if (settings->learned.names[controller].text[0] != '\0') {
            cJSON *item = json_put_object(list, NULL);
            json_put_integer(item, "controller", controller);
            json_put_text(item, "parameter", settings->learned.names[controller].text);
            write_knob(item, &settings->learned.options[controller]);
        }
    }
    return root;
}

bool settings_save(const Settings *settings, Error *error) {
    char path[PATH_MAX];
    if (!path_of_user(PATH_USER_CONFIG, "/settings.json", path)) {
        return error_set(error, "there is no home folder; set HOME or XDG_CONFIG_HOME");
    }
    Settings present;
    if (!settings_load(&present, error)) {
        return error_set(error, "%s is left as it is; fix it or remove it", path);
    }
    return json_save(write_settings(settings), path, error);
}
