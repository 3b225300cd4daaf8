#include "backend/jack_links.h"

#include "base/thread.h"

#include <stdio.h>
#include <string.h>

// A program that has just started gets a moment to make its own connections.
enum { DOUBT_MS = 1000, PROGRAM_START_MS = 500 };

static JackLink *note(JackLinks *links, JackOwnPort own, const char *peer) {
    for (JackLink *link = links->items; link < links->items + links->count; link++) {
        if (link->own == own && strcmp(link->peer, peer) == 0) {
            return link;
        }
    }
    if (links->count == MAX_DEVICES) {
        return NULL;
    }
    JackLink *link = &links->items[links->count++];
    *link = (JackLink){.own = own};
    snprintf(link->peer, sizeof link->peer, "%s", peer);
    return link;
}

static void note_standing(JackLinks *links, jack_client_t *client, JackOwnPort own,
                          const jack_port_t *port) {
    const char **peers = port != NULL ? jack_port_get_connections(port) : NULL;
    for (size_t index = 0; peers != NULL && peers[index] != NULL; index++) {
        const jack_port_t *peer = jack_port_by_name(client, peers[index]);
        JackLink *link = peer != NULL ? note(links, own, peers[index]) : NULL;
        if (link != NULL) {
            link->is_hardware |= (jack_port_flags(peer) & JackPortIsPhysical) != 0;
            link->state = LINK_STANDS;
        }
    }
    jack_free((void *)peers);
}

static void await(JackLink *link) {
    link->state = LINK_AWAITED;
    link->since_ns = 0;
}

static void try_link(JackLink *link, jack_client_t *client, const jack_port_t *port) {
    const char *own = jack_port_name(port);
    const bool is_input = link->own == JACK_MIDI_IN;
    jack_connect(client, is_input ? link->peer : own, is_input ? own : link->peer);
    if (jack_port_connected_to(port, link->peer) != 0) {
        link->state = LINK_STANDS;
    }
}

// For a link that does not stand. False if it is to be forgotten.
static bool follow_missing(JackLink *link, jack_client_t *client, const jack_port_t *port) {
    const int64_t now_ns = clock_now_ns();
    const bool has_peer = jack_port_by_name(client, link->peer) != NULL;
    if (link->state == LINK_STANDS) {
        link->state = LINK_IN_DOUBT;
        link->since_ns = now_ns;
    }
    if (!has_peer && (link->is_hardware || link->state == LINK_AWAITED)) {
        await(link);
    } else if (link->state == LINK_IN_DOUBT) {
        return now_ns - link->since_ns < DOUBT_MS * NS_PER_MS;
    } else if (link->is_hardware ||
               (link->since_ns != 0 && now_ns - link->since_ns > PROGRAM_START_MS * NS_PER_MS)) {
        try_link(link, client, port);
    } else if (link->since_ns == 0) {
        link->since_ns = now_ns;
    }
    return true;
}

void jack_links_follow(JackLinks *links, jack_client_t *client,
                       jack_port_t *const ports[JACK_OWN_PORT_COUNT]) {
    for (JackOwnPort own = 0; own < JACK_OWN_PORT_COUNT; own++) {
        note_standing(links, client, own, ports[own]);
    }
    for (size_t index = links->count; index-- > 0;) {
        JackLink *link = &links->items[index];
        const jack_port_t *port = ports[link->own];
        if (port != NULL && jack_port_connected_to(port, link->peer) == 0 &&
            !follow_missing(link, client, port)) {
            *link = links->items[--links->count];
        }
    }
}

void jack_links_want(JackLinks *links, JackOwnPort own, const char *peer) {
    JackLink *link = note(links, own, peer);
    if (link != NULL) {
        link->is_hardware = true;
        await(link);
    }
}

void jack_links_await(JackLinks *links, const char *peer) {
    for (JackLink *link = links->items; link < links->items + links->count; link++) {
        if (link->is_hardware && strcmp(link->peer, peer) == 0) {
            await(link);
        }
    }
}

void jack_links_await_all(JackLinks *links) {
    for (size_t index = 0; index < links->count; index++) {
        await(&links->items[index]);
    }
}

static bool is_to_card(const JackLink *link) {
    return link->own != JACK_MIDI_IN && link->is_hardware;
}

void jack_links_leave_cards(JackLinks *links, jack_client_t *client,
                            jack_port_t *const ports[JACK_OWN_PORT_COUNT]) {
    for (size_t index = links->count; index-- > 0;) {
        JackLink *link = &links->items[index];
        if (is_to_card(link)) {
            jack_disconnect(client, jack_port_name(ports[link->own]), link->peer);
            *link = links->items[--links->count];
        }
    }
}

bool jack_links_lack_card(const JackLinks *links) {
    bool is_awaited = false;
    for (const JackLink *link = links->items; link < links->items + links->count; link++) {
        if (is_to_card(link) && link->state != LINK_AWAITED) {
            return false;
        }
        is_awaited |= is_to_card(link);
    }
    return is_awaited;
}
