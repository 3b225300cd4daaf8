#include "standalone/settings.h"

#include "base/file.h"
#include "base/numbers.h"
#include "base/path.h"
#include "formats/json/write.h"
#include "instrument/learned_json.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { FORMAT = 1 };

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
           learned_read(json, &settings->learned);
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
    learned_write(root, &settings->learned);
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
