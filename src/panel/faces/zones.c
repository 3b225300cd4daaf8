// A map of where on the keyboard the parts of a scene lie.
#include "panel/faces/face.h"

#include "panel/model/scenes.h"

#include <math.h>

enum { SCALE_HEIGHT = 18, MAX_BAR_HEIGHT = 24 };

static void draw(const Face *face, const Paint *paint) {
    const Scene *scene = scenes_present(face->desk);
    const Box plot = {10, 8, face->area.width - 20, face->area.height - 8 - SCALE_HEIGHT};
    const double key_width = plot.width / MIDI_KEY_COUNT;
    for (int key = 0; key < MIDI_KEY_COUNT; key += 12) {
        const double x = plot.x + key * key_width;
        const Caption name = caption_for_key(key);
        paint_rectangle(paint, (Box){x, 0, 1, face->area.height}, COLOUR_GRID);
        paint_text(paint, (Point){x + 5, face->area.height - 9},
                   (TextStyle){9, COLOUR_FAINT, ALIGN_LEFT, 0}, name.text);
    }
    for (size_t index = 0; scene != NULL && index < scene->zone_count; index++) {
        const Zone *zone = &scene->zones[index];
        const Colour colour = colour_of_chip(zone->preset->sound.chip);
        const double pitch = fmin(plot.height / (double)scene->zone_count, MAX_BAR_HEIGHT);
        const Box bar = {plot.x + zone->low_key * key_width, round(plot.y + pitch * (double)index),
                         (zone->high_key - zone->low_key + 1) * key_width, floor(pitch) - 2};
        paint_rounded(paint, bar, 3, colour_mix(COLOUR_WELL, colour, 0.28));
        if (bar.height >= 12 && bar.width >= 60) {
            paint_text(paint, (Point){bar.x + 8, bar.y + bar.height / 2},
                       (TextStyle){11, colour, ALIGN_LEFT, bar.width - 16}, zone->preset->name);
        }
    }
}

const FaceKind zones_face = {.size = sizeof(Face), .topics = TOPIC_SET, .draw = draw};
