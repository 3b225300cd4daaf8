// The panel's colours, and drawing in them with Cairo. Lengths are in the window's logical pixels.
#pragma once

#include "base/chip_list.h"

#include <cairo.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// Where it is not installed, the system's plain font stands in.
#define PAINT_FONT "Inter"

typedef uint32_t Colour; // 0xRRGGBB

// The style sheet knows each by its name in lower case.
// clang-format off
#define FOR_EACH_COLOUR(COLOUR) \
    COLOUR(WELL, 0x0d0f12) \
    COLOUR(GROUND, 0x121519) \
    COLOUR(BAR, 0x171a1f) \
    COLOUR(CARD, 0x1c2026) \
    COLOUR(GRID, 0x1b1f25) \
    COLOUR(RAISED, 0x282d35) \
    COLOUR(TRACK, 0x353b45) \
    COLOUR(FAINT, 0x69717e) \
    COLOUR(MUTED, 0x98a0ac) \
    COLOUR(TEXT, 0xe6e8ec) \
    COLOUR(ALARM, 0xff6b62)
// clang-format on

#define COLOUR_ENUMERATOR(name, value) COLOUR_##name = (value),
enum { FOR_EACH_COLOUR(COLOUR_ENUMERATOR) };
#undef COLOUR_ENUMERATOR

Colour colour_of_chip(ChipKind chip);
// `share` of the way from one to the other.
Colour colour_mix(Colour from, Colour to, double share);

typedef struct {
    double x, y;
} Point;

typedef struct {
    double x, y, width, height;
} Box;

Box box_inset(Box box, double sideways, double vertically);
bool box_contains(Box box, Point point);
// The point at these shares of its width from the left and of its height from the bottom.
Point box_point(Box box, double across, double up);

typedef struct {
    cairo_t *cairo;
    int scale; // device pixels to a logical one
    Colour accent;
    bool has_focus; // from the keyboard, so it should be shown
    bool is_hovered;
} Paint;

typedef enum { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT } Alignment;

typedef struct {
    double size;
    Colour colour;
    Alignment alignment;
    double max_width; // it is set smaller to fit; 0 for no limit
} TextStyle;

// Call it before the rest.
void paint_begin(const Paint *paint);
void paint_colour(const Paint *paint, Colour colour, double opacity);
// On whole pixels.
void paint_rectangle(const Paint *paint, Box box, Colour colour);
void paint_rounded(const Paint *paint, Box box, double radius, Colour colour);
void paint_disc(const Paint *paint, Point centre, double radius, Colour colour);
// `at` is level with the middle of the capitals.
void paint_text(const Paint *paint, Point at, TextStyle style, const char *text);
// Lines that cut the box into equal cells.
void paint_grid(const Paint *paint, Box box, int column_count, int row_count);

typedef struct {
    Colour colour;
    float bottom, top; // the values at the box's edges
    float base;        // the area between this value and the line is shaded; or NAN
    double thickness;
} TraceStyle;

// A line through values that are evenly spread from left to right; at least two of them.
void paint_trace(const Paint *paint, Box box, TraceStyle style, const float *values, size_t count);
