// The registers of one chip, field by field. It follows the newest note's chip, or one that is
// picked, and keeps the last state when the chip falls silent.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "chip/chip.h"
#include "panel/model/editing.h"

#include <string.h>

enum {
    MAX_FIELDS = 512,
    COLUMN_COUNT = 5,
    COLUMN_GAP = 22,
    TITLE_HEIGHT = 34,
    MAX_ROW_HEIGHT = 30
};
// A chip with more groups than this gets one line for each, not one for each field.
enum { MAX_TALL_GROUPS = 16 };
// Numbers that change any faster cannot be read.
enum { FRAMES_PER_READING = 3 };

typedef struct {
    Drawing drawing;
    const ChipModel *hardware; // NULL until the first refresh
    ChipKind kind;
    size_t chip;
    bool is_live;
    bool is_picked;
    uint32_t values[MAX_FIELDS];
    unsigned frame;
} Registers;

static size_t field_count_of(const ChipModel *hardware) {
    return min_size(hardware->field_count, MAX_FIELDS);
}

static void read_state(Registers *registers, ChipKind kind, size_t chip, const void *state) {
    registers->hardware = chip_model(kind);
    registers->kind = kind;
    registers->chip = chip;
    for (size_t index = 0; index < field_count_of(registers->hardware); index++) {
        const ChipField *field = &registers->hardware->fields[index];
        const uint32_t word = state == NULL ? 0 : registers->hardware->peek(state, field->address);
        registers->values[index] = word >> field->low_bit & ((1U << field->bit_count) - 1);
    }
}

// Orders all chips of all kinds.
static long rank_of(ChipKind kind, size_t chip) {
    return (long)kind * ENGINE_MAX_VOICES * 2 + (long)chip;
}

static const VoiceView *voice_to_show(const Registers *registers) {
    const Scope *scope = standalone_scope(registers->drawing.model->standalone);
    const VoiceView *newest = NULL;
    for (const VoiceView *view = scope->sounding.voices;
         view < scope->sounding.voices + scope->sounding.voice_count; view++) {
        if (registers->is_picked && view->kind == registers->kind &&
            view->chip == registers->chip) {
            return view;
        }
        newest = newest == NULL || view->serial > newest->serial ? view : newest;
    }
    return standalone_status(registers->drawing.model->standalone)->audio.levels.silent ? NULL
                                                                                        : newest;
}

static bool refresh(Drawing *drawing) {
    Registers *registers = (Registers *)drawing;
    const VoiceView *view = voice_to_show(registers);
    const bool was_live = registers->is_live;
    registers->is_live = view != NULL;
    if (view != NULL) {
        if (was_live && ++registers->frame % FRAMES_PER_READING != 0) {
            return false;
        }
        registers->is_picked &= view->kind == registers->kind && view->chip == registers->chip;
        read_state(registers, view->kind, view->chip, view->chip_state);
        return true;
    }
    const ChipKind kind = editing_sound(drawing->model)->chip;
    if (registers->hardware == NULL || registers->kind != kind) {
        read_state(registers, kind, 0, NULL);
        return true;
    }
    return was_live;
}

// Goes to the nearest sounding chip in a direction, and around at the end.
static void pick_next(Registers *registers, int direction) {
    const long around = rank_of(CHIP_KIND_COUNT, 0);
    const Scope *scope = standalone_scope(registers->drawing.model->standalone);
    const long from = rank_of(registers->kind, registers->chip);
    const VoiceView *next = NULL;
    long nearest = around;
    for (const VoiceView *view = scope->sounding.voices;
         view < scope->sounding.voices + scope->sounding.voice_count; view++) {
        const long distance =
            ((rank_of(view->kind, view->chip) - from) * direction + around) % around;
        if (distance > 0 && distance < nearest) {
            nearest = distance;
            next = view;
        }
    }
    if (next != NULL) {
        read_state(registers, next->kind, next->chip, next->chip_state);
        registers->is_picked = true;
    }
}

static void point(Drawing *drawing, const Pointer *pointer) {
    if (pointer->phase == POINTER_PRESS) {
        pick_next((Registers *)drawing, 1);
    }
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    (void)is_fine;
    pick_next((Registers *)drawing, drawing_key_steps(key) < 0 ? -1 : 1);
    return true;
}

// Layout.

typedef struct {
    const Registers *registers;
    const Paint *paint; // NULL to measure only
    bool is_compact;
    size_t row_count;
    size_t column, row;
    size_t last_size; // how many fields the group above has; 0 at the top of a column
} Table;

static size_t group_size(const ChipModel *hardware, size_t first) {
    size_t end = first;
    while (end < field_count_of(hardware) &&
           strcmp(hardware->fields[end].group, hardware->fields[first].group) == 0) {
        end++;
    }
    return end - first;
}

static Box take_row(Table *table) {
    const Box area = box_inset(table->registers->drawing.area, 16, 8);
    const double width = (area.width + COLUMN_GAP) / COLUMN_COUNT;
    const double height =
        fmin((area.height - TITLE_HEIGHT) / (double)table->row_count, MAX_ROW_HEIGHT);
    return (Box){area.x + width * (double)table->column,
                 area.y + TITLE_HEIGHT + height * (double)table->row++, width - COLUMN_GAP, height};
}

static void write_in(const Table *table, Box row, double across, Colour colour, const char *text) {
    if (table->paint != NULL) {
        const TextStyle style = {11, colour, across == 0 ? ALIGN_LEFT : ALIGN_RIGHT, 0};
        paint_text(table->paint, box_point(row, across, 0.5), style, text);
    }
}

static void write_value(const Table *table, Box row, double across, size_t field) {
    const uint32_t value = table->registers->values[field];
    const Caption text = caption_format("%u", value);
    write_in(table, row, across,
             value != 0 && table->registers->is_live ? COLOUR_TEXT : COLOUR_FAINT, text.text);
}

static void draw_bits(const Table *table, Box row, size_t field) {
    enum { VALUE_WIDTH = 42, NAME_WIDTH = 62 };
    const Registers *registers = table->registers;
    const int bit_count = registers->hardware->fields[field].bit_count;
    const double pitch = fmax(2, floor(fmin((row.width - VALUE_WIDTH - NAME_WIDTH) / 13, 9)));
    const Colour lit = registers->is_live ? colour_of_chip(registers->kind) : COLOUR_FAINT;
    const Point end = box_point(row, 1, 0.5);
    for (int bit = 0; table->paint != NULL && bit < bit_count; bit++) {
        paint_rectangle(
            table->paint,
            (Box){round(end.x) - VALUE_WIDTH - pitch * (bit + 1), round(end.y) - 4, pitch - 1, 8},
            registers->values[field] >> bit & 1 ? lit : COLOUR_RAISED);
    }
}

static void make_room(Table *table, size_t row_count) {
    if (table->row > 0 && table->row + row_count > table->row_count) {
        table->column++;
        table->row = 0;
        table->last_size = 0;
    }
}

static void lay_tall_group(Table *table, size_t first, size_t size) {
    const ChipField *fields = table->registers->hardware->fields;
    table->row += table->row > 0;
    make_room(table, size + 1);
    write_in(table, take_row(table), 0, colour_of_chip(table->registers->kind),
             fields[first].group);
    for (size_t field = first; field < first + size; field++) {
        const Box row = take_row(table);
        write_in(table, row, 0, COLOUR_MUTED, fields[field].name);
        draw_bits(table, row, field);
        write_value(table, row, 1, field);
    }
}

static void lay_compact_group(Table *table, size_t first, size_t size) {
    const ChipField *fields = table->registers->hardware->fields;
    make_room(table, size == table->last_size ? 1 : 2);
    const bool needs_heading = size != table->last_size;
    const Box heading = needs_heading ? take_row(table) : (Box){0};
    const Box row = take_row(table);
    write_in(table, row, 0, COLOUR_MUTED, fields[first].group);
    // From the right, each field takes room for its name, and for five digits if it needs them.
    double across = 1;
    for (size_t field = first + size; field-- > first;) {
        if (needs_heading) {
            write_in(table, heading, across, colour_of_chip(table->registers->kind),
                     fields[field].name);
        }
        write_value(table, row, across, field);
        const size_t letter_count = fields[field].bit_count > 13 ? 6 : strlen(fields[field].name);
        across -= 0.031 * (double)(letter_count + 1);
    }
    table->last_size = size;
}

// False if it does not fit in so many rows.
static bool lay_out(const Registers *registers, const Paint *paint, size_t row_count) {
    const ChipModel *hardware = registers->hardware;
    size_t group_count = 0;
    for (size_t first = 0; first < field_count_of(hardware); first += group_size(hardware, first)) {
        group_count++;
    }
    Table table = {registers, paint, group_count > MAX_TALL_GROUPS, row_count, 0, 0, 0};
    for (size_t first = 0; first < field_count_of(hardware); first += group_size(hardware, first)) {
        (table.is_compact ? lay_compact_group : lay_tall_group)(&table, first,
                                                                group_size(hardware, first));
        if (table.row > row_count || table.column >= COLUMN_COUNT) {
            return false;
        }
    }
    return true;
}

static Caption describe(const Drawing *drawing) {
    const Registers *registers = (const Registers *)drawing;
    return caption_format("%s, chip %zu%s", chip_parameters(registers->kind)->title,
                          registers->chip + 1, registers->is_live ? "" : ", at rest");
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Registers *registers = (const Registers *)drawing;
    const Caption title = describe(drawing);
    paint_text(paint, (Point){16, 22}, (TextStyle){13, COLOUR_TEXT, ALIGN_LEFT, 0}, title.text);
    paint_text(paint, (Point){drawing->area.width - 16, 22},
               (TextStyle){11, COLOUR_FAINT, ALIGN_RIGHT, 0},
               registers->is_live ? "Click for the next sounding chip" : "Play a note");
    paint_rectangle(paint, (Box){16, TITLE_HEIGHT + 3, drawing->area.width - 32, 1}, COLOUR_RAISED);
    size_t row_count = 2;
    while (!lay_out(registers, NULL, row_count)) {
        row_count++;
    }
    lay_out(registers, paint, row_count);
}

const DrawingKind registers_drawing = {
    .size = sizeof(Registers),
    .topics = TOPIC_FRAME | TOPIC_PRESET,
    .refresh = refresh,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .describe = describe,
};
