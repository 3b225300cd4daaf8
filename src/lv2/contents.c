// The presets and the set that an instance holds, and how they come and go with a project.
#include "lv2/plugin.h"

#include "formats/factory.h"
#include "formats/preset_json.h"

#include <string.h>

void contents_update_preset(Plugin *plugin, const Preset *version) {
    const Preset *old = preset_index_by_id(plugin->preset_index, version->id);
    if (old == version || presets_are_alike(old, version)) {
        return;
    }
    if (preset_list_find(&plugin->originals, old->id) == NULL) {
        preset_list_put(&plugin->originals, old);
    }
    instrument_replace_preset(plugin->instrument, old, version);
}

const Preset *contents_choose(Plugin *plugin, InstrumentState *state, const Preset *preset) {
    Preset *copy = preset_copy(preset);
    if (copy != NULL) {
        copy->id = PRESET_NO_ID;
        plugin->home = preset->id;
        instrument_state_choose(state, copy);
        state->set = NULL;
    }
    return copy;
}

static void take_project(Plugin *plugin, const Project *project, InstrumentState *state) {
    PresetList originals = plugin->originals;
    plugin->originals = (PresetList){0};
    for (size_t place = 0; place < originals.count; place++) {
        const Preset *original = originals.items[place];
        const Preset *present = preset_index_by_id(plugin->preset_index, original->id);
        if (present != original && !present->is_missing) {
            instrument_replace_preset(plugin->instrument, present, original);
        }
    }
    preset_list_clear(&originals);
    for (size_t place = 0; place < project->presets.count; place++) {
        const Preset *preset = project->presets.items[place];
        contents_update_preset(plugin, preset);
        // It may be an edit that nothing plays, of a preset that only the editor knows otherwise.
        if (preset_list_find(&plugin->originals, preset->id) == NULL &&
            preset_index_path(plugin->preset_index, preset) != NULL) {
            preset_list_put(&plugin->originals, preset);
        }
    }
    shared_release(plugin->last_set);
    plugin->last_set = shared_retain(project->set);
    plugin->set_remarks = project->set_remarks;
    memcpy(state->programs, project->state.programs, sizeof state->programs);
    state->set = project->plays_set ? project->set : NULL;
    state->scene = project->state.scene;
    state->tuning = project->state.tuning;
    state->tuning_choice = project->state.tuning_choice;
    state->transposition_semitones = project->state.transposition_semitones;
    state->learned = project->state.learned;
}

// Without a project, a preset is taken for a version of its namesake.
static PresetId find_home(Plugin *plugin, const Preset *preset, const Project *project) {
    const Preset *namesake = preset_index_by_name(plugin->preset_index, preset->name);
    if (project != NULL && project->home != PRESET_NO_ID) {
        return project->home;
    }
    if (namesake != NULL && (project == NULL || project->home_origin[0] != '/')) {
        return namesake->id;
    }
    Preset *entry = preset_copy(preset);
    const bool has_file = project != NULL && project->home_origin[0] == '/';
    const bool is_added = entry != NULL && preset_index_add(plugin->preset_index, entry,
                                                            has_file ? project->home_origin : "");
    const PresetId id = is_added ? entry->id : plugin->home;
    shared_release(entry);
    return id;
}

void contents_load(Plugin *plugin, const Preset *preset, const float *values,
                   const bool switches[SWITCH_COUNT], const Project *project) {
    instrument_poll(plugin->instrument);
    InstrumentState state = *instrument_state(plugin->instrument);
    instrument_state_choose(&state, preset);
    memcpy(state.values, values, sizeof state.values);
    state.set = NULL;
    state.are_programs_locked = !switches[SWITCH_PROGRAM_CHANGES];
    state.is_dry = !switches[SWITCH_EFFECTS];
    state.locks_to_bar = switches[SWITCH_BAR_LOCK];
    if (project != NULL) {
        take_project(plugin, project, &state);
    }
    plugin->home = find_home(plugin, preset, project);
    instrument_restore(plugin->instrument, &state);
    plugin->load_count++;
    plugin->has_new_preset = true;
}

static bool embed(const Plugin *plugin, Project *project, PresetId id) {
    const Preset *preset = preset_index_by_id(plugin->preset_index, id);
    return preset == NULL || preset->is_missing || preset_list_put(&project->presets, preset);
}

// A factory preset that a channel plays unchanged goes by its name, as its program would.
static bool embed_all(const Plugin *plugin, Project *project) {
    bool is_done = true;
    for (size_t place = 0; place < plugin->originals.count; place++) {
        is_done &= embed(plugin, project, plugin->originals.items[place]->id);
    }
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        const PresetId id = project->state.programs[channel].preset;
        is_done &= id <= factory_preset_count || embed(plugin, project, id);
    }
    if (project->set != NULL) {
        FOR_EACH_SET_PART (part, (Set *)project->set) {
            is_done &= embed(plugin, project, part->preset->id);
        }
    }
    return is_done;
}

// With the host's values, unless those do not go together.
static bool embed_home(const Plugin *plugin, Project *project) {
    const InstrumentState *state = &project->state;
    Preset *home = preset_copy(state->preset);
    if (home == NULL) {
        return false;
    }
    home->id = plugin->home;
    memcpy(home->sound.values, state->values, sizeof home->sound.values);
    if (!preset_check(home, &(Error){""})) {
        memcpy(home->sound.values, state->preset->sound.values, sizeof home->sound.values);
    }
    const bool is_done = preset_list_put(&project->presets, home);
    shared_release(home);
    return is_done;
}

char *contents_print(const Plugin *plugin, bool is_for_editor) {
    const InstrumentState *state = instrument_state(plugin->instrument);
    Project project = {.state = *state,
                       .home = plugin->home,
                       .set = shared_retain(state->set != NULL ? state->set : plugin->last_set),
                       .plays_set = state->set != NULL,
                       .set_remarks = plugin->set_remarks};
    // While a set plays, its version of that preset is the one that is heard.
    const bool needs_home =
        is_for_editor && !(project.plays_set && set_uses_preset(project.set, plugin->home));
    const bool is_whole =
        embed_all(plugin, &project) && (!needs_home || embed_home(plugin, &project));
    char *text = is_whole ? project_print(&project, plugin->preset_index) : NULL;
    project_release(&project);
    return text;
}
