#include "panel/model/opening.h"

#include "base/path.h"
#include "base/text.h"
#include "formats/json/read.h"
#include "formats/set_json.h"
#include "panel/model/scenes.h"

#include <stdlib.h>

Opening opening_of(const char *path) {
    if (!path_has_ending(path, ".json")) {
        return OPENS_PLAYBACK;
    }
    // If it cannot be read, opening it as a preset will say why.
    Error ignored;
    char *text = text_read(path, JSON_MAX_BYTES, &ignored);
    const bool is_set = text != NULL && set_recognise(text);
    free(text);
    return is_set ? OPENS_SET : OPENS_PRESET;
}

static void open_preset(PanelModel *model, const char *path) {
    Error error;
    const Preset *preset = preset_index_find(model->preset_index, path, &error);
    if (preset == NULL) {
        model_warn(model, &error);
        return;
    }
    standalone_follow_index(model->standalone);
    model_announce(model, TOPIC_PRESET_LIST);
    model_choose_preset(model, preset, model->preferences.auditions);
}

void opening_open(PanelModel *model, const char *path) {
    switch (opening_of(path)) {
    case OPENS_PLAYBACK:
        model_play_file(model, path);
        break;
    case OPENS_PRESET:
        open_preset(model, path);
        break;
    case OPENS_SET:
        scenes_open(model, path);
        break;
    }
}
