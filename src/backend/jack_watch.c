#include "backend/jack_watch.h"

#include <jack/jack.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

struct JackWatch {
    _Atomic(jack_client_t *) client;
    unsigned era;
    _Atomic(jack_port_t *) followed;
    atomic_bool server_died;
    atomic_bool has_changed;
    atomic_bool was_disconnected;
};

static atomic_uint era;

unsigned jack_era(void) {
    return era;
}

void jack_hear_message(const char *message) {
    if (strstr(message, "clients are still allocated") != NULL) {
        era++;
    }
}

static jack_port_t *find_port(JackWatch *watch, const char *name) {
    return jack_watch_server_died(watch) ? NULL : jack_port_by_name(watch->client, name);
}

static void on_shutdown(void *context) {
    JackWatch *watch = context;
    watch->server_died = true;
}

static void on_port(jack_port_id_t port, int is_registered, void *context) {
    (void)port, (void)is_registered;
    JackWatch *watch = context;
    watch->has_changed = true;
}

static void on_client(const char *name, int is_registered, void *context) {
    (void)name;
    on_port(0, is_registered, context);
}

static void on_connection(jack_port_id_t one, jack_port_id_t other, int is_made, void *context) {
    JackWatch *watch = context;
    const jack_port_t *followed = watch->followed;
    if (!is_made && followed != NULL &&
        (jack_port_by_id(watch->client, one) == followed ||
         jack_port_by_id(watch->client, other) == followed)) {
        watch->was_disconnected = true;
    }
    watch->has_changed = true;
}

JackWatch *jack_watch_open(void) {
    JackWatch *watch = calloc(1, sizeof *watch);
    if (watch == NULL) {
        return NULL;
    }
    watch->client = jack_client_open("pwlsynth-watch", JackNoStartServer, NULL);
    if (watch->client == NULL) {
        free(watch);
        return NULL;
    }
    watch->era = era;
    jack_on_shutdown(watch->client, on_shutdown, watch);
    jack_set_client_registration_callback(watch->client, on_client, watch);
    jack_set_port_registration_callback(watch->client, on_port, watch);
    jack_set_port_connect_callback(watch->client, on_connection, watch);
    if (jack_activate(watch->client) != 0) {
        jack_watch_close(watch);
        return NULL;
    }
    return watch;
}

void jack_watch_close(JackWatch *watch) {
    if (watch->era == era) {
        jack_client_close(watch->client);
    }
    free(watch);
}

bool jack_watch_server_died(JackWatch *watch) {
    return watch->server_died || watch->era != era;
}

bool jack_watch_take_change(JackWatch *watch) {
    return atomic_exchange(&watch->has_changed, false);
}

bool jack_watch_has_port(JackWatch *watch, const char *port) {
    return find_port(watch, port) != NULL;
}

bool jack_watch_is_hardware(JackWatch *watch, const char *port) {
    const jack_port_t *handle = find_port(watch, port);
    return handle != NULL && (jack_port_flags(handle) & JackPortIsPhysical) != 0;
}

bool jack_watch_is_connected(JackWatch *watch, const char *source, const char *destination) {
    const jack_port_t *handle = find_port(watch, source);
    return handle != NULL && jack_port_connected_to(handle, destination) != 0;
}

void jack_watch_disconnect(JackWatch *watch, const char *port) {
    jack_port_t *handle = find_port(watch, port);
    if (handle != NULL) {
        jack_port_disconnect(watch->client, handle);
    }
}

void jack_watch_follow(JackWatch *watch, const char *destination) {
    watch->followed = find_port(watch, destination);
}

bool jack_watch_take_disconnection(JackWatch *watch) {
    return atomic_exchange(&watch->was_disconnected, false);
}
