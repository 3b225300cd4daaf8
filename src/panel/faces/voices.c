// A scope for each sounding voice. A voice keeps its cell for as long as it lasts.
#include "panel/faces/face.h"

#include "base/numbers.h"

#include <string.h>

// Drawing a voice runs its chip, so only so many are drawn anew in a frame, taking turns.
enum { POINT_COUNT = 256, CYCLE_COUNT = 2, DRAWN_PER_FRAME = 4, MIN_CELL_COUNT = 8, GAP = 6 };

typedef struct {
    const VoiceView *view; // NULL for a free cell; good only during a refresh
    uint64_t serial;
    int key;
    ChipKind kind;
    float points[POINT_COUNT];
} Cell;

typedef struct {
    Face face;
    Cell cells[ENGINE_MAX_VOICES];
    size_t cell_count; // it shrinks only when all is quiet, so that cells do not jump about
    size_t voice_count;
    size_t turn;
} Voices;

static void seat_voices(Voices *voices, const VoiceView *views, size_t view_count) {
    bool is_seated[ENGINE_MAX_VOICES] = {false};
    for (Cell *cell = voices->cells; cell < voices->cells + ENGINE_MAX_VOICES; cell++) {
        const bool was_taken = cell->view != NULL;
        cell->view = NULL;
        for (size_t index = 0; was_taken && cell->view == NULL && index < view_count; index++) {
            if (!is_seated[index] && views[index].serial == cell->serial) {
                cell->view = &views[index];
                is_seated[index] = true;
            }
        }
    }
    size_t free_cell = 0;
    for (size_t index = 0; index < view_count; index++) {
        if (is_seated[index]) {
            continue;
        }
        while (voices->cells[free_cell].view != NULL) {
            free_cell++;
        }
        voices->cells[free_cell] = (Cell){.view = &views[index], .serial = views[index].serial};
        while (voices->cell_count <= free_cell) {
            voices->cell_count *= 2;
        }
    }
}

static bool refresh(Face *face) {
    Voices *voices = (Voices *)face;
    const RigScope *scope = rig_scope(face->desk->rig);
    const RigStatus *status = rig_status(face->desk->rig);
    const bool had_voices = voices->voice_count > 0;
    voices->voice_count = status->connected && !status->silent ? scope->voice_count : 0;
    if (!had_voices || voices->voice_count == 0) {
        voices->cell_count = MIN_CELL_COUNT;
    }
    seat_voices(voices, scope->voices, voices->voice_count);
    size_t drawn_count = 0;
    for (size_t tried = 0; tried < voices->cell_count; tried++) {
        Cell *cell = &voices->cells[(voices->turn + tried) % voices->cell_count];
        if (cell->view == NULL) {
            continue;
        }
        cell->key = cell->view->key;
        cell->kind = cell->view->kind;
        if (drawn_count++ < DRAWN_PER_FRAME &&
            !view_draw_voice(cell->view, CYCLE_COUNT, cell->points, POINT_COUNT)) {
            memset(cell->points, 0, sizeof cell->points);
        }
    }
    voices->turn += DRAWN_PER_FRAME;
    return had_voices || voices->voice_count > 0;
}

static void draw_cell(const Paint *paint, const Cell *cell, Box box) {
    paint_rectangle(paint, box, COLOUR_WELL);
    paint_grid(paint, box, 1, 2);
    if (cell->view == NULL) {
        return;
    }
    const Caption key = caption_for_key(cell->key);
    float reach = 1;
    for (size_t point = 0; point < POINT_COUNT; point++) {
        reach = fmaxf(reach, fabsf(cell->points[point]));
    }
    paint_trace(paint, box_inset(box, 6, box.height / 5),
                (TraceStyle){colour_of_chip(cell->kind), -reach, reach, 0, 1.5}, cell->points,
                POINT_COUNT);
    paint_text(paint, (Point){box.x + 7, box.y + 10}, (TextStyle){10, COLOUR_MUTED, ALIGN_LEFT, 0},
               key.text);
}

static void draw(const Face *face, const Paint *paint) {
    const Voices *voices = (const Voices *)face;
    const size_t column_count = voices->cell_count <= 16 ? 4 : 8;
    const size_t row_count = voices->cell_count / column_count;
    const double width = (face->area.width + GAP) / (double)column_count;
    const double height = (face->area.height + GAP) / (double)row_count;
    for (size_t row = 0; row < row_count; row++) {
        for (size_t column = 0; column < column_count; column++) {
            draw_cell(
                paint, &voices->cells[row * column_count + column],
                (Box){width * (double)column, height * (double)row, width - GAP, height - GAP});
        }
    }
}

static Caption describe(const Face *face) {
    return caption_format("%zu sounding", ((const Voices *)face)->voice_count);
}

const FaceKind voices_face = {.size = sizeof(Voices),
                              .topics = TOPIC_FRAME,
                              .refresh = refresh,
                              .draw = draw,
                              .describe = describe};
