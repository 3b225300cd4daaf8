// The JSON Schema of a preset, in draft 7, which every editor knows.
#include "reference.h"

#include "formats/json/write.h"
#include "formats/layout.h"
#include "formats/sample.h"
#include "preset/bank.h"
#include "preset/sound.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Definitions are named OWNER.PART, where the owner is a chip or this.
#define SHARED "shared"

static cJSON *define(cJSON *definitions, const char *owner, const char *part) {
    char name[128];
    snprintf(name, sizeof name, "%s.%s", owner, part);
    return json_put_object(definitions, name);
}

static void refer(cJSON *parent, const char *key, const char *owner, const char *part) {
    char pointer[128];
    snprintf(pointer, sizeof pointer, "#/definitions/%s.%s", owner, part);
    json_put_text(json_put_object(parent, key), "$ref", pointer);
}

static cJSON *described(cJSON *properties, const char *key, const char *description) {
    cJSON *schema = json_put_object(properties, key);
    json_put_text(schema, "description", description);
    return schema;
}

static void be_number(cJSON *schema, const char *type, float minimum, float maximum) {
    json_put_text(schema, "type", type);
    json_put_float(schema, "minimum", minimum);
    json_put_float(schema, "maximum", maximum);
}

static void be_text(cJSON *schema, int max_length) {
    json_put_text(schema, "type", "string");
    json_put_integer(schema, "maxLength", max_length);
}

// Returns the schema of its entries.
static cJSON *be_list(cJSON *schema, int max_count) {
    json_put_text(schema, "type", "array");
    json_put_integer(schema, "maxItems", max_count);
    return json_put_object(schema, "items");
}

// Returns its properties.
static cJSON *be_object(cJSON *schema) {
    json_put_text(schema, "type", "object");
    json_put_switch(schema, "additionalProperties", false);
    return json_put_object(schema, "properties");
}

static void be_key(cJSON *schema, const char *number_type) {
    cJSON *forms = json_put_list(schema, "anyOf");
    be_number(json_put_object(forms, NULL), number_type, 0, PRESET_KEY_COUNT - 1);
    cJSON *name = json_put_object(forms, NULL);
    json_put_text(name, "type", "string");
    json_put_text(name, "pattern", "^[A-G][#b]?(-1|[0-9])$");
}

static void put_parameter(cJSON *properties, const Parameter *parameter) {
    cJSON *schema = described(properties, parameter->key, parameter->help);
    if (parameter->kind == PARAMETER_CHOICE) {
        cJSON *names = json_put_list(schema, "enum");
        for (size_t index = 0; index <= (size_t)parameter->maximum; index++) {
            json_put_text(names, NULL, parameter->choices[index]);
        }
        json_put_text(schema, "default", parameter->choices[(size_t)parameter->initial]);
    } else if (parameter->kind == PARAMETER_SWITCH) {
        json_put_text(schema, "type", "boolean");
        json_put_switch(schema, "default", parameter->initial != 0);
    } else {
        be_number(schema, parameter->kind == PARAMETER_INTEGER ? "integer" : "number",
                  parameter->minimum, parameter->maximum);
        json_put_float(schema, "default", parameter->initial);
    }
}

static void put_sample(cJSON *properties) {
    json_put_text(described(properties, "file", "A sound file, counted from the preset's folder."),
                  "type", "string");
    be_number(described(properties, "rate_hz", "The rate of data."), "integer", SAMPLE_MIN_RATE_HZ,
              SAMPLE_MAX_RATE_HZ);
    be_number(described(properties, "loop_start", "The first frame that repeats."), "integer", 0,
              SAMPLE_MAX_LOOP_POINT);
    be_number(described(properties, "loop_end", "The frame after the last that repeats."),
              "integer", 1, SAMPLE_MAX_LOOP_POINT);
    cJSON *data = described(properties, "data", "A digit of base 64 for each frame.");
    be_text(data, SAMPLE_MAX_FRAMES);
    json_put_text(data, "pattern", "^[A-Za-z0-9+/]+$");
}

// Their parameters are those among the chip's first `count`.
static void define_groups(cJSON *definitions, const char *owner, const KeyList *groups,
                          ChipKind chip, size_t count) {
    for (size_t index = 0; index < groups->count; index++) {
        const char *group = groups->names[index];
        cJSON *properties = be_object(define(definitions, owner, group));
        for (size_t number = 0; number < count; number++) {
            if (strcmp(parameter_at(chip, number)->group, group) == 0) {
                put_parameter(properties, parameter_at(chip, number));
            }
        }
        const Target target = layout_sequence_in(group);
        if (target != TARGET_COUNT) {
            const StepRange range = layout_steps(target);
            cJSON *steps = described(properties, "steps", "The sequence's values, in order.");
            be_number(be_list(steps, SEQUENCE_MAX_STEPS), "number", range.minimum, range.maximum);
        } else if (layout_sample_in(chip, group)) {
            put_sample(properties);
        }
    }
}

static void be_source(cJSON *schema, bool may_be_none) {
    cJSON *names = json_put_list(schema, "enum");
    for (Source source = 0; source < SOURCE_COUNT; source++) {
        if (source == SOURCE_WHEEL) {
            json_put_text(names, NULL, "cc1");
        }
        if (source != SOURCE_NONE || may_be_none) {
            json_put_text(names, NULL, source_name(source).text);
        }
    }
}

static void be_route(cJSON *schema, ChipKind chip) {
    cJSON *properties = be_object(schema);
    refer(properties, "source", SHARED, "source");
    refer(properties, "via", SHARED, "via");
    cJSON *targets = json_put_list(json_put_object(properties, "target"), "enum");
    for (size_t number = 0; number < parameter_count(chip); number++) {
        if (parameter_is_continuous(parameter_at(chip, number))) {
            json_put_text(targets, NULL, parameter_name(parameter_at(chip, number)).text);
        }
    }
    json_put_text(described(properties, "amount", "In the target's unit, or in octaves."), "type",
                  "number");
    cJSON *required = json_put_list(schema, "required");
    json_put_text(required, NULL, "source");
    json_put_text(required, NULL, "target");
    json_put_text(required, NULL, "amount");
}

static void put_sound(cJSON *properties, ChipKind chip) {
    KeyList groups = {0};
    layout_add_own_groups(&groups, chip);
    const size_t own_count = groups.count;
    layout_add_shared_groups(&groups);
    for (size_t index = 0; index < groups.count; index++) {
        const char *owner = index < own_count ? chip_parameters(chip)->name : SHARED;
        refer(properties, groups.names[index], owner, groups.names[index]);
    }
    refer(properties, "modulation", chip_parameters(chip)->name, "modulation");
    if (chip_parameters(chip)->compile_patch != NULL) {
        cJSON *patch = described(properties, "patch", "Lines in the chip's own language.");
        be_text(be_list(patch, PATCH_MAX_LINES), PATCH_LINE_SIZE - 1);
    }
}

static void be_drum(cJSON *schema, ChipKind chip) {
    cJSON *properties = be_object(schema);
    be_key(described(properties, "key", "The key that plays it."), "integer");
    be_text(json_put_object(properties, "name"), PRESET_NAME_SIZE - 1);
    be_key(described(properties, "note", "The pitch that it is played at."), "number");
    be_number(described(properties, "choke", "Drums of one group cut each other off."), "integer",
              0, DRUM_MAX_CHOKE_GROUP);
    put_sound(properties, chip);
    json_put_text(json_put_list(schema, "required"), NULL, "key");
}

static void put_heading(cJSON *properties) {
    json_put_text(json_put_object(properties, "$schema"), "type", "string");
    be_number(json_put_object(properties, "format"), "integer", 1, PRESET_FORMAT);
    be_text(json_put_object(properties, "name"), PRESET_NAME_SIZE - 1);
    cJSON *chips = json_put_list(json_put_object(properties, "chip"), "enum");
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        json_put_text(chips, NULL, chip_parameters(chip)->name);
    }
    cJSON *categories = json_put_list(json_put_object(properties, "category"), "enum");
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        json_put_text(categories, NULL, category_name(category));
    }
    be_text(json_put_object(properties, "description"), PRESET_DESCRIPTION_SIZE - 1);
    be_number(described(properties, "program", "Its number in its chip's MIDI bank."), "integer", 1,
              CHIP_PROGRAM_COUNT);
}

// An object that lets pass the keys which the root checks. Returns its properties.
static cJSON *be_file(cJSON *schema, const cJSON *heading) {
    cJSON *properties = be_object(schema);
    const cJSON *property = NULL;
    cJSON_ArrayForEach(property, heading) {
        json_put_switch(properties, property->string, true);
    }
    return properties;
}

static void define_chip(cJSON *definitions, ChipKind chip, const cJSON *heading) {
    const char *owner = chip_parameters(chip)->name;
    put_sound(be_file(define(definitions, owner, "preset"), heading), chip);

    cJSON *kit = be_file(define(definitions, owner, "kit"), heading);
    refer(kit, KIT_GROUP, SHARED, KIT_GROUP);
    cJSON *drums = json_put_object(kit, "kit");
    json_put_integer(drums, "minItems", 1);
    be_drum(be_list(drums, PRESET_KEY_COUNT), chip);

    be_route(be_list(define(definitions, owner, "modulation"), SOUND_MAX_ROUTES), chip);

    KeyList groups = {0};
    layout_add_own_groups(&groups, chip);
    define_groups(definitions, owner, &groups, chip, parameter_count(chip));
}

static void define_shared(cJSON *definitions) {
    be_source(define(definitions, SHARED, "source"), false);
    be_source(define(definitions, SHARED, "via"), true);
    KeyList groups = {0};
    layout_add_shared_groups(&groups);
    define_groups(definitions, SHARED, &groups, PRESET_DEFAULT_CHIP, COMMON_PARAMETER_COUNT);
}

// If the file is for this chip, it is the chip's kit or the chip's preset.
static void be_case(cJSON *schema, ChipKind chip) {
    const char *owner = chip_parameters(chip)->name;
    cJSON *condition = json_put_object(schema, "if");
    json_put_text(json_put_object(json_put_object(condition, "properties"), "chip"), "const",
                  owner);
    if (chip != PRESET_DEFAULT_CHIP) {
        json_put_text(json_put_list(condition, "required"), NULL, "chip");
    }
    cJSON *choice = json_put_object(schema, "then");
    json_put_text(json_put_list(json_put_object(choice, "if"), "required"), NULL, "kit");
    refer(choice, "then", owner, "kit");
    refer(choice, "else", owner, "preset");
}

bool reference_print_schema(void) {
    cJSON *root = cJSON_CreateObject();
    json_put_text(root, "$schema", "http://json-schema.org/draft-07/schema#");
    json_put_text(root, "$comment", "Made from the parameter tables by scripts/make-reference.");
    json_put_text(root, "title", "pwlsynth preset");
    json_put_text(root, "type", "object");
    cJSON *heading = json_put_object(root, "properties");
    cJSON *cases = json_put_list(root, "allOf");
    cJSON *definitions = json_put_object(root, "definitions");
    put_heading(heading);
    define_shared(definitions);
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        be_case(json_put_object(cases, NULL), chip);
        define_chip(definitions, chip, heading);
    }
    char *text = json_finish(root);
    const bool printed = text != NULL && fputs(text, stdout) >= 0;
    free(text);
    return printed;
}
