// The tuning programs of the MIDI Tuning Standard, as messages have stored them.
#pragma once

#include "preset/tuning.h"

#include <stddef.h>

#define TUNING_MEMORY_SIZE 16

// Starts zeroed. A program's number is 128 times its bank, plus its place in that.
typedef struct {
    int numbers[TUNING_MEMORY_SIZE];
    Tuning programs[TUNING_MEMORY_SIZE]; // a key that is NAN has not been tuned
    size_t count;                        // ever stored; a new one replaces the oldest
} TuningMemory;

// NULL if there is none.
const Tuning *tuning_memory_find(const TuningMemory *memory, int number);
// Adds the program if there is none.
Tuning *tuning_memory_open(TuningMemory *memory, int number);
