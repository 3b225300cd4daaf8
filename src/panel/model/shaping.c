#include "panel/model/shaping.h"

#include "base/numbers.h"
#include "formats/layout.h"
#include "preset/sound.h"

#include <string.h>

Parameter sequence_step_range(Target target) {
    const StepRange range = layout_steps(target);
    const float neutral = target == TARGET_LEVEL ? range.maximum : 0;
    return (Parameter)LINEAR(range.group, "step", range.minimum, range.maximum, neutral, range.unit,
                             "");
}

void sequence_resize(Sound *sound, Target target, size_t step_count) {
    Sequence *sequence = &sound->sequences[target];
    for (size_t step = sequence->step_count; step < step_count; step++) {
        sequence->steps[step] = sequence_step_range(target).initial;
    }
    sequence->step_count = step_count;
    float *loop_from = &sound->values[sequence_start(target) + SEQUENCE_LOOP_FROM];
    *loop_from = fmaxf(1, fminf(*loop_from, (float)step_count));
}

bool route_add(Sound *sound) {
    if (sound->route_count == SOUND_MAX_ROUTES) {
        return false;
    }
    sound->routes[sound->route_count++] =
        (Route){.source = SOURCE_LFO2, .via = SOURCE_NONE, .target = TONE_BRIGHTNESS};
    return true;
}

void route_remove(Sound *sound, size_t route) {
    memmove(&sound->routes[route], &sound->routes[route + 1],
            (--sound->route_count - route) * sizeof(Route));
}

void route_retarget(Sound *sound, size_t route, size_t target) {
    Route *changed = &sound->routes[route];
    const float share =
        changed->amount / route_amount_limit(parameter_at(sound->chip, changed->target));
    changed->amount =
        clamp_float(share, -1, 1) * route_amount_limit(parameter_at(sound->chip, target));
    changed->target = target;
}
