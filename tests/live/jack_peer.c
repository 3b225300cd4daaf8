// A JACK client for tests: `jack_peer NAME [TAPE [card|unpatched]]`. It prints "ready", and ends
// with its input.
//
// Each line of input is one MIDI event in hex, for its port "out"; after "@" and a number, it goes
// out at that frame of its period. An empty line is answered once all before it have gone out, with
// the frame of the tape at which the last one did.
//
// With TAPE, what reaches its ports "left" and "right" is written there as pairs of floats. It
// patches pwlsynth's output to them, unless it is to be a sound card or to stay unpatched.
#include <fcntl.h>
#include <jack/jack.h>
#include <jack/midiport.h>
#include <jack/ringbuffer.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_PERIOD = 8192, QUEUE_BYTES = 1 << 24 };

typedef struct {
    uint16_t frame;
    uint8_t size;
    uint8_t bytes[61];
} Event;

static jack_port_t *keys;
static jack_port_t *ears[2];
static jack_ringbuffer_t *queue;
static int tape = -1;
static long frame;
static atomic_long last_sent_frame;

static void send_events(jack_nframes_t frame_count) {
    void *buffer = jack_port_get_buffer(keys, frame_count);
    jack_midi_clear_buffer(buffer);
    Event event;
    while (jack_ringbuffer_peek(queue, (char *)&event, sizeof event) == sizeof event &&
           jack_midi_max_event_size(buffer) >= sizeof event &&
           jack_midi_event_write(buffer, event.frame, event.bytes, event.size) == 0) {
        last_sent_frame = frame + event.frame;
        jack_ringbuffer_read_advance(queue, sizeof event);
    }
}

// The server is synchronous, so it waits for the write.
static int process(jack_nframes_t frame_count, void *context) {
    (void)context;
    send_events(frame_count);
    static float frames[2 * MAX_PERIOD];
    for (size_t side = 0; tape >= 0 && side < 2; side++) {
        const float *heard = jack_port_get_buffer(ears[side], frame_count);
        for (size_t index = 0; index < frame_count; index++) {
            frames[2 * index + side] = heard[index];
        }
    }
    frame += frame_count;
    return tape >= 0 && write(tape, frames, 2 * sizeof(float) * frame_count) < 0;
}

static void on_shutdown(void *context) {
    (void)context;
    _exit(0);
}

static void obey(char *line) {
    Event event = {0};
    if (line[0] == '@') {
        event.frame = (uint16_t)strtoul(line + 1, &line, 10);
    }
    for (char *end = line; event.size < sizeof event.bytes; line = end) {
        event.bytes[event.size] = (uint8_t)strtoul(line, &end, 16);
        if (end == line) {
            break;
        }
        event.size++;
    }
    while (event.size > 0 ? jack_ringbuffer_write_space(queue) < sizeof event
                          : jack_ringbuffer_read_space(queue) > 0) {
        usleep(500);
    }
    if (event.size > 0) {
        jack_ringbuffer_write(queue, (const char *)&event, sizeof event);
    } else {
        printf("%ld\n", last_sent_frame);
    }
}

int main(int argument_count, char **arguments) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    jack_client_t *client =
        argument_count < 2 ? NULL : jack_client_open(arguments[1], JackNoStartServer, NULL);
    if (client == NULL) {
        return 1;
    }
    const bool is_card = argument_count > 3 && strcmp(arguments[3], "card") == 0;
    queue = jack_ringbuffer_create(QUEUE_BYTES);
    keys = jack_port_register(client, "out", JACK_DEFAULT_MIDI_TYPE, JackPortIsOutput, 0);
    if (argument_count > 2) {
        tape = open(arguments[2], O_WRONLY | O_CREAT | O_TRUNC, 0666);
        const unsigned long flags = JackPortIsInput | (is_card ? JackPortIsPhysical : 0);
        ears[0] = jack_port_register(client, "left", JACK_DEFAULT_AUDIO_TYPE, flags, 0);
        ears[1] = jack_port_register(client, "right", JACK_DEFAULT_AUDIO_TYPE, flags, 0);
    }
    jack_set_process_callback(client, process, NULL);
    jack_on_shutdown(client, on_shutdown, NULL);
    if (jack_activate(client) != 0 ||
        (argument_count == 3 &&
         (jack_connect(client, "pwlsynth:out_0", jack_port_name(ears[0])) != 0 ||
          jack_connect(client, "pwlsynth:out_1", jack_port_name(ears[1])) != 0))) {
        jack_client_close(client);
        return 1;
    }
    puts("ready");
    for (char line[256]; fgets(line, sizeof line, stdin) != NULL;) {
        obey(line);
    }
    return jack_client_close(client);
}
