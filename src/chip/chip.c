#include "chip/chip.h"

#include "base/numbers.h"
#include "chip/fmicro/fmicro.h"
#include "chip/orion/orion.h"
#include "chip/pwl/pwl.h"
#include "chip/tt05/tt05.h"

#include <strings.h>

static const ChipModel *const models[] = {
    &pwl_chip,
    &tt05_chip,
    &fmicro_chip,
    &orion_chip,
};

const ChipModel *chip_model(ChipKind kind) {
#define LIST(name) &name##_chip,
    static const ChipModel *const playable[] = {FOR_EACH_CHIP(LIST)};
    return playable[kind];
}

size_t chip_model_count(void) {
    return COUNT_OF(models); // NOLINT(bugprone-sizeof-expression): it is an array of pointers
}

const ChipModel *chip_model_at(size_t index) {
    return index < chip_model_count() ? models[index] : NULL;
}

const ChipModel *chip_model_find(const char *name) {
    for (size_t i = 0; i < chip_model_count(); i++) {
        if (strcasecmp(models[i]->name, name) == 0) {
            return models[i];
        }
    }
    return NULL;
}
