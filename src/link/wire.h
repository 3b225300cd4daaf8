// Messages over one end of a socket pair. Nothing here waits for the other end.
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *bytes;
    size_t capacity;
    size_t start; // of what is still to be sent or read
    size_t end;
} WireBuffer;

// Starts as all zeros but for the descriptor, which it owns.
typedef struct {
    int descriptor;
    bool has_ended; // the other end has gone or sent nonsense, or memory has run out
    WireBuffer in;
    WireBuffer out;
} Wire;

// A message is a struct, which may be empty, and then text.
typedef struct {
    uint32_t kind;
    const void *body; // need not be aligned
    size_t body_size;
    const char *text;
} WireMessage;

void wire_close(Wire *wire);

// Queues it. A text that is NULL counts as memory having run out.
void wire_send(Wire *wire, WireMessage message);
// Returns whether all that was queued has gone.
bool wire_flush(Wire *wire);

// False until one has come whole. It stays good until the next call.
bool wire_receive(Wire *wire, WireMessage *message);
// Copies the body if it has that size, and else ends the wire.
bool wire_unpack(Wire *wire, const WireMessage *message, void *body, size_t size);
