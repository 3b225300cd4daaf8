#include "voice/driver.h"

#define DECLARE(name) extern const Driver name##_driver;
FOR_EACH_CHIP(DECLARE)

const Driver *driver_of(ChipKind kind) {
#define LIST(name) &name##_driver,
    static const Driver *const drivers[] = {FOR_EACH_CHIP(LIST)};
    return drivers[kind];
}
