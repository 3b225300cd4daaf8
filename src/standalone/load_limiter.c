#include "standalone/load_limiter.h"

#include "base/numbers.h"

// Long enough that one costly block sheds nothing, and that shed voices have faded by the next.
static const double window_seconds = 0.04;
static const float overload = 0.85F;
static const float target_load = 0.7F;
// Below this load, one voice comes back after each stretch of this length.
static const float calm_load = 0.6F;
static const double calm_seconds = 0.1;

LoadLimiter load_limiter_start(size_t most_voices) {
    return (LoadLimiter){.most_voices = most_voices, .voice_limit = most_voices};
}

void load_limiter_account(LoadLimiter *limiter, double seconds, double busy_seconds,
                          size_t voice_count) {
    limiter->window_seconds += seconds;
    limiter->window_busy_seconds += busy_seconds;
    if (limiter->window_seconds < window_seconds) {
        return;
    }
    limiter->load = (float)(limiter->window_busy_seconds / limiter->window_seconds);
    limiter->calm_seconds =
        limiter->load < calm_load ? limiter->calm_seconds + limiter->window_seconds : 0;
    limiter->window_seconds = 0;
    limiter->window_busy_seconds = 0;

    if (limiter->load > overload && voice_count > LOAD_LIMITER_LEAST_VOICES) {
        const size_t affordable = (size_t)((float)voice_count * target_load / limiter->load);
        limiter->voice_limit = min_size(limiter->voice_limit, affordable > LOAD_LIMITER_LEAST_VOICES
                                                                  ? affordable
                                                                  : LOAD_LIMITER_LEAST_VOICES);
    } else if (limiter->calm_seconds >= calm_seconds) {
        limiter->calm_seconds = 0;
        limiter->voice_limit = min_size(limiter->voice_limit + 1, limiter->most_voices);
    }
}
