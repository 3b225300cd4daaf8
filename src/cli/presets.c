#include "cli/commands.h"

#include "cli/json_output.h"
#include "cli/report.h"
#include "cli/setup.h"
#include "formats/preset_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static ExitStatus print_one(PresetIndex *preset_index, const char *name) {
    Error error;
    const Preset *preset = preset_index_find(preset_index, name, &error);
    if (preset == NULL) {
        return report_failure(&error);
    }
    char *text = preset_print(preset);
    if (text == NULL) {
        return report_failure(&(Error){"out of memory"});
    }
    fputs(text, stdout);
    free(text);
    return STATUS_DONE;
}

static ExitStatus list_as_json(const PresetIndex *preset_index) {
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; list != NULL && i < preset_index_count(preset_index); i++) {
        cJSON *object = cJSON_CreateObject();
        json_output_add_preset(object, preset_index_at(preset_index, i));
        cJSON_AddItemToArray(list, object);
    }
    return json_output_print(list);
}

// Each line stands alone, so that grep is a good way to search.
static ExitStatus list_as_table(const PresetIndex *preset_index) {
    int name_width = 0;
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        const int width = (int)strlen(preset_index_at(preset_index, i)->name);
        name_width = width > name_width ? width : name_width;
    }
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        const Preset *preset = preset_index_at(preset_index, i);
        printf("%-*s  %-6s  %-6s  %s\n", name_width, preset->name,
               chip_parameters(preset->sound.chip)->name, category_name(preset->category),
               preset->description);
    }
    return STATUS_DONE;
}

ExitStatus command_presets(const Options *options) {
    Error error;
    PresetIndex *preset_index = setup_open_index(&error);
    if (preset_index == NULL) {
        return report_failure(&error);
    }
    ExitStatus status;
    if (options->operand_count > 0) {
        status = print_one(preset_index, options->operands[0]);
    } else {
        status = options->json ? list_as_json(preset_index) : list_as_table(preset_index);
    }
    preset_index_free(preset_index);
    return status;
}
