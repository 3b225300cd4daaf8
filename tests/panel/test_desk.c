// Editing, saving and dragging, on a real rig that finds no sound device.
#include "support/test.h"

#include "base/numbers.h"
#include "device/sound_file.h"
#include "panel/faces/dial.h"
#include "panel/model/editing.h"
#include "panel/model/opening.h"
#include "panel/model/saving.h"
#include "panel/model/scenes.h"
#include "panel/model/shaping.h"
#include "preset/preset_json.h"
#include "preset/tables/pwl.h"
#include "support/scratch.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>

static int open_desk(void **state) {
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
    Problem problem;
    *state = desk_open(preferences.text, &(RigOptions){.midi = "none"}, &problem);
    return *state == NULL;
}

static int close_desk(void **state) {
    desk_close(*state);
    return 0;
}

static float value_of(const Desk *desk, size_t parameter) {
    return editing_sound(desk)->values[parameter];
}

static bool save_as(Desk *desk, const char *name) {
    Problem problem;
    return saving_save(desk, &(PresetLabel){name, "", desk->preset->category}, &problem);
}

static float value_in_file(const Desk *desk, const char *name, size_t parameter) {
    Problem problem;
    Preset *preset =
        preset_load(library_path(desk->library, saving_namesake(desk, name)), &problem);
    assert_non_null(preset);
    const float value = preset->sound.values[parameter];
    preset_free(preset);
    return value;
}

static void edits_undo_and_leave_no_trace_when_dropped(void **state) {
    Desk *desk = *state;
    const Preset *init = desk->preset;
    editing_set_value(desk, PWL_RISE, 1);
    editing_set_value(desk, PWL_RISE, 2);
    editing_set_value(desk, PWL_FALL, 3);
    editing_step(desk, -1);
    assert_near(value_of(desk, PWL_RISE) + value_of(desk, PWL_FALL), 2, 0);
    editing_step(desk, -1);
    assert_false(history_is_unsaved(&desk->history));
    editing_step(desk, 1);
    assert_near(init->sound.values[PWL_RISE], 2, 0);

    assert_false(editing_set_value(desk, PWL_WAVE, WAVE_SAMPLE));
    assert_contains(desk->warning, "needs a sample");
    desk_choose_preset(desk, saving_namesake(desk, "init-mono"), false);
    assert_near(init->sound.values[PWL_RISE], 0, 0);
}

static void saving_never_harms_a_factory_preset_or_another_file(void **state) {
    Desk *desk = *state;
    const Preset *init = desk->preset;
    editing_set_value(desk, PWL_RISE, 4);
    const char *const refused[] = {"INIT", "", "../out", ".hidden", "a.json"};
    for (size_t index = 0; index < COUNT_OF(refused); index++) {
        assert_false(save_as(desk, refused[index]));
    }
    assert_true(history_is_unsaved(&desk->history));
    assert_true(save_as(desk, "mine"));
    assert_string_equal(desk->preset->name, "mine");
    assert_near(init->sound.values[PWL_RISE], 0, 0);
    assert_near(value_in_file(desk, "mine", PWL_RISE), 4, 0);

    editing_set_value(desk, PWL_RISE, 5);
    assert_true(save_as(desk, "other"));
    assert_near(value_in_file(desk, "mine", PWL_RISE), 4, 0);
    assert_true(save_as(desk, "mine"));
    assert_near(value_in_file(desk, "mine", PWL_RISE), 5, 0);

    editing_set_value(desk, PWL_RISE, 6);
    saving_rescue(desk);
    assert_near(value_in_file(desk, "mine-recovered", PWL_RISE), 6, 0);
    assert_near(value_in_file(desk, "mine", PWL_RISE), 5, 0);
}

static void a_file_that_changes_does_not_take_unsaved_edits(void **state) {
    Desk *desk = *state;
    assert_true(save_as(desk, "mine"));
    Preset *outside = preset_copy(desk->preset);
    outside->sound.values[PWL_FALL] = 7;
    editing_set_value(desk, PWL_RISE, 4);
    Problem problem;
    assert_true(preset_save(outside, library_path(desk->library, desk->preset), &problem));
    preset_free(outside);
    while (desk->unedited->sound.values[PWL_FALL] != 7) {
        assert_int_equal(poll(&(struct pollfd){rig_descriptor(desk->rig), POLLIN, 0}, 1, 60000), 1);
        desk_poll(desk);
    }
    assert_near(value_of(desk, PWL_RISE), 4, 0);
    assert_true(history_is_unsaved(&desk->history));
}

// Whatever the controls can make must load again.
static void every_control_at_its_ends_gives_a_preset_that_saves(void **state) {
    Desk *desk = *state;
    const Preset *firsts[CHIP_KIND_COUNT][2] = {{NULL}};
    for (size_t index = library_count(desk->library); index-- > 0;) {
        const Preset *preset = library_at(desk->library, index);
        firsts[preset->sound.chip][preset->drum_count > 0] = preset;
    }
    for (int turn = 0; turn < 4 * CHIP_KIND_COUNT; turn++) {
        if (firsts[turn / 4][turn % 2] == NULL) {
            continue;
        }
        desk_choose_preset(desk, firsts[turn / 4][turn % 2], false);
        const float end = turn % 4 < 2 ? -INFINITY : INFINITY;
        Sound sound = *editing_sound(desk);
        while (route_add(&sound)) {
        }
        assert_true(editing_commit_sound(desk, &sound));
        Binding bindings[PARAMETER_MAX_COUNT + ASPECT_COUNT + KIT_FIELD_COUNT + 1];
        size_t count = 0;
        for (size_t number = 0; number < parameter_count(sound.chip); number++) {
            bindings[count++] = binding_of_parameter(sound.chip, number);
        }
        for (Aspect aspect = 0; aspect < ASPECT_COUNT; aspect++) {
            bindings[count++] = binding_of_step_count(aspect);
        }
        for (KitField field = 0; field < KIT_FIELD_COUNT; field++) {
            bindings[count++] = binding_of_kit(field);
        }
        bindings[count++] = binding_of_route_amount(&sound, 0);
        for (size_t index = 0; index < count; index++) {
            binding_set(desk, &bindings[index], end);
        }
        const Caption name = caption_format("ends-%d", turn);
        Problem problem;
        if (!saving_save(desk, &(PresetLabel){name.text, "", desk->preset->category}, &problem)) {
            fail_msg("%s", problem.message);
        }
    }
}

static void a_set_is_edited_saved_and_opened(void **state) {
    Desk *desk = *state;
    scenes_create(desk);
    scenes_duplicate(desk);
    const Binding high = binding_of_zone(0, ZONE_HIGH_KEY);
    const Binding low = binding_of_zone(0, ZONE_LOW_KEY);
    binding_set_once(desk, &high, 50);
    binding_set_once(desk, &low, 60);
    assert_int_equal(rig_set(desk->rig)->scenes[1].zones[0].high_key, 60);
    scenes_step(desk, -1);
    scenes_move(desk, -1);
    const ScratchPath path = scratch_path("live.json");
    Problem problem;
    assert_true(scenes_save_as(desk, scratch_path("live").text, &problem));
    assert_false(scenes_save_as(desk, scratch_path("live").text, &problem));
    assert_true(scenes_save_as(desk, path.text, &problem));
    scenes_close(desk);
    assert_null(rig_set(desk->rig));

    assert_int_equal(opening_of(path.text), OPENS_SET);
    opening_open(desk, path.text);
    assert_int_equal(scenes_present(desk)->zones[0].high_key, 50);
    assert_int_equal(scenes_present(desk)->program, 1);
    scenes_remove(desk);
    scenes_remove(desk);
    assert_int_equal(scenes_set(desk)->scene_count, 1);
}

static void the_controls_go_with_the_scene_unless_they_hold_edits(void **state) {
    Desk *desk = *state;
    const ScratchPath path =
        scratch_write("two.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"init-mono\"}]},"
                                  "{\"parts\": [{\"preset\": \"init\"}]}]}");
    opening_open(desk, path.text);
    assert_string_equal(desk->preset->name, "init-mono");
    scenes_pick(desk, 1);
    assert_string_equal(desk->preset->name, "init");
    editing_set_value(desk, PWL_RISE, 1);
    scenes_pick(desk, 0);
    assert_near(value_of(desk, PWL_RISE), 1, 0);
}

static void parts_go_with_edits_that_are_saved_under_a_new_name(void **state) {
    Desk *desk = *state;
    scenes_create(desk);
    scenes_duplicate(desk);
    editing_set_value(desk, PWL_RISE, 3);
    assert_true(save_as(desk, "mine"));
    for (size_t scene = 0; scene < 2; scene++) {
        assert_near(rig_set(desk->rig)->scenes[scene].zones[0].preset->sound.values[PWL_RISE], 3,
                    0);
    }
    scenes_step(desk, -1);
    assert_string_equal(scenes_present(desk)->zones[0].preset->name, "init");
}

static void a_loaded_sample_becomes_the_wave(void **state) {
    Desk *desk = *state;
    assert_false(editing_load_sample(desk, scratch_write("bad.wav", "text").text));
    assert_false(history_is_unsaved(&desk->history));

    const ScratchPath path = scratch_path("hit.wav");
    const float frames[] = {0.5F, 0.5F, -0.5F, -0.5F};
    Problem problem;
    SoundFile *file = sound_file_create(
        path.text, &(SoundFileSettings){.rate_hz = 8000, .frame_limit = 2}, &problem);
    assert_true(sound_file_write(file, frames, 2, &problem) && sound_file_commit(file, &problem));
    editing_set_value(desk, PWL_SECOND, SECOND_LAYER);
    assert_true(editing_load_sample(desk, path.text));
    assert_true(save_as(desk, "hit"));
    assert_near(value_in_file(desk, "hit", PWL_WAVE), WAVE_SAMPLE, 0);
}

static void drag(Desk *desk, const FaceKind *kind, size_t which, Point from, Point to) {
    Face *face = test_calloc(1, kind->size);
    *face = (Face){desk, which, {0, 0, 828, 252}};
    kind->refresh(face);
    kind->point(face, &(Pointer){.phase = POINTER_PRESS, .at = from});
    kind->point(
        face, &(Pointer){.phase = POINTER_DRAG, .at = to, .moved = {to.x - from.x, to.y - from.y}});
    kind->point(face, &(Pointer){.phase = POINTER_RELEASE, .at = to});
    test_free(face);
}

// The wave's plot is 800 by 200 pixels from (14, 26), and a cycle 400 wide.
static void the_handles_of_the_wave_lie_on_the_chips_own_edges(void **state) {
    Desk *desk = *state;
    drag(desk, &wave_face, 0, (Point){514, 26}, (Point){439, 26});
    assert_near(value_of(desk, PWL_RISE), 2, 0.01);
    drag(desk, &wave_face, 0, (Point){114, 26}, (Point){164, 26});
    assert_near(value_of(desk, PWL_FALL), 1, 0.01);
    drag(desk, &wave_face, 0, (Point){214, 126}, (Point){294, 126});
    assert_near(value_of(desk, PWL_WIDTH), 30, 0.01);

    float points[800];
    assert_true(view_draw_sound(editing_sound(desk), 60, 2, points, COUNT_OF(points)));
    const float top = points[120];
    assert_near(points[280 - 50] / top, 1, 0.15);
    assert_near(points[280 - 25] / top, 0.5, 0.15);
    assert_near(points[280] / top, 0, 0.15);
    assert_near(points[400 + 12] / top, 0.5, 0.25);
    assert_near(points[400 + 25] / top, 1, 0.15);
}

static void envelopes_and_sequences_follow_the_pointer(void **state) {
    Desk *desk = *state;
    drag(desk, &envelope_face, ASPECT_PITCH, (Point){16, 16}, (Point){900, 16});
    assert_near(value_of(desk, PITCH_ENVELOPE + ENVELOPE_ATTACK), 60000, 0);
    drag(desk, &envelope_face, ASPECT_PITCH, (Point){350, 236}, (Point){350, 126});
    assert_near(value_of(desk, PITCH_ENVELOPE + ENVELOPE_SUSTAIN), 50, 0);
    assert_near(value_of(desk, PITCH_ENVELOPE + ENVELOPE_DECAY), 300, 0);

    drag(desk, &sequence_face, ASPECT_PITCH, (Point){20, 10}, (Point){400, 900});
    const Sequence *sequence = &editing_sound(desk)->sequences[ASPECT_PITCH];
    const float expected[] = {12, -12, -12, -12, 0, 0, 0, 0};
    assert_int_equal(sequence->step_count, COUNT_OF(expected));
    assert_memory_equal(sequence->steps, expected, sizeof expected);
}

static void the_arrow_keys_walk_every_knob_from_end_to_end(void **state) {
    Desk *desk = *state;
    for (size_t number = 0; number < parameter_count(CHIP_KIND_pwl); number++) {
        Dial dial = {.face.desk = desk, .binding = binding_of_parameter(CHIP_KIND_pwl, number)};
        if (!parameter_is_continuous(&dial.binding.parameter)) {
            continue;
        }
        dial_face.press_key(&dial.face, FACE_KEY_HOME, false);
        for (int press = 0; value_of(desk, number) < dial.binding.parameter.maximum; press++) {
            assert_between(press, 0, 200);
            dial_face.press_key(&dial.face, FACE_KEY_UP, false);
        }
        dial_face.press_key(&dial.face, FACE_KEY_DELETE, false);
        assert_near(value_of(desk, number), dial.binding.parameter.initial, 0);
    }
}

#define DESK_TEST(test) cmocka_unit_test_setup_teardown(test, open_desk, close_desk)

int main(void) {
    const struct CMUnitTest tests[] = {
        DESK_TEST(edits_undo_and_leave_no_trace_when_dropped),
        DESK_TEST(saving_never_harms_a_factory_preset_or_another_file),
        DESK_TEST(a_file_that_changes_does_not_take_unsaved_edits),
        DESK_TEST(every_control_at_its_ends_gives_a_preset_that_saves),
        DESK_TEST(a_set_is_edited_saved_and_opened),
        DESK_TEST(the_controls_go_with_the_scene_unless_they_hold_edits),
        DESK_TEST(parts_go_with_edits_that_are_saved_under_a_new_name),
        DESK_TEST(a_loaded_sample_becomes_the_wave),
        DESK_TEST(the_handles_of_the_wave_lie_on_the_chips_own_edges),
        DESK_TEST(envelopes_and_sequences_follow_the_pointer),
        DESK_TEST(the_arrow_keys_walk_every_knob_from_end_to_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
