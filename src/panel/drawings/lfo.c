// A picture of an LFO's shape.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "panel/model/editing.h"

enum { POINT_COUNT = 1024, CYCLE_COUNT = 4, RANDOM_CYCLE_COUNT = 12 };

static float level_at(LfoShape shape, float across) {
    static const float draws[RANDOM_CYCLE_COUNT + 1] = {0,     0.7F, -0.3F, 0.2F, -0.9F, 0.9F, 0.4F,
                                                        -0.6F, 0.1F, -0.2F, 0.8F, -0.7F, 0.3F};
    const float cycles = across * (float)(shape >= LFO_RANDOM ? RANDOM_CYCLE_COUNT : CYCLE_COUNT);
    const size_t cycle = (size_t)cycles;
    const float phase = cycles - (float)cycle;
    if (shape < LFO_RANDOM) {
        return lfo_periodic_value(shape, phase);
    }
    if (shape == LFO_RANDOM) {
        return draws[cycle + 1];
    }
    return draws[cycle] + (draws[cycle + 1] - draws[cycle]) * phase;
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const int shape = sound_choice(editing_sound(drawing->model), drawing->which + LFO_SHAPE);
    float levels[POINT_COUNT];
    for (size_t point = 0; point < POINT_COUNT; point++) {
        levels[point] = level_at((LfoShape)shape, (float)point / POINT_COUNT);
    }
    paint_grid(paint, drawing->area, 1, 2);
    paint_trace(paint, box_inset(drawing->area, 14, 16), (TraceStyle){paint->accent, -1, 1, 0, 2},
                levels, POINT_COUNT);
}

const DrawingKind lfo_drawing = {.size = sizeof(Drawing), .topics = TOPIC_VALUES, .draw = draw};
