// One chip's way into its lane: its levels, through its pins, at its gain.
//
// In each step of the lane, call feed_run for every stretch between register writes, then
// feed_flush. Chips take turns, so they can all share one FeedBuffer that stays in the cache.
#pragma once

#include "output/lane.h"

// The output level of a chip's largest swing at a gain of 1. The coupling capacitor can double a
// swing and the filters add a fifth, which still stays under the limiter's knee.
#define FEED_FULL_SCALE 0.32F

enum { FEED_LEAD = 32 }; // room for PIN_HISTORY that keeps the levels aligned

typedef struct {
    alignas(64) int16_t levels[2][FEED_LEAD + DECIMATOR_MAX_INPUT + CHIP_RENDER_SLACK];
    alignas(64) int16_t pins[2][DECIMATOR_MAX_INPUT];
} FeedBuffer;

// A straight line in time, so that it does not depend on how steps are cut.
typedef struct {
    float start;
    float slope; // for each pin sample
    float end;
} FeedGain;

typedef struct {
    Lane *lane;
    FeedBuffer *buffer;
    uint64_t sample;      // the chip's next native sample
    size_t pending_count; // levels in the buffer that have not gone through the pins
    unsigned pin_mode;
    bool has_history;
    int16_t history[2][PIN_HISTORY];
    uint64_t gain_start_sample;
    FeedGain gains[2];
} Feed;

typedef struct {
    const int16_t *left;
    const int16_t *right;
} FeedLevels;

// Joins an awake lane at the start of a step.
Feed feed_make(Lane *lane, FeedBuffer *buffer, const float gains[2]);

// Slides the left and right gain to new values, between now and the native sample `until`.
void feed_slide_gains(Feed *feed, const float gains[2], uint64_t until);

// Runs the chip up to the native sample `until`. The levels are valid until the next call.
FeedLevels feed_run(Feed *feed, void *chip, unsigned pin_options, uint64_t until);
void feed_flush(Feed *feed);
