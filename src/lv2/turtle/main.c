// For the build: prints one of the bundle's Turtle files.
#include "lv2/turtle/turtle.h"

#include <string.h>

int main(int argument_count, char **arguments) {
    Problem problem;
    Library *library = library_create(&problem);
    if (library == NULL) {
        fprintf(stderr, "make_turtle: %s\n", problem.message);
        return 1;
    }
    const char *name = argument_count == 2 ? arguments[1] : "";
    int status = 0;
    if (strcmp(name, "manifest.ttl") == 0) {
        turtle_manifest(stdout, library);
    } else if (strcmp(name, "pwlsynth.ttl") == 0) {
        turtle_description(stdout);
    } else if (strcmp(name, "presets.ttl") == 0) {
        status = turtle_presets(stdout, library) ? 0 : 1;
    } else {
        fputs("usage: make_turtle manifest.ttl|pwlsynth.ttl|presets.ttl\n", stderr);
        status = 2;
    }
    library_free(library);
    return fflush(stdout) == 0 && !ferror(stdout) ? status : 1;
}
