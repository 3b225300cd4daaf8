#include "voice/context.h"

Sound context_played_sound(const VoiceContext *context, int channel, const Sound *stored) {
    const Channel *controls = &context->channels[channel];
    const Offsets *offsets = &context->offsets;
    const size_t count = controls->has_offsets ? parameter_count(stored->chip) : 0;
    Sound played = *stored;
    for (size_t number = 0; number < count; number++) {
        float *value = &played.values[number];
        const float share = offsets->shares[stored->chip][number];
        if (share != 0) {
            *value = parameter_shift(parameter_at(stored->chip, number), *value, share);
        }
        // Projects that shape a plug-in's preset rely on its drum channel staying as it is.
        if (number < COMMON_PARAMETER_COUNT && offsets->amounts[number] != 0 &&
            !controls->is_drums) {
            *value = parameter_add(&common_parameters[number], *value, offsets->amounts[number]);
        }
    }
    return played;
}
