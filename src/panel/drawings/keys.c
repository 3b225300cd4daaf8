#include "panel/drawings/keys.h"

#include <math.h>

Box key_box(Box area, int key) {
    // The left edge of each key of an octave, in white keys from its C.
    static const double edges[12] = {0, 0.62, 1, 1.78, 2, 3, 3.6, 4, 4.7, 5, 5.8, 6};
    const int octave = key / 12;
    const double white = area.width / WHITE_KEY_COUNT;
    const double left = area.x + round((7 * octave + edges[key % 12] - 12) * white);
    if (key_is_black(key)) {
        return (Box){left - 1, area.y, round(white * 0.6) + 1, round(area.height * 0.6)};
    }
    const double right = area.x + round((7 * octave + edges[key % 12] - 11) * white);
    return (Box){left, area.y, right - left, area.height};
}

void paint_key(const Paint *paint, Box box, int key, Colour colour, bool is_down) {
    if (is_down) {
        colour = key_is_black(key) ? colour_mix(paint->accent, EBONY, 0.15) : paint->accent;
    }
    if (key_is_black(key)) {
        paint_rectangle(paint, box, COLOUR_WELL);
        box = (Box){box.x + 1, box.y, box.width - 2, box.height - 1};
    } else {
        box.width -= 1;
    }
    const double lip = is_down ? 1 : fmin(4, box.height / 10);
    paint_rectangle(paint, box, colour_mix(colour, COLOUR_FAINT, key_is_black(key) ? 0.3 : 0.45));
    paint_rectangle(paint, (Box){box.x, box.y, box.width, box.height - lip}, colour);
}
