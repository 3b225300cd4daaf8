// For the build: prints the man page, which is a template with the program's own tables put in.
#include "cli/flags.h"

#include <stdio.h>
#include <string.h>

#define PLACE_OF_TABLES ".\\\" COMMANDS AND OPTIONS\n"

// The tables put what is typed between backticks.
static void print_text(const char *text) {
    bool is_typed = false;
    for (bool starts_line = true; *text != '\0'; starts_line = *text++ == '\n') {
        if (starts_line && (*text == '.' || *text == '\'')) {
            fputs("\\&", stdout);
        }
        if (*text == '`') {
            is_typed = !is_typed;
            fputs(is_typed ? "\\fB" : "\\fR", stdout);
        } else {
            printf(*text == '-' || *text == '\\' ? "\\%c" : "%c", *text);
        }
    }
}

static void print_commands(void) {
    puts(".SH DESCRIPTION");
    for (Command command = COMMAND_NONE; command < COMMAND_COUNT; command++) {
        const CommandInfo *info = &command_infos[command];
        if (command != COMMAND_NONE) {
            printf(".TP\n\\fB%s\\fR ", info->name);
            print_text(info->usage);
            putchar('\n');
        }
        print_text(info->summary);
        puts(".");
        print_text(info->details);
        fputs(command == COMMAND_NONE ? ".SH COMMANDS\n" : "", stdout);
    }
}

static void print_flag(const Flag *flag) {
    fputs(".TP\n\\fB", stdout);
    if (flag->letter != 0) {
        printf("\\-%c\\fR, \\fB", flag->letter);
    }
    print_text(flag->name);
    printf("\\fR \\fI%s\\fR\n", flag->value_name);
    print_text(flag->help);
    const char *separator = "\n.br\nFor: ";
    for (Command command = COMMAND_NONE + 1; command < COMMAND_COUNT; command++) {
        if (flag_suits(flag, command) && !flag_suits(flag, COMMAND_NONE)) {
            printf("%s%s", separator, command_infos[command].name);
            separator = ", ";
        }
    }
    putchar('\n');
}

int main(void) {
    for (char line[256]; fgets(line, sizeof line, stdin) != NULL;) {
        if (strcmp(line, PLACE_OF_TABLES) != 0) {
            fputs(line, stdout);
            continue;
        }
        print_commands();
        puts(".SH OPTIONS");
        for (const Flag *flag = flags; flag < flags + flag_count; flag++) {
            print_flag(flag);
        }
    }
    return fflush(stdout) == 0 && !ferror(stdout) ? 0 : 1;
}
