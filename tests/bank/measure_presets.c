// measure_presets [NAME | CHIP | CATEGORY | FILE.json]...
// Prints what the bank's test measures, the mix.gain_db that each preset needs, and its faults.
#include "bank/rules.h"
#include "support/take.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const Survey *nearest_to(const Survey *survey, Survey *const *surveys, size_t count,
                                double *least) {
    const Survey *nearest = survey;
    *least = 1;
    for (size_t i = 0; i < count; i++) {
        const double distance = portrait_distance(&survey->portrait, &surveys[i]->portrait);
        if (surveys[i] != survey && distance <= *least) {
            nearest = surveys[i];
            *least = distance;
        }
    }
    return nearest;
}

static size_t print_row(const Survey *survey, Survey *const *surveys, size_t count) {
    double distance;
    const Survey *nearest = nearest_to(survey, surveys, count, &distance);
    printf("%-22s %5.1f %7.1f %5.2f %5.1f %5.2f %6.1f %6.1f %4.1f %4.1f %5.2f %5.2f %5.2f %4.2f "
           "%s\n",
           survey->preset->name, survey->lufs, rules_wanted_gain_db(survey), survey->chord_peak,
           survey->intonation.cents, survey->intonation.share, survey->rise_ms, survey->fall_ms,
           survey->tail_s, survey->velocity_db, survey->wheel_distance, survey->darker.distance,
           survey->brighter.distance, distance, nearest->preset->name);
    const bool is_twin = nearest != survey && rules_are_alike(survey, nearest);
    if (is_twin) {
        printf("FAULT: %s is nearly the same as %s\n", survey->preset->name, nearest->preset->name);
    }
    return rules_report(survey) + is_twin;
}

static bool is_file(const char *word) {
    return strstr(word, ".json") != NULL;
}

int main(int argc, char **argv) {
    PresetIndex *preset_index = take_index();
    const size_t factory_count = preset_index_count(preset_index);
    Survey **surveys = calloc(factory_count + (size_t)argc, sizeof(Survey *));
    if (surveys == NULL) {
        return 1;
    }
    size_t count = 0;
    for (size_t i = 0; i < factory_count; i++) {
        if (survey_is_wanted(preset_index_at(preset_index, i), argv + 1, argc - 1)) {
            surveys[count++] = survey_make(preset_index_at(preset_index, i)->name);
        }
    }
    size_t fault_count = 0;
    for (int i = 1; i < argc; i++) {
        Error error;
        if (is_file(argv[i]) && preset_index_find(preset_index, argv[i], &error) == NULL) {
            printf("FAULT: %s\n", error.message);
            fault_count++;
        } else if (is_file(argv[i])) {
            surveys[count++] = survey_make(argv[i]);
        }
    }
    puts("preset                  LUFS gain_db  peak cents share   rise   fall tail  vel wheel "
         " dark  brit nearest");
    for (size_t i = 0; i < count; i++) {
        fault_count += print_row(surveys[i], surveys, count);
    }
    for (size_t i = 0; i < count; i++) {
        survey_free(surveys[i]);
    }
    free(surveys);
    return count == 0 || fault_count > 0;
}
