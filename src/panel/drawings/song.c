// A song from left to right: its position, and where each channel has notes. Both seek.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "panel/model/song.h"

enum { STEP_SECONDS = 5, PAGE_SECONDS = 30 };

typedef struct {
    Drawing drawing;
    double shown_x;
    long shown_second;
    bool is_silent;
    uint64_t song_serial;
    bool is_dragging;
    double dragged_seconds;
} Timeline;

static double position_seconds(const Timeline *timeline) {
    return timeline->is_dragging ? timeline->dragged_seconds
                                 : timeline->drawing.model->song.position_seconds;
}

static double position_x(const Timeline *timeline) {
    const double total_seconds = fmax(timeline->drawing.model->song.total_seconds, 1e-3);
    return round((timeline->drawing.area.width - 2) * position_seconds(timeline) / total_seconds);
}

static bool refresh(Drawing *drawing) {
    Timeline *timeline = (Timeline *)drawing;
    const Timeline before = *timeline;
    const PanelModel *model = drawing->model;
    timeline->shown_x = position_x(timeline);
    timeline->shown_second = (long)position_seconds(timeline);
    timeline->is_silent = model->song.tracks[drawing->which].is_muted;
    timeline->song_serial = model->song.serial;
    return timeline->shown_x != before.shown_x || timeline->shown_second != before.shown_second ||
           timeline->is_silent != before.is_silent || timeline->song_serial != before.song_serial;
}

static void draw_position(const Drawing *drawing, const Paint *paint) {
    const double x = position_x((const Timeline *)drawing);
    const double middle = round(drawing->area.height / 2);
    paint_rounded(paint, (Box){0, middle - 2, drawing->area.width, 4}, 2, COLOUR_TRACK);
    paint_rounded(paint, (Box){0, middle - 2, x + 1, 4}, 2, paint->accent);
    paint_disc(paint, (Point){fmin(fmax(x + 1, 7), drawing->area.width - 7), middle},
               paint->is_hovered ? 7 : 6, COLOUR_TEXT);
}

static void draw_track(const Drawing *drawing, const Paint *paint) {
    const SongTrack *track = &drawing->model->song.tracks[drawing->which];
    const double x = position_x((const Timeline *)drawing);
    const double pitch = drawing->area.width / SONG_COLUMN_COUNT;
    for (size_t column = 0; column < SONG_COLUMN_COUNT; column++) {
        const double left = pitch * (double)column;
        const double height =
            fmax(0.7 * drawing->area.height * track->activity[column] / MIDI_FULL, 2);
        const Colour colour = track->is_muted ? COLOUR_TRACK : paint->accent;
        if (track->activity[column] > 0) {
            paint_rectangle(paint,
                            (Box){left, (drawing->area.height - height) / 2, pitch - 1, height},
                            colour_mix(COLOUR_WELL, colour, left < x ? 0.9 : 0.45));
        }
    }
    paint_rectangle(paint, (Box){x, 0, 2, drawing->area.height}, COLOUR_TEXT);
}

// The song goes on as it was until the pointer lets go.
static void point(Drawing *drawing, const Pointer *pointer) {
    Timeline *timeline = (Timeline *)drawing;
    timeline->is_dragging = pointer->phase != POINTER_RELEASE;
    timeline->dragged_seconds =
        drawing->model->song.total_seconds * fmin(fmax(pointer->at.x / drawing->area.width, 0), 1);
    if (!timeline->is_dragging) {
        song_seek(drawing->model, timeline->dragged_seconds);
    }
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    const Song *song = &drawing->model->song;
    const int steps = drawing_key_steps(key);
    const int step_seconds =
        steps / 10 != 0 ? steps / 10 * PAGE_SECONDS : steps * (is_fine ? 1 : STEP_SECONDS);
    if (key == DRAWING_KEY_SPACE) {
        (song->is_playing ? song_pause : song_play)(drawing->model);
    } else if (key == DRAWING_KEY_END) {
        song_seek(drawing->model, song->total_seconds);
    } else {
        song_seek(drawing->model, steps != 0 ? song->position_seconds + step_seconds : 0);
    }
    return true;
}

static Caption describe(const Drawing *drawing) {
    return caption_for_time(drawing->model->song.position_seconds);
}

const DrawingKind position_drawing = {.size = sizeof(Timeline),
                                      .topics = TOPIC_FRAME | TOPIC_SONG,
                                      .refresh = refresh,
                                      .draw = draw_position,
                                      .point = point,
                                      .only_plays = true,
                                      .press_key = press_key,
                                      .describe = describe};

const DrawingKind track_drawing = {.size = sizeof(Timeline),
                                   .topics = TOPIC_FRAME | TOPIC_SONG,
                                   .refresh = refresh,
                                   .draw = draw_track,
                                   .point = point,
                                   .press_key = press_key};
