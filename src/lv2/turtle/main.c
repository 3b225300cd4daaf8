// For the build: prints one of the bundle's Turtle files.
#include "lv2/turtle/turtle.h"

#include <string.h>

int main(int argument_count, char **arguments) {
    Error error;
    PresetIndex *preset_index = preset_index_create(&error);
    if (preset_index == NULL) {
        fprintf(stderr, "make_turtle: %s\n", error.message);
        return 1;
    }
    const char *name = argument_count == 2 ? arguments[1] : "";
    int status = 0;
    if (strcmp(name, "manifest.ttl") == 0) {
        turtle_manifest(stdout, preset_index);
    } else if (strcmp(name, "pwlsynth.ttl") == 0) {
        turtle_description(stdout);
    } else if (strcmp(name, "presets.ttl") == 0) {
        status = turtle_presets(stdout, preset_index) ? 0 : 1;
    } else {
        fputs("usage: make_turtle manifest.ttl|pwlsynth.ttl|presets.ttl\n", stderr);
        status = 2;
    }
    preset_index_free(preset_index);
    return fflush(stdout) == 0 && !ferror(stdout) ? status : 1;
}
