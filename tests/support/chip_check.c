#include "support/chip_check.h"

#include "base/numbers.h"
#include "support/test.h"

#include <string.h>

enum {
    STATE_MAX = 1024,
    BLOCK_MAX = 4096,
    LONG_SKIP_MAX = 150000, // past the periods of the counters that a skip has to wrap
    LONG_SKIP_RARITY = 64,
    ADDRESS_COUNT = 512,
};

typedef struct {
    _Alignas(max_align_t) uint8_t bytes[STATE_MAX];
} State;

typedef struct {
    int16_t left[BLOCK_MAX + CHIP_RENDER_SLACK];
    int16_t right[BLOCK_MAX + CHIP_RENDER_SLACK];
} Block;

static State state_after_reset(const ChipModel *model) {
    assert_true(model->state_size <= STATE_MAX);
    State state = {0};
    model->reset(&state);
    return state;
}

int16_t run_chip(const ChipModel *model, void *chip, size_t count) {
    static Block block;
    int16_t last = 0;
    while (count > 0) {
        size_t length = min_size(count, BLOCK_MAX);
        model->render(chip, block.left, block.right, length);
        last = block.right[length - 1];
        count -= length;
    }
    return last;
}

static void check_skip(const ChipModel *model, const State *start, size_t count) {
    State rendered = *start;
    State skipped = *start;
    run_chip(model, &rendered, count);
    (model->skip)(&skipped, count); // in parentheses, as cmocka has a macro of this name
    assert_memory_equal(&skipped, &rendered, model->state_size);
    assert_true(model->is_at_rest(&skipped));
}

static void check_block(const ChipModel *model, State *state, size_t count) {
    static Block fast;
    static Block plain;
    bool was_at_rest = model->is_at_rest(state);
    State twin = *state;
    model->render(state, fast.left, fast.right, count);
    model->render_reference(&twin, plain.left, plain.right, count);
    assert_memory_equal(fast.left, plain.left, count * sizeof(int16_t));
    assert_memory_equal(fast.right, plain.right, count * sizeof(int16_t));
    assert_memory_equal(state, &twin, model->state_size);
    for (size_t i = 1; was_at_rest && i < count; i++) {
        assert_int_equal(plain.right[i], plain.right[0]);
    }
}

size_t check_chip_against_reference(const ChipModel *model, ChipDisturber *disturb,
                                    size_t round_count, size_t block_max) {
    assert_true(block_max <= BLOCK_MAX);
    State state = state_after_reset(model);
    uint32_t seed = 0x5eed;
    size_t rest_count = 0;
    for (size_t round = 0; round < round_count; round++) {
        disturb(&state, &seed);
        size_t longest = random_next(&seed) % 4 == 0 ? 3 : block_max;
        size_t count = random_next(&seed) % (longest + 1);
        if (model->is_at_rest(&state)) {
            bool is_long = rest_count++ % LONG_SKIP_RARITY == 0;
            check_skip(model, &state, is_long ? random_next(&seed) % LONG_SKIP_MAX : count);
        }
        check_block(model, &state, count);
    }
    return rest_count;
}

static uint32_t named_bits(const ChipModel *model, uint32_t address) {
    uint32_t bits = 0;
    for (size_t i = 0; i < model->field_count; i++) {
        const ChipField *field = &model->fields[i];
        if (field->address == address) {
            uint32_t mask = ((1U << field->bit_count) - 1) << field->low_bit;
            assert_int_equal(bits & mask, 0);
            bits |= mask;
        }
    }
    return bits;
}

static void check_address(const ChipModel *model, uint32_t address) {
    const uint32_t bits = named_bits(model, address);
    const State fresh = state_after_reset(model);
    const uint32_t values[] = {0, 0x5555, 0xaaaa, UINT32_MAX};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        State state = fresh;
        model->write(&state, address, values[i]);
        assert_int_equal(model->peek(&state, address) & bits, values[i] & bits);
        if (bits == 0) {
            assert_int_equal(model->peek(&state, address), 0);
            assert_memory_equal(&state, &fresh, model->state_size);
        }
    }
}

void check_chip_fields(const ChipModel *model) {
    for (size_t i = 0; i < model->field_count; i++) {
        for (size_t j = 0; j < i; j++) {
            assert_true(strcmp(model->fields[i].group, model->fields[j].group) != 0 ||
                        strcmp(model->fields[i].name, model->fields[j].name) != 0);
        }
    }
    for (uint32_t address = 0; address < ADDRESS_COUNT; address++) {
        check_address(model, address);
    }
    check_address(model, 0x10000);
    check_address(model, UINT32_MAX);
}
