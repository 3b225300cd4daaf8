// Opening the link to the plug-in, and taking in its news.
#include "standalone/hosted.h"

#include "base/thread.h"
#include "formats/embedded.h"
#include "standalone/private.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>

// The host takes a while to move a port, and until then the editor's value stands.
enum { PORT_DELAY_MS = 400 };

static bool await_message(Wire *wire, WireMessage *message) {
    while (!wire_receive(wire, message) && !wire->has_ended) {
        poll(&(struct pollfd){wire->descriptor, POLLIN, 0}, 1, -1);
    }
    return !wire->has_ended;
}

static bool greet(Link *link, bool *is_mismatch, Error *error) {
    const Hello hello = protocol_hello();
    WireMessage message;
    if (!await_message(&link->wire, &message)) {
        return error_set(error, "%s is only for the plug-in to use", EDITOR_FLAG);
    }
    *is_mismatch = message.kind != MESSAGE_HELLO || message.body_size != sizeof hello ||
                   memcmp(message.body, &hello, sizeof hello) != 0 ||
                   strcmp(message.text, PWLSYNTH_VERSION) != 0;
    if (*is_mismatch) {
        return error_set(error, "the plug-in is of another version; install both from one build");
    }
    link->project = await_message(&link->wire, &message) ? strdup(message.text) : NULL;
    link->has_new_project = true;
    return link->project != NULL || error_set(error, "the plug-in has gone");
}

static bool start(Standalone *standalone, int descriptor, bool *is_mismatch, Error *error) {
    // Its engine never runs.
    const EngineSettings settings = {.rate_hz = DEFAULT_RATE_HZ, .voice_count = 1};
    const InstrumentState state = instrument_state_default();
    standalone->link = calloc(1, sizeof(Link));
    if (standalone->link == NULL) {
        return error_set(error, "out of memory");
    }
    standalone->link->wire.descriptor = descriptor;
    standalone->status.rate_hz = settings.rate_hz;
    standalone->status.output.connected = true;
    standalone->instrument =
        greet(standalone->link, is_mismatch, error)
            ? instrument_create(standalone->preset_index, &settings, &state, error)
            : NULL;
    if (standalone->instrument == NULL) {
        return false;
    }
    reload_start_watching(standalone);
    return wakeup_include(&standalone->wakeup, descriptor) ||
           error_set(error, "cannot listen to the plug-in: %s", strerror(errno));
}

Standalone *hosted_open(PresetIndex *preset_index, int descriptor, bool *is_mismatch,
                        Error *error) {
    *is_mismatch = false;
    Standalone *standalone = standalone_create(preset_index, error);
    if (standalone != NULL && !start(standalone, descriptor, is_mismatch, error)) {
        standalone_close(standalone);
        return NULL;
    }
    return standalone;
}

void hosted_close(Link *link) {
    if (link != NULL) {
        wire_close(&link->wire);
        preset_list_clear(&link->sent_presets);
        free(link->project);
        free(link);
    }
}

static void find_programs(const Standalone *standalone, Program *programs, const char *origins) {
    for (int channel = 0; channel < MIDI_CHANNEL_COUNT; channel++) {
        char origin[PATH_MAX];
        const size_t length = strcspn(origins, "\n");
        snprintf(origin, sizeof origin, "%.*s", (int)length, origins);
        origins += length + (origins[length] != '\0');
        const Preset *preset = embedded_find(standalone->preset_index, origin);
        programs[channel].preset = preset != NULL ? preset->id : PRESET_NO_ID;
    }
}

static void take_message(Standalone *standalone, const WireMessage *message) {
    Link *link = standalone->link;
    if (message->kind == MESSAGE_PROJECT) {
        free(link->project);
        link->project = strdup(message->text);
        link->wire.has_ended |= link->project == NULL;
        link->has_new_project = link->project != NULL;
        link->has_news = false;
        preset_list_clear(&link->sent_presets);
    } else if (message->kind == MESSAGE_NEWS &&
               wire_unpack(&link->wire, message, &link->news, sizeof link->news)) {
        find_programs(standalone, link->news.instrument.programs, message->text);
        standalone->status.rate_hz = link->news.rate_hz;
        link->has_news = true;
    } else if (message->kind == MESSAGE_SCOPE && message->body_size <= sizeof(Scope)) {
        memcpy(&standalone->scope, message->body, message->body_size);
        standalone->status.audio.levels = standalone->scope.sounding.levels;
    }
}

static bool is_current(const Link *link) {
    return link->has_news && link->news.serial == link->sent_serial;
}

// A new project comes alone, so that the news after it is taken for what the front end makes of it.
unsigned hosted_poll(Standalone *standalone) {
    Link *link = standalone->link;
    for (WireMessage message; !link->has_new_project && wire_receive(&link->wire, &message);) {
        take_message(standalone, &message);
    }
    if (link->has_new_project) {
        link->has_new_project = false;
        wakeup_signal(&standalone->wakeup);
        return CHANGED_PROJECT;
    }
    instrument_poll(standalone->instrument);
    if (link->has_news) {
        instrument_take_news(standalone->instrument, &link->news.instrument, is_current(link));
    }
    return 0;
}

bool hosted_has_ended(const Standalone *standalone) {
    return standalone->link->wire.has_ended;
}

const char *hosted_project(const Standalone *standalone) {
    return standalone->link->project;
}

const float *hosted_values(const Standalone *standalone) {
    return is_current(standalone->link) ? standalone->link->news.values : NULL;
}

float hosted_control(const Standalone *standalone, size_t control) {
    const Link *link = standalone->link;
    const bool is_on_its_way = clock_now_ns() - link->moved_ns[control] < PORT_DELAY_MS * NS_PER_MS;
    return is_on_its_way ? link->moved_controls[control] : link->news.controls[control];
}
