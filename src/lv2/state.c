// What a session stores: the whole preset as JSON, and whether program changes are followed.
// Both functions may be called while the audio thread runs.
#include "lv2/plugin.h"

#include "base/text.h"
#include "formats/preset_json.h"

#include <stdlib.h>
#include <string.h>

#define STORED_FLAGS (LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE)
#define ORIGIN "the stored preset"

// Knobs can be turned to values that do not go together, which no preset's text may hold. Those
// edits are left out here, and are stored knob by knob instead.
static void fold_in_edits(Preset *preset, const float *values) {
    Sound edited = preset->sound;
    memcpy(edited.values, values, sizeof edited.values);
    Error error;
    if (preset->drum_count > 0 || sound_check(&edited, NULL, &error)) {
        preset->sound = edited;
    }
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

static void put_snapshot(Writer *writer, const Vocabulary *words, const Snapshot *snapshot) {
    Preset *preset = snapshot->original;
    fold_in_edits(preset, snapshot->values);
    char *text = preset_print(preset);
    if (text == NULL) {
        writer->status = LV2_STATE_ERR_NO_SPACE;
        return;
    }
    // Serd 0.30, with which most hosts read sessions, misreads a quote that a backslash follows.
    // Raw bytes are less legible there, but safe.
    const LV2_URID type = strstr(text, "\"\\") == NULL ? words->atoms.String : words->atoms.Chunk;
    put(writer, words->preset_json, type, text, strlen(text) + 1);
    free(text);
    put_number(writer, words->program_changes,
               vocabulary_number(words, PARAMETER_SWITCH, snapshot->follows_programs));
    for (size_t index = 0; index < knob_count(); index++) {
        const Knob knob = knob_at(index);
        const float value = snapshot->values[knob.number];
        if (knob_suits(knob, preset) && value != preset->sound.values[knob.number]) {
            put_number(writer, words->knobs[index],
                       vocabulary_number(words, knob.parameter->kind, value));
        }
    }
}

static LV2_State_Status save(LV2_Handle instance, LV2_State_Store_Function store,
                             LV2_State_Handle handle, uint32_t flags,
                             const LV2_Feature *const *features) {
    (void)flags;
    (void)features;
    Plugin *plugin = instance;
    const Snapshot snapshot = store_snapshot(&plugin->store);
    if (snapshot.original == NULL) {
        return LV2_STATE_ERR_NO_SPACE;
    }
    Writer writer = {store, handle, LV2_STATE_SUCCESS};
    put_snapshot(&writer, &plugin->words, &snapshot);
    preset_free(snapshot.original);
    return writer.status;
}

typedef struct {
    const Vocabulary *words;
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
    return vocabulary_read_number(reader->words, stored.type, stored.body, stored.size, number);
}

static Preset *get_preset(const Reader *reader, Error *error) {
    const Stored stored = get(reader, reader->words->preset_json);
    const LV2_Atom_Forge *atoms = &reader->words->atoms;
    if (stored.body == NULL || (stored.type != atoms->String && stored.type != atoms->Chunk)) {
        error_set(error, "the stored state holds no preset");
        return NULL;
    }
    char *text = text_decode(stored.body, strnlen(stored.body, stored.size), ORIGIN, error);
    Preset *preset = text == NULL ? NULL : preset_parse(text, ORIGIN, error);
    free(text);
    return preset;
}

static void get_edits(const Reader *reader, LoadedPreset *loaded) {
    double number = 0;
    loaded->follows_programs =
        get_number(reader, reader->words->program_changes, &number) && number > 0;
    for (size_t index = 0; index < knob_count(); index++) {
        const Knob knob = knob_at(index);
        if (knob_suits(knob, loaded->original) &&
            get_number(reader, reader->words->knobs[index], &number)) {
            loaded->values[knob.number] = parameter_constrain(knob.parameter, (float)number);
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
    const Reader reader = {&plugin->words, retrieve, handle};
    Error error;
    Preset *preset = get_preset(&reader, &error);
    LoadedPreset *loaded = preset == NULL ? NULL : store_prepare(&plugin->store, preset, &error);
    if (loaded == NULL) {
        plugin_report(plugin, &error);
        return LV2_STATE_ERR_UNKNOWN;
    }
    get_edits(&reader, loaded);
    store_offer(&plugin->store, loaded);
    return LV2_STATE_SUCCESS;
}

const LV2_State_Interface state_interface = {.save = save, .restore = restore};
