#include "device/audio/governor.h"

#include "base/numbers.h"

// Long enough that one costly block sheds nothing, and that shed voices have faded by the next.
static const double window_seconds = 0.04;
static const float overload = 0.85F;
static const float target_load = 0.7F;
// Below this load, one voice comes back after each stretch of this length.
static const float calm_load = 0.6F;
static const double calm_seconds = 0.1;

Governor governor_start(size_t most_voices) {
    return (Governor){.most_voices = most_voices, .voice_limit = most_voices};
}

void governor_account(Governor *governor, double seconds, double busy_seconds, size_t voice_count) {
    governor->window_seconds += seconds;
    governor->window_busy_seconds += busy_seconds;
    if (governor->window_seconds < window_seconds) {
        return;
    }
    governor->load = (float)(governor->window_busy_seconds / governor->window_seconds);
    governor->calm_seconds =
        governor->load < calm_load ? governor->calm_seconds + governor->window_seconds : 0;
    governor->window_seconds = 0;
    governor->window_busy_seconds = 0;

    if (governor->load > overload && voice_count > GOVERNOR_LEAST_VOICES) {
        const size_t affordable = (size_t)((float)voice_count * target_load / governor->load);
        governor->voice_limit =
            min_size(governor->voice_limit,
                     affordable > GOVERNOR_LEAST_VOICES ? affordable : GOVERNOR_LEAST_VOICES);
    } else if (governor->calm_seconds >= calm_seconds) {
        governor->calm_seconds = 0;
        governor->voice_limit = min_size(governor->voice_limit + 1, governor->most_voices);
    }
}
