// What a project stores: the chosen preset, the switches, and a document with all the rest.
// Both functions may be called while the audio thread runs.
#include "lv2/plugin.h"

#include "base/text.h"
#include "formats/preset_json.h"

#include <stdlib.h>
#include <string.h>

#define STORED_FLAGS (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE)
#define ORIGIN "the stored preset"

typedef struct {
    LV2_State_Store_Function store;
    LV2_State_Handle handle;
    LV2_State_Status status; // the first failure
} Writer;

static void put(Writer *writer, LV2_URID key, LV2_URID type, const void *body, size_t size) {
    if (writer->status == LV2_STATE_SUCCESS) {
        writer->status = writer->store(writer->handle, key, body, size, type, STORED_FLAGS);
    }
}

static void put_number(Writer *writer, LV2_URID key, NumberAtom number) {
    put(writer, key, number.atom.type, &number.body, number.atom.size);
}

// Takes over the text.
static void put_text(Writer *writer, const Uris *uris, LV2_URID key, char *text) {
    if (text == NULL) {
        writer->status = LV2_STATE_ERR_NO_SPACE;
        return;
    }
    // Serd 0.30, with which most hosts read sessions, misreads a quote that a backslash follows.
    // Raw bytes are less legible there, but safe.
    const LV2_URID type = strstr(text, "\"\\") == NULL ? uris->atoms.String : uris->atoms.Chunk;
    put(writer, key, type, text, strlen(text) + 1);
    free(text);
}

static void put_state(Writer *writer, const Uris *uris, const InstrumentState *state) {
    // Parameters can be turned to values that do not go together, which no preset's text may hold.
    // Such edits are left out of the text, and are stored parameter by parameter instead.
    Preset edited = *state->preset;
    memcpy(edited.sound.values, state->values, sizeof edited.sound.values);
    const Preset *preset = preset_check(&edited, &(Error){""}) ? &edited : state->preset;
    put_text(writer, uris, uris->preset_json, preset_print(preset));
    const bool switches[SWITCH_COUNT] = {!state->are_programs_locked, !state->is_dry,
                                         state->locks_to_bar};
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        put_number(writer, uris->switches[which],
                   uris_number(uris, PARAMETER_SWITCH, switches[which]));
    }
    for (size_t index = 0; index < host_parameter_count(); index++) {
        const HostParameter entry = host_parameter_at(index);
        const float value = state->values[entry.number];
        if (host_parameter_suits(entry, preset) && value != preset->sound.values[entry.number]) {
            put_number(writer, uris->parameters[index],
                       uris_number(uris, entry.parameter->kind, value));
        }
    }
}

static LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store,
                             LV2_State_Handle handle, uint32_t flags,
                             const LV2_Feature *const *features) {
    (void)flags;
    (void)features;
    Plugin *plugin = instance;
    Writer writer = {store, handle, LV2_STATE_SUCCESS};
    pthread_mutex_lock(&plugin->control_lock);
    instrument_poll(plugin->instrument);
    put_state(&writer, &plugin->uris, instrument_state(plugin->instrument));
    put_text(&writer, &plugin->uris, plugin->uris.project, contents_print(plugin, false));
    pthread_mutex_unlock(&plugin->control_lock);
    return writer.status;
}

typedef struct {
    const Uris *uris;
    LV2_State_Retrieve_Function retrieve;
    LV2_State_Handle handle;
} Reader;

typedef struct {
    const void *body; // NULL if there is none
    size_t size;
    LV2_URID type;
} Stored;

static Stored get(const Reader *reader, LV2_URID key) {
    Stored stored = {0};
    uint32_t flags = 0;
    stored.body = reader->retrieve(reader->handle, key, &stored.size, &stored.type, &flags);
    return stored;
}

static bool get_number(const Reader *reader, LV2_URID key, double *number) {
    const Stored stored = get(reader, key);
    return uris_read_number(reader->uris, stored.type, stored.body, stored.size, number);
}

// Off if it is missing, so state from before a switch existed sounds as it did.
static bool get_switch(const Reader *reader, LV2_URID key) {
    double number = 0;
    return get_number(reader, key, &number) && number > 0;
}

// For the caller to free. NULL on failure.
static char *get_text(const Reader *reader, LV2_URID key, const char *subject, Error *error) {
    const Stored stored = get(reader, key);
    const LV2_Atom_Forge *atoms = &reader->uris->atoms;
    if (stored.body == NULL || (stored.type != atoms->String && stored.type != atoms->Chunk)) {
        error_set(error, "the stored state holds no %s", subject);
        return NULL;
    }
    return text_decode(stored.body, strnlen(stored.body, stored.size), "the stored state", error);
}

static Preset *get_preset(const Reader *reader, Error *error) {
    char *text = get_text(reader, reader->uris->preset_json, "preset", error);
    Preset *preset = text == NULL ? NULL : preset_parse(text, ORIGIN, error);
    free(text);
    return preset;
}

static void get_edits(const Reader *reader, const Preset *preset, float *values) {
    double number = 0;
    memcpy(values, preset->sound.values, sizeof preset->sound.values);
    for (size_t index = 0; index < host_parameter_count(); index++) {
        const HostParameter entry = host_parameter_at(index);
        if (host_parameter_suits(entry, preset) &&
            get_number(reader, reader->uris->parameters[index], &number)) {
            values[entry.number] = parameter_constrain(entry.parameter, (float)number);
        }
    }
}

// A factory preset has no project, and nor has state from the first release.
static bool load(Plugin *plugin, const Reader *reader, const Preset *preset, Error *error) {
    float values[PARAMETER_MAX_COUNT];
    bool switches[SWITCH_COUNT];
    get_edits(reader, preset, values);
    for (Switch which = 0; which < SWITCH_COUNT; which++) {
        switches[which] = get_switch(reader, plugin->uris.switches[which]);
    }
    const bool has_project = get(reader, plugin->uris.project).body != NULL;
    char *text = has_project ? get_text(reader, plugin->uris.project, "project", error) : NULL;
    Project project = {0};
    pthread_mutex_lock(&plugin->control_lock);
    const bool is_read =
        !has_project ||
        (text != NULL && project_parse(&project, text, plugin->preset_index, error));
    if (is_read) {
        contents_load(plugin, preset, values, switches, has_project ? &project : NULL);
    }
    pthread_mutex_unlock(&plugin->control_lock);
    project_release(&project);
    free(text);
    return is_read;
}

// It reads the text here rather than in the worker, so that the host learns of a failure and the
// very next block has the new sound.
static LV2_State_Status restore(LV2_Handle instance, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle handle, uint32_t flags,
                                const LV2_Feature *const *features) {
    (void)flags;
    (void)features;
    Plugin *plugin = instance;
    const Reader reader = {&plugin->uris, retrieve, handle};
    Error error;
    // Some hosts begin by restoring the plug-in's default state, which is empty.
    if (get(&reader, plugin->uris.preset_json).body == NULL &&
        get(&reader, plugin->uris.project).body == NULL) {
        return LV2_STATE_SUCCESS;
    }
    Preset *preset = get_preset(&reader, &error);
    const bool is_loaded = preset != NULL && load(plugin, &reader, preset, &error);
    shared_release(preset);
    if (!is_loaded) {
        plugin_report(plugin, &error);
    }
    return is_loaded ? LV2_STATE_SUCCESS : LV2_STATE_ERR_UNKNOWN;
}

const LV2_State_Interface state_interface = {.save = save, .restore = restore};
