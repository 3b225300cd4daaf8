#include "public.h"

#include "base/numbers.h"
#include "chip/chip.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK_SAMPLES = 2048 };

struct PwlsynthChip {
    const ChipModel *model;
    // The caller's buffer has no slack for a chip to scribble on.
    int16_t left[BLOCK_SAMPLES + CHIP_RENDER_SLACK];
    int16_t right[BLOCK_SAMPLES + CHIP_RENDER_SLACK];
    max_align_t state[];
};

PwlsynthChip *pwlsynth_chip_create(const char *name, PwlsynthError *error) {
    const ChipModel *model = chip_model_find(name);
    Error cause = {"out of memory"};
    if (model == NULL) {
        error_set(&cause, "there is no chip \"%.100s\"; use one of %s", name, chip_names());
    }
    PwlsynthChip *chip = model == NULL ? NULL : calloc(1, sizeof *chip + model->state_size);
    if (chip == NULL) {
        public_fail(error, &cause);
        return NULL;
    }
    chip->model = model;
    pwlsynth_chip_reset(chip);
    return chip;
}

void pwlsynth_chip_free(PwlsynthChip *chip) {
    free(chip);
}

uint32_t pwlsynth_chip_rate_hz(const PwlsynthChip *chip) {
    return chip->model->rate_hz;
}

void pwlsynth_chip_reset(PwlsynthChip *chip) {
    chip->model->reset(chip->state);
}

void pwlsynth_chip_write(PwlsynthChip *chip, uint32_t address, uint32_t value) {
    chip->model->write(chip->state, address, value);
}

uint32_t pwlsynth_chip_read(const PwlsynthChip *chip, uint32_t address) {
    return chip->model->peek(chip->state, address);
}

void pwlsynth_chip_render(PwlsynthChip *chip, int16_t *levels, size_t sample_count) {
    while (sample_count > 0) {
        const size_t count = min_size(sample_count, BLOCK_SAMPLES);
        chip->model->render(chip->state, chip->left, chip->right, count);
        for (size_t sample = 0; sample < count; sample++) {
            levels[2 * sample] = chip->left[sample];
            levels[2 * sample + 1] = chip->right[sample];
        }
        levels += 2 * count;
        sample_count -= count;
    }
}

bool pwlsynth_chip_copy(PwlsynthChip *to, const PwlsynthChip *from) {
    if (to->model != from->model) {
        return false;
    }
    memmove(to->state, from->state, from->model->state_size);
    return true;
}
