#include "link/wire.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, MOST_BYTES = 1 << 27 };

typedef struct {
    uint32_t kind;
    uint32_t body_size;
    uint32_t text_size; // with its closing zero
} Head;

void wire_close(Wire *wire) {
    close(wire->descriptor);
    free(wire->in.bytes);
    free(wire->out.bytes);
    *wire = (Wire){.descriptor = -1, .has_ended = true};
}

static bool make_room(Wire *wire, WireBuffer *buffer, size_t size) {
    if (buffer->start > 0) {
        memmove(buffer->bytes, buffer->bytes + buffer->start, buffer->end - buffer->start);
        buffer->end -= buffer->start;
        buffer->start = 0;
    }
    if (buffer->end + size > buffer->capacity) {
        const size_t capacity = 2 * (buffer->end + size);
        uint8_t *bytes =
            capacity > 4 * (size_t)MOST_BYTES ? NULL : realloc(buffer->bytes, capacity);
        if (bytes == NULL) {
            wire->has_ended = true;
            return false;
        }
        buffer->bytes = bytes;
        buffer->capacity = capacity;
    }
    return true;
}

static void append(Wire *wire, const void *bytes, size_t size) {
    if (size > 0 && !wire->has_ended && make_room(wire, &wire->out, size)) {
        memcpy(wire->out.bytes + wire->out.end, bytes, size);
        wire->out.end += size;
    }
}

void wire_send(Wire *wire, WireMessage message) {
    if (message.text == NULL) {
        wire->has_ended = true;
        return;
    }
    const Head head = {message.kind, (uint32_t)message.body_size,
                       (uint32_t)strlen(message.text) + 1};
    append(wire, &head, sizeof head);
    append(wire, message.body, message.body_size);
    append(wire, message.text, head.text_size);
}

static bool may_go_on(void) {
    return errno == EAGAIN || errno == EINTR;
}

// A SIGPIPE would end the host.
bool wire_flush(Wire *wire) {
    WireBuffer *out = &wire->out;
    while (out->start < out->end && !wire->has_ended) {
        const ssize_t count = send(wire->descriptor, out->bytes + out->start, out->end - out->start,
                                   MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count < 0) {
            wire->has_ended = !may_go_on();
            return false;
        }
        out->start += (size_t)count;
    }
    return out->start == out->end;
}

static bool take_message(Wire *wire, WireMessage *message) {
    WireBuffer *in = &wire->in;
    Head head;
    if (in->end - in->start < sizeof head) {
        return false;
    }
    memcpy(&head, in->bytes + in->start, sizeof head);
    const size_t size = sizeof head + (size_t)head.body_size + head.text_size;
    const bool is_whole = size <= in->end - in->start;
    if (head.body_size > MOST_BYTES || head.text_size > MOST_BYTES || head.text_size == 0 ||
        (is_whole && in->bytes[in->start + size - 1] != 0)) {
        wire->has_ended = true;
        return false;
    }
    if (is_whole) {
        const uint8_t *body = in->bytes + in->start + sizeof head;
        *message =
            (WireMessage){head.kind, body, head.body_size, (const char *)body + head.body_size};
        in->start += size;
    }
    return is_whole;
}

bool wire_receive(Wire *wire, WireMessage *message) {
    while (!wire->has_ended && !take_message(wire, message)) {
        if (!make_room(wire, &wire->in, READ_BYTES)) {
            return false;
        }
        const ssize_t count =
            recv(wire->descriptor, wire->in.bytes + wire->in.end, READ_BYTES, MSG_DONTWAIT);
        if (count <= 0) {
            wire->has_ended |= count == 0 || !may_go_on();
            return false;
        }
        wire->in.end += (size_t)count;
    }
    return !wire->has_ended;
}

bool wire_unpack(Wire *wire, const WireMessage *message, void *body, size_t size) {
    wire->has_ended |= message->body_size != size;
    if (!wire->has_ended) {
        memcpy(body, message->body, size);
    }
    return !wire->has_ended;
}
