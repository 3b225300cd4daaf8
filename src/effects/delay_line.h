// The samples that an effect has been given, to be read again later.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    float *samples;
    size_t mask;  // one less than their count, which is a power of two
    size_t count; // written since it was last restarted
} DelayLine;

// Only these two allocate. Close is safe on a zeroed line, and after a failed open.
bool delay_line_open(DelayLine *line, double longest_frames);
void delay_line_close(DelayLine *line);

// Forgets what it holds, without the time that clearing it would take.
static inline void delay_line_restart(DelayLine *line) {
    line->count = 0;
}

static inline void delay_line_write(DelayLine *line, float sample) {
    line->samples[line->count++ & line->mask] = sample;
}

// An age of 1 is the sample that was written last.
static inline float delay_line_read(const DelayLine *line, size_t age) {
    return age > line->count ? 0 : line->samples[(line->count - age) & line->mask];
}

// The same for a run of samples. The run that is read starts at `age`, and must all have been
// written.
void delay_line_write_run(DelayLine *line, const float *samples, size_t count);
void delay_line_read_run(const DelayLine *line, size_t age, float *samples, size_t count);
