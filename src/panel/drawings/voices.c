// A scope for each sounding voice. A voice keeps its cell for as long as it lasts.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "formats/key_name.h"

// Drawing a voice runs its chip, so only so many are drawn anew in a frame: the oldest pictures.
enum { POINT_COUNT = 256, CYCLE_COUNT = 2, DRAWN_PER_FRAME = 4, MIN_CELL_COUNT = 8, GAP = 6 };

typedef struct {
    const VoiceView *view; // NULL for a free cell; good only during a refresh
    uint64_t serial;
    int key;
    ChipKind kind;
    unsigned drawn_in; // the frame in which its points were made; 0 before that
    float points[POINT_COUNT];
    float reach;
} Cell;

typedef struct {
    Drawing drawing;
    Cell cells[ENGINE_MAX_VOICES];
    size_t cell_count; // it shrinks only when all is quiet, so that cells do not jump about
    size_t voice_count;
    unsigned frame;
} Voices;

static void assign_voices(Voices *voices, const VoiceView *views, size_t view_count) {
    bool has_cell[ENGINE_MAX_VOICES] = {false};
    for (Cell *cell = voices->cells; cell < voices->cells + ENGINE_MAX_VOICES; cell++) {
        const bool was_taken = cell->view != NULL;
        cell->view = NULL;
        for (size_t index = 0; was_taken && cell->view == NULL && index < view_count; index++) {
            if (!has_cell[index] && views[index].serial == cell->serial) {
                cell->view = &views[index];
                has_cell[index] = true;
            }
        }
    }
    size_t free_cell = 0;
    for (size_t index = 0; index < view_count; index++) {
        if (has_cell[index]) {
            continue;
        }
        while (voices->cells[free_cell].view != NULL) {
            free_cell++;
        }
        voices->cells[free_cell] = (Cell){.view = &views[index],
                                          .serial = views[index].serial,
                                          .key = views[index].key,
                                          .kind = views[index].kind,
                                          .reach = 1};
        while (voices->cell_count <= free_cell) {
            voices->cell_count *= 2;
        }
    }
}

// Centred, as the circuit would; and a quiet voice is shown smaller, but not in proportion.
static void renew_picture(Cell *cell) {
    cell->key = cell->view->key;
    if (!view_draw_voice(cell->view, CYCLE_COUNT, cell->points, POINT_COUNT)) {
        return;
    }
    float mean = 0;
    for (size_t point = 0; point < POINT_COUNT; point++) {
        mean += cell->points[point] / POINT_COUNT;
    }
    float peak = 0.01F;
    for (size_t point = 0; point < POINT_COUNT; point++) {
        cell->points[point] -= mean;
        peak = fmaxf(peak, fabsf(cell->points[point]));
    }
    cell->reach = fmaxf(peak, sqrtf(peak));
}

static bool refresh(Drawing *drawing) {
    Voices *voices = (Voices *)drawing;
    const Scope *scope = standalone_scope(drawing->model->standalone);
    const StandaloneStatus *status = standalone_status(drawing->model->standalone);
    const bool had_voices = voices->voice_count > 0;
    voices->voice_count = !status->audio.levels.silent ? scope->sounding.voice_count : 0;
    if (!had_voices || voices->voice_count == 0) {
        voices->cell_count = MIN_CELL_COUNT;
    }
    assign_voices(voices, scope->sounding.voices, voices->voice_count);
    voices->frame++;
    for (int count = 0; count < DRAWN_PER_FRAME; count++) {
        Cell *stalest = NULL;
        for (Cell *cell = voices->cells; cell < voices->cells + voices->cell_count; cell++) {
            if (cell->view != NULL &&
                cell->drawn_in < (stalest == NULL ? voices->frame : stalest->drawn_in)) {
                stalest = cell;
            }
        }
        if (stalest != NULL) {
            renew_picture(stalest);
            stalest->drawn_in = voices->frame;
        }
    }
    return had_voices || voices->voice_count > 0;
}

static void draw_cell(const Paint *paint, const Cell *cell, Box box) {
    paint_rectangle(paint, box, COLOUR_WELL);
    paint_grid(paint, box, 1, 2);
    if (cell->view == NULL) {
        return;
    }
    const KeyName key = key_name(cell->key);
    paint_trace(paint, box_inset(box, 6, box.height / 6),
                (TraceStyle){colour_of_chip(cell->kind), -cell->reach, cell->reach, 0, 1.5},
                cell->points, POINT_COUNT);
    paint_text(paint, (Point){box.x + 7, box.y + 10}, (TextStyle){10, COLOUR_MUTED, ALIGN_LEFT, 0},
               key.text);
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Voices *voices = (const Voices *)drawing;
    const size_t column_count = voices->cell_count <= 16 ? 4 : 8;
    const size_t row_count = voices->cell_count / column_count;
    const double width = (drawing->area.width + GAP) / (double)column_count;
    const double height = (drawing->area.height + GAP) / (double)row_count;
    for (size_t row = 0; row < row_count; row++) {
        for (size_t column = 0; column < column_count; column++) {
            draw_cell(
                paint, &voices->cells[row * column_count + column],
                (Box){width * (double)column, height * (double)row, width - GAP, height - GAP});
        }
    }
}

static Caption describe(const Drawing *drawing) {
    return caption_format("%zu sounding", ((const Voices *)drawing)->voice_count);
}

const DrawingKind voices_drawing = {.size = sizeof(Voices),
                                    .topics = TOPIC_FRAME,
                                    .refresh = refresh,
                                    .draw = draw,
                                    .describe = describe};
