#include "cli/commands.h"

#include "cli/json_output.h"
#include "cli/report.h"
#include "cli/setup.h"
#include "preset/preset_json.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static ExitStatus print_one(Library *library, const char *name) {
    Problem problem;
    const Preset *preset = library_find(library, name, &problem);
    if (preset == NULL) {
        return report_failure(&problem);
    }
    char *text = preset_print(preset);
    if (text == NULL) {
        return report_failure(&(Problem){"out of memory"});
    }
    fputs(text, stdout);
    free(text);
    return STATUS_DONE;
}

static ExitStatus list_as_json(const Library *library) {
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; list != NULL && i < library_count(library); i++) {
        cJSON *object = cJSON_CreateObject();
        json_output_add_preset(object, library_at(library, i));
        cJSON_AddItemToArray(list, object);
    }
    return json_output_print(list);
}

// Each line stands alone, so that grep is a good way to search.
static ExitStatus list_as_table(const Library *library) {
    int name_width = 0;
    for (size_t i = 0; i < library_count(library); i++) {
        const int width = (int)strlen(library_at(library, i)->name);
        name_width = width > name_width ? width : name_width;
    }
    for (size_t i = 0; i < library_count(library); i++) {
        const Preset *preset = library_at(library, i);
        printf("%-*s  %-6s  %-6s  %s\n", name_width, preset->name,
               chip_parameters(preset->sound.chip)->name, category_name(preset->category),
               preset->description);
    }
    return STATUS_DONE;
}

ExitStatus command_presets(const Options *options) {
    Problem problem;
    Library *library = setup_open_library(&problem);
    if (library == NULL) {
        return report_failure(&problem);
    }
    ExitStatus status;
    if (options->operand_count > 0) {
        status = print_one(library, options->operands[0]);
    } else {
        status = options->json ? list_as_json(library) : list_as_table(library);
    }
    library_free(library);
    return status;
}
