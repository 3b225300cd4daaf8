// Saves presets, a set, settings and plug-in state with the release's own code.
#include "lv2/host.c"

#include "device/settings.h"
#include "panel/model/preferences.h"
#include "preset/library.h"
#include "preset/preset_json.h"
#include "preset/set.h"

static Problem problem;

static void check(bool succeeded) {
    if (!succeeded) {
        fprintf(stderr, "%s\n", problem.message);
        exit(1);
    }
}

static void save_presets(Library *library) {
    static const char *const names[] = {"echo-pluck", "ladder-arp", "wave-table", "tt05-init",
                                        "fm-tines",   "orion-echo", "orion-kit",  "tt05-vowel-pad"};
    for (size_t index = 0; index < COUNT_OF(names); index++) {
        char path[64];
        snprintf(path, sizeof path, "presets/%s.json", names[index]);
        const Preset *preset = library_find(library, names[index], &problem);
        check(preset != NULL && preset_save(preset, path, &problem));
    }
}

static void save_set(Library *library) {
    static Set set;
    check(set_parse(&set,
                    "{\"name\": \"Caf\u00e9 \\\"live\\\"\", \"description\": \"Every key.\","
                    "\"control_channel\": 1, \"next\": {\"controller\": 67},"
                    "\"previous\": {\"key\": 21}, \"scenes\": ["
                    "{\"parts\": [{\"preset\": \"init\", \"level_db\": -4.1}]},"
                    "{\"name\": \"Split\", \"program\": 10, \"key\": 108, \"parts\": ["
                    "{\"preset\": \"presets/orion-kit.json\", \"high_key\": 40, \"channel\": 1},"
                    "{\"preset\": \"presets/fm-tines.json\", \"low_key\": 60, \"pan_percent\": -30},"
                    "{\"preset\": \"presets/wave-table.json\", \"channel\": 2}]},"
                    "{\"name\": \"Layers\", \"parts\": ["
                    "{\"preset\": \"presets/echo-pluck.json\", \"low_velocity\": 90,"
                    "\"transpose_semitones\": 12},"
                    "{\"preset\": \"presets/tt05-init.json\", \"high_velocity\": 89}]}]}",
                    "set.json", library, &problem));
    check(set_save(&set, "set.json", library, &problem));
}

static void save_settings(void) {
    static const Settings settings = {
        .device = "Caf\u00e9 \"USB\" (hw:1,0)",
        .rate_hz = 44100,
        .buffer_frames = 96,
        .midi = "Keystation 49",
        .learned = {[0] = "mix.pan_percent", [74] = "tone.brightness_octaves",
                    [119] = "level_envelope.attack_ms"}};
    static const Preferences preferences = {.path = "config/pwlsynth/panel.json",
                                            .preset = "fm-tines",
                                            .volume_db = -7.3F,
                                            .favourites = {"echo-pluck", "My pad"},
                                            .favourite_count = 2};
    check(settings_save(&settings, &problem) && preferences_save(&preferences, &problem));
}

static const void *port_value(const char *symbol, void *host, uint32_t *size, uint32_t *type) {
    *size = sizeof(float);
    *type = urid_of(LV2_ATOM__Float);
    return host_control(host, symbol);
}

static void save_state(Host *host, const char *path) {
    host_run(host, 2000);
    LilvState *state =
        lilv_state_new_from_instance(plugin, host->instance, &map, NULL, NULL, NULL, NULL,
                                     port_value, host, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, NULL);
    FILE *file = fopen(path, "w");
    fputs(lilv_state_to_string(world, &map, &unmap, state, "urn:test:state", NULL), file);
    fclose(file);
}

static Host *open_with(const char *preset) {
    Host *host = host_open((HostSettings){0});
    host_select_preset(host, preset);
    return host;
}

static void save_states(void) {
    host_load_bundle(NULL);
    Host *host = open_with("fm-tines");
    host_set(host, 0, "mix.gain_db", -3.3F);
    host_set(host, 0, "program_changes", 1);
    save_state(host, "plugin/plain.ttl");

    // A sample takes no second channel, so these edits are stored knob by knob.
    host = open_with("wave-table");
    host_set(host, 0, "pwl.second.use", 1);
    host_set(host, 0, "mix.pan_percent", 40);
    host_set(host, 0, "level_envelope.attack_ms", 120.5F);
    host_set(host, 0, "lfo1.free", 1);
    save_state(host, "plugin/edits.ttl");

    static const struct {
        const char *symbol;
        float value;
    } ports[] = {{"volume", -5}, {"brightness", 1.5F}, {"sweep", -1},    {"attack", -3},
                 {"decay", -1},  {"release", 1},       {"sustain", -20}, {"vibrato", 60},
                 {"vibrato_rate", 0.5F}};
    host = open_with("tt05-vowel-pad");
    for (size_t index = 0; index < COUNT_OF(ports); index++) {
        *host_control(host, ports[index].symbol) = ports[index].value;
    }
    save_state(host, "plugin/ports.ttl");

    // With a backslash after a quote, the preset is stored as an atom:Chunk.
    char path[] = "/tmp/presetXXXXXX";
    dprintf(mkstemp(path), "{\"name\": \"\\\"quoted\\\"\", \"mix\": {\"pan_percent\": -50}}");
    host = open_with("init");
    host_set_atom(host, 0, "preset_file", LV2_ATOM__Path, path, sizeof path);
    save_state(host, "plugin/chunk.ttl");
    remove(path);
}

int main(void) {
    Library *library = library_create(&problem);
    save_presets(library);
    save_set(library);
    save_settings();
    save_states();
    return 0;
}
