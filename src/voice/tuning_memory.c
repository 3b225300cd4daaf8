#include "voice/tuning_memory.h"

#include "base/numbers.h"

const Tuning *tuning_memory_find(const TuningMemory *memory, int number) {
    for (size_t place = 0; place < min_size(memory->count, TUNING_MEMORY_SIZE); place++) {
        if (memory->numbers[place] == number) {
            return &memory->programs[place];
        }
    }
    return NULL;
}

Tuning *tuning_memory_open(TuningMemory *memory, int number) {
    const Tuning *found = tuning_memory_find(memory, number);
    if (found != NULL) {
        return &memory->programs[found - memory->programs];
    }
    const size_t place = memory->count++ % TUNING_MEMORY_SIZE;
    memory->numbers[place] = number;
    for (int key = 0; key < TUNING_KEY_COUNT; key++) {
        memory->programs[place].pitches[key] = NAN;
    }
    return &memory->programs[place];
}
