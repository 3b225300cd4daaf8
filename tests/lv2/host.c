#include "host.h"

#include "base/numbers.h"
#include "library/realtime_watch.h"
#include "support/test.h"

#include <lv2/atom/forge.h>
#include <lv2/atom/util.h>
#include <lv2/log/log.h>
#include <lv2/midi/midi.h>
#include <lv2/patch/patch.h>
#include <lv2/presets/presets.h>
#include <lv2/state/state.h>
#include <lv2/time/time.h>
#include <lv2/worker/worker.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_URIS = 2048, MAX_PORTS = 64, MAX_BLOCK_FRAMES = 16384, BUFFER_BYTES = 1 << 16 };

typedef union {
    LV2_Atom_Sequence sequence;
    uint64_t alignment;
    uint8_t bytes[BUFFER_BYTES];
} Buffer;

struct Host {
    HostSettings settings;
    LilvInstance *instance;
    Tape tape;
    uint32_t seed;

    Buffer score; // every event, with its frame on the tape
    LV2_Atom_Forge forge;
    LV2_Atom_Forge_Frame score_frame;
    const LV2_Atom_Event *next_event;

    Buffer events, replies;
    float left[MAX_BLOCK_FRAMES], right[MAX_BLOCK_FRAMES];
    float controls[MAX_PORTS];

    LV2_Worker_Schedule schedule;
    Buffer jobs, responses; // each is an event's body
    size_t job_count;
    bool has_change;
    LV2_Log_Log logger;
    char log[2048];
    float shown[MAX_URIS];
    char shown_name[256];
};

static LilvWorld *world;
static const LilvPlugin *plugin;
static char *uris[MAX_URIS];

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char *uri) {
    (void)handle;
    LV2_URID urid = 1;
    while (uris[urid] != NULL && strcmp(uris[urid], uri) != 0) {
        assert_true(++urid < MAX_URIS);
    }
    if (uris[urid] == NULL) {
        uris[urid] = strdup(uri);
    }
    return urid;
}

static const char *unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID urid) {
    (void)handle;
    return uris[urid];
}

static LV2_URID_Map map = {NULL, map_uri};
static LV2_URID_Unmap unmap = {NULL, unmap_uri};

static LV2_URID urid_of(const char *uri) {
    return map_uri(NULL, uri);
}

static LV2_URID property_urid(const char *property) {
    char uri[256];
    snprintf(uri, sizeof uri, PLUGIN_URI "#%s", property);
    return urid_of(uri);
}

int host_load_bundle(void **state) {
    (void)state;
    world = lilv_world_new();
    LilvNode *bundle = lilv_new_file_uri(world, NULL, BUILD_FOLDER "/lv2/pwlsynth.lv2/");
    LilvNode *uri = lilv_new_uri(world, PLUGIN_URI);
    lilv_world_load_bundle(world, bundle);
    plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), uri);
    lilv_node_free(bundle);
    lilv_node_free(uri);
    return plugin == NULL;
}

int host_unload_bundle(void **state) {
    (void)state;
    lilv_world_free(world);
    return 0;
}

static void empty(Buffer *buffer) {
    buffer->sequence = (LV2_Atom_Sequence){.atom.size = sizeof(LV2_Atom_Sequence_Body)};
}

static LV2_Worker_Status enqueue(Buffer *queue, uint32_t size, const void *data) {
    LV2_Atom_Event *event = lv2_atom_sequence_end(&queue->sequence.body, queue->sequence.atom.size);
    *event = (LV2_Atom_Event){.body.size = size};
    memcpy(event + 1, data, size);
    queue->sequence.atom.size += lv2_atom_pad_size(sizeof *event + size);
    return LV2_WORKER_SUCCESS;
}

static LV2_Worker_Status schedule_work(void *host, uint32_t size, const void *data) {
    ((Host *)host)->job_count++;
    return enqueue(&((Host *)host)->jobs, size, data);
}

static LV2_Worker_Status respond(void *host, uint32_t size, const void *data) {
    return enqueue(&((Host *)host)->responses, size, data);
}

static int log_line(void *host, LV2_URID type, const char *format, va_list arguments) {
    (void)type;
    return vsnprintf(((Host *)host)->log, sizeof((Host *)host)->log, format, arguments);
}

static uint32_t port_index(const char *symbol) {
    LilvNode *node = lilv_new_string(world, symbol);
    const LilvPort *port = lilv_plugin_get_port_by_symbol(plugin, node);
    lilv_node_free(node);
    assert_non_null(port);
    return lilv_port_get_index(plugin, port);
}

static void connect_ports(Host *host) {
    assert_true(lilv_plugin_get_num_ports(plugin) <= MAX_PORTS);
    lilv_plugin_get_port_ranges_float(plugin, NULL, NULL, host->controls);
    for (uint32_t port = 0; port < lilv_plugin_get_num_ports(plugin); port++) {
        lilv_instance_connect_port(host->instance, port, &host->controls[port]);
    }
    lilv_instance_connect_port(host->instance, port_index("events"), &host->events);
    lilv_instance_connect_port(host->instance, port_index("replies"), &host->replies);
    lilv_instance_connect_port(host->instance, port_index("left"), host->left);
    lilv_instance_connect_port(host->instance, port_index("right"), host->right);
}

Host *host_open(HostSettings settings) {
    Host *host = calloc(1, sizeof *host);
    settings.rate_hz = settings.rate_hz != 0 ? settings.rate_hz : 48000;
    settings.reply_bytes = settings.reply_bytes != 0 ? settings.reply_bytes : BUFFER_BYTES / 2;
    host->settings = settings;
    host->tape.rate_hz = settings.rate_hz;
    host->seed = 1;
    host->schedule = (LV2_Worker_Schedule){host, schedule_work};
    host->logger = (LV2_Log_Log){.handle = host, .vprintf = log_line};
    const LV2_Feature worker = {LV2_WORKER__schedule, &host->schedule};
    const LV2_Feature *features[] = {&(LV2_Feature){LV2_URID__map, &map},
                                     &(LV2_Feature){LV2_LOG__log, &host->logger},
                                     settings.lacks_worker ? NULL : &worker, NULL};
    host->instance = lilv_plugin_instantiate(plugin, settings.rate_hz, features);
    if (host->instance == NULL) {
        free(host);
        return NULL;
    }
    lv2_atom_forge_init(&host->forge, &map);
    lv2_atom_forge_set_buffer(&host->forge, host->score.bytes, BUFFER_BYTES);
    lv2_atom_forge_sequence_head(&host->forge, &host->score_frame, 0);
    host->next_event = lv2_atom_sequence_begin(&host->score.sequence.body);
    for (size_t urid = 0; urid < MAX_URIS; urid++) {
        host->shown[urid] = NAN;
    }
    connect_ports(host);
    lilv_instance_activate(host->instance);
    return host;
}

void host_close(Host *host) {
    lilv_instance_deactivate(host->instance);
    lilv_instance_free(host->instance);
    free(host->tape.frames);
    free(host);
}

void host_reactivate(Host *host) {
    lilv_instance_deactivate(host->instance);
    lilv_instance_activate(host->instance);
}

float *host_control(Host *host, const char *symbol) {
    return &host->controls[port_index(symbol)];
}

void host_midi(Host *host, size_t frame, const uint8_t *bytes, size_t size) {
    lv2_atom_forge_frame_time(&host->forge, (int64_t)frame);
    lv2_atom_forge_atom(&host->forge, size, urid_of(LV2_MIDI__MidiEvent));
    assert_true(lv2_atom_forge_write(&host->forge, bytes, size));
}

static void begin_message(Host *host, LV2_Atom_Forge_Frame *object, size_t frame,
                          const char *type_uri, const char *property) {
    lv2_atom_forge_frame_time(&host->forge, (int64_t)frame);
    assert_true(lv2_atom_forge_object(&host->forge, object, 0, urid_of(type_uri)));
    if (property != NULL) {
        lv2_atom_forge_key(&host->forge, urid_of(LV2_PATCH__property));
        lv2_atom_forge_urid(&host->forge, property_urid(property));
    }
}

void host_position(Host *host, size_t frame, double beats, bool is_rolling) {
    const struct {
        const char *key;
        double value;
    } members[] = {{LV2_TIME__speed, is_rolling},     {LV2_TIME__barBeat, fmod(beats, 3)},
                   {LV2_TIME__bar, floor(beats / 3)}, {LV2_TIME__beatsPerBar, 3},
                   {LV2_TIME__beatUnit, 4},           {LV2_TIME__beatsPerMinute, 120}};
    LV2_Atom_Forge_Frame object;
    begin_message(host, &object, frame, LV2_TIME__Position, NULL);
    for (size_t index = 0; index < COUNT_OF(members); index++) {
        lv2_atom_forge_key(&host->forge, urid_of(members[index].key));
        lv2_atom_forge_float(&host->forge, (float)members[index].value);
    }
    lv2_atom_forge_pop(&host->forge, &object);
}

bool host_take_change(Host *host) {
    const bool has_change = host->has_change;
    host->has_change = false;
    return has_change;
}

void *host_instance(const Host *host) {
    return lilv_instance_get_handle(host->instance);
}

void host_tempo(Host *host, size_t frame, float tempo_bpm) {
    LV2_Atom_Forge_Frame object;
    begin_message(host, &object, frame, LV2_TIME__Position, NULL);
    lv2_atom_forge_key(&host->forge, urid_of(LV2_TIME__beatsPerMinute));
    lv2_atom_forge_float(&host->forge, tempo_bpm);
    lv2_atom_forge_pop(&host->forge, &object);
}

void host_set_atom(Host *host, size_t frame, const char *property, const char *type_uri,
                   const void *body, size_t size) {
    LV2_Atom_Forge_Frame object;
    begin_message(host, &object, frame, LV2_PATCH__Set, property);
    lv2_atom_forge_key(&host->forge, urid_of(LV2_PATCH__value));
    lv2_atom_forge_atom(&host->forge, size, urid_of(type_uri));
    assert_true(lv2_atom_forge_write(&host->forge, body, size));
    lv2_atom_forge_pop(&host->forge, &object);
}

void host_set(Host *host, size_t frame, const char *property, float value) {
    host_set_atom(host, frame, property, LV2_ATOM__Float, &value, sizeof value);
}

void host_get(Host *host, size_t frame, const char *property) {
    LV2_Atom_Forge_Frame object;
    begin_message(host, &object, frame, LV2_PATCH__Get, property);
    lv2_atom_forge_pop(&host->forge, &object);
}

static void gather_events(Host *host, size_t frame_count) {
    const LV2_Atom_Sequence *score = &host->score.sequence;
    const int64_t start = (int64_t)host->tape.frame_count;
    empty(&host->events);
    host->events.sequence.atom.type = host->forge.Sequence;
    while (!lv2_atom_sequence_is_end(&score->body, score->atom.size, host->next_event) &&
           host->next_event->time.frames < start + (int64_t)frame_count) {
        lv2_atom_sequence_append_event(&host->events.sequence, BUFFER_BYTES, host->next_event)
            ->time.frames -= start;
        host->next_event = lv2_atom_sequence_next(host->next_event);
    }
}

static void read_replies(Host *host) {
    assert_int_equal(host->replies.sequence.atom.type, host->forge.Sequence);
    assert_true(host->replies.sequence.atom.size <= host->settings.reply_bytes);
    LV2_ATOM_SEQUENCE_FOREACH (&host->replies.sequence, event) {
        const LV2_Atom_Object *object = (const LV2_Atom_Object *)&event->body;
        const LV2_Atom_URID *property = NULL;
        const LV2_Atom *value = NULL;
        lv2_atom_object_get(object, urid_of(LV2_PATCH__property), &property,
                            urid_of(LV2_PATCH__value), &value, 0);
        if (property == NULL || value == NULL) {
            assert_int_equal(object->body.otype, urid_of(LV2_STATE__StateChanged));
            host->has_change = true;
        } else if (value->type == host->forge.String) {
            snprintf(host->shown_name, sizeof host->shown_name, "%s", (const char *)(value + 1));
        } else {
            host->shown[property->body] = value->type == host->forge.Float
                                              ? ((const LV2_Atom_Float *)value)->body
                                              : (float)((const LV2_Atom_Int *)value)->body;
        }
    }
}

static void run_worker(Host *host) {
    const LV2_Worker_Interface *worker =
        lilv_instance_get_extension_data(host->instance, LV2_WORKER__interface);
    LV2_Handle handle = lilv_instance_get_handle(host->instance);
    empty(&host->responses);
    LV2_ATOM_SEQUENCE_FOREACH (&host->jobs.sequence, job) {
        worker->work(handle, respond, host, job->body.size, job + 1);
    }
    realtime_watch_begin();
    LV2_ATOM_SEQUENCE_FOREACH (&host->responses.sequence, response) {
        worker->work_response(handle, response->body.size, response + 1);
    }
    assert_int_equal(realtime_watch_end(), 0);
}

static void run_block(Host *host, size_t frame_count) {
    gather_events(host, frame_count);
    empty(&host->jobs);
    host->replies.sequence.atom = (LV2_Atom){host->settings.reply_bytes, host->forge.Chunk};
    realtime_watch_begin();
    lilv_instance_run(host->instance, frame_count);
    assert_int_equal(realtime_watch_end(), 0);
    read_replies(host);
    run_worker(host);

    const size_t first = tape_extend(&host->tape, frame_count).first;
    for (size_t frame = 0; frame < frame_count; frame++) {
        host->tape.frames[2 * (first + frame)] = host->left[frame];
        host->tape.frames[2 * (first + frame) + 1] = host->right[frame];
    }
}

Span host_run(Host *host, size_t frame_count) {
    const Span span = {&host->tape, host->tape.frame_count, frame_count, SIDE_BOTH};
    while (frame_count > 0) {
        const uint32_t fixed = host->settings.block_frames;
        const size_t limit = random_next(&host->seed) % 2 == 0 ? 4 : 700;
        const size_t count =
            min_size(frame_count, fixed != 0 ? fixed : random_next(&host->seed) % limit);
        run_block(host, count);
        frame_count -= count;
    }
    return span;
}

float host_shown(const Host *host, const char *property) {
    return host->shown[property_urid(property)];
}

const char *host_shown_name(const Host *host) {
    return host->shown_name;
}

const char *host_log(const Host *host) {
    return host->log;
}

size_t host_job_count(const Host *host) {
    return host->job_count;
}

char *host_save(Host *host) {
    LilvState *state =
        lilv_state_new_from_instance(plugin, host->instance, &map, NULL, NULL, NULL, NULL, NULL,
                                     NULL, LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE, NULL);
    char *turtle = lilv_state_to_string(world, &map, &unmap, state, "urn:test:state", NULL);
    lilv_state_free(state);
    return turtle;
}

static void set_port(const char *symbol, void *host, const void *value, uint32_t size,
                     uint32_t type) {
    assert_int_equal(type, urid_of(LV2_ATOM__Float));
    memcpy(host_control(host, symbol), value, size);
}

static void apply(Host *host, LilvState *state) {
    assert_non_null(state);
    lilv_state_restore(state, host->instance, set_port, host, 0, NULL);
    lilv_state_free(state);
}

void host_restore(Host *host, const char *turtle) {
    apply(host, lilv_state_new_from_string(world, &map, turtle));
}

static LilvNodes *find_presets(void) {
    LilvNode *type = lilv_new_uri(world, LV2_PRESETS__Preset);
    LilvNodes *presets = lilv_plugin_get_related(plugin, type);
    lilv_node_free(type);
    return presets;
}

void host_select_preset(Host *host, const char *label) {
    LilvNode *has_label = lilv_new_uri(world, LILV_NS_RDFS "label");
    LilvNode *text = lilv_new_string(world, label);
    LilvNodes *presets = find_presets();
    LilvState *state = NULL;
    LILV_FOREACH (nodes, place, presets) {
        const LilvNode *preset = lilv_nodes_get(presets, place);
        if (lilv_world_ask(world, preset, has_label, text)) {
            lilv_world_load_resource(world, preset);
            state = lilv_state_new_from_world(world, &map, preset);
        }
    }
    lilv_nodes_free(presets);
    lilv_node_free(text);
    lilv_node_free(has_label);
    apply(host, state);
}

size_t host_preset_count(void) {
    LilvNodes *presets = find_presets();
    const size_t count = lilv_nodes_size(presets);
    lilv_nodes_free(presets);
    return count;
}
