// A step sequence as bars that are painted with the pointer, or walked and set with the keys.
#include "panel/faces/face.h"

#include "base/numbers.h"
#include "panel/model/editing.h"
#include "panel/model/shaping.h"

enum { FIRST_STEP_COUNT = 8, MIN_LABEL_PIXELS = 20 };

typedef struct {
    Face face;
    size_t picked;
    bool is_dragging;
    float bottom, top; // the values at the plot's edges
} Steps;

static const Sequence *sequence_of(const Face *face) {
    return &editing_sound(face->desk)->sequences[face->which];
}

static Parameter range_of(const Face *face) {
    return sequence_step_range((Aspect)face->which);
}

static Box plot_of(const Face *face) {
    return (Box){10, 10, fmax(1, face->area.width - 20), fmax(1, face->area.height - 30)};
}

// Pitch shows as many octaves as its steps need, and a step at the edge brings more.
static bool refresh(Face *face) {
    Steps *steps = (Steps *)face;
    const Sequence *sequence = sequence_of(face);
    if (steps->is_dragging) {
        return true;
    }
    steps->top = range_of(face).maximum;
    if (face->which == ASPECT_PITCH) {
        float largest = 0;
        for (size_t step = 0; step < sequence->step_count; step++) {
            largest = fmaxf(largest, fabsf(sequence->steps[step]));
        }
        steps->top = fminf(steps->top, 12 * (floorf(largest / 12) + 1));
    }
    steps->bottom = range_of(face).minimum < 0 ? -steps->top : 0;
    steps->picked = steps->picked < sequence->step_count ? steps->picked : 0;
    return true;
}

static void set_steps(Face *face, size_t one_end, size_t other_end, float value) {
    Sound sound = *editing_sound(face->desk);
    Sequence *sequence = &sound.sequences[face->which];
    const float inside = clamp_float(value, range_of(face).minimum, range_of(face).maximum);
    bool has_changed = false;
    for (size_t step = min_size(one_end, other_end); step <= one_end || step <= other_end; step++) {
        has_changed |= sequence->steps[step] != inside;
        sequence->steps[step] = inside;
    }
    if (has_changed) {
        editing_commit_sound(face->desk, &sound);
    }
}

static void begin_sequence(Face *face) {
    Sound sound = *editing_sound(face->desk);
    sequence_resize(&sound, (Aspect)face->which, FIRST_STEP_COUNT);
    editing_commit_sound(face->desk, &sound);
}

static void point(Face *face, const Pointer *pointer) {
    Steps *steps = (Steps *)face;
    if (pointer->phase == POINTER_PRESS && sequence_of(face)->step_count == 0) {
        begin_sequence(face);
    }
    const int count = (int)sequence_of(face)->step_count;
    steps->is_dragging = pointer->phase != POINTER_RELEASE && count > 0;
    if (!steps->is_dragging) {
        refresh(face);
        return;
    }
    const Box plot = plot_of(face);
    const size_t step =
        (size_t)clamp_int((int)((pointer->at.x - plot.x) / plot.width * count), 0, count - 1);
    const float up = clamp_float((float)(1 - (pointer->at.y - plot.y) / plot.height), 0, 1);
    const float value = roundf(steps->bottom + up * (steps->top - steps->bottom));
    // A quick stroke passes over steps that get no event of their own.
    size_t from = step;
    if (pointer->phase == POINTER_DRAG && step != steps->picked && (int)steps->picked < count) {
        from = step > steps->picked ? steps->picked + 1 : steps->picked - 1;
    }
    set_steps(face, from, step, pointer->is_double_click ? range_of(face).initial : value);
    steps->picked = step;
}

static bool press_key(Face *face, FaceKey key, bool is_fine) {
    Steps *steps = (Steps *)face;
    const Sequence *sequence = sequence_of(face);
    if (sequence->step_count == 0) {
        if (key == FACE_KEY_SPACE) {
            begin_sequence(face);
        }
        return key == FACE_KEY_SPACE;
    }
    const int last = (int)sequence->step_count - 1;
    if (key == FACE_KEY_LEFT || key == FACE_KEY_RIGHT) {
        steps->picked = (size_t)clamp_int((int)steps->picked + face_key_steps(key), 0, last);
        editing_end_gesture(face->desk);
    } else if (key == FACE_KEY_HOME || key == FACE_KEY_END) {
        steps->picked = key == FACE_KEY_HOME ? 0 : (size_t)last;
    } else {
        const float by = (float)face_key_steps(key) * (is_fine ? 0.25F : 1);
        set_steps(face, steps->picked, steps->picked,
                  key == FACE_KEY_DELETE ? range_of(face).initial
                                         : sequence->steps[steps->picked] + by);
    }
    return true;
}

static Caption describe(const Face *face) {
    const size_t picked = ((const Steps *)face)->picked;
    const Sequence *sequence = sequence_of(face);
    if (picked >= sequence->step_count) {
        return caption_format("no steps");
    }
    const Parameter range = range_of(face);
    const Caption value = caption_for_value(&range, sequence->steps[picked]);
    return caption_format("Step %zu: %s", picked + 1, value.text);
}

static void draw_step(const Steps *steps, const Paint *paint, size_t step, Box column) {
    const float value = sequence_of(&steps->face)->steps[step];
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

static void draw(const Face *face, const Paint *paint) {
    const Sound *sound = editing_sound(face->desk);
    const size_t count = sequence_of(face)->step_count;
    if (count == 0) {
        paint_text(paint, box_point(face->area, 0.5, 0.5),
                   (TextStyle){12, COLOUR_FAINT, ALIGN_CENTRE, 0}, "Draw here to start a sequence");
        return;
    }
    const Box plot = plot_of(face);
    const double pitch = plot.width / (double)count;
    paint_grid(paint, plot, 1, 4);
    for (size_t step = 0; step < count; step++) {
        draw_step((const Steps *)face, paint, step,
                  (Box){plot.x + pitch * (double)step + 1, plot.y, pitch - 2, plot.height});
    }
    const size_t start = sequence_start((Aspect)face->which);
    if (sound_choice(sound, start + SEQUENCE_LOOP)) {
        const double from = fmin(sound->values[start + SEQUENCE_LOOP_FROM], (double)count) - 1;
        paint_rectangle(paint,
                        (Box){plot.x + pitch * from + 1, 4, plot.width - pitch * from - 2, 1},
                        COLOUR_FAINT);
    }
}

const FaceKind sequence_face = {
    .size = sizeof(Steps),
    .topics = TOPIC_VALUES,
    .refresh = refresh,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .describe = describe,
};
