#include "chip/chip.h"

#include "base/text.h"

#define DECLARE(name) extern const ChipModel name##_chip;
FOR_EACH_CHIP(DECLARE)

const ChipModel *chip_model(ChipKind kind) {
#define LIST(name) &name##_chip,
    static const ChipModel *const models[] = {FOR_EACH_CHIP(LIST)};
    return models[kind];
}

const ChipModel *chip_model_find(const char *name) {
    for (ChipKind kind = 0; kind < CHIP_KIND_COUNT; kind++) {
        if (text_same_name(chip_model(kind)->name, name)) {
            return chip_model(kind);
        }
    }
    return NULL;
}

const char *chip_names(void) {
#define AFTER_COMMA(name) ", " #name
    static const char names[] = FOR_EACH_CHIP(AFTER_COMMA);
    return names + sizeof ", " - 1;
}
