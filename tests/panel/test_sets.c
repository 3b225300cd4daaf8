// Making and editing sets in a panel model.
#include "support/test.h"

#include "base/file.h"
#include "base/thread.h"
#include "panel/model/binding.h"
#include "panel/model/drafts.h"
#include "panel/model/editing.h"
#include "panel/model/listening.h"
#include "panel/model/master.h"
#include "panel/model/parts.h"
#include "panel/model/saving.h"
#include "panel/model/scenes.h"
#include "panel/model_check.h"
#include "preset/tables/pwl.h"
#include "support/scratch.h"

#include <glib.h>
#include <stdio.h>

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
    scenes_open(model, path.text);
    assert_int_equal(scenes_present(model).parts[0].high_key, 50);
    assert_int_equal(scenes_present(model).program, 1);
    scenes_remove(model);
    scenes_remove(model);
    assert_int_equal(scenes_set(model)->scene_count, 1);
}

static void the_controls_go_with_the_scene_and_every_part_keeps_its_edits(void **state) {
    PanelModel *model = *state;
    const ScratchPath path =
        scratch_write("two.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"init-mono\"}]},"
                                  "{\"parts\": [{\"preset\": \"init\"}]}]}");
    scenes_open(model, path.text);
    assert_string_equal(model->preset->name, "init-mono");
    scenes_pick(model, 1);
    assert_string_equal(model->preset->name, "init");
    editing_set_value(model, PWL_RISE, 1);
    scenes_pick(model, 0);
    editing_set_value(model, PWL_RISE, 2);
    const Set *heard = instrument_state(model->instrument)->set;
    assert_near(heard->scenes[0].parts[0].preset->sound.values[PWL_RISE], 2, 0);
    assert_near(heard->scenes[1].parts[0].preset->sound.values[PWL_RISE], 1, 0);
    scenes_pick(model, 1);
    drafts_step(model, -1);
    assert_near(value_of(model, PWL_RISE), 0, 0);
    assert_true(drafts_has_edits(model, named(model, "init-mono")->id));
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
    assert_string_equal(scenes_present(model).parts[0].preset->name, "init");
}

static void a_learned_knob_leaves_nothing_to_save(void **state) {
    PanelModel *model = *state;
    scenes_open(model,
                scratch_write("knob.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"init\"}]}, "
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
    assert_int_equal(drafts_next_unsaved(model, PRESET_NO_ID), PRESET_NO_ID);
    assert_string_equal(model->preset->name, "piano");
}

static void assert_ranges(const PanelModel *model, const char *expected) {
    const Scene scene = scenes_present(model);
    Caption text = {""};
    for (size_t part = 0; part < scene.part_count; part++) {
        text = caption_format("%s%d-%d ", text.text, scene.parts[part].low_key,
                              scene.parts[part].high_key);
    }
    assert_string_equal(text.text, expected);
}

static void a_split_point_moves_all_parts_that_meet_there(void **state) {
    PanelModel *model = *state;
    scenes_create(model);
    parts_split(model);
    parts_split(model);
    parts_add_layer(model);
    assert_ranges(model, "0-59 60-93 94-127 0-127 ");
    parts_move_edge(model, 3, EDGE_LOW, 60);
    assert_ranges(model, "0-59 60-93 94-127 60-127 ");
    parts_move_edge(model, 0, EDGE_HIGH, 47);
    assert_ranges(model, "0-47 48-93 94-127 48-127 ");
    parts_move_edge(model, 3, EDGE_LOW, 127);
    assert_ranges(model, "0-92 93-93 94-127 93-127 ");
    parts_move_edge(model, 1, EDGE_LOW, 0);
    assert_ranges(model, "0-0 1-93 94-127 1-127 ");
}

static void press(PanelModel *model, Listening listening, MidiType type, int number) {
    listening_toggle(model, listening);
    model_send(model, midi_channel_message(type, 3, number, 127));
    while (model->listening != LISTEN_NONE) {
        await_news(model);
    }
}

static void what_is_learned_gives_up_its_old_job_so_the_set_saves(void **state) {
    PanelModel *model = *state;
    scenes_create(model);
    press(model, LISTEN_SCENE, MIDI_NOTE_ON, 21);
    scenes_duplicate(model);
    press(model, LISTEN_SCENE, MIDI_PROGRAM_CHANGE, 0);
    press(model, LISTEN_NEXT, MIDI_NOTE_ON, 21);
    press(model, LISTEN_NEXT, MIDI_CONTROL_CHANGE, 67);
    press(model, LISTEN_PREVIOUS, MIDI_CONTROL_CHANGE, 67);
    const Set *set = scenes_set(model);
    assert_true(set->scenes[0].program == 1 && set->scenes[1].program == 0);
    assert_true(set->scenes[0].key == SET_UNUSED && set->next.key == 21);
    assert_true(set->next.controller == SET_UNUSED && set->previous.controller == 67);
    assert_int_equal(model->set.scene, 1);
    assert_true(scenes_save(model, scratch_path("learned.json").text, &(Error){""}));
}

static void a_deleted_preset_is_in_the_trash_and_its_part_waits_for_it(void **state) {
    PanelModel *model = *state;
    Error error;
    assert_true(save_as(model, "mine"));
    g_autofree char *path = g_strdup(preset_index_path(model->preset_index, model->preset));
    scenes_create(model);
    assert_true(scenes_save(model, scratch_path("trashed.json").text, &error));
    editing_set_value(model, PWL_RISE, 1);
    assert_true(saving_delete(model, named(model, "piano"), &error));
    assert_null(named(model, "mine"));
    assert_false(file_is_regular(path) || drafts_next_unsaved(model, PRESET_NO_ID));
    assert_false(scene_plays_part(instrument_state(model->instrument)->set->scenes, 0));

    g_autofree char *trashed =
        g_build_filename(g_get_user_data_dir(), "Trash/files/mine.json", NULL);
    assert_int_equal(rename(trashed, path), 0);
    while (scenes_present(model).parts[0].preset->is_missing) {
        await_news(model);
    }
    assert_true(scene_plays_part(instrument_state(model->instrument)->set->scenes, 0));
}

static void taps_give_their_mean_and_a_new_beat_starts_afresh(void **state) {
    PanelModel *model = *state;
    const int taps[][2] = {{9000, 0},   {9480, 125}, {10000, 120}, {10500, 120},
                           {11300, 75}, {12100, 75}, {20000, 75},  {20250, 240}};
    for (size_t index = 0; index < G_N_ELEMENTS(taps); index++) {
        master_tap(model, taps[index][0] * NS_PER_MS);
        assert_near(instrument_state(model->instrument)->own_tempo_bpm, taps[index][1], 0);
    }
}

static void a_set_that_was_left_follows_a_save_under_a_new_name(void **state) {
    PanelModel *model = *state;
    scenes_create(model);
    model_choose_preset(model, model->preset);
    editing_set_value(model, PWL_RISE, 4);
    assert_true(save_as(model, "mine"));
    assert_false(model_plays_set(model));
    assert_string_equal(scenes_present(model).parts[0].preset->name, "mine");
    assert_true(history_is_unsaved(&model->set.history));
}

static void a_saved_set_finds_a_preset_however_often_it_is_renamed(void **state) {
    PanelModel *model = *state;
    Error error;
    const ScratchPath path = scratch_path("renamed.json");
    assert_true(save_as(model, "first"));
    assert_true(saving_rename(model, &(PresetLabel){"second", "", CATEGORY_PAD}, &error));
    scenes_create(model);
    assert_true(scenes_save(model, path.text, &error));
    scenes_close(model);
    assert_true(saving_rename(model, &(PresetLabel){"third", "", CATEGORY_PAD}, &error));
    model = restart_model(state);
    assert_true(scenes_open(model, path.text));
    assert_string_equal(scenes_present(model).parts[0].preset->name, "third");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(a_set_is_edited_saved_and_opened),
        MODEL_TEST(the_controls_go_with_the_scene_and_every_part_keeps_its_edits),
        MODEL_TEST(parts_go_with_edits_that_are_saved_under_a_new_name),
        MODEL_TEST(a_learned_knob_leaves_nothing_to_save),
        MODEL_TEST(a_split_point_moves_all_parts_that_meet_there),
        MODEL_TEST(what_is_learned_gives_up_its_old_job_so_the_set_saves),
        MODEL_TEST(a_deleted_preset_is_in_the_trash_and_its_part_waits_for_it),
        MODEL_TEST(taps_give_their_mean_and_a_new_beat_starts_afresh),
        MODEL_TEST(a_set_that_was_left_follows_a_save_under_a_new_name),
        MODEL_TEST(a_saved_set_finds_a_preset_however_often_it_is_renamed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
