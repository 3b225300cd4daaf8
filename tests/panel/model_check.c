#include "panel/model_check.h"

#include "formats/preset_json.h"
#include "panel/model/editing.h"
#include "panel/model/memory.h"
#include "panel/model/saving.h"
#include "support/scratch.h"
#include "support/test.h"

#include <glib.h>
#include <poll.h>
#include <stdlib.h>

static ScratchPath home;

const Preset *named(const PanelModel *model, const char *name) {
    return saving_namesake(model, name);
}

PanelModel *start_model(void) {
    g_autofree char *preferences = g_build_filename(home.text, "panel.json", NULL);
    Error error;
    PanelModel *model = model_open(preferences, &(StandaloneOptions){.midi = "none"}, &error);
    assert_non_null(model);
    memory_reopen_set(model);
    return model;
}

PanelModel *restart_model(void **state) {
    model_close(*state);
    return *state = start_model();
}

int open_model(void **state) {
    static int count;
    home = scratch_path(caption_format("home-%d", count++).text);
    setenv("HOME", scratch_path("").text, 1); // GLib puts its trash only on this file system
    setenv("XDG_DATA_HOME", home.text, 1);
    setenv("XDG_CONFIG_HOME", home.text, 1);
    setenv("ALSA_CONFIG_PATH",
           scratch_write("asound.conf", "pcm.unused { type hw card 31 }\n").text, 1);
    setenv("JACK_DEFAULT_SERVER", "pwlsynth-test-none", 1);
    setenv("GIO_USE_VFS", "local", 1);
    *state = start_model();
    model_choose_preset(*state, named(*state, "init"));
    return 0;
}

int close_model(void **state) {
    model_close(*state);
    return 0;
}

void await_news(PanelModel *model) {
    assert_int_equal(
        poll(&(struct pollfd){standalone_descriptor(model->standalone), POLLIN, 0}, 1, 60000), 1);
    model_poll(model);
}

float value_of(const PanelModel *model, size_t parameter) {
    return editing_sound(model)->values[parameter];
}

bool save_as(PanelModel *model, const char *name) {
    Error error;
    return saving_save(model, &(PresetLabel){name, "", model->preset->category}, &error);
}

float value_in_file(const PanelModel *model, const char *name, size_t parameter) {
    Error error;
    Preset *preset =
        preset_load(preset_index_path(model->preset_index, saving_namesake(model, name)), &error);
    assert_non_null(preset);
    const float value = preset->sound.values[parameter];
    shared_release(preset);
    return value;
}
