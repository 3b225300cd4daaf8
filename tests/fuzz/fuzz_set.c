// libFuzzer's entry point for sets. Whatever is accepted must be fit for the engine to play.
#include "base/text.h"
#include "formats/set_json.h"
#include "support/preset_check.h"

#include <stdlib.h>
#include <string.h>

static bool is_range(int low, int high, int lowest) {
    return lowest <= low && low <= high && high <= 127;
}

static bool is_playable(const Scene *scene) {
    bool playable = scene->part_count >= 1 && scene->part_count <= SCENE_MAX_PARTS &&
                    is_range(scene->program, scene->program, 0);
    for (size_t index = 0; playable && index < scene->part_count; index++) {
        const PartSettings *part = &scene->parts[index];
        playable = part->preset != NULL && part->channel >= SET_ANY_CHANNEL && part->channel < 16 &&
                   is_range(part->low_key, part->high_key, 0) &&
                   is_range(part->low_velocity, part->high_velocity, 1);
    }
    return playable;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static PresetIndex *preset_index;
    static Set set;
    Error error = {0};
    if (preset_index == NULL) {
        preset_index = preset_index_create(&error);
    }
    char *text = text_decode(data, size, "fuzz.json", &error);
    if (text != NULL && parse_set_into(&set, text, "fuzz.json", preset_index, &error)) {
        bool playable = set_recognise(text) && set.scene_count >= 1;
        for (size_t index = 0; index < set.scene_count; index++) {
            playable &= is_playable(&set.scenes[index]);
        }
        if (!playable) {
            abort();
        }
    } else if (strstr(error.message, "fuzz.json") == NULL) {
        abort();
    }
    free(text);
    return 0;
}
