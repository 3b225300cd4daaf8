// The memory of what the program's JACK ports are connected to, by the program or by its user.
//
// A link that the user removes is forgotten. One that goes with its card is made again when the
// card returns, and after a server's end all are made again. So this outlives any one client.
#pragma once

#include "backend/devices.h"

#include <jack/jack.h>

typedef enum { JACK_OUT_LEFT, JACK_OUT_RIGHT, JACK_MIDI_IN, JACK_OWN_PORT_COUNT } JackOwnPort;

typedef enum {
    LINK_STANDS,
    LINK_IN_DOUBT, // it has just gone, and its card or its server may be about to follow
    LINK_AWAITED,
} LinkState;

typedef struct {
    JackOwnPort own;
    char peer[DEVICE_ID_SIZE];
    bool is_hardware;
    LinkState state;
    int64_t since_ns; // in doubt, or awaited with its peer in sight; else 0
} JackLink;

// Starts as all zeros.
typedef struct {
    JackLink items[MAX_DEVICES];
    size_t count;
} JackLinks;

// Notes new links and missing ones, and makes those whose peers are back. A port may be NULL.
void jack_links_follow(JackLinks *links, jack_client_t *client,
                       jack_port_t *const ports[JACK_OWN_PORT_COUNT]);

// Asks for a link to a card.
void jack_links_want(JackLinks *links, JackOwnPort own, const char *peer);
// For a port that has been made anew, so that its links cannot have been removed by the user.
void jack_links_await(JackLinks *links, const char *peer);
void jack_links_await_all(JackLinks *links);
// Removes the sound's links to cards, and forgets them.
void jack_links_leave_cards(JackLinks *links, jack_client_t *client,
                            jack_port_t *const ports[JACK_OWN_PORT_COUNT]);

// Whether the sound should go to a card, and goes to none.
bool jack_links_lack_card(const JackLinks *links);
