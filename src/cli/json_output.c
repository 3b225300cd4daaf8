#include "cli/json_output.h"

#include "cli/report.h"

#include <stdio.h>

void json_output_add_preset(cJSON *object, const Preset *preset) {
    cJSON_AddStringToObject(object, "name", preset->name);
    cJSON_AddStringToObject(object, "chip", chip_parameters(preset->sound.chip)->name);
    cJSON_AddStringToObject(object, "category", category_name(preset->category));
    cJSON_AddStringToObject(object, "description", preset->description);
}

ExitStatus json_output_print(cJSON *json) {
    char *text = cJSON_Print(json);
    cJSON_Delete(json);
    if (text == NULL) {
        return report_failure(&(Error){"out of memory"});
    }
    puts(text);
    cJSON_free(text);
    return STATUS_DONE;
}
