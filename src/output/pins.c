#include "output/pins.h"

#define DECLARE(name) extern const PinModel name##_pins;
FOR_EACH_CHIP(DECLARE)

const PinModel *pin_model(ChipKind kind) {
#define LIST(name) &name##_pins,
    static const PinModel *const models[] = {FOR_EACH_CHIP(LIST)};
    return models[kind];
}
