#include "panel/drawings/paint.h"

#include "base/numbers.h"

Colour colour_of_chip(ChipKind chip) {
    static const Colour accents[] = {0xffb454, 0x5fd9b0, 0x66bfff, 0xc9a0ff, 0xff8fb1, 0xc3dd6b};
    return accents[(size_t)chip % COUNT_OF(accents)];
}

Colour colour_mix(Colour from, Colour to, double share) {
    Colour mixed = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        const double part = (from >> shift & 0xff) * (1 - share) + (to >> shift & 0xff) * share;
        mixed |= (Colour)lround(part) << shift;
    }
    return mixed;
}

Box box_inset(Box box, double sideways, double vertically) {
    return (Box){box.x + sideways, box.y + vertically, fmax(1, box.width - 2 * sideways),
                 fmax(1, box.height - 2 * vertically)};
}

bool box_contains(Box box, Point point) {
    return point.x >= box.x && point.x < box.x + box.width && point.y >= box.y &&
           point.y < box.y + box.height;
}

Point box_point(Box box, double across, double up) {
    return (Point){box.x + across * box.width, box.y + (1 - up) * box.height};
}

void paint_colour(const Paint *paint, Colour colour, double opacity) {
    cairo_set_source_rgba(paint->cairo, (colour >> 16) / 255.0, (colour >> 8 & 0xff) / 255.0,
                          (colour & 0xff) / 255.0, opacity);
}

void paint_rectangle(const Paint *paint, Box box, Colour colour) {
    const double left = round(box.x);
    const double top = round(box.y);
    cairo_rectangle(paint->cairo, left, top, round(box.x + box.width) - left,
                    round(box.y + box.height) - top);
    paint_colour(paint, colour, 1);
    cairo_fill(paint->cairo);
}

void paint_rounded(const Paint *paint, Box box, double radius, Colour colour) {
    const double bend = fmin(radius, fmin(box.width, box.height) / 2);
    const Box centres = {box.x + bend, box.y + bend, box.width - 2 * bend, box.height - 2 * bend};
    for (int corner = 0; corner < 4; corner++) {
        const Point centre = box_point(centres, corner == 0 || corner == 3, corner >= 2);
        cairo_arc(paint->cairo, centre.x, centre.y, bend, corner * M_PI_2, (corner + 1) * M_PI_2);
    }
    paint_colour(paint, colour, 1);
    cairo_fill(paint->cairo);
}

void paint_disc(const Paint *paint, Point centre, double radius, Colour colour) {
    cairo_arc(paint->cairo, centre.x, centre.y, radius, 0, 2 * M_PI);
    paint_colour(paint, colour, 1);
    cairo_fill(paint->cairo);
}

void paint_text(const Paint *paint, Point at, TextStyle style, const char *text) {
    cairo_t *cairo = paint->cairo;
    cairo_set_font_size(cairo, style.size);
    cairo_text_extents_t extents = {0};
    if (style.alignment != ALIGN_LEFT || style.max_width > 0) {
        cairo_text_extents(cairo, text, &extents);
    }
    if (style.max_width > 0 && extents.x_advance > style.max_width) {
        cairo_set_font_size(cairo, floor(2 * style.size * style.max_width / extents.x_advance) / 2);
        cairo_text_extents(cairo, text, &extents);
    }
    cairo_move_to(cairo, round(at.x - extents.x_advance * (int)style.alignment / 2),
                  round(at.y + 0.36 * style.size));
    paint_colour(paint, style.colour, 1);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
}

void paint_grid(const Paint *paint, Box box, int column_count, int row_count) {
    for (int column = 1; column < column_count; column++) {
        const double x = box.x + box.width * column / column_count;
        paint_rectangle(paint, (Box){x, box.y, 1, box.height}, COLOUR_GRID);
    }
    for (int row = 1; row < row_count; row++) {
        const double y = box.y + box.height * row / row_count;
        paint_rectangle(paint, (Box){box.x, y, box.width, 1}, COLOUR_GRID);
    }
}

void paint_begin(const Paint *paint) {
    cairo_select_font_face(paint->cairo, PAINT_FONT, CAIRO_FONT_SLANT_NORMAL,
                           CAIRO_FONT_WEIGHT_NORMAL);
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
    cairo_set_font_options(paint->cairo, options);
    cairo_font_options_destroy(options);
}
