// Editing, saving and dragging, on a real instrument that finds no sound device.
#include "support/test.h"

#include "base/numbers.h"
#include "formats/preset_json.h"
#include "formats/sound_file.h"
#include "panel/drawings/dial.h"
#include "panel/model/editing.h"
#include "panel/model/saving.h"
#include "panel/model/scenes.h"
#include "preset/tables/pwl.h"
#include "support/scratch.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

static int open_model(void **state) {
    static int count;
    const Caption home = caption_format("home-%d/panel.json", count++);
    const ScratchPath preferences = scratch_path(home.text);
    ScratchPath folder = preferences;
    *strrchr(folder.text, '/') = '\0';
    const ScratchPath alsa = scratch_write("asound.conf", "pcm.unused { type hw card 31 }\n");
    setenv("XDG_DATA_HOME", folder.text, 1);
    setenv("XDG_CONFIG_HOME", folder.text, 1);
    setenv("ALSA_CONFIG_PATH", alsa.text, 1);
    setenv("JACK_DEFAULT_SERVER", "pwlsynth-test-none", 1);
    Error error;
    *state = model_open(preferences.text, &(StandaloneOptions){.midi = "none"}, &error);
    if (*state == NULL) {
        return 1;
    }
    model_choose_preset(*state, saving_namesake(*state, "init"), false);
    return 0;
}

static int close_model(void **state) {
    model_close(*state);
    return 0;
}

static void await_news(PanelModel *model) {
    assert_int_equal(
        poll(&(struct pollfd){standalone_descriptor(model->standalone), POLLIN, 0}, 1, 60000), 1);
    model_poll(model);
}

static float value_of(const PanelModel *model, size_t parameter) {
    return editing_sound(model)->values[parameter];
}

static bool save_as(PanelModel *model, const char *name) {
    Error error;
    return saving_save(model, &(PresetLabel){name, "", model->preset->category}, &error);
}

static float value_in_file(const PanelModel *model, const char *name, size_t parameter) {
    Error error;
    Preset *preset =
        preset_load(preset_index_path(model->preset_index, saving_namesake(model, name)), &error);
    assert_non_null(preset);
    const float value = preset->sound.values[parameter];
    shared_release(preset);
    return value;
}

static void edits_undo_and_leave_no_trace_when_dropped(void **state) {
    PanelModel *model = *state;
    editing_set_value(model, PWL_RISE, 1);
    editing_set_value(model, PWL_RISE, 2);
    editing_set_value(model, PWL_FALL, 3);
    editing_step(model, -1);
    assert_near(value_of(model, PWL_RISE) + value_of(model, PWL_FALL), 2, 0);
    editing_step(model, -1);
    assert_false(history_is_unsaved(&model->history));
    editing_step(model, 1);
    assert_near(saving_namesake(model, "init")->sound.values[PWL_RISE], 2, 0);

    assert_false(editing_set_value(model, PWL_WAVE, WAVE_SAMPLE));
    assert_contains(model->warning, "needs a sample");
    model_choose_preset(model, saving_namesake(model, "init-mono"), false);
    assert_near(saving_namesake(model, "init")->sound.values[PWL_RISE], 0, 0);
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
    model_choose_preset(model, saving_namesake(model, "Organ 8/4"), false);
    editing_set_value(model, PWL_RISE, 5);
    saving_rescue(model);
    assert_near(value_in_file(model, "Organ 8/4-recovered", PWL_RISE), 5, 0);
}

static void saving_never_harms_a_factory_preset_or_another_file(void **state) {
    PanelModel *model = *state;
    editing_set_value(model, PWL_RISE, 4);
    const char *const refused[] = {"INIT", ""};
    for (size_t index = 0; index < COUNT_OF(refused); index++) {
        assert_false(save_as(model, refused[index]));
    }
    assert_true(history_is_unsaved(&model->history));
    assert_true(save_as(model, "mine"));
    assert_string_equal(model->preset->name, "mine");
    assert_near(saving_namesake(model, "init")->sound.values[PWL_RISE], 0, 0);
    assert_near(value_in_file(model, "mine", PWL_RISE), 4, 0);

    editing_set_value(model, PWL_RISE, 5);
    assert_true(save_as(model, "other"));
    assert_near(value_in_file(model, "mine", PWL_RISE), 4, 0);
    assert_true(save_as(model, "mine"));
    assert_near(value_in_file(model, "mine", PWL_RISE), 5, 0);

    editing_set_value(model, PWL_RISE, 6);
    saving_rescue(model);
    assert_near(value_in_file(model, "mine-recovered", PWL_RISE), 6, 0);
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
    while (model->unedited->sound.values[PWL_FALL] != 7) {
        await_news(model);
    }
    assert_near(value_of(model, PWL_RISE), 4, 0);
    assert_true(history_is_unsaved(&model->history));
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
        model_choose_preset(model, firsts[turn / 4][turn % 2], false);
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

static void a_set_is_edited_saved_and_opened(void **state) {
    PanelModel *model = *state;
    scenes_create(model);
    scenes_duplicate(model);
    const Binding high = binding_of_part(0, PART_HIGH_KEY);
    const Binding low = binding_of_part(0, PART_LOW_KEY);
    binding_set_once(model, &high, 50);
    binding_set_once(model, &low, 60);
    assert_int_equal(instrument_state(model->instrument)->set->scenes[1].parts[0].high_key, 60);
    scenes_step(model, -1);
    scenes_move(model, -1);
    const ScratchPath path = scratch_path("live.json");
    Error error;
    assert_true(scenes_save_as(model, scratch_path("live").text, &error));
    assert_false(scenes_save_as(model, scratch_path("live").text, &error));
    assert_true(scenes_save_as(model, path.text, &error));
    scenes_close(model);
    assert_null(instrument_state(model->instrument)->set);

    assert_int_equal(opening_of(path.text), OPENS_SET);
    model_open_path(model, path.text);
    assert_int_equal(scenes_present(model)->parts[0].high_key, 50);
    assert_int_equal(scenes_present(model)->program, 1);
    scenes_remove(model);
    scenes_remove(model);
    assert_int_equal(scenes_set(model)->scene_count, 1);
}

static void the_controls_go_with_the_scene_unless_they_hold_edits(void **state) {
    PanelModel *model = *state;
    const ScratchPath path =
        scratch_write("two.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"init-mono\"}]},"
                                  "{\"parts\": [{\"preset\": \"init\"}]}]}");
    model_open_path(model, path.text);
    assert_string_equal(model->preset->name, "init-mono");
    scenes_pick(model, 1);
    assert_string_equal(model->preset->name, "init");
    editing_set_value(model, PWL_RISE, 1);
    scenes_pick(model, 0);
    assert_near(value_of(model, PWL_RISE), 1, 0);
}

static void parts_go_with_edits_that_are_saved_under_a_new_name(void **state) {
    PanelModel *model = *state;
    scenes_create(model);
    scenes_duplicate(model);
    editing_set_value(model, PWL_RISE, 3);
    assert_true(save_as(model, "mine"));
    for (size_t scene = 0; scene < 2; scene++) {
        assert_near(instrument_state(model->instrument)
                        ->set->scenes[scene]
                        .parts[0]
                        .preset->sound.values[PWL_RISE],
                    3, 0);
    }
    scenes_step(model, -1);
    assert_string_equal(scenes_present(model)->parts[0].preset->name, "init");
}

static void a_learned_knob_leaves_nothing_to_save(void **state) {
    PanelModel *model = *state;
    model_open_path(model, scratch_write("knob.json",
                                         "{\"scenes\": [{\"parts\": [{\"preset\": \"init\"}]}, "
                                         "{\"parts\": [{\"preset\": \"piano\"}]}]}")
                               .text);
    instrument_learn(model->instrument, "mix.pan_percent");
    model_send(model, midi_channel_message(MIDI_CONTROL_CHANGE, 0, 20, 64));
    model_send(model, midi_channel_message(MIDI_CONTROL_CHANGE, 0, 20, 127));
    model_send(model, midi_channel_message(MIDI_PROGRAM_CHANGE, 0, 1, 0));
    while (model->set.scene != 1) {
        await_news(model);
    }
    assert_near(instrument_status(model->instrument)->shares[20], 1, 0);
    assert_false(model_has_unsaved_preset(model));
    assert_string_equal(model->preset->name, "piano");
}

static void a_loaded_sample_becomes_the_wave(void **state) {
    PanelModel *model = *state;
    assert_false(editing_load_sample(model, scratch_write("bad.wav", "text").text));
    assert_false(history_is_unsaved(&model->history));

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

#define MODEL_TEST(test) cmocka_unit_test_setup_teardown(test, open_model, close_model)

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(edits_undo_and_leave_no_trace_when_dropped),
        MODEL_TEST(saving_never_harms_a_factory_preset_or_another_file),
        MODEL_TEST(a_name_is_only_text),
        MODEL_TEST(a_file_that_changes_does_not_take_unsaved_edits),
        MODEL_TEST(every_control_at_its_ends_gives_a_preset_that_saves),
        MODEL_TEST(a_set_is_edited_saved_and_opened),
        MODEL_TEST(the_controls_go_with_the_scene_unless_they_hold_edits),
        MODEL_TEST(parts_go_with_edits_that_are_saved_under_a_new_name),
        MODEL_TEST(a_learned_knob_leaves_nothing_to_save),
        MODEL_TEST(a_loaded_sample_becomes_the_wave),
        MODEL_TEST(the_handles_of_the_wave_lie_on_the_chips_own_edges),
        MODEL_TEST(envelopes_and_sequences_follow_the_pointer),
        MODEL_TEST(the_arrow_keys_walk_every_knob_from_end_to_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
