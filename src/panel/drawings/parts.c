// A map of where on the keyboard the parts of a scene lie.
#include "panel/drawings/drawing.h"

#include "formats/key_name.h"
#include "panel/model/scenes.h"

#include <math.h>

enum { SCALE_HEIGHT = 18, MAX_BAR_HEIGHT = 24 };

static void draw(const Drawing *drawing, const Paint *paint) {
    const Scene *scene = scenes_present(drawing->model);
    const Box plot = {10, 8, drawing->area.width - 20, drawing->area.height - 8 - SCALE_HEIGHT};
    const double key_width = plot.width / MIDI_KEY_COUNT;
    for (int key = 0; key < MIDI_KEY_COUNT; key += 12) {
        const double x = plot.x + key * key_width;
        const KeyName name = key_name(key);
        paint_rectangle(paint, (Box){x, 0, 1, drawing->area.height}, COLOUR_GRID);
        paint_text(paint, (Point){x + 5, drawing->area.height - 9},
                   (TextStyle){9, COLOUR_FAINT, ALIGN_LEFT, 0}, name.text);
    }
    for (size_t index = 0; scene != NULL && index < scene->part_count; index++) {
        const PartSettings *part = &scene->parts[index];
        const Preset *preset = preset_index_by_id(drawing->model->preset_index, part->preset->id);
        const Colour colour = colour_of_chip(preset->sound.chip);
        const double pitch = fmin(plot.height / (double)scene->part_count, MAX_BAR_HEIGHT);
        const Box bar = {plot.x + part->low_key * key_width, round(plot.y + pitch * (double)index),
                         (part->high_key - part->low_key + 1) * key_width, floor(pitch) - 2};
        paint_rounded(paint, bar, 3, colour_mix(COLOUR_WELL, colour, 0.28));
        if (bar.height >= 12 && bar.width >= 60) {
            paint_text(paint, (Point){bar.x + 8, bar.y + bar.height / 2},
                       (TextStyle){11, colour, ALIGN_LEFT, bar.width - 16}, preset->name);
        }
    }
}

const DrawingKind parts_drawing = {.size = sizeof(Drawing), .topics = TOPIC_SET, .draw = draw};
