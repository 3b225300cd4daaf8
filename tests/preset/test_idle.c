// A parameter is called idle if, and as far as can be told only if, it changes no sample.
#include "base/numbers.h"
#include "preset/idle.h"
#include "support/preset_check.h"
#include "support/take.h"
#include "support/test.h"

#include <stdio.h>

static Take *play(const char *preset, const float *values) {
    Take *take = take_open((TakeSettings){.preset = preset, .has_effects = true});
    for (size_t number = 0; values != NULL && number < parameter_count(take->preset->sound.chip);
         number++) {
        take->preset->sound.values[number] = values[number];
    }
    take_play(take, "90 28 50", 0.04);
    take_play(take, "90 4C 7F", 0.06);
    take_play(take, "80 28 00 80 4C 00", 0.03);
    return take;
}

static float another_value(const Parameter *parameter, float value) {
    const float position = parameter_to_position(parameter, value);
    return parameter_from_position(parameter, parameter_is_continuous(parameter)
                                                  ? fmodf(position + 0.37F, 1)
                                                  : (float)(position < 0.5F));
}

static bool is_unchanged(const char *preset, const Take *plain, const float *values) {
    Take *changed = play(preset, values);
    const bool is_same = spans_are_equal(take_whole(changed), take_whole(plain));
    take_close(changed);
    return is_same;
}

static void idle_parameters_change_nothing_in_any_factory_preset(void **state) {
    (void)state;
    for (size_t place = 0; place < preset_index_count(take_index()); place++) {
        const Preset *preset = preset_index_at(take_index(), place);
        Sound sound = preset->sound;
        for (size_t number = 0; preset->drum_count == 0 && number < parameter_count(sound.chip);
             number++) {
            if (sound_idle_reason(&preset->sound, number) != NULL) {
                sound.values[number] =
                    another_value(parameter_at(sound.chip, number), sound.values[number]);
            }
        }
        Take *plain = play(preset->name, NULL);
        if (!is_unchanged(preset->name, plain, sound.values)) {
            fail_msg("%s has an idle parameter that is heard", preset->name);
        }
        take_close(plain);
    }
}

// A sample is left out, as it needs a file.
static void a_chips_other_parameters_are_heard_with_every_wave(void **state) {
    (void)state;
    int unheard_count = 0;
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        const Parameter *wave = parameter_at(chip, COMMON_PARAMETER_COUNT);
        for (int choice = 0; choice <= (int)wave->maximum - chip_parameters(chip)->plays_samples;
             choice++) {
            char preset[256];
            snprintf(preset, sizeof preset, "{\"chip\": \"%s\", \"%s\": {\"%s\": \"%s\"}}",
                     chip_parameters(chip)->name, wave->group, wave->key, wave->choices[choice]);
            Take *plain = play(preset, NULL);
            for (size_t number = COMMON_PARAMETER_COUNT + 1; number < parameter_count(chip);
                 number++) {
                Sound sound = plain->preset->sound;
                sound.values[number] =
                    another_value(parameter_at(chip, number), sound.values[number]);
                const bool is_idle = sound_idle_reason(&plain->preset->sound, number) != NULL;
                if (sound_check(&sound, NULL, &(Error){""}) &&
                    is_unchanged(preset, plain, sound.values) != is_idle) {
                    print_error("%s: %s is %s\n", preset,
                                parameter_name(parameter_at(chip, number)).text,
                                is_idle ? "heard" : "not heard");
                    unheard_count++;
                }
            }
            take_close(plain);
        }
    }
    assert_int_equal(unheard_count, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(idle_parameters_change_nothing_in_any_factory_preset),
        cmocka_unit_test(a_chips_other_parameters_are_heard_with_every_wave),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
