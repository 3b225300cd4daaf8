// The displays of the output: its scope, its spectrum and its meters.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "panel/model/analysis.h"

enum { SCOPE_POINTS = 1024, BAND_COUNT = 384, METER_FLOOR_DB = -60, METER_SEGMENTS = 30 };

static const float *latest_frames(const Drawing *drawing, size_t count) {
    return &standalone_scope(drawing->model->standalone)->frames[2 * (SCOPE_FRAMES - count)];
}

// A display of silence needs drawing once.
static bool is_still_silent(const Drawing *drawing, bool *shows_sound) {
    const bool showed_sound = *shows_sound;
    const StandaloneStatus *status = standalone_status(drawing->model->standalone);
    *shows_sound = !status->audio.levels.silent;
    return !showed_sound && !*shows_sound;
}

typedef struct {
    Drawing drawing;
    bool shows_sound;
    float points[SCOPE_POINTS];
    float reach; // the level at its edges, which follows the sound's
} Oscilloscope;

static bool refresh_scope(Drawing *drawing) {
    Oscilloscope *scope = (Oscilloscope *)drawing;
    if (is_still_silent(drawing, &scope->shows_sound)) {
        return false;
    }
    analysis_steady_stretch(latest_frames(drawing, 4 * (size_t)SCOPE_POINTS),
                            4 * (size_t)SCOPE_POINTS, scope->points, SCOPE_POINTS);
    scope->reach *= 0.97F;
    for (size_t point = 0; point < SCOPE_POINTS; point++) {
        scope->reach = fmaxf(scope->reach, fabsf(scope->points[point]));
    }
    return true;
}

static void draw_scope(const Drawing *drawing, const Paint *paint) {
    static const float silence[SCOPE_POINTS];
    const Oscilloscope *scope = (const Oscilloscope *)drawing;
    const bool is_small = drawing->area.height < 100;
    const float reach = fmaxf(scope->reach, 0.05F);
    paint_grid(paint, drawing->area, is_small ? 1 : 8, is_small ? 1 : 4);
    paint_trace(paint, box_inset(drawing->area, 4, is_small ? 6 : 14),
                (TraceStyle){paint->accent, -reach, reach, 0, is_small ? 1.2 : 1.5},
                scope->shows_sound ? scope->points : silence, SCOPE_POINTS);
}

const DrawingKind scope_drawing = {.size = sizeof(Oscilloscope),
                                   .topics = TOPIC_FRAME,
                                   .refresh = refresh_scope,
                                   .draw = draw_scope};

typedef struct {
    Drawing drawing;
    bool shows_sound;
    float heights_db[BAND_COUNT]; // above the floor
} Spectrum;

static bool refresh_spectrum(Drawing *drawing) {
    enum { FALL_DB_PER_FRAME = 4 };
    Spectrum *spectrum = (Spectrum *)drawing;
    if (is_still_silent(drawing, &spectrum->shows_sound)) {
        return false;
    }
    float levels_db[BAND_COUNT];
    if (spectrum->shows_sound) {
        analysis_spectrum(latest_frames(drawing, SPECTRUM_FRAMES),
                          standalone_status(drawing->model->standalone)->rate_hz, levels_db,
                          BAND_COUNT);
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        float *height_db = &spectrum->heights_db[band];
        *height_db = spectrum->shows_sound ? fmaxf(levels_db[band] - SPECTRUM_FLOOR_DB,
                                                   *height_db - FALL_DB_PER_FRAME)
                                           : 0;
    }
    return true;
}

static void draw_spectrum(const Drawing *drawing, const Paint *paint) {
    static const struct {
        float frequency_hz;
        const char *name;
    } marks[] = {{100, "100 Hz"}, {1000, "1 kHz"}, {10000, "10 kHz"}};
    const TextStyle style = {9, COLOUR_FAINT, ALIGN_LEFT, 0};
    const Box plot = box_inset(drawing->area, 4, 4);
    paint_grid(paint, plot, 1, 4);
    for (int row = 1; row < 4; row++) {
        const Caption level = caption_format("%.0f dB", (double)SPECTRUM_FLOOR_DB * row / 4);
        paint_text(paint, (Point){8, plot.y + plot.height * row / 4 - 7}, style, level.text);
    }
    for (size_t mark = 0; mark < COUNT_OF(marks); mark++) {
        const double x = box_point(plot, analysis_spectrum_position(marks[mark].frequency_hz), 0).x;
        paint_rectangle(paint, (Box){x, 0, 1, drawing->area.height}, COLOUR_GRID);
        paint_text(paint, (Point){x + 5, 10}, style, marks[mark].name);
    }
    paint_trace(paint, plot, (TraceStyle){paint->accent, 0, -SPECTRUM_FLOOR_DB, 0, 1.2},
                ((const Spectrum *)drawing)->heights_db, BAND_COUNT);
}

const DrawingKind spectrum_drawing = {.size = sizeof(Spectrum),
                                      .topics = TOPIC_FRAME,
                                      .refresh = refresh_spectrum,
                                      .draw = draw_spectrum};

typedef struct {
    Drawing drawing;
    int lit_counts[2];
} Meter;

static bool refresh_meter(Drawing *drawing) {
    Meter *meter = (Meter *)drawing;
    const StandaloneStatus *status = standalone_status(drawing->model->standalone);
    bool has_changed = false;
    for (size_t side = 0; side < 2; side++) {
        const float peak = !status->audio.levels.silent ? status->audio.levels.peaks[side] : 0;
        const float share = clamp_float(1 - 20 * log10f(peak) / METER_FLOOR_DB, 0, 1);
        const int lit_count = (int)ceilf(share * METER_SEGMENTS);
        has_changed |= lit_count != meter->lit_counts[side];
        meter->lit_counts[side] = lit_count;
    }
    return has_changed;
}

// Each segment is 2 dB, and the last, where the limiter works, is red.
static void draw_meter(const Drawing *drawing, const Paint *paint) {
    const Meter *meter = (const Meter *)drawing;
    const double width = (drawing->area.width + 1) / METER_SEGMENTS;
    const double height = (drawing->area.height + 2) / 2;
    for (int side = 0; side < 2; side++) {
        for (int segment = 0; segment < METER_SEGMENTS; segment++) {
            const Colour lit = segment == METER_SEGMENTS - 1 ? COLOUR_ALARM : paint->accent;
            paint_rectangle(paint, (Box){width * segment, height * side, width - 1, height - 2},
                            segment < meter->lit_counts[side] ? lit : COLOUR_RAISED);
        }
    }
}

const DrawingKind meter_drawing = {
    .size = sizeof(Meter), .topics = TOPIC_FRAME, .refresh = refresh_meter, .draw = draw_meter};
