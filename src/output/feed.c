#include "output/feed.h"

#include "base/vector.h"

#include <string.h>

static float pin_gain(const Lane *lane, float gain) {
    return gain * FEED_FULL_SCALE / lane->pins->full_scale;
}

Feed feed_make(Lane *lane, FeedBuffer *buffer, const float gains[2]) {
    Feed feed = {.lane = lane, .buffer = buffer, .sample = lane_time(lane, lane->output_frame)};
    feed.gain_start_sample = feed.sample;
    for (size_t side = 0; side < 2; side++) {
        feed.gains[side].start = feed.gains[side].end = pin_gain(lane, gains[side]);
    }
    return feed;
}

void feed_slide_gains(Feed *feed, const float gains[2], uint64_t until) {
    const uint64_t length = (until - feed->sample) * feed->lane->pins->oversampling;
    feed->gain_start_sample = feed->sample;
    for (size_t side = 0; side < 2; side++) {
        FeedGain *gain = &feed->gains[side];
        gain->start = gain->end;
        gain->end = pin_gain(feed->lane, gains[side]);
        gain->slope = length == 0 ? 0 : (gain->end - gain->start) / (float)length;
    }
}

VECTORISED static void add_steady(const int16_t *restrict left_pin,
                                  const int16_t *restrict right_pin, int count,
                                  const FeedGain gains[2], float *restrict left,
                                  float *restrict right) {
    const float left_gain = gains[0].start;
    const float right_gain = gains[1].start;
    for (int i = 0; i < count; i++) {
        left[i] += (float)left_pin[i] * left_gain;
        right[i] += (float)right_pin[i] * right_gain;
    }
}

VECTORISED static void add_sliding(const int16_t *restrict left_pin,
                                   const int16_t *restrict right_pin, int count,
                                   const FeedGain gains[2], int elapsed, float *restrict left,
                                   float *restrict right) {
    const FeedGain left_gain = gains[0];
    const FeedGain right_gain = gains[1];
    for (int i = 0; i < count; i++) {
        const float time = (float)(elapsed + i);
        left[i] += (float)left_pin[i] * (left_gain.start + left_gain.slope * time);
        right[i] += (float)right_pin[i] * (right_gain.start + right_gain.slope * time);
    }
}

static void add_to_lane(Feed *feed, const int16_t *left_pin, const int16_t *right_pin,
                        uint64_t first_sample) {
    Lane *lane = feed->lane;
    const uint32_t oversampling = lane->pins->oversampling;
    const size_t offset = (first_sample - lane_time(lane, lane->output_frame)) * oversampling;
    const int count = (int)(feed->pending_count * oversampling);
    float *left = decimator_input(&lane->decimator, 0) + offset;
    float *right = decimator_input(&lane->decimator, 1) + offset;
    if (feed->gains[0].slope == 0 && feed->gains[1].slope == 0) {
        add_steady(left_pin, right_pin, count, feed->gains, left, right);
    } else {
        const int elapsed = (int)((first_sample - feed->gain_start_sample) * oversampling);
        add_sliding(left_pin, right_pin, count, feed->gains, elapsed, left, right);
    }
}

// Puts the last flush's final levels in front of the new ones, and keeps the new final ones.
// Levels from another pin mode have another idle value, so the first new level stands in for them.
static void exchange_history(Feed *feed, size_t side) {
    int16_t *levels = feed->buffer->levels[side] + FEED_LEAD;
    for (ptrdiff_t i = 0; i < PIN_HISTORY; i++) {
        levels[i - PIN_HISTORY] = (int16_t)(feed->has_history ? feed->history[side][i] : levels[0]);
    }
    memcpy(feed->history[side], levels + feed->pending_count - PIN_HISTORY,
           sizeof feed->history[side]);
}

void feed_flush(Feed *feed) {
    if (feed->pending_count == 0) {
        return;
    }
    FeedBuffer *buffer = feed->buffer;
    exchange_history(feed, 0);
    exchange_history(feed, 1);
    feed->has_history = true;

    const PinInput input = {
        .left = buffer->levels[0] + FEED_LEAD,
        .right = buffer->levels[1] + FEED_LEAD,
        .count = feed->pending_count,
        .first_sample = feed->sample - feed->pending_count,
        .mode = feed->pin_mode,
    };
    const bool stereo = feed->lane->pins->convert(&input, buffer->pins[0], buffer->pins[1]);
    add_to_lane(feed, buffer->pins[0], buffer->pins[stereo ? 1 : 0], input.first_sample);
    feed->pending_count = 0;
}

FeedLevels feed_run(Feed *feed, void *chip, unsigned pin_options, uint64_t until) {
    const PinModel *pins = feed->lane->pins;
    const unsigned pin_mode = pins->mode == NULL ? 0 : pins->mode(chip, pin_options);
    const size_t count = until - feed->sample;
    if (pin_mode != feed->pin_mode && count > 0) {
        feed_flush(feed);
        feed->pin_mode = pin_mode;
        feed->has_history = false;
    }
    int16_t *left = feed->buffer->levels[0] + FEED_LEAD + feed->pending_count;
    int16_t *right = feed->buffer->levels[1] + FEED_LEAD + feed->pending_count;
    if (count > 0) {
        feed->lane->model->render(chip, left, right, count);
    }
    feed->pending_count += count;
    feed->sample = until;
    return (FeedLevels){left, right};
}
