#include "backend/pulse_server.h"

#include "base/numbers.h"
#include "base/text.h"
#include "base/thread.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { ANSWER_LIMIT_MS = 5000 };

typedef struct {
    uint32_t index;
    char name[DEVICE_ID_SIZE];
    char description[DEVICE_NAME_SIZE];
} Sink;

struct PulseServer {
    PulseConnection connection;
    bool has_changed;
    Sink sinks[MAX_DEVICES];
    size_t sink_count;
    char default_sink[DEVICE_ID_SIZE];
    uint32_t own_sink; // the index of the one that the program plays on
};

int64_t pulse_deadline_ns(void) {
    return clock_now_ns() + ANSWER_LIMIT_MS * NS_PER_MS;
}

bool pulse_turn(PulseConnection *connection, int64_t deadline_ns) {
    const int64_t left_us = (deadline_ns - clock_now_ns()) / 1000;
    return left_us > 0 && pa_mainloop_prepare(connection->loop, (int)left_us) >= 0 &&
           pa_mainloop_poll(connection->loop) >= 0 && pa_mainloop_dispatch(connection->loop) >= 0 &&
           PA_CONTEXT_IS_GOOD(pa_context_get_state(connection->context));
}

static bool has_socket(const char *folder, const char *below) {
    char path[PATH_MAX];
    return folder != NULL && snprintf(path, sizeof path, "%s/%s", folder, below) < PATH_MAX &&
           access(path, W_OK) == 0;
}

// A vain try costs libpulse much more than this, and makes it create folders and print.
static bool may_have_server(void) {
    return getenv("PULSE_SERVER") != NULL || has_socket(getenv("PULSE_RUNTIME_PATH"), "native") ||
           has_socket(getenv("XDG_RUNTIME_DIR"), "pulse/native") ||
           has_socket("/run", "pulse/native");
}

bool pulse_connect(PulseConnection *connection) {
    *connection = (PulseConnection){may_have_server() ? pa_mainloop_new() : NULL, NULL};
    if (connection->loop != NULL) {
        connection->context = pa_context_new(pa_mainloop_get_api(connection->loop), "pwlsynth");
    }
    if (connection->context == NULL ||
        pa_context_connect(connection->context, NULL, PA_CONTEXT_NOAUTOSPAWN, NULL) < 0) {
        return false;
    }
    const int64_t deadline_ns = pulse_deadline_ns();
    while (pa_context_get_state(connection->context) != PA_CONTEXT_READY) {
        if (!pulse_turn(connection, deadline_ns)) {
            return false;
        }
    }
    return true;
}

void pulse_disconnect(PulseConnection *connection) {
    if (connection->context != NULL) {
        pa_context_disconnect(connection->context);
        pa_context_unref(connection->context);
    }
    if (connection->loop != NULL) {
        pa_mainloop_free(connection->loop);
    }
}

static bool complete(PulseServer *server, pa_operation *operation) {
    if (operation == NULL) {
        return false;
    }
    const int64_t deadline_ns = pulse_deadline_ns();
    while (pa_operation_get_state(operation) == PA_OPERATION_RUNNING &&
           pulse_turn(&server->connection, deadline_ns)) {
    }
    const bool is_done = pa_operation_get_state(operation) == PA_OPERATION_DONE;
    pa_operation_unref(operation);
    return is_done;
}

static void on_change(pa_context *context, pa_subscription_event_type_t type, uint32_t index,
                      void *user) {
    (void)context, (void)type, (void)index;
    PulseServer *server = user;
    server->has_changed = true;
}

static void on_server(pa_context *context, const pa_server_info *info, void *user) {
    (void)context;
    PulseServer *server = user;
    snprintf(server->default_sink, sizeof server->default_sink, "%s",
             info != NULL && info->default_sink_name != NULL ? info->default_sink_name : "");
}

static void on_sink(pa_context *context, const pa_sink_info *info, int is_end, void *user) {
    (void)context;
    PulseServer *server = user;
    if (is_end == 0 && server->sink_count < COUNT_OF(server->sinks)) {
        Sink *sink = &server->sinks[server->sink_count++];
        const char *description = info->description != NULL ? info->description : info->name;
        sink->index = info->index;
        snprintf(sink->name, sizeof sink->name, "%s", info->name);
        utf8_copy_printable(sink->description, sizeof sink->description, description,
                            strlen(description));
    }
}

static void on_stream(pa_context *context, const pa_sink_input_info *info, int is_end, void *user) {
    (void)context;
    PulseServer *server = user;
    const char *process =
        is_end == 0 ? pa_proplist_gets(info->proplist, PA_PROP_APPLICATION_PROCESS_ID) : NULL;
    if (process != NULL && strtol(process, NULL, 10) == getpid()) {
        server->own_sink = info->sink;
    }
}

bool pulse_server_follow(PulseServer *server) {
    pa_context *context = server->connection.context;
    while (pa_mainloop_iterate(server->connection.loop, 0, NULL) > 0) {
    }
    if (!server->has_changed) {
        return pa_context_get_state(context) == PA_CONTEXT_READY;
    }
    server->has_changed = false;
    server->sink_count = 0;
    server->own_sink = PA_INVALID_INDEX;
    return complete(server, pa_context_get_server_info(context, on_server, server)) &&
           complete(server, pa_context_get_sink_info_list(context, on_sink, server)) &&
           complete(server, pa_context_get_sink_input_info_list(context, on_stream, server));
}

PulseServer *pulse_server_open(void) {
    const pa_subscription_mask_t topics =
        PA_SUBSCRIPTION_MASK_SERVER | PA_SUBSCRIPTION_MASK_SINK | PA_SUBSCRIPTION_MASK_SINK_INPUT;
    PulseServer *server = calloc(1, sizeof *server);
    if (server == NULL) {
        return NULL;
    }
    server->has_changed = true;
    if (pulse_connect(&server->connection)) {
        pa_context *context = server->connection.context;
        pa_context_set_subscribe_callback(context, on_change, server);
        if (complete(server, pa_context_subscribe(context, topics, NULL, NULL)) &&
            pulse_server_follow(server)) {
            return server;
        }
    }
    pulse_server_close(server);
    return NULL;
}

void pulse_server_close(PulseServer *server) {
    pulse_disconnect(&server->connection);
    free(server);
}

void pulse_server_list_outputs(const PulseServer *server, DeviceList *devices) {
    devices_add_output(devices, SYSTEM_PULSE, PULSE_DEFAULT_NAME, "");
    for (const Sink *sink = server->sinks; sink < server->sinks + server->sink_count; sink++) {
        devices_add_output(devices, SYSTEM_PULSE, sink->description, sink->name);
    }
}

const char *pulse_server_present_card(const PulseServer *server) {
    const char *card = "";
    for (const Sink *sink = server->sinks; sink < server->sinks + server->sink_count; sink++) {
        if (sink->index == server->own_sink) {
            return sink->description;
        }
        if (strcmp(sink->name, server->default_sink) == 0) {
            card = sink->description;
        }
    }
    return card;
}
