// The displays of the output: its scope, its spectrum and its meters.
#include "panel/faces/face.h"

#include "base/numbers.h"
#include "panel/model/analysis.h"

enum { SCOPE_POINTS = 1024, BAND_COUNT = 384, METER_FLOOR_DB = -60, METER_SEGMENTS = 30 };

static const float *latest_frames(const Face *face, size_t count) {
    return &rig_scope(face->desk->rig)->frames[2 * (RIG_SCOPE_FRAMES - count)];
}

// A display of silence needs drawing once.
static bool is_still_silent(const Face *face, bool *shows_sound) {
    const bool showed_sound = *shows_sound;
    const RigStatus *status = rig_status(face->desk->rig);
    *shows_sound = !status->silent;
    return !showed_sound && !*shows_sound;
}

typedef struct {
    Face face;
    bool shows_sound;
    float points[SCOPE_POINTS];
    float reach; // the level at its edges, which follows the sound's
} Scope;

static bool refresh_scope(Face *face) {
    Scope *scope = (Scope *)face;
    if (is_still_silent(face, &scope->shows_sound)) {
        return false;
    }
    analysis_steady_stretch(latest_frames(face, 4 * (size_t)SCOPE_POINTS), 4 * (size_t)SCOPE_POINTS,
                            scope->points, SCOPE_POINTS);
    scope->reach *= 0.97F;
    for (size_t point = 0; point < SCOPE_POINTS; point++) {
        scope->reach = fmaxf(scope->reach, fabsf(scope->points[point]));
    }
    return true;
}

static void draw_scope(const Face *face, const Paint *paint) {
    static const float silence[SCOPE_POINTS];
    const Scope *scope = (const Scope *)face;
    const bool is_small = face->area.height < 100;
    const float reach = fmaxf(scope->reach, 0.05F);
    paint_grid(paint, face->area, is_small ? 1 : 8, is_small ? 1 : 4);
    paint_trace(paint, box_inset(face->area, 4, is_small ? 6 : 14),
                (TraceStyle){paint->accent, -reach, reach, 0, is_small ? 1.2 : 1.5},
                scope->shows_sound ? scope->points : silence, SCOPE_POINTS);
}

const FaceKind scope_face = {
    .size = sizeof(Scope), .topics = TOPIC_FRAME, .refresh = refresh_scope, .draw = draw_scope};

typedef struct {
    Face face;
    bool shows_sound;
    float heights_db[BAND_COUNT]; // above the floor
} Spectrum;

static bool refresh_spectrum(Face *face) {
    enum { FALL_DB_PER_FRAME = 4 };
    Spectrum *spectrum = (Spectrum *)face;
    if (is_still_silent(face, &spectrum->shows_sound)) {
        return false;
    }
    float levels_db[BAND_COUNT];
    if (spectrum->shows_sound) {
        analysis_spectrum(latest_frames(face, SPECTRUM_FRAMES),
                          rig_status(face->desk->rig)->rate_hz, levels_db, BAND_COUNT);
    }
    for (size_t band = 0; band < BAND_COUNT; band++) {
        float *height_db = &spectrum->heights_db[band];
        *height_db = spectrum->shows_sound ? fmaxf(levels_db[band] - SPECTRUM_FLOOR_DB,
                                                   *height_db - FALL_DB_PER_FRAME)
                                           : 0;
    }
    return true;
}

static void draw_spectrum(const Face *face, const Paint *paint) {
    static const struct {
        float frequency_hz;
        const char *name;
    } marks[] = {{100, "100 Hz"}, {1000, "1 kHz"}, {10000, "10 kHz"}};
    const TextStyle style = {9, COLOUR_FAINT, ALIGN_LEFT, 0};
    const Box plot = box_inset(face->area, 4, 4);
    paint_grid(paint, plot, 1, 4);
    for (int row = 1; row < 4; row++) {
        const Caption level = caption_format("%.0f dB", (double)SPECTRUM_FLOOR_DB * row / 4);
        paint_text(paint, (Point){8, plot.y + plot.height * row / 4 - 7}, style, level.text);
    }
    for (size_t mark = 0; mark < COUNT_OF(marks); mark++) {
        const double x = box_point(plot, analysis_spectrum_position(marks[mark].frequency_hz), 0).x;
        paint_rectangle(paint, (Box){x, 0, 1, face->area.height}, COLOUR_GRID);
        paint_text(paint, (Point){x + 5, 10}, style, marks[mark].name);
    }
    paint_trace(paint, plot, (TraceStyle){paint->accent, 0, -SPECTRUM_FLOOR_DB, 0, 1.2},
                ((const Spectrum *)face)->heights_db, BAND_COUNT);
}

const FaceKind spectrum_face = {.size = sizeof(Spectrum),
                                .topics = TOPIC_FRAME,
                                .refresh = refresh_spectrum,
                                .draw = draw_spectrum};

typedef struct {
    Face face;
    int lit_counts[2];
} Meter;

static bool refresh_meter(Face *face) {
    Meter *meter = (Meter *)face;
    const RigStatus *status = rig_status(face->desk->rig);
    bool has_changed = false;
    for (size_t side = 0; side < 2; side++) {
        const float peak = !status->silent ? status->peaks[side] : 0;
        const float share = clamp_float(1 - 20 * log10f(peak) / METER_FLOOR_DB, 0, 1);
        const int lit_count = (int)ceilf(share * METER_SEGMENTS);
        has_changed |= lit_count != meter->lit_counts[side];
        meter->lit_counts[side] = lit_count;
    }
    return has_changed;
}

// Each segment is 2 dB, and the last, where the limiter works, is red.
static void draw_meter(const Face *face, const Paint *paint) {
    const Meter *meter = (const Meter *)face;
    const double width = (face->area.width + 1) / METER_SEGMENTS;
    const double height = (face->area.height + 2) / 2;
    for (int side = 0; side < 2; side++) {
        for (int segment = 0; segment < METER_SEGMENTS; segment++) {
            const Colour lit = segment == METER_SEGMENTS - 1 ? COLOUR_ALARM : paint->accent;
            paint_rectangle(paint, (Box){width * segment, height * side, width - 1, height - 2},
                            segment < meter->lit_counts[side] ? lit : COLOUR_RAISED);
        }
    }
}

const FaceKind meter_face = {
    .size = sizeof(Meter), .topics = TOPIC_FRAME, .refresh = refresh_meter, .draw = draw_meter};
