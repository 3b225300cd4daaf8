// What the engine plays: presets, sets, tuning, and edits to them.
#include "device/rig/state.h"

#include "base/numbers.h"

#include <stdlib.h>
#include <string.h>

static bool order_data(Rig *rig, Order order, void *data, size_t number) {
    if (data == NULL) {
        rig_say(rig, RIG_WARNING, "out of memory; the last change is not heard");
        return false;
    }
    return rig_order(rig, (Command){.order = order, .data = data, .number = number});
}

static void show_arranged(Rig *rig, const Preset *preset, size_t scene) {
    const Set *set = rig->arrangement.set;
    if (set != NULL) {
        scene = min_size(scene, set->scene_count - 1);
        preset = set->scenes[scene].part_count == 0 ? NULL : set->scenes[scene].parts[0].preset;
    }
    rig->status.engine.scene = scene;
    rig->status.preset = preset != NULL ? preset : rig->status.preset;
}

// A choice shows in the status at once, and is not undone there by reports that are older.
static void announce(Rig *rig, const Preset *preset, size_t scene) {
    rig->arranged_serial = rig->orders.newest->serial;
    show_arranged(rig, preset, scene);
}

void rig_follow_sounds(Rig *rig) {
    EngineStatus *shown = &rig->status.engine;
    EngineStatus status = rig->report.engine;
    for (size_t channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        // A copy that an edit has just retired is of the preset that was there before.
        const Preset *original = preset_copies_original(&rig->copies, status.presets[channel]);
        status.presets[channel] = original != NULL ? original : shown->presets[channel];
    }
    const size_t scene = shown->scene;
    *shown = status;
    if (rig->report.command_serial < rig->arranged_serial) {
        shown->scene = scene;
    } else {
        show_arranged(rig, status.presets[rig->report.last_channel], status.scene);
    }
}

void rig_order_preset(Rig *rig, const Preset *preset) {
    rig_order(rig, (Command){.order = ORDER_SELECT_PRESET,
                             .preset = preset_copies_get(&rig->copies, preset)});
    announce(rig, preset, rig->status.engine.scene);
}

void rig_select_preset(Rig *rig, const Preset *preset) {
    if (rig->arrangement.set != NULL) {
        rig_edit_set(rig, NULL, 0);
    }
    rig->arrangement.preset = preset;
    rig_order_preset(rig, preset);
}

void rig_lock_programs(Rig *rig, bool locked) {
    rig->arrangement.programs_locked = locked;
    rig_order(rig, (Command){.order = ORDER_LOCK_PROGRAMS, .number = locked});
}

void rig_set_tuning(Rig *rig, const Tuning *tuning) {
    rig->arrangement.has_tuning = tuning != NULL;
    if (tuning == NULL) {
        rig_order(rig, (Command){.order = ORDER_SET_TUNING});
        return;
    }
    rig->arrangement.tuning = *tuning;
    Tuning *copy = malloc(sizeof *copy);
    if (copy != NULL) {
        *copy = *tuning;
    }
    order_data(rig, ORDER_SET_TUNING, copy, 0);
}

void rig_set_mpe(Rig *rig, int member_count) {
    rig->arrangement.mpe_member_count = member_count;
    rig_order(rig, (Command){.order = ORDER_SET_MPE, .number = (size_t)member_count});
}

void rig_set_volume(Rig *rig, float volume_db) {
    rig->arrangement.volume_db = volume_db;
    rig_order(rig, (Command){.order = ORDER_SET_VOLUME, .volume_db = volume_db});
}

void rig_edit_set(Rig *rig, const Set *set, size_t scene) {
    // `set` may be the very one that is kept here.
    Set *kept = set == NULL ? NULL : malloc(sizeof *kept);
    if (set == NULL) {
        rig_order(rig, (Command){.order = ORDER_LOAD_SET});
        rig->set_path[0] = '\0';
    } else if (kept != NULL &&
               order_data(rig, ORDER_LOAD_SET, preset_copies_set(&rig->copies, set), scene)) {
        *kept = *set;
    } else {
        free(kept);
        return;
    }
    free(rig->arrangement.set);
    rig->arrangement.set = kept;
    announce(rig, NULL, kept == NULL ? 0 : scene);
}

const Set *rig_set(const Rig *rig) {
    return rig->arrangement.set;
}

void rig_select_scene(Rig *rig, size_t scene) {
    if (rig->arrangement.set != NULL && scene < rig->arrangement.set->scene_count) {
        rig_order(rig, (Command){.order = ORDER_SELECT_SCENE, .number = scene});
        announce(rig, NULL, scene);
    }
}

void rig_index_changed(Rig *rig) {
    order_data(rig, ORDER_SET_BANK, preset_copies_bank(&rig->copies, rig->preset_index), 0);
    rig_watch_index(rig);
}

static bool check_preset(const Preset *preset, Error *error) {
    for (size_t drum = 0; drum < preset->drum_count; drum++) {
        if (!sound_check(&preset->drums[drum].sound, NULL, error)) {
            return false;
        }
    }
    return preset->drum_count > 0 || sound_check(&preset->sound, NULL, error);
}

// Takes over `edited`, which may be NULL for want of memory.
static bool adopt(Rig *rig, const Preset *preset, Preset *edited, Error *error) {
    PresetCopy *entry = preset_copies_entry(&rig->copies, preset);
    Preset *copy = edited == NULL || entry == NULL ? NULL : preset_copy(edited);
    error_set(error, "out of memory");
    if (copy == NULL || !check_preset(edited, error) ||
        !rig_order(
            rig,
            (Command){.order = ORDER_REPLACE_PRESET, .retired = entry->copy, .preset = copy})) {
        preset_free(copy);
        preset_free(edited);
        return false;
    }
    entry->copy = copy;

    const bool is_filed_anew =
        strcmp(preset->name, edited->name) != 0 || preset->program != edited->program ||
        preset->category != edited->category || preset->sound.chip != edited->sound.chip;
    // The contents change places, so that the preset keeps its address.
    Preset *own = (Preset *)preset;
    const Preset old = *own;
    *own = *edited;
    *edited = old;
    preset_free(edited);
    if (is_filed_anew) {
        preset_index_replace(rig->preset_index, preset, own);
        rig_index_changed(rig);
    }
    return true;
}

bool rig_edit_preset(Rig *rig, const Preset *preset, const Preset *edited, Error *error) {
    return adopt(rig, preset, preset_copy(edited), error);
}

bool rig_edit_value(Rig *rig, const Preset *preset, int drum, size_t parameter, float value,
                    Error *error) {
    Preset *edited = preset_copy(preset);
    if (edited != NULL) {
        Sound *sound = drum == RIG_NO_DRUM ? &edited->sound : &edited->drums[drum].sound;
        sound->values[parameter] = parameter_constrain(parameter_at(sound->chip, parameter), value);
    }
    return adopt(rig, preset, edited, error);
}
