#include "device/rig/takeover.h"

#include <math.h>

// A little over one step of a controller.
static const float near_enough = 1.5F / 127;

bool takeover_move(Takeover *takeover, float position, const Parameter *parameter, float present) {
    const float value = parameter_from_position(parameter, position);
    const float place = parameter_to_position(parameter, present);
    const bool holds = takeover->has_moved && takeover->value == present;
    const bool meets = fabsf(position - place) <= near_enough || value == present;
    const bool crosses =
        takeover->has_moved && (takeover->position - place) * (position - place) <= 0;
    *takeover = (Takeover){true, position, value};
    return holds || meets || crosses;
}
