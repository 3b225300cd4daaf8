// The thread that serves an editor. It never waits for it, so one that hangs only misses news.
#include "lv2/editor_link.h"

#include "base/thread.h"
#include "formats/embedded.h"

#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { NEWS_INTERVAL_MS = 20 };

static void send_project(EditorLink *link) {
    char *text = contents_print(link->plugin, true);
    wire_send(&link->wire, (WireMessage){MESSAGE_PROJECT, .text = text});
    free(text);
    link->load_count = link->plugin->load_count;
    link->news.rate_hz = 0; // so that it is sent again
}

// For the caller to free; NULL if memory runs out.
static char *list_origins(const Plugin *plugin, const Program *programs) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (int channel = 0; stream != NULL && channel < MIDI_CHANNEL_COUNT; channel++) {
        const PresetId id = programs[channel].preset;
        const Preset *preset =
            preset_index_by_id(plugin->preset_index, id != PRESET_NO_ID ? id : plugin->home);
        fprintf(stream, "%s\n", embedded_origin(plugin->preset_index, preset));
    }
    if (stream != NULL) {
        fclose(stream);
    }
    return text;
}

static void send_news(EditorLink *link) {
    const Plugin *plugin = link->plugin;
    News news;
    memset(&news, 0, sizeof news);
    news.serial = link->serial;
    news.rate_hz = plugin->settings.rate_hz;
    instrument_tell_news(plugin->instrument, &news.instrument);
    memcpy(news.values, instrument_state(plugin->instrument)->values, sizeof news.values);
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        news.controls[control] = plugin->controls[control];
    }
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one message
    if (memcmp(&news, &link->news, sizeof news) != 0) {
        memcpy(&link->news, &news, sizeof news);
        char *origins = list_origins(plugin, news.instrument.programs);
        wire_send(&link->wire, (WireMessage){MESSAGE_NEWS, &news, sizeof news, origins});
        free(origins);
    }
}

static void exchange(EditorLink *link) {
    Plugin *plugin = link->plugin;
    pthread_mutex_lock(&plugin->control_lock);
    instrument_poll(plugin->instrument);
    for (WireMessage message; wire_receive(&link->wire, &message);) {
        editor_obey(link, &message);
    }
    link->owes_scope |= monitor_read(&plugin->monitor, &link->scope);
    if (wire_flush(&link->wire)) {
        if (link->load_count != plugin->load_count) {
            send_project(link);
        }
        send_news(link);
        if (link->owes_scope) {
            wire_send(&link->wire,
                      (WireMessage){MESSAGE_SCOPE, &link->scope, scope_size(&link->scope), ""});
            link->owes_scope = false;
        }
    }
    pthread_mutex_unlock(&plugin->control_lock);
}

static void *serve(void *context) {
    EditorLink *link = context;
    const Hello hello = protocol_hello();
    wire_send(&link->wire, (WireMessage){MESSAGE_HELLO, &hello, sizeof hello, PWLSYNTH_VERSION});
    // The last turn takes in what the editor said just before it was closed.
    for (bool is_last = false; !is_last && !link->wire.has_ended;) {
        const short events = wire_flush(&link->wire) ? POLLIN : POLLIN | POLLOUT;
        poll(&(struct pollfd){link->wire.descriptor, events, 0}, 1, NEWS_INTERVAL_MS);
        is_last = link->is_closing;
        exchange(link);
    }
    shutdown(link->wire.descriptor, SHUT_RDWR);
    pthread_mutex_lock(&link->plugin->control_lock);
    editor_tidy_up(link);
    link->plugin->monitor.fills_scope = false;
    pthread_mutex_unlock(&link->plugin->control_lock);
    return NULL;
}

static EditorLink *open_link(void *instance, int descriptor) {
    Plugin *plugin = instance;
    pthread_mutex_lock(&plugin->control_lock);
    EditorLink *link = plugin->editor == NULL ? calloc(1, sizeof *link) : NULL;
    if (link != NULL) {
        link->plugin = plugin;
        link->wire.descriptor = descriptor;
        link->load_count = plugin->load_count - 1;
        for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
            link->wanted_controls[control] = NAN;
        }
    }
    if (link != NULL && thread_start(&link->thread, serve, link, &(Error){""})) {
        plugin->editor = link;
        plugin->monitor.fills_scope = true;
    } else {
        close(descriptor);
        free(link);
        link = NULL;
    }
    pthread_mutex_unlock(&plugin->control_lock);
    return link;
}

static void close_link(EditorLink *link) {
    link->is_closing = true;
    pthread_join(link->thread, NULL);
    pthread_mutex_lock(&link->plugin->control_lock);
    link->plugin->editor = NULL;
    pthread_mutex_unlock(&link->plugin->control_lock);
    wire_close(&link->wire);
    free(link);
}

static bool take_control(EditorLink *link, size_t control, float *value) {
    *value = atomic_exchange(&link->wanted_controls[control], NAN);
    return !isnan(*value);
}

static bool is_own_window(EditorLink *link) {
    return link->is_own_window;
}

const EditorAccess editor_access = {open_link, close_link, take_control, is_own_window};
