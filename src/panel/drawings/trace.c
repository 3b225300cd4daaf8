// Cairo strokes a jagged line of a thousand points in many milliseconds, which no scope can afford.
// A trace has one height for each column of pixels, so it is simple to shade into a mask directly.
#include "panel/drawings/paint.h"

#include "base/numbers.h"

enum { SHADE = 26 }; // of 255

typedef struct {
    uint8_t *pixels;
    int width, height, stride;
    float radius; // half the line's thickness, and the half pixel over which its edge fades
} Mask;

// Where the line runs as it crosses one column, in pixels from the top.
typedef struct {
    float enters, leaves;
} Crossing;

static void cover(const Mask *mask, int x, int y, uint8_t coverage) {
    uint8_t *pixel = &mask->pixels[y * mask->stride + x];
    *pixel = coverage > *pixel ? coverage : *pixel;
}

static void shade_column(const Mask *mask, int x, float from, float to) {
    const int end = clamp_int((int)(fmaxf(from, to) + 0.5F), 0, mask->height);
    for (int y = clamp_int((int)(fminf(from, to) + 0.5F), 0, mask->height); y < end; y++) {
        cover(mask, x, y, SHADE);
    }
}

static void draw_crossing(const Mask *mask, int column, Crossing crossing) {
    const float drop = crossing.leaves - crossing.enters;
    const float inverse_square = 1 / (1 + drop * drop);
    const int reach = (int)(mask->radius + 0.5F);
    const int top = (int)fmaxf(0, fminf(crossing.enters, crossing.leaves) - mask->radius);
    const int bottom =
        (int)fminf((float)mask->height - 1, fmaxf(crossing.enters, crossing.leaves) + mask->radius);
    const int right = clamp_int(column + reach, 0, mask->width - 1);
    for (int y = top; y <= bottom; y++) {
        for (int x = clamp_int(column - reach, 0, right); x <= right; x++) {
            const float across = (float)(x - column) + 0.5F;
            const float down = (float)y + 0.5F - crossing.enters;
            const float along = clamp_float((across + down * drop) * inverse_square, 0, 1);
            const float off_x = across - along;
            const float off_y = down - along * drop;
            const float distance = sqrtf(off_x * off_x + off_y * off_y);
            cover(mask, x, y, (uint8_t)(255 * clamp_float(mask->radius - distance, 0, 1)));
        }
    }
}

static float value_at(const float *values, size_t count, float place) {
    const size_t before = min_size((size_t)place, count - 2);
    return values[before] + (values[before + 1] - values[before]) * (place - (float)before);
}

static float height_of(const Mask *mask, const TraceStyle *style, float value) {
    const float share = clamp_float((style->top - value) / (style->top - style->bottom), 0, 1);
    return mask->radius + share * ((float)mask->height - 2 * mask->radius);
}

static void draw_values(const Mask *mask, const TraceStyle *style, const float *values,
                        size_t count) {
    const float step = (float)(count - 1) / (float)mask->width;
    const float base = height_of(mask, style, style->base);
    float height = height_of(mask, style, values[0]);
    for (int x = 0; x < mask->width; x++) {
        const float next = height_of(mask, style, value_at(values, count, (float)(x + 1) * step));
        if (!isnan(style->base)) {
            shade_column(mask, x, base, (height + next) / 2);
        }
        draw_crossing(mask, x, (Crossing){height, next});
        height = next;
    }
}

void paint_trace(const Paint *paint, Box box, TraceStyle style, const float *values, size_t count) {
    // The mask has a margin for the line's thickness.
    const double margin = ceil(style.thickness / 2 + 0.5);
    const int width = (int)lround(box.width) * paint->scale;
    const int height = (int)lround(box.height + 2 * margin) * paint->scale;
    cairo_surface_t *surface = cairo_image_surface_create(CAIRO_FORMAT_A8, width, height);
    const Mask mask = {cairo_image_surface_get_data(surface), width, height,
                       cairo_image_surface_get_stride(surface),
                       (float)(style.thickness * paint->scale / 2 + 0.5)};
    if (mask.pixels != NULL) {
        draw_values(&mask, &style, values, count);
        cairo_surface_mark_dirty(surface);
        cairo_surface_set_device_scale(surface, paint->scale, paint->scale);
        paint_colour(paint, style.colour, 1);
        cairo_mask_surface(paint->cairo, surface, round(box.x), round(box.y - margin));
    }
    cairo_surface_destroy(surface);
}
