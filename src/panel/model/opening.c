#include "panel/model/opening.h"

#include "base/path.h"
#include "base/text.h"
#include "panel/model/scenes.h"
#include "preset/json/read.h"

#include <stdlib.h>

Opening opening_of(const char *path) {
    if (!path_has_ending(path, ".json")) {
        return OPENS_PLAYBACK;
    }
    // If it cannot be read, opening it as a preset will say why.
    Problem ignored;
    char *text = text_read(path, JSON_MAX_BYTES, &ignored);
    const bool is_set = text != NULL && set_recognise(text);
    free(text);
    return is_set ? OPENS_SET : OPENS_PRESET;
}

static void open_preset(Desk *desk, const char *path) {
    Problem problem;
    const Preset *preset = library_find(desk->library, path, &problem);
    if (preset == NULL) {
        desk_warn(desk, &problem);
        return;
    }
    rig_library_changed(desk->rig);
    desk_announce(desk, TOPIC_LIBRARY);
    desk_choose_preset(desk, preset, desk->preferences.auditions);
}

void opening_open(Desk *desk, const char *path) {
    switch (opening_of(path)) {
    case OPENS_PLAYBACK:
        desk_play_file(desk, path);
        break;
    case OPENS_PRESET:
        open_preset(desk, path);
        break;
    case OPENS_SET:
        scenes_open(desk, path);
        break;
    }
}
