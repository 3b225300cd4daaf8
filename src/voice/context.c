#include "voice/context.h"

#include "voice/sound_controllers.h"

#include <math.h>

Sound context_played_sound(const VoiceContext *context, int channel, int drum_key,
                           const Sound *stored) {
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
    channel_shape_sound(controls, drum_key, &played);
    return played;
}

float context_key_pitch(const VoiceContext *context, int channel, int key) {
    const Tuning *program = tuning_memory_find(&context->tuning_memories[channel_group(channel)],
                                               channel_tuning_program(&context->channels[channel]));
    const float pitch = program != NULL ? program->pitches[key] : NAN;
    return isnan(pitch) ? context->tuning.pitches[key] : pitch;
}
