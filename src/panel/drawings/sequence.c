// A step sequence as bars that are painted with the pointer, or walked and set with the keys.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "panel/model/editing.h"

enum { FIRST_STEP_COUNT = 8, MIN_LABEL_PIXELS = 20 };

typedef struct {
    Drawing drawing;
    size_t picked;
    bool is_dragging;
    float bottom, top; // the values at the plot's edges
} Steps;

static const Sequence *sequence_of(const Drawing *drawing) {
    return &editing_sound(drawing->model)->sequences[drawing->which];
}

static Parameter range_of(const Drawing *drawing) {
    return sequence_step_range((Target)drawing->which);
}

static Box plot_of(const Drawing *drawing) {
    return (Box){10, 10, fmax(1, drawing->area.width - 20), fmax(1, drawing->area.height - 30)};
}

// Pitch shows as many octaves as its steps need, and a step at the edge brings more.
static bool refresh(Drawing *drawing) {
    Steps *steps = (Steps *)drawing;
    const Sequence *sequence = sequence_of(drawing);
    if (steps->is_dragging) {
        return true;
    }
    steps->top = range_of(drawing).maximum;
    if (drawing->which == TARGET_PITCH) {
        float largest = 0;
        for (size_t step = 0; step < sequence->step_count; step++) {
            largest = fmaxf(largest, fabsf(sequence->steps[step]));
        }
        steps->top = fminf(steps->top, 12 * (floorf(largest / 12) + 1));
    }
    steps->bottom = range_of(drawing).minimum < 0 ? -steps->top : 0;
    steps->picked = steps->picked < sequence->step_count ? steps->picked : 0;
    return true;
}

static void set_steps(Drawing *drawing, size_t one_end, size_t other_end, float value) {
    Sound sound = *editing_sound(drawing->model);
    Sequence *sequence = &sound.sequences[drawing->which];
    const float inside = clamp_float(value, range_of(drawing).minimum, range_of(drawing).maximum);
    bool has_changed = false;
    for (size_t step = min_size(one_end, other_end); step <= one_end || step <= other_end; step++) {
        has_changed |= sequence->steps[step] != inside;
        sequence->steps[step] = inside;
    }
    if (has_changed) {
        editing_commit_sound(drawing->model, &sound);
    }
}

static void begin_sequence(Drawing *drawing) {
    Sound sound = *editing_sound(drawing->model);
    sequence_resize(&sound, (Target)drawing->which, FIRST_STEP_COUNT);
    editing_commit_sound(drawing->model, &sound);
}

static void point(Drawing *drawing, const Pointer *pointer) {
    Steps *steps = (Steps *)drawing;
    if (pointer->phase == POINTER_PRESS && sequence_of(drawing)->step_count == 0) {
        begin_sequence(drawing);
    }
    const int count = (int)sequence_of(drawing)->step_count;
    steps->is_dragging = pointer->phase != POINTER_RELEASE && count > 0;
    if (!steps->is_dragging) {
        refresh(drawing);
        return;
    }
    const Box plot = plot_of(drawing);
    const size_t step =
        (size_t)clamp_int((int)((pointer->at.x - plot.x) / plot.width * count), 0, count - 1);
    const float up = clamp_float((float)(1 - (pointer->at.y - plot.y) / plot.height), 0, 1);
    const float value = roundf(steps->bottom + up * (steps->top - steps->bottom));
    // A quick drag passes over steps that get no event of their own.
    size_t from = step;
    if (pointer->phase == POINTER_DRAG && step != steps->picked && (int)steps->picked < count) {
        from = step > steps->picked ? steps->picked + 1 : steps->picked - 1;
    }
    set_steps(drawing, from, step, pointer->is_double_click ? range_of(drawing).initial : value);
    steps->picked = step;
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    Steps *steps = (Steps *)drawing;
    const Sequence *sequence = sequence_of(drawing);
    if (sequence->step_count == 0) {
        if (key == DRAWING_KEY_SPACE) {
            begin_sequence(drawing);
        }
        return key == DRAWING_KEY_SPACE;
    }
    const int last = (int)sequence->step_count - 1;
    if (key == DRAWING_KEY_LEFT || key == DRAWING_KEY_RIGHT) {
        steps->picked = (size_t)clamp_int((int)steps->picked + drawing_key_steps(key), 0, last);
        editing_end_gesture(drawing->model);
    } else if (key == DRAWING_KEY_HOME || key == DRAWING_KEY_END) {
        steps->picked = key == DRAWING_KEY_HOME ? 0 : (size_t)last;
    } else {
        const float by = (float)drawing_key_steps(key) * (is_fine ? 0.25F : 1);
        set_steps(drawing, steps->picked, steps->picked,
                  key == DRAWING_KEY_DELETE ? range_of(drawing).initial
                                            : sequence->steps[steps->picked] + by);
    }
    return true;
}

static Caption describe(const Drawing *drawing) {
    const size_t picked = ((const Steps *)drawing)->picked;
    const Sequence *sequence = sequence_of(drawing);
    if (picked >= sequence->step_count) {
        return caption_format("no steps");
    }
    const Parameter range = range_of(drawing);
    const Caption value = caption_for_value(&range, sequence->steps[picked]);
    return caption_format("Step %zu: %s", picked + 1, value.text);
}

static void draw_step(const Steps *steps, const Paint *paint, size_t step, Box column) {
    const float value = sequence_of(&steps->drawing)->steps[step];
    const double span = steps->top - steps->bottom;
    const double zero = box_point(column, 0, -steps->bottom / span).y;
    const double tip = box_point(column, 0, (value - steps->bottom) / span).y;
    const bool is_picked = step == steps->picked && (paint->has_focus || steps->is_dragging);
    paint_rectangle(paint, (Box){column.x, fmin(zero, tip), column.width, fabs(tip - zero)},
                    colour_mix(COLOUR_WELL, paint->accent, is_picked ? 0.4 : 0.2));
    paint_rectangle(paint, (Box){column.x, tip - 1, column.width, 2},
                    is_picked ? COLOUR_TEXT : paint->accent);
    if (column.width >= MIN_LABEL_PIXELS || is_picked) {
        const Caption label = caption_format("%.3g", (double)value + 0);
        paint_text(paint, (Point){column.x + column.width / 2, column.y + column.height + 11},
                   (TextStyle){10, is_picked ? COLOUR_TEXT : COLOUR_FAINT, ALIGN_CENTRE, 0},
                   label.text);
    }
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Sound *sound = editing_sound(drawing->model);
    const size_t count = sequence_of(drawing)->step_count;
    if (count == 0) {
        paint_text(paint, box_point(drawing->area, 0.5, 0.5),
                   (TextStyle){12, COLOUR_FAINT, ALIGN_CENTRE, 0}, "Draw here to start a sequence");
        return;
    }
    const Box plot = plot_of(drawing);
    const double pitch = plot.width / (double)count;
    paint_grid(paint, plot, 1, 4);
    for (size_t step = 0; step < count; step++) {
        draw_step((const Steps *)drawing, paint, step,
                  (Box){plot.x + pitch * (double)step + 1, plot.y, pitch - 2, plot.height});
    }
    const size_t start = sequence_start((Target)drawing->which);
    if (sound_choice(sound, start + SEQUENCE_LOOP)) {
        const double from = fmin(sound->values[start + SEQUENCE_LOOP_FROM], (double)count) - 1;
        paint_rectangle(paint,
                        (Box){plot.x + pitch * from + 1, 4, plot.width - pitch * from - 2, 1},
                        COLOUR_FAINT);
    }
}

const DrawingKind sequence_drawing = {
    .size = sizeof(Steps),
    .topics = TOPIC_VALUES,
    .refresh = refresh,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .describe = describe,
};
