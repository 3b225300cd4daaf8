#include "reference.h"

#include <stdio.h>
#include <string.h>

int main(int argc, char **argv) {
    bool printed = true;
    if (argc == 2 && strcmp(argv[1], "schema") == 0) {
        printed = reference_print_schema();
    } else if (argc == 2 && strcmp(argv[1], "page") == 0) {
        reference_print_page();
    } else {
        fputs("usage: make_reference schema|page\n", stderr);
        return 2;
    }
    return printed && fflush(stdout) == 0 && !ferror(stdout) ? 0 : 1;
}
