// Editing, saving and dragging, on a real instrument that finds no sound device.
#include "support/test.h"

#include "base/numbers.h"
#include "formats/preset_json.h"
#include "formats/sound_file.h"
#include "panel/drawings/dial.h"
#include "panel/model/drafts.h"
#include "panel/model/editing.h"
#include "panel/model/patch_guide.h"
#include "panel/model/saving.h"
#include "panel/model_check.h"
#include "preset/tables/pwl.h"
#include "support/scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void edits_undo_and_stay_until_they_are_reverted(void **state) {
    PanelModel *model = *state;
    editing_set_value(model, PWL_RISE, 1);
    editing_set_value(model, PWL_RISE, 2);
    editing_set_value(model, PWL_FALL, 3);
    drafts_step(model, -1);
    assert_near(value_of(model, PWL_RISE) + value_of(model, PWL_FALL), 2, 0);
    drafts_step(model, -1);
    assert_false(history_is_unsaved(&model->drafts->history));
    drafts_step(model, 1);
    assert_near(named(model, "init")->sound.values[PWL_RISE], 2, 0);

    assert_false(editing_set_value(model, PWL_WAVE, WAVE_SAMPLE));
    assert_contains(model->warning, "needs a sample");
    model_choose_preset(model, named(model, "init-mono"));
    assert_near(named(model, "init")->sound.values[PWL_RISE], 2, 0);
    model_choose_preset(model, named(model, "init"));
    drafts_revert(model);
    assert_near(named(model, "init")->sound.values[PWL_RISE], 0, 0);
    assert_int_equal(drafts_next_unsaved(model, PRESET_NO_ID), PRESET_NO_ID);
    drafts_step(model, -1);
    assert_near(value_of(model, PWL_RISE), 2, 0);
}

static void a_name_is_only_text(void **state) {
    PanelModel *model = *state;
    const char *const names[][2] = {{"Organ 8/4", "/presets/Organ 8_4.json"},
                                    {"../out", "/presets/_._out.json"},
                                    {"a.json", "/presets/a.json.json"}};
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        editing_set_value(model, PWL_RISE, (float)index + 1);
        assert_true(save_as(model, names[index][0]));
        assert_contains(preset_index_path(model->preset_index, model->preset), names[index][1]);
        Error error;
        assert_ptr_equal(preset_index_find(model->preset_index, names[index][0], &error),
                         model->preset);
    }
}

static void saving_never_harms_a_factory_preset_or_another_file(void **state) {
    PanelModel *model = *state;
    editing_set_value(model, PWL_RISE, 4);
    const char *const refused[] = {"INIT", ""};
    for (size_t index = 0; index < COUNT_OF(refused); index++) {
        assert_false(save_as(model, refused[index]));
    }
    assert_true(history_is_unsaved(&model->drafts->history));
    assert_true(save_as(model, "mine"));
    assert_string_equal(model->preset->name, "mine");
    assert_near(named(model, "init")->sound.values[PWL_RISE], 0, 0);
    assert_near(value_in_file(model, "mine", PWL_RISE), 4, 0);

    editing_set_value(model, PWL_RISE, 5);
    assert_true(save_as(model, "other"));
    assert_near(value_in_file(model, "mine", PWL_RISE), 4, 0);
    assert_true(save_as(model, "mine"));
    assert_near(value_in_file(model, "mine", PWL_RISE), 5, 0);
}

static void a_file_that_changes_does_not_take_unsaved_edits(void **state) {
    PanelModel *model = *state;
    assert_true(save_as(model, "mine"));
    Preset *outside = preset_copy(model->preset);
    outside->sound.values[PWL_FALL] = 7;
    editing_set_value(model, PWL_RISE, 4);
    Error error;
    assert_true(
        preset_save(outside, preset_index_path(model->preset_index, model->preset), &error));
    shared_release(outside);
    while (model->drafts->saved->sound.values[PWL_FALL] != 7) {
        await_news(model);
    }
    assert_near(value_of(model, PWL_RISE), 4, 0);
    assert_true(history_is_unsaved(&model->drafts->history));
    drafts_step(model, -1);
    assert_true(history_is_unsaved(&model->drafts->history));
    drafts_revert(model);
    assert_false(history_is_unsaved(&model->drafts->history));
}

// Whatever the controls can make must load again.
static void every_control_at_its_ends_gives_a_preset_that_saves(void **state) {
    PanelModel *model = *state;
    const Preset *firsts[CHIP_KIND_COUNT][2] = {{NULL}};
    for (size_t index = preset_index_count(model->preset_index); index-- > 0;) {
        const Preset *preset = preset_index_at(model->preset_index, index);
        firsts[preset->sound.chip][preset->drum_count > 0] = preset;
    }
    for (int turn = 0; turn < 4 * CHIP_KIND_COUNT; turn++) {
        if (firsts[turn / 4][turn % 2] == NULL) {
            continue;
        }
        model_choose_preset(model, firsts[turn / 4][turn % 2]);
        const float end = turn % 4 < 2 ? -INFINITY : INFINITY;
        Sound sound = *editing_sound(model);
        while (route_add(&sound)) {
        }
        assert_true(editing_commit_sound(model, &sound));
        Binding bindings[PARAMETER_MAX_COUNT + TARGET_COUNT + KIT_FIELD_COUNT + 1];
        size_t count = 0;
        for (size_t number = 0; number < parameter_count(sound.chip); number++) {
            bindings[count++] = binding_of_parameter(sound.chip, number);
        }
        for (Target target = 0; target < TARGET_COUNT; target++) {
            bindings[count++] = binding_of_step_count(target);
        }
        for (KitField field = 0; field < KIT_FIELD_COUNT; field++) {
            bindings[count++] = binding_of_kit(field);
        }
        bindings[count++] = binding_of_route_amount(&sound, 0);
        for (size_t index = 0; index < count; index++) {
            binding_set(model, &bindings[index], end);
        }
        const Caption name = caption_format("ends-%d", turn);
        Error error;
        if (!saving_save(model, &(PresetLabel){name.text, "", model->preset->category}, &error)) {
            fail_msg("%s", error.message);
        }
    }
}

static void comparing_plays_the_saved_sound_and_keeps_the_edits(void **state) {
    PanelModel *model = *state;
    editing_set_value(model, PWL_RISE, 4);
    drafts_compare(model, true);
    assert_near(instrument_state(model->instrument)->preset->sound.values[PWL_RISE], 0, 0);
    assert_false(editing_set_value(model, PWL_FALL, 1));
    model_show_preset(model, named(model, "piano"));
    assert_near(named(model, "init")->sound.values[PWL_RISE], 4, 0);
    model_show_preset(model, named(model, "init"));
    drafts_compare(model, true);
    assert_true(save_as(model, "mine"));
    assert_near(value_in_file(model, "mine", PWL_RISE), 4, 0);
}

static void a_renamed_preset_keeps_its_edits_unsaved_and_answers_to_its_file(void **state) {
    PanelModel *model = *state;
    Error error;
    assert_true(save_as(model, "mine"));
    preferences_toggle_favourite(&model->preferences, "mine");
    editing_set_value(model, PWL_RISE, 4);
    assert_false(saving_rename(model, &(PresetLabel){"PIANO", "", CATEGORY_PAD}, &error));
    assert_true(saving_rename(model, &(PresetLabel){"yours", "", CATEGORY_PAD}, &error));
    assert_null(named(model, "mine"));
    assert_near(value_in_file(model, "yours", PWL_RISE), 0, 0);
    assert_near(value_of(model, PWL_RISE), 4, 0);
    assert_true(preferences_is_favourite(&model->preferences, "yours"));
    drafts_step(model, -1);
    assert_string_equal(model->preset->name, "yours");
    model = restart_model(state);
    assert_string_equal(preset_index_find(model->preset_index, "mine", &error)->name, "yours");
}

static void a_kit_takes_the_drum_channel_and_its_drums_come_and_go(void **state) {
    PanelModel *model = *state;
    model_choose_preset(model, named(model, "tt05-kit"));
    const size_t count = model->preset->drum_count;
    const Drum first = model->preset->drums[0];
    const Drum second = model->preset->drums[1];
    assert_int_equal(instrument_state(model->instrument)->programs[MIDI_DRUM_CHANNEL].preset,
                     model->preset->id);
    model_send(model, midi_channel_message(MIDI_NOTE_ON, MIDI_DRUM_CHANNEL, second.key, 100));
    while (model->drum != 1) {
        await_news(model);
    }
    assert_true(editing_move_drum(model, first.key));
    assert_string_equal(preset_drum(model->preset, second.key)->name, first.name);
    assert_true(editing_add_drum(model) && editing_name_drum(model, "mine"));
    assert_true(save_as(model, "more"));
    assert_int_equal(model->preset->drum_count, count + 1);
    assert_string_equal(model->preset->drums[model->drum].name, "mine");
    while (editing_remove_drum(model)) {
    }
    assert_int_equal(model->preset->drum_count, 1);
    assert_true(save_as(model, "less"));
}

static void every_example_and_word_of_the_patch_page_works(void **state) {
    PanelModel *model = *state;
    size_t line = 0;
    Error error;
    model_choose_preset(model, named(model, "fmicro-init"));
    for (size_t index = 0; index < patch_example_count + patch_word_count; index++) {
        char text[1024];
        const bool is_word = index >= patch_example_count;
        snprintf(text, sizeof text, "%s\n%s", patch_examples[is_word ? 0 : index].text,
                 is_word ? patch_words[index - patch_example_count].line : "");
        if (!editing_set_patch(model, text, &line, &error)) {
            fail_msg("%s: %s", text, error.message);
        }
        float points[200];
        float peak = 0;
        assert_true(view_draw_sound(editing_sound(model), 60, 4, points, COUNT_OF(points)));
        for (size_t point = 0; point < COUNT_OF(points); point++) {
            peak = fmaxf(peak, fabsf(points[point]));
        }
        assert_true(peak > 0.1F);
    }
}

static void a_loaded_sample_becomes_the_wave(void **state) {
    PanelModel *model = *state;
    assert_false(editing_load_sample(model, scratch_write("bad.wav", "text").text));
    assert_false(history_is_unsaved(&model->drafts->history));

    const ScratchPath path = scratch_path("hit.wav");
    const float frames[] = {0.5F, 0.5F, -0.5F, -0.5F};
    Error error;
    SoundFile *file = sound_file_create(
        path.text, &(SoundFileSettings){.rate_hz = 8000, .frame_limit = 2}, &error);
    assert_true(sound_file_write(file, frames, 2, &error) && sound_file_commit(file, &error));
    editing_set_value(model, PWL_SECOND, SECOND_LAYER);
    assert_true(editing_load_sample(model, path.text));
    assert_true(save_as(model, "hit"));
    assert_near(value_in_file(model, "hit", PWL_WAVE), WAVE_SAMPLE, 0);
}

static void drag(PanelModel *model, const DrawingKind *kind, size_t which, Point from, Point to) {
    Drawing *drawing = test_calloc(1, kind->size);
    *drawing = (Drawing){model, which, {0, 0, 828, 252}};
    kind->refresh(drawing);
    kind->point(drawing, &(Pointer){.phase = POINTER_PRESS, .at = from});
    kind->point(
        drawing,
        &(Pointer){.phase = POINTER_DRAG, .at = to, .moved = {to.x - from.x, to.y - from.y}});
    kind->point(drawing, &(Pointer){.phase = POINTER_RELEASE, .at = to});
    test_free(drawing);
}

// The wave's plot is 800 by 200 pixels from (14, 26), and a cycle 400 wide.
static void the_handles_of_the_wave_lie_on_the_chips_own_edges(void **state) {
    PanelModel *model = *state;
    drag(model, &wave_drawing, 0, (Point){514, 26}, (Point){439, 26});
    assert_near(value_of(model, PWL_RISE), 2, 0.01);
    drag(model, &wave_drawing, 0, (Point){114, 26}, (Point){164, 26});
    assert_near(value_of(model, PWL_FALL), 1, 0.01);
    drag(model, &wave_drawing, 0, (Point){214, 126}, (Point){294, 126});
    assert_near(value_of(model, PWL_WIDTH), 30, 0.01);

    float points[800];
    assert_true(view_draw_sound(editing_sound(model), 60, 2, points, COUNT_OF(points)));
    const float top = points[120];
    assert_near(points[280 - 50] / top, 1, 0.15);
    assert_near(points[280 - 25] / top, 0.5, 0.15);
    assert_near(points[280] / top, 0, 0.15);
    assert_near(points[400 + 12] / top, 0.5, 0.25);
    assert_near(points[400 + 25] / top, 1, 0.15);
}

static void envelopes_and_sequences_follow_the_pointer(void **state) {
    PanelModel *model = *state;
    drag(model, &envelope_drawing, TARGET_PITCH, (Point){16, 16}, (Point){900, 16});
    assert_near(value_of(model, PITCH_ENVELOPE + ENVELOPE_ATTACK), 60000, 0);
    drag(model, &envelope_drawing, TARGET_PITCH, (Point){350, 236}, (Point){350, 126});
    assert_near(value_of(model, PITCH_ENVELOPE + ENVELOPE_SUSTAIN), 50, 0);
    assert_near(value_of(model, PITCH_ENVELOPE + ENVELOPE_DECAY), 300, 0);

    drag(model, &sequence_drawing, TARGET_PITCH, (Point){20, 10}, (Point){400, 900});
    const Sequence *sequence = &editing_sound(model)->sequences[TARGET_PITCH];
    const float expected[] = {12, -12, -12, -12, 0, 0, 0, 0};
    assert_int_equal(sequence->step_count, COUNT_OF(expected));
    assert_memory_equal(sequence->steps, expected, sizeof expected);
}

static void the_arrow_keys_walk_every_knob_from_end_to_end(void **state) {
    PanelModel *model = *state;
    for (size_t number = 0; number < parameter_count(CHIP_KIND_pwl); number++) {
        Dial dial = {.drawing.model = model,
                     .binding = binding_of_parameter(CHIP_KIND_pwl, number)};
        if (!parameter_is_continuous(&dial.binding.parameter)) {
            continue;
        }
        dial_drawing.press_key(&dial.drawing, DRAWING_KEY_HOME, false);
        for (int press = 0; value_of(model, number) < dial.binding.parameter.maximum; press++) {
            assert_between(press, 0, 200);
            dial_drawing.press_key(&dial.drawing, DRAWING_KEY_UP, false);
        }
        dial_drawing.press_key(&dial.drawing, DRAWING_KEY_DELETE, false);
        assert_near(value_of(model, number), dial.binding.parameter.initial, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(edits_undo_and_stay_until_they_are_reverted),
        MODEL_TEST(a_name_is_only_text),
        MODEL_TEST(saving_never_harms_a_factory_preset_or_another_file),
        MODEL_TEST(a_file_that_changes_does_not_take_unsaved_edits),
        MODEL_TEST(every_control_at_its_ends_gives_a_preset_that_saves),
        MODEL_TEST(comparing_plays_the_saved_sound_and_keeps_the_edits),
        MODEL_TEST(a_renamed_preset_keeps_its_edits_unsaved_and_answers_to_its_file),
        MODEL_TEST(a_kit_takes_the_drum_channel_and_its_drums_come_and_go),
        MODEL_TEST(every_example_and_word_of_the_patch_page_works),
        MODEL_TEST(a_loaded_sample_becomes_the_wave),
        MODEL_TEST(the_handles_of_the_wave_lie_on_the_chips_own_edges),
        MODEL_TEST(envelopes_and_sequences_follow_the_pointer),
        MODEL_TEST(the_arrow_keys_walk_every_knob_from_end_to_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
