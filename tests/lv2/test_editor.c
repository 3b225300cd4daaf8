// The built plug-in with a panel model as its editor, without a window.
#include "session.h"

#include "lv2/editor_access.h"
#include "panel/model/binding.h"
#include "panel/model/drafts.h"
#include "panel/model/editing.h"
#include "panel/model/hosting.h"
#include "panel/model/master.h"
#include "panel/model/parts.h"
#include "panel/model/saving.h"
#include "panel/model/scenes.h"
#include "preset/tables/pwl.h"
#include "standalone/hosted.h"
#include "support/scratch.h"
#include "support/test.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct {
    Host *host;
    EditorLink *link;
    PanelModel *model;
    int turns_left;
} Editing;

static const EditorAccess *access_to(const Editing *editing) {
    return *(const EditorAccess **)host_instance(editing->host);
}

// Returns the editor's end.
static int open_link(Editing *editing) {
    int sockets[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, sockets), 0);
    editing->link = access_to(editing)->open(host_instance(editing->host), sockets[0]);
    assert_non_null(editing->link);
    return sockets[1];
}

static void take_turn(Editing *editing) {
    assert_true(editing->turns_left-- > 0);
    hosting_send(editing->model);
    host_run(editing->host, 64);
    poll(&(struct pollfd){standalone_descriptor(editing->model->standalone), POLLIN, 0}, 1, 5);
    model_poll(editing->model);
}

#define AWAIT(editing, condition)                                                                  \
    do {                                                                                           \
        take_turn(editing);                                                                        \
    } while (!(condition))

// Until the plug-in has had all that was asked of it, and has told the host.
static void settle(Editing *editing) {
    AWAIT(editing, hosted_values(editing->model->standalone) != NULL);
    host_run(editing->host, 4000);
}

// Each is on a computer of its own, with no presets but the factory's.
static PanelModel *open_editor(Editing *editing) {
    static int count;
    setenv("XDG_DATA_HOME", scratch_path(caption_format("home-%d", count++).text).text, 1);
    Error error;
    bool is_mismatch = false;
    editing->model = model_open_hosted(scratch_path("panel.json").text, open_link(editing),
                                       &is_mismatch, &error);
    assert_non_null(editing->model);
    editing->turns_left = 20000;
    settle(editing);
    return editing->model;
}

// With no last words.
static void close_editor(Editing *editing) {
    model_close(editing->model);
    access_to(editing)->close(editing->link);
    host_run(editing->host, 1);
}

static void finish(Editing *editing) {
    close_editor(editing);
    assert_string_equal(host_log(editing->host), "");
    host_close(editing->host);
}

static void set_master(PanelModel *model, MasterField field, float value) {
    const Binding binding = binding_of_master(field);
    binding_set(model, &binding, value);
}

static void assert_sounds(Host *host, double key) {
    host_reactivate(host);
    assert_near(cents_between(span_pitch_hz(span_last(play_note(host, 16000), 0.2)), key_hz(key)),
                0, 3);
}

static void edits_are_heard_on_held_notes_and_reach_the_host(void **state) {
    (void)state;
    Editing editing = {.host = open_with("init")};
    PanelModel *model = open_editor(&editing);
    assert_string_equal(model->preset->name, "init");
    assert_false(draft_is_unsaved(model->drafts) || host_take_change(editing.host));
    model_play_key(model, 60, 100);
    AWAIT(&editing, standalone_scope(model->standalone)->sounding.voice_count == 1);
    assert_false(host_take_change(editing.host));

    editing_set_value(model, PITCH_TRANSPOSE, 7);
    settle(&editing);
    assert_near(span_pitch_hz(host_run(editing.host, 9600)), key_hz(67), 0.5);
    assert_true(host_take_change(editing.host) &&
                host_shown(editing.host, "pitch.transpose_semitones") == 7);
    close_editor(&editing);
    assert_true(span_is_silent(span_last(host_run(editing.host, 48000), 0.1)));

    editing.host = reopen(editing.host);
    assert_sounds(editing.host, 67);
    model = open_editor(&editing);
    assert_true(draft_is_unsaved(model->drafts) &&
                model->preset->sound.values[PITCH_TRANSPOSE] == 7);
    drafts_revert(model);
    settle(&editing);
    assert_plays_as(editing.host, "--preset init");
    finish(&editing);
}

static void automation_shows_and_an_edit_leaves_it_alone(void **state) {
    (void)state;
    Editing editing = {.host = open_with("init")};
    PanelModel *model = open_editor(&editing);
    host_set(editing.host, now(editing.host), "pwl.wave.rise_octaves", 3);
    *host_control(editing.host, "brightness") = 2;
    AWAIT(&editing, model->preset->sound.values[PWL_RISE] == 3 &&
                        model->controls[CONTROL_PORT_FIRST_OFFSET] == 2);
    assert_false(host_take_change(editing.host));

    // The editor has yet to hear of the second value when it makes its edit.
    host_set(editing.host, now(editing.host), "pwl.wave.rise_octaves", 4);
    host_run(editing.host, 64);
    editing_set_value(model, PWL_FALL, 1);
    settle(&editing);
    *host_control(editing.host, "brightness") = 0;
    assert_plays_as_text(editing.host, "{\"wave\": {\"rise_octaves\": 4, \"fall_octaves\": 1}}");

    const Binding volume = binding_of_port(CONTROL_PORT_VOLUME);
    float asked = 0;
    binding_set(model, &volume, -6);
    AWAIT(&editing, access_to(&editing)->take_control(editing.link, CONTROL_PORT_VOLUME, &asked));
    assert_near(asked, -6, 0);

    // As in the panel's own list, the preset that is left keeps its edits.
    const PresetId edited = model->preset->id;
    host_select_preset(editing.host, "kit-standard");
    AWAIT(&editing, model->drum != NO_DRUM);
    assert_int_equal(drafts_next_unsaved(model, PRESET_NO_ID), edited);
    assert_int_equal(drafts_next_unsaved(model, edited), PRESET_NO_ID);
    assert_near(preset_index_by_id(model->preset_index, edited)->sound.values[PWL_FALL], 1, 0);
    finish(&editing);
}

static void a_set_and_a_tuning_come_back_without_their_files(void **state) {
    (void)state;
    Editing editing = {.host = open_with("init")};
    PanelModel *model = open_editor(&editing);
    const ScratchPath scale = scratch_write("whole.scl", "Whole tones\n1\n200.0\n");
    editing_set_value(model, PITCH_TRANSPOSE, 12);
    assert_true(saving_save(model, &(PresetLabel){"mine", "", CATEGORY_LEAD}, &(Error){""}));
    unlink(preset_index_path(model->preset_index, model->preset));
    scenes_create(model);
    scenes_duplicate(model);
    parts_set_preset(model, 0, saving_namesake(model, "init"));
    editing_set_value(model, PITCH_TRANSPOSE, 5);
    assert_true(master_load_scala(model, SCALA_SCALE, scale.text));
    set_master(model, MASTER_TRANSPOSE, 1);
    settle(&editing);
    close_editor(&editing);
    unlink(scale.text);

    // Key 61 is eight whole tones under A4.
    editing.host = reopen(editing.host);
    assert_sounds(editing.host, 53 + 5);
    model = open_editor(&editing);
    assert_true(model_plays_set(model) && model->set.scene == 1 &&
                history_is_unsaved(&model->set.history));
    host_midi(editing.host, now(editing.host), (const uint8_t[]){0xc0, 0}, 2);
    AWAIT(&editing, model->set.scene == 0);
    assert_string_equal(model->preset->name, "mine");
    assert_sounds(editing.host, 53 + 12);

    // A set that a preset has taken the place of is not lost either.
    model_choose_preset(model, saving_namesake(model, "flute"));
    settle(&editing);
    close_editor(&editing);
    editing.host = reopen(editing.host);
    model = open_editor(&editing);
    assert_false(model_plays_set(model));
    assert_string_equal(model->preset->name, "flute");
    scenes_pick(model, 1);
    settle(&editing);
    assert_sounds(editing.host, 53 + 5);
    finish(&editing);
}

static void a_kit_and_a_learned_knob_come_back(void **state) {
    (void)state;
    Editing editing = {.host = open_with("init")};
    PanelModel *model = open_editor(&editing);
    model_choose_preset(model, saving_namesake(model, "tt05-kit"));
    model_choose_preset(model, saving_namesake(model, "init"));
    instrument_learn(model->instrument, "mix.pan_percent");
    settle(&editing);
    host_midi(editing.host, now(editing.host), (const uint8_t[]){0xb0, 21, 64}, 3);
    AWAIT(&editing, model_learned_controller(model, &common_parameters[MIX_PAN]) == 21);
    close_editor(&editing);
    editing.host = reopen(editing.host);
    model = open_editor(&editing);
    assert_int_equal(instrument_state(model->instrument)->programs[MIDI_DRUM_CHANNEL].preset,
                     saving_namesake(model, "tt05-kit")->id);
    assert_int_equal(model_learned_controller(model, &common_parameters[MIX_PAN]), 21);
    finish(&editing);
}

static void an_editor_that_ends_while_comparing_leaves_the_edits(void **state) {
    (void)state;
    Editing editing = {.host = open_with("init")};
    PanelModel *model = open_editor(&editing);
    editing_set_value(model, PITCH_TRANSPOSE, 7);
    settle(&editing);
    drafts_compare(model, true);
    settle(&editing);
    assert_sounds(editing.host, 60);
    close_editor(&editing);
    assert_sounds(editing.host, 67);
    host_close(editing.host);
}

static void an_editor_that_hangs_or_talks_nonsense_does_no_harm(void **state) {
    (void)state;
    Editing editing = {.host = open_with("init")};
    const int socket = open_link(&editing);
    assert_null(access_to(&editing)->open(host_instance(editing.host), dup(socket)));
    play_note(editing.host, 1);
    for (int round = 0; round < 20; round++) {
        host_run(editing.host, 2000);
        poll(NULL, 0, 20); // lets its thread fill the socket
    }
    assert_plays_as(editing.host, "--preset init");
    assert_true(send(socket, "no message of any kind", 22, MSG_NOSIGNAL) > 0);
    access_to(&editing)->close(editing.link);
    close(socket);
    assert_plays_as(editing.host, "--preset init");
    host_close(editing.host);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(edits_are_heard_on_held_notes_and_reach_the_host),
        cmocka_unit_test(automation_shows_and_an_edit_leaves_it_alone),
        cmocka_unit_test(a_set_and_a_tuning_come_back_without_their_files),
        cmocka_unit_test(a_kit_and_a_learned_knob_come_back),
        cmocka_unit_test(an_editor_that_ends_while_comparing_leaves_the_edits),
        cmocka_unit_test(an_editor_that_hangs_or_talks_nonsense_does_no_harm),
    };
    return cmocka_run_group_tests(tests, host_load_bundle, host_unload_bundle);
}
