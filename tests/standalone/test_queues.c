// The ways between threads.
#include "backend/midi_queue.h"
#include "base/triple_buffer.h"
#include "support/test.h"

#include "base/numbers.h"

#include <pthread.h>
#include <sched.h>

enum { ITEM_COUNT = 100000 };

static void *write_numbers(void *ring) {
    for (uint32_t next = 0; next < ITEM_COUNT; sched_yield()) {
        uint32_t batch[701];
        for (uint32_t index = 0; index < COUNT_OF(batch); index++) {
            batch[index] = next + index;
        }
        next += ring_write(ring, batch, min_size(COUNT_OF(batch), ITEM_COUNT - next));
    }
    return NULL;
}

static void a_ring_keeps_every_item_in_order(void **state) {
    (void)state;
    Ring ring;
    pthread_t writer;
    assert_true(ring_open(&ring, sizeof(uint32_t), 3000));
    pthread_create(&writer, NULL, write_numbers, &ring);
    for (uint32_t expected = 0; expected < ITEM_COUNT; sched_yield()) {
        uint32_t batch[997];
        const size_t count = ring_read(&ring, batch, COUNT_OF(batch));
        for (size_t index = 0; index < count; index++) {
            assert_int_equal(batch[index], expected++);
        }
    }
    pthread_join(writer, NULL);
    assert_null(ring_peek(&ring));
    ring_close(&ring);
}

static void a_triple_buffer_gives_the_latest_and_leaves_it_alone(void **state) {
    (void)state;
    TripleBuffer triple_buffer;
    assert_true(triple_buffer_open(&triple_buffer, sizeof(int)));
    assert_null(triple_buffer_take(&triple_buffer));
    const int *taken = NULL;
    for (int value = 1; value <= 20; value++) {
        *(int *)triple_buffer_draft(&triple_buffer) = value;
        triple_buffer_post(&triple_buffer);
        if (value % 5 == 1) {
            taken = triple_buffer_take(&triple_buffer);
            assert_null(triple_buffer_take(&triple_buffer));
        }
        assert_int_equal(*taken, value - (value - 1) % 5);
    }
    triple_buffer_close(&triple_buffer);
}

// What a synthesizer would make of the messages.
typedef struct {
    bool keys[MIDI_CHANNEL_COUNT][MIDI_KEY_COUNT];
    int sustain[MIDI_CHANNEL_COUNT];
    int bend[MIDI_CHANNEL_COUNT];
} Heard;

static void hear(void *context, const MidiMessage *message) {
    Heard *heard = context;
    const int channel = midi_channel(message);
    const MidiType type = midi_type(message);
    if (type == MIDI_NOTE_ON || type == MIDI_NOTE_OFF) {
        heard->keys[channel][message->bytes[1]] = type == MIDI_NOTE_ON && message->bytes[2] > 0;
    } else if (type == MIDI_CONTROL_CHANGE && message->bytes[1] == MIDI_CC_SUSTAIN) {
        heard->sustain[channel] = message->bytes[2];
    } else if (type == MIDI_PITCH_BEND) {
        heard->bend[channel] = (message->bytes[2] << 7 | message->bytes[1]) - 8192;
    }
}

static void read_some(MidiQueue *queue, Heard *heard, size_t count) {
    for (; count > 0 && midi_queue_peek(queue) != NULL; count--) {
        const MidiMessage message = midi_queue_take(queue);
        hear(heard, &message);
    }
    midi_queue_repair(queue, hear, heard);
}

static MidiMessage random_message(uint32_t *seed) {
    static const MidiType types[] = {MIDI_NOTE_ON, MIDI_NOTE_OFF, MIDI_PITCH_BEND,
                                     MIDI_CONTROL_CHANGE};
    const uint32_t bits = random_next(seed);
    const MidiType type = types[bits % 4];
    const int first = type == MIDI_CONTROL_CHANGE ? MIDI_CC_SUSTAIN : (int)(bits >> 8);
    return midi_channel_message(type, (int)(bits >> 4), first, (int)(bits >> 16));
}

static void an_overflow_leaves_nothing_held_that_the_source_has_let_go(void **state) {
    (void)state;
    MidiQueue queue;
    assert_true(midi_queue_open(&queue));
    Heard sent = {0};
    Heard heard = {0};
    uint32_t seed = 1;
    for (size_t round = 0; round < 40; round++) {
        for (size_t count = random_next(&seed) % (2 * MIDI_QUEUE_CAPACITY); count > 0; count--) {
            const MidiMessage message = random_message(&seed);
            hear(&sent, &message);
            midi_queue_write(&queue, &message, 0);
        }
        read_some(&queue, &heard, round % 4 == 3 ? SIZE_MAX : 300);
        for (size_t channel = 0; round % 4 == 3 && channel < MIDI_CHANNEL_COUNT; channel++) {
            for (size_t key = 0; key < MIDI_KEY_COUNT; key++) {
                assert_true(sent.keys[channel][key] || !heard.keys[channel][key]);
            }
            assert_int_equal(heard.sustain[channel], sent.sustain[channel]);
            assert_int_equal(heard.bend[channel], sent.bend[channel]);
        }
    }
    // The source vanishes with messages still on their way.
    for (size_t count = 0; count < 500; count++) {
        const MidiMessage message = random_message(&seed);
        midi_queue_write(&queue, &message, 0);
    }
    midi_queue_let_go(&queue);
    read_some(&queue, &heard, 100);
    read_some(&queue, &heard, SIZE_MAX);
    assert_memory_equal(&heard, &(Heard){0}, sizeof heard);
    midi_queue_close(&queue);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ring_keeps_every_item_in_order),
        cmocka_unit_test(a_triple_buffer_gives_the_latest_and_leaves_it_alone),
        cmocka_unit_test(an_overflow_leaves_nothing_held_that_the_source_has_let_go),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
