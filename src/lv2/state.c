// What a project stores: the whole preset as JSON, and the two switches.
// Both functions may be called while the audio thread runs.
#include "lv2/plugin.h"

#include "base/text.h"
#include "formats/preset_json.h"

#include <stdlib.h>
#include <string.h>

#define STORED_FLAGS (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE)
#define ORIGIN "the stored preset"

void state_load_preset(Plugin *plugin, const Preset *preset, const float *values,
                       bool follows_programs, bool has_effects) {
    pthread_mutex_lock(&plugin->control_lock);
    instrument_poll(plugin->instrument);
    InstrumentState state = *instrument_state(plugin->instrument);
    instrument_state_choose(&state, preset);
    memcpy(state.values, values, sizeof state.values);
    state.are_programs_locked = !follows_programs;
    state.is_dry = !has_effects;
    instrument_restore(plugin->instrument, &state);
    pthread_mutex_unlock(&plugin->control_lock);
}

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

static void put_state(Writer *writer, const Uris *uris, const InstrumentState *state) {
    // Parameters can be turned to values that do not go together, which no preset's text may hold.
    // Such edits are left out of the text, and are stored parameter by parameter instead.
    Preset edited = *state->preset;
    memcpy(edited.sound.values, state->values, sizeof edited.sound.values);
    const Preset *preset = preset_check(&edited, &(Error){""}) ? &edited : state->preset;
    char *text = preset_print(preset);
    if (text == NULL) {
        writer->status = LV2_STATE_ERR_NO_SPACE;
        return;
    }
    // Serd 0.30, with which most hosts read sessions, misreads a quote that a backslash follows.
    // Raw bytes are less legible there, but safe.
    const LV2_URID type = strstr(text, "\"\\") == NULL ? uris->atoms.String : uris->atoms.Chunk;
    put(writer, uris->preset_json, type, text, strlen(text) + 1);
    free(text);
    put_number(writer, uris->program_changes,
               uris_number(uris, PARAMETER_SWITCH, state->are_programs_locked ? 0 : 1));
    put_number(writer, uris->effects, uris_number(uris, PARAMETER_SWITCH, state->is_dry ? 0 : 1));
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

static Preset *get_preset(const Reader *reader, Error *error) {
    const Stored stored = get(reader, reader->uris->preset_json);
    const LV2_Atom_Forge *atoms = &reader->uris->atoms;
    if (stored.body == NULL || (stored.type != atoms->String && stored.type != atoms->Chunk)) {
        error_set(error, "the stored state holds no preset");
        return NULL;
    }
    char *text = text_decode(stored.body, strnlen(stored.body, stored.size), ORIGIN, error);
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
    Preset *preset = get_preset(&reader, &error);
    if (preset == NULL) {
        plugin_report(plugin, &error);
        return LV2_STATE_ERR_UNKNOWN;
    }
    float values[PARAMETER_MAX_COUNT];
    get_edits(&reader, preset, values);
    state_load_preset(plugin, preset, values, get_switch(&reader, plugin->uris.program_changes),
                      get_switch(&reader, plugin->uris.effects));
    shared_release(preset);
    return LV2_STATE_SUCCESS;
}

const LV2_State_Interface state_interface = {.save = save, .restore = restore};
