#include "support/patch_check.h"

#include "chip/fmicro/fmicro.h"
#include "voice/driver.h"

#include <string.h>

// One chip for each voice alone, and one for both.
enum { BOTH = 2, CHIP_COUNT, TICK_SAMPLES = 48, SECOND_START = 2, FIRST_END = 5, SECOND_END = 8 };
enum { TICKS_TO_QUIET = 2, TICKS_TO_REST = 2 };

// A voice's seed depends on those before it, so the chips get the same by having it copied.
static void start_voice(ChipInstance *slots, size_t voice, const VoiceControl *control) {
    const Driver *driver = driver_of(CHIP_KIND_fmicro);
    memcpy(slots[voice].memory, slots[BOTH].memory, CHIP_STATE_SIZE);
    driver->start(&slots[voice], voice, control);
    driver->start(&slots[BOTH], voice, control);
}

static bool play_voice(ChipInstance *slots, size_t voice, const Sound *sound, int tick) {
    const Driver *driver = driver_of(CHIP_KIND_fmicro);
    const int first_tick = voice == 0 ? 0 : SECOND_START;
    const int end_tick = voice == 0 ? FIRST_END : SECOND_END;
    const int last_tick = end_tick + TICKS_TO_QUIET;
    const VoiceControl control = {.values = sound->values,
                                  .sound = sound,
                                  .pitch = (float)(50 + 40 * (int)voice + tick),
                                  .level = tick < end_tick ? 1 : 0,
                                  .brightness_octaves = (float)(tick % 3 * 4 - 4)};
    if (tick < first_tick || tick > last_tick) {
        return true;
    }
    if (tick == first_tick) {
        start_voice(slots, voice, &control);
    }
    driver->update(&slots[voice], voice, &control);
    const ChipVoiceState state = driver->update(&slots[BOTH], voice, &control);
    if (tick < last_tick) {
        return true;
    }
    driver->stop(&slots[voice], voice);
    driver->stop(&slots[BOTH], voice);
    return state == CHIP_VOICE_QUIET;
}

static bool run_tick(ChipInstance *slots) {
    int16_t left[CHIP_COUNT][TICK_SAMPLES + CHIP_RENDER_SLACK];
    int16_t right[TICK_SAMPLES + CHIP_RENDER_SLACK];
    for (size_t chip = 0; chip < CHIP_COUNT; chip++) {
        fmicro_chip.render(slots[chip].chip, left[chip], right, TICK_SAMPLES);
        slots[chip].now += TICK_SAMPLES;
        slots[chip].tick_end += TICK_SAMPLES;
    }
    bool is_sum = true;
    for (size_t i = 0; i < TICK_SAMPLES; i++) {
        is_sum &= left[BOTH][i] == left[0][i] + left[1][i] && right[i] == left[BOTH][i];
    }
    return is_sum;
}

bool patch_keeps_to_itself(const Sound *sound) {
    const Driver *driver = driver_of(CHIP_KIND_fmicro);
    const size_t voice_count = driver->plan(sound).voice_count > 1 ? 2 : 1;
    static ChipInstance slots[CHIP_COUNT];
    for (ChipInstance *instance = slots; instance < slots + CHIP_COUNT; instance++) {
        *instance = (ChipInstance){.kind = CHIP_KIND_fmicro, .tick_end = TICK_SAMPLES};
        fmicro_chip.reset(instance->chip);
        driver->wake(instance, sound);
    }
    bool holds = true;
    for (int tick = 0; tick < SECOND_END + TICKS_TO_QUIET + TICKS_TO_REST; tick++) {
        for (size_t voice = 0; voice < voice_count; voice++) {
            holds &= play_voice(slots, voice, sound, tick);
        }
        holds &= run_tick(slots);
    }
    driver->park(&slots[BOTH]);
    return holds && fmicro_chip.is_at_rest(slots[BOTH].chip);
}
