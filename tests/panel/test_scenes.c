// What goes on around a set that is playing: pads, songs, and changes to its file.
#include "support/test.h"

#include "panel/model/binding.h"
#include "panel/model/editing.h"
#include "panel/model/parts.h"
#include "panel/model/scenes.h"
#include "panel/model/song.h"
#include "panel/model_check.h"
#include "support/scratch.h"

#include <poll.h>
#include <string.h>

static void open_set(PanelModel *model, const char *text) {
    assert_true(scenes_open(model, scratch_write("set.json", text).text));
}

static void three_scenes(PanelModel *model) {
    scenes_create(model);
    scenes_duplicate(model);
    scenes_duplicate(model);
    scenes_pick(model, 0);
}

static void stepping_through_programs_swaps_only_the_last(void **state) {
    PanelModel *model = *state;
    three_scenes(model);
    const Binding level = binding_of_part(0, PART_LEVEL);
    const Binding program = binding_of_scene_program();
    binding_set(model, &level, -6);
    for (int number = 2; number <= 4; number++) {
        binding_set(model, &program, (float)number);
    }
    const Scene *scenes = scenes_set(model)->scenes;
    assert_int_equal(scenes[0].program, 3);
    assert_int_equal(scenes[1].program, 1);
    assert_int_equal(scenes[2].program, 2);
    assert_near(binding_get(model, &level), -6, 0);
}

static void a_pad_plays_its_part_and_picks_no_scene(void **state) {
    PanelModel *model = *state;
    open_set(model, "{\"control_channel\": 1, \"next\": {\"key\": \"C2\"}, \"scenes\": ["
                    "{\"parts\": [{\"preset\": \"kit-standard\", \"channel\": 10},"
                    "             {\"preset\": \"kit-standard\"}]},"
                    "{\"parts\": [{\"preset\": \"init\"}]}]}");
    const size_t kick = (size_t)(preset_drum(model->preset, 36) - model->preset->drums);
    for (size_t part = 2; part-- > 0;) {
        scenes_pick_part(model, part);
        model_strike_drum(model, kick);
    }
    const InstrumentStatus *status = instrument_status(model->instrument);
    while (status->engine.strike_counts[36] == 0 && model->set.scene == 0) {
        await_news(model);
        status = instrument_status(model->instrument);
    }
    assert_int_equal(model->set.scene, 0);
    assert_int_equal(status->engine.strike_counts[36], 1);
}

static void a_song_keeps_its_scene_until_another_set_is_loaded(void **state) {
    PanelModel *model = *state;
    // One note of several minutes.
    static const char midi[] = "MThd\0\0\0\6\0\0\0\1\0\1MTrk\0\0\0\15"
                               "\0\x90\x30\x64\x8f\0\x80\x30\0\0\xff\x2f\0";
    three_scenes(model);
    scenes_pick(model, 1);
    assert_true(song_open(model, scratch_write_bytes("long.mid", midi, sizeof midi - 1).text));
    song_seek(model, 10);
    scenes_pick(model, 2);
    song_pause(model);
    song_play(model);
    assert_int_equal(model->song.scene, 1);

    scenes_close(model);
    while (model->song.tracks[0].own == PRESET_NO_ID) {
        await_news(model);
    }
    assert_true(model->song.is_playing && model->song.position_seconds >= 10);
}

// Changes to files are reported in order, so all earlier ones have been dealt with after this.
static void await_files(PanelModel *model, const char *name) {
    const size_t count = preset_index_count(model->preset_index);
    char folder[PATH_MAX];
    assert_true(preset_index_user_folder(folder));
    const char *home = strstr(folder, "home-");
    scratch_write(caption_format("%s/%s.json", home, name).text, "{}");
    while (preset_index_count(model->preset_index) == count) {
        await_news(model);
    }
}

static void saving_a_set_leaves_nothing_more_to_undo(void **state) {
    PanelModel *model = *state;
    open_set(model, "{\"scenes\": [{\"parts\": [{\"preset\": \"init\"}]}]}");
    parts_toggle_mute(model, 0);
    Error error;
    assert_true(scenes_save(model, scratch_path("set.json").text, &error));
    await_files(model, "marker");
    scenes_step(model, -1);
    assert_false(scenes_present(model).parts[0].is_muted);
}

static void a_set_with_a_missing_preset_is_reloaded_once(void **state) {
    PanelModel *model = *state;
    open_set(model, "{\"scenes\": [{\"parts\": [{\"preset\": \"init\"}]}]}");
    scratch_write("set.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"nowhere\"}]}]}");
    struct pollfd news = {standalone_descriptor(model->standalone), POLLIN, 0};
    while ((standalone_poll(model->standalone) & CHANGED_SET) == 0) {
        assert_int_equal(poll(&news, 1, 60000), 1);
    }
    int count = 0;
    for (Notice notice; standalone_next_notice(model->standalone, &notice);) {
        assert_null(strstr(notice.text, "added"));
        count += strstr(notice.text, "reloaded") != NULL;
    }
    assert_int_equal(count, 1);
}

static void a_reload_says_that_unsaved_edits_are_kept(void **state) {
    PanelModel *model = *state;
    open_set(model, "{\"scenes\": [{\"parts\": [{\"preset\": \"init\"}]}]}");
    parts_toggle_mute(model, 0);
    model->notice[0] = '\0';
    scratch_write("set.json", "{\"scenes\": [{\"parts\": [{\"preset\": \"piano\"}]}]}");
    while (model->notice[0] == '\0') {
        await_news(model);
    }
    assert_non_null(strstr(model->notice, "unsaved edits"));
    // What undo brings back is no longer what the file holds.
    scenes_step(model, -1);
    assert_true(history_is_unsaved(&model->set.history));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        MODEL_TEST(stepping_through_programs_swaps_only_the_last),
        MODEL_TEST(saving_a_set_leaves_nothing_more_to_undo),
        MODEL_TEST(a_set_with_a_missing_preset_is_reloaded_once),
        MODEL_TEST(a_reload_says_that_unsaved_edits_are_kept),
        MODEL_TEST(a_pad_plays_its_part_and_picks_no_scene),
        MODEL_TEST(a_song_keeps_its_scene_until_another_set_is_loaded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
