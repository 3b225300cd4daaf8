// The reference page on presets, in Markdown.
#include "reference.h"

#include "base/decimal.h"
#include "formats/json/read.h"
#include "formats/layout.h"
#include "formats/sample.h"
#include "preset/bank.h"
#include "preset/sound.h"

#include <stdio.h>
#include <string.h>

static void print_name(const char *name, size_t place) {
    printf("%s`%s`", place > 0 ? ", " : "", name);
}

static void print_heading_keys(void) {
    printf("## The file\n\n"
           "A preset is one JSON object. Every key may be left out.\n\n"
           "| Key | Values | Default | Meaning |\n|---|---|---|---|\n"
           "| `format` | %d | %d | The version of this format. A newer one is refused. |\n"
           "| `name` | up to %d bytes | the file's name | What `--preset` and sets call it. |\n"
           "| `chip` | ",
           PRESET_FORMAT, PRESET_FORMAT, PRESET_NAME_SIZE - 1);
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        print_name(chip_parameters(chip)->name, chip);
    }
    printf(" | `%s` | The chip that plays it. |\n| `category` | ",
           chip_parameters(PRESET_DEFAULT_CHIP)->name);
    for (Category category = 0; category < CATEGORY_COUNT; category++) {
        print_name(category_name(category), category);
    }
    printf(
        " | `basic`, or `kit` for a kit | Where it is listed, and how it is auditioned. |\n"
        "| `description` | up to %d bytes | | One line. |\n"
        "| `program` | 1 to %d | none | Its number in its chip's MIDI bank. |\n"
        "| a group's name | an object | | Parameters, as in `\"play\": {\"mode\": \"mono\"}`. |\n"
        "| `modulation` | a list | | See [Modulation](#modulation). |\n"
        "| `kit` | a list | | See [Kits](#kits). |\n\n",
        PRESET_DESCRIPTION_SIZE - 1, CHIP_PROGRAM_COUNT);
}

static void print_forms(void) {
    printf("### What is forgiven\n\n"
           "UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; any line endings; `//`,\n"
           "`/* */` and `#` comments; trailing commas; numbers such as `+3` and `.5`; any letter\n"
           "case in keys and names. Decimals take a point in every locale. An unknown key, a key\n"
           "given twice and a value out of range are refused with the file, the line and what is\n"
           "allowed: `pwlsynth info FILE` checks a preset.\n\n"
           "A file may have %zu MiB, %d values, %d keys in one object and %d levels of nesting.\n\n"
           "For completion and checks in an editor, point `\"$schema\"` at\n"
           "[preset.schema.json](preset.schema.json). The schema knows only the spelling of this\n"
           "page, and not which values exclude each other.\n\n",
           JSON_MAX_BYTES / 1024 / 1024, JSON_MAX_VALUES, JSON_MAX_KEYS, JSON_MAX_DEPTH);
    puts(
        "### Where presets are found\n\n"
        "Yours go in `$XDG_DATA_HOME/pwlsynth/presets` (`~/.local/share/pwlsynth/presets`) or in\n"
        "folders below it, and answer to their `name` or to their file's name. One with a factory\n"
        "preset's `name` takes its place, in the General MIDI map too. Any other is given by "
        "path.\n");
}

static void print_modulation(void) {
    printf(
        "## Modulation\n\n"
        "Up to %d routes, such as\n"
        "`{\"source\": \"lfo2\", \"via\": \"wheel\", \"target\": \"mix.pan_percent\", "
        "\"amount\": 60}`.\n"
        "Each adds source × via × amount to its target; `via` may be left out. A target is the\n"
        "`GROUP.KEY` of a parameter that has an entry under *Amount* below, which gives the unit\n"
        "and the limit of `amount`. Where the amount multiplies, +1 doubles the target and -1\n"
        "halves it.\n\n"
        "| Source | Values |\n|---|---|\n| `cc0` to `cc%d` | %s |\n| `%s` | %s |\n",
        SOUND_MAX_ROUTES, SOURCE_LAST_CONTROLLER, source_help(0), source_name(SOURCE_WHEEL).text,
        source_help(SOURCE_WHEEL));
    for (Source source = SOURCE_NONE; source < SOURCE_COUNT; source++) {
        printf("| `%s` | %s |\n", source_name(source).text, source_help(source));
    }
    puts("");
}

static void print_kits(void) {
    printf(
        "## Kits\n\n"
        "`kit` lists up to %d drums, each a whole sound with groups and `modulation` of its own.\n"
        "Beside the list a kit has only the group `%s`, which adds to each drum's.\n\n"
        "| Key | Values | Default | Meaning |\n|---|---|---|---|\n"
        "| `key` | 0 to 127, or a name such as `\"C#2\"` | required | The key that plays it. "
        "Middle C is 60, `C4`. |\n"
        "| `name` | up to %d bytes | | For people. |\n"
        "| `note` | the same as `key`, or a fraction | %d | The pitch that it is played at. |\n"
        "| `choke` | 0 to %d | 0 | Drums with the same number above 0 cut each other off. |\n\n",
        PRESET_KEY_COUNT, KIT_GROUP, PRESET_NAME_SIZE - 1, DRUM_DEFAULT_NOTE, DRUM_MAX_CHOKE_GROUP);
}

static void print_range(float minimum, float maximum, const char *unit) {
    printf("%s to %s%s%s", decimal_print(minimum).text, decimal_print(maximum).text,
           unit[0] != '\0' ? " " : "", unit);
}

static void print_parameter(const Parameter *parameter) {
    printf("| `%s` | ", parameter->key);
    if (parameter->kind == PARAMETER_CHOICE) {
        for (size_t index = 0; index <= (size_t)parameter->maximum; index++) {
            print_name(parameter->choices[index], index);
        }
        printf(" | `%s` |", parameter->choices[(size_t)parameter->initial]);
    } else if (parameter->kind == PARAMETER_SWITCH) {
        printf("`true`, `false` | `%s` |", parameter->initial != 0 ? "true" : "false");
    } else {
        print_range(parameter->minimum, parameter->maximum, parameter->unit);
        printf("%s | %s |", parameter->kind == PARAMETER_INTEGER ? ", whole" : "",
               decimal_print(parameter->initial).text);
    }
    if (parameter_is_continuous(parameter)) {
        printf(" %s ±%s", parameter->kind == PARAMETER_LOGARITHMIC ? "multiplies," : "adds",
               decimal_print(route_amount_limit(parameter)).text);
    }
    printf(" | %s |\n", parameter->help);
}

static void print_sample_keys(void) {
    printf("| `file` | a path | | | A WAV or other sound file, counted from the preset's folder. "
           "It is made mono, brought down to %d Hz if its rate is higher, and scaled so that its "
           "peak fills six bits. At most %d frames may remain. |\n"
           "| `rate_hz` | %d to %d Hz, whole | | | With `data`, in place of `file`. A saved or "
           "printed preset holds its sample this way. |\n"
           "| `loop_start`, `loop_end` | frames, whole | the file's first loop, or the whole "
           "sample | | The first frame that `loop` repeats, and the one after the last. They count "
           "the frames of `file` or `data`, from 0. Loops always play forward. |\n"
           "| `data` | text | | | A digit of base 64 for each frame: `A` is -32, `g` is 0 and `/` "
           "is 31. |\n",
           SAMPLE_MAX_RATE_HZ, SAMPLE_MAX_FRAMES, SAMPLE_MIN_RATE_HZ, SAMPLE_MAX_RATE_HZ);
}

// Their parameters are the chip's with numbers from `first` up to `end`.
static void print_groups(const KeyList *groups, ChipKind chip, size_t first, size_t end) {
    for (size_t index = 0; index < groups->count; index++) {
        const char *group = groups->names[index];
        printf("### `%s`\n\n| Key | Values | Default | Amount | Meaning |\n|---|---|---|---|---|\n",
               group);
        for (size_t number = first; number < end; number++) {
            if (strcmp(parameter_at(chip, number)->group, group) == 0) {
                print_parameter(parameter_at(chip, number));
            }
        }
        const Target target = layout_sequence_in(group);
        if (target != TARGET_COUNT) {
            const StepRange range = layout_steps(target);
            printf("| `steps` | up to %d numbers, ", SEQUENCE_MAX_STEPS);
            print_range(range.minimum, range.maximum, range.unit);
            puts(" | none | | The sequence; without steps there is none. |");
        } else if (layout_sample_in(chip, group)) {
            print_sample_keys();
        }
        puts("");
    }
}

static void print_own_groups(ChipKind chip) {
    const ChipParameters *own = chip_parameters(chip);
    printf("## Groups of `%s`: %s\n\n", own->name, own->title);
    if (own->compile_patch != NULL) {
        printf(
            "Beside its groups a sound takes `patch`: a list of up to %d lines of up to %d bytes\n"
            "in the chip's own language.\n\n",
            PATCH_MAX_LINES, PATCH_LINE_SIZE - 1);
    }
    KeyList groups = {0};
    layout_add_own_groups(&groups, chip);
    print_groups(&groups, chip, COMMON_PARAMETER_COUNT, parameter_count(chip));
}

void reference_print_page(void) {
    puts("# Preset reference\n");
    print_heading_keys();
    print_forms();
    print_modulation();
    print_kits();
    puts("## Groups of every chip\n");
    KeyList groups = {0};
    layout_add_shared_groups(&groups);
    print_groups(&groups, PRESET_DEFAULT_CHIP, 0, COMMON_PARAMETER_COUNT);
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        print_own_groups(chip);
    }
    puts("---\n\n`scripts/make-reference` writes this page from the tables in "
         "`src/preset/tables/`.");
}
