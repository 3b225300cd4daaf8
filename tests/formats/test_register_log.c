// Replaying a chip's script from reset must give the very levels that the chip had in the engine,
// although there it slept between notes and was lent from part to part.
#include "engine/engine.h"
#include "formats/preset_index.h"
#include "support/test.h"

#include "base/numbers.h"
#include "chip/script.h"
#include "formats/preset_index.h"
#include "formats/register_log.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>

enum { RATE_HZ = 48000, BLOCK = 4096, MAX_CHIPS = 2 * ENGINE_MAX_VOICES };

typedef struct {
    Script script;
    ScriptRun run;
} Replay;

static Replay replays[CHIP_KIND_COUNT][MAX_CHIPS];
static uint64_t compared_counts[CHIP_KIND_COUNT];

// Chords of presets from all over the preset index on several channels, with a long rest among
// them.
static void perform(const PresetIndex *preset_index, ChipObserver observer, RegisterLog *log) {
    Error error;
    Bank bank;
    preset_index_fill_bank(preset_index, &bank);
    const EngineSettings settings = {.rate_hz = RATE_HZ, .voice_count = 8, .observer = observer};
    Engine *engine = engine_create(&settings, &bank, &error);
    uint32_t seed = 5;
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        static float frames[2 * RATE_HZ];
        const int channel = (int)(i % 3);
        const int key = 36 + (int)(random_next(&seed) % 40);
        const MidiMessage note = midi_channel_message(MIDI_NOTE_ON, channel, key, 100);
        engine_select_preset(engine, channel, preset_index_at(preset_index, i));
        engine_send(engine, FROM_HOST, &note);
        engine_render(engine, frames, 200 + random_next(&seed) % 800);
        if (i % 32 == 1) {
            engine_panic(engine);
            engine_render(engine, frames, RATE_HZ / 4);
        }
    }
    uint64_t end_samples[CHIP_KIND_COUNT];
    engine_chip_times(engine, end_samples);
    assert_true(log == NULL || register_log_commit(log, end_samples, &error));
    engine_free(engine);
}

static ScriptRun *replay_of(ChipKind kind, size_t chip) {
    assert_true(chip < MAX_CHIPS);
    Replay *replay = &replays[kind][chip];
    if (replay->script.model == NULL) {
        char name[64];
        snprintf(name, sizeof name, "log/%s-%02zu.regs", chip_model(kind)->name, chip);
        Error error;
        if (!script_load(&replay->script, scratch_path(name).text, &error) ||
            !script_run_open(&replay->run, &replay->script, false, &error)) {
            fail_msg("%s", error.message);
        }
    }
    return &replay->run;
}

static void compare(void *context, ChipKind kind, size_t chip, uint64_t first_sample,
                    const int16_t *left, const int16_t *right, size_t count) {
    (void)context;
    static int16_t sides[2][BLOCK + CHIP_RENDER_SLACK];
    ScriptRun *run = replay_of(kind, chip);
    while (run->sample < first_sample) {
        const size_t asleep = min_size(first_sample - run->sample, BLOCK);
        assert_int_equal(script_run_render(run, sides[0], sides[1], asleep), asleep);
    }
    for (size_t done = 0; done < count; done += BLOCK) {
        const size_t part = min_size(count - done, BLOCK);
        assert_int_equal(script_run_render(run, sides[0], sides[1], part), part);
        assert_memory_equal(sides[0], left + done, part * sizeof *left);
        assert_memory_equal(sides[1], right + done, part * sizeof *right);
    }
    compared_counts[kind] += count;
}

static void replaying_the_scripts_gives_the_same_levels(void **state) {
    (void)state;
    Error error;
    PresetIndex *preset_index = preset_index_create(&error);
    RegisterLog *log = register_log_create(scratch_path("log").text, &error);
    perform(preset_index, register_log_observer(log), log);
    register_log_free(log);

    perform(preset_index, (ChipObserver){.on_levels = compare}, NULL);
    for (size_t i = 0; i < preset_index_count(preset_index); i++) {
        assert_true(compared_counts[preset_index_at(preset_index, i)->sound.chip] > 0);
    }
    for (size_t i = 0; i < CHIP_KIND_COUNT * MAX_CHIPS; i++) {
        script_run_close(&replays[i / MAX_CHIPS][i % MAX_CHIPS].run);
        script_free(&replays[i / MAX_CHIPS][i % MAX_CHIPS].script);
    }
    preset_index_free(preset_index);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(replaying_the_scripts_gives_the_same_levels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
