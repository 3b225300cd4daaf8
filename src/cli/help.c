#include "cli/flags.h"

#include <stdio.h>

static void print_commands(void) {
    printf("\nCommands:\n");
    for (int command = COMMAND_NONE + 1; command < COMMAND_COUNT; command++) {
        printf("  %-10s%s\n", command_infos[command].name, command_infos[command].summary);
    }
}

static void print_flags(Command command) {
    printf("\nOptions:\n");
    for (const Flag *flag = flags; flag < flags + flag_count; flag++) {
        if (flag_suits(flag, command)) {
            const char short_form[] = {'-', flag->letter, ',', ' ', '\0'};
            char form[64];
            snprintf(form, sizeof form, "%s%s %s", flag->letter != 0 ? short_form : "", flag->name,
                     flag->value_name);
            printf("  %-26s%s\n", form, flag->help);
        }
    }
}

void options_print_help(Command command) {
    const CommandInfo *info = &command_infos[command];
    const char *space = info->name[0] != '\0' && info->usage[0] != '\0' ? " " : "";
    printf("Usage: pwlsynth %s%s%s\n\n%s.\n%s", info->name, space, info->usage, info->summary,
           info->details);
    if (command == COMMAND_NONE) {
        print_commands();
    }
    print_flags(command);
}
