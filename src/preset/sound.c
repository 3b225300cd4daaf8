#include "preset/sound.h"

#include <stdlib.h>
#include <string.h>

void sound_init(Sound *sound, ChipKind chip) {
    *sound = (Sound){.chip = chip};
    for (size_t number = 0; number < parameter_count(chip); number++) {
        sound->values[number] = parameter_at(chip, number)->initial;
    }
}

static void *duplicate(const void *block, size_t size, bool *complete) {
    if (block == NULL || size == 0) {
        return NULL;
    }
    void *copy = malloc(size);
    if (copy == NULL) {
        *complete = false;
        return NULL;
    }
    return memcpy(copy, block, size);
}

bool sound_copy(Sound *copy, const Sound *sound) {
    const size_t text_size = sound->patch_text == NULL ? 0 : strlen(sound->patch_text) + 1;
    bool complete = true;
    *copy = *sound;
    copy->sample.frames = duplicate(sound->sample.frames, sound->sample.frame_count, &complete);
    copy->patch_text = duplicate(sound->patch_text, text_size, &complete);
    copy->patch = duplicate(sound->patch, sound->patch_size, &complete);
    if (!complete) {
        sound_release(copy);
    }
    return complete;
}

void sound_release(Sound *sound) {
    free(sound->sample.frames);
    free(sound->patch_text);
    free(sound->patch);
    sound_init(sound, sound->chip);
}

bool sound_check(const Sound *sound, size_t *culprit, Error *error) {
    const ChipParameters *chip = chip_parameters(sound->chip);
    size_t unwanted = 0;
    return chip->check == NULL || chip->check(sound, culprit != NULL ? culprit : &unwanted, error);
}

bool sound_modulates(const Sound *sound, size_t parameter) {
    for (size_t index = 0; index < sound->route_count; index++) {
        if (sound->routes[index].target == parameter) {
            return true;
        }
    }
    return false;
}
