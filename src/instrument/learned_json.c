#include "instrument/learned_json.h"

#include "base/numbers.h"
#include "formats/json/write.h"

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

bool learned_read(const Json *json, LearnedControllers *learned) {
    static const char *const keys[] = {"controller", "parameter", "kind",
                                       "minimum",    "maximum",   "reversed"};
    const cJSON *list = json_member(json->root, "learned");
    if (!json_list(json, list, 0, KNOB_COUNT)) {
        return false;
    }
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, list) {
        int controller = 0;
        if (!json_object(json, item, keys, COUNT_OF(keys)) ||
            !json_require(json, item, "controller") || !json_require(json, item, "parameter") ||
            !json_integer(json, json_member(item, "controller"), 0, KNOB_COUNT - 1, &controller) ||
            !json_text(json, json_member(item, "parameter"), learned->names[controller].text,
                       sizeof(ParameterName)) ||
            !read_knob(json, item, controller, &learned->options[controller])) {
            return false;
        }
    }
    return true;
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

void learned_write(cJSON *root, const LearnedControllers *learned) {
    cJSON *list = json_put_list(root, "learned");
    for (int controller = 0; controller < KNOB_COUNT; controller++) {
        if (learned->names[controller].text[0] != '\0') {
            cJSON *item = json_put_object(list, NULL);
            json_put_integer(item, "controller", controller);
            json_put_text(item, "parameter", learned->names[controller].text);
            write_knob(item, &learned->options[controller]);
        }
    }
}
