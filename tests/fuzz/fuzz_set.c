// libFuzzer's entry point for sets. Whatever is accepted must be fit for the engine to play.
#include "base/text.h"
#include "preset/set.h"

#include <stdlib.h>
#include <string.h>

static bool is_range(int low, int high, int lowest) {
    return lowest <= low && low <= high && high <= 127;
}

static bool is_playable(const Scene *scene) {
    bool playable = scene->zone_count >= 1 && scene->zone_count <= SCENE_MAX_ZONES &&
                    is_range(scene->program, scene->program, 0);
    for (size_t index = 0; playable && index < scene->zone_count; index++) {
        const Zone *zone = &scene->zones[index];
        playable = zone->preset != NULL && zone->channel >= SET_ANY_CHANNEL && zone->channel < 16 &&
                   is_range(zone->low_key, zone->high_key, 0) &&
                   is_range(zone->low_velocity, zone->high_velocity, 1);
    }
    return playable;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Library *library;
    static Set set;
    Problem problem = {0};
    if (library == NULL) {
        library = library_create(&problem);
    }
    char *text = text_decode(data, size, "fuzz.json", &problem);
    if (text != NULL && set_parse(&set, text, "fuzz.json", library, &problem)) {
        bool playable = set_recognise(text) && set.scene_count >= 1;
        for (size_t index = 0; index < set.scene_count; index++) {
            playable &= is_playable(&set.scenes[index]);
        }
        if (!playable) {
            abort();
        }
    } else if (strstr(problem.message, "fuzz.json") == NULL) {
        abort();
    }
    free(text);
    return 0;
}
