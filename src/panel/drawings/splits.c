// The parts of a scene as bars over a keyboard. On the Set page their ends can be dragged.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "base/text.h"
#include "formats/key_name.h"
#include "panel/drawings/keys.h"
#include "panel/model/parts.h"
#include "panel/model/scenes.h"

#include <string.h>

enum { GRIP_PIXELS = 9 };

typedef struct {
    Drawing drawing;
    Scene scene;
    size_t picked;
    SceneSwitch switches[2]; // previous, next
    bool keys_down[MIDI_KEY_COUNT];
    Edge edge; // of the picked part, for the pointer and the keys
    bool is_dragging;
} Splits;

static bool is_editor(const Splits *splits) {
    return splits->drawing.which == SPLITS_EDITOR;
}

static Box keys_box(const Drawing *drawing) {
    const double height = round(fmin(drawing->area.height * 0.42, drawing->area.width / 13));
    return (Box){0, drawing->area.height - height, drawing->area.width, height};
}

// Between a key and the one below, along the back of the keyboard.
static double border_x(const Drawing *drawing, int key) {
    if (key <= LOWEST_KEY || key > HIGHEST_KEY) {
        return key <= LOWEST_KEY ? 0 : drawing->area.width;
    }
    const Box below = key_box(keys_box(drawing), key - 1);
    return key_is_black(key - 1) ? below.x + below.width : key_box(keys_box(drawing), key).x;
}

// Each part takes the lowest row in which it meets no other. Returns how many rows there are.
static size_t find_rows(const Scene *scene, size_t rows[SCENE_MAX_PARTS]) {
    size_t row_count = 0;
    for (size_t part = 0; part < scene->part_count; part++) {
        uint32_t taken = 0;
        for (size_t other = 0; other < part; other++) {
            const bool meets = scene->parts[other].low_key <= scene->parts[part].high_key &&
                               scene->parts[other].high_key >= scene->parts[part].low_key;
            taken |= (uint32_t)meets << rows[other];
        }
        rows[part] = (size_t)__builtin_ctz(~taken);
        row_count = rows[part] >= row_count ? rows[part] + 1 : row_count;
    }
    return row_count;
}

static Box bar_of(const Splits *splits, size_t part) {
    enum { LEAST_WIDTH = 6 };
    const Drawing *drawing = &splits->drawing;
    size_t rows[SCENE_MAX_PARTS] = {0};
    const double floor_y = keys_box(drawing).y;
    const double pitch =
        fmin(floor_y / (double)find_rows(&splits->scene, rows), drawing->area.width / 17);
    const double gap = fmin(ceil(pitch / 12), 5);
    const PartSettings *settings = &splits->scene.parts[part];
    const double left =
        fmin(border_x(drawing, settings->low_key), drawing->area.width - LEAST_WIDTH);
    const double right = border_x(drawing, settings->high_key + 1) - 2;
    return (Box){left, round(floor_y - pitch * (double)(rows[part] + 1)),
                 fmax(right - left, LEAST_WIDTH), floor(pitch) - gap};
}

static const char *silence_of(const Scene *scene, size_t part) {
    if (scene->parts[part].preset->is_missing) {
        return " (missing)";
    }
    return scene_plays_part(scene, part) ? "" : " (muted)";
}

static void draw_bar(const Splits *splits, const Paint *paint, size_t part) {
    const Preset *preset = splits->scene.parts[part].preset;
    const bool is_heard = scene_plays_part(&splits->scene, part);
    const bool is_picked = is_editor(splits) && part == splits->picked;
    const Colour colour = preset->is_missing ? COLOUR_ALARM
                          : is_heard         ? colour_of_chip(preset->sound.chip)
                                             : COLOUR_FAINT;
    const Box bar = bar_of(splits, part);
    paint_rounded(paint, bar, fmin(bar.height / 6, 8),
                  colour_mix(COLOUR_WELL, colour, is_picked ? 0.42 : 0.24));
    Caption text = caption_format("%s%s", preset->name, silence_of(&splits->scene, part));
    utf8_make_printable(text.text);
    const double size = fmin(bar.height * 0.56, is_editor(splits) ? 15 : 48);
    if (size >= 8 && bar.width >= 50) {
        paint_text(
            paint, box_point(bar, 0.5, 0.5),
            (TextStyle){size, is_picked ? COLOUR_TEXT : colour, ALIGN_CENTRE, bar.width - 24},
            text.text);
    }
    for (Edge edge = EDGE_LOW; is_editor(splits) && edge <= EDGE_HIGH; edge++) {
        const bool is_held =
            is_picked && edge == splits->edge && (paint->has_focus || splits->is_dragging);
        const Box grip = {edge == EDGE_LOW ? bar.x + 3 : bar.x + bar.width - 6,
                          bar.y + bar.height / 4, 3, bar.height / 2};
        paint_rounded(paint, grip, 1.5, is_held ? COLOUR_TEXT : colour);
    }
}

static void draw_key(const Splits *splits, const Paint *paint, int key) {
    const Box box = key_box(keys_box(&splits->drawing), key);
    const bool steps_back = key == splits->switches[0].key;
    const bool steps = steps_back || key == splits->switches[1].key;
    const Colour plain = key_is_black(key) ? EBONY : IVORY;
    paint_key(paint, box, key, steps ? COLOUR_FAINT : plain, splits->keys_down[key]);
    const double size = splits->drawing.area.width / WHITE_KEY_COUNT * 0.55;
    const Point foot = {box.x + (box.width - 1) / 2, box.y + box.height - size * 1.1};
    if (steps) {
        paint_text(paint, foot, (TextStyle){1.6 * size, COLOUR_TEXT, ALIGN_CENTRE, 0},
                   steps_back ? "\u2039" : "\u203a");
    } else if (key % 12 == 0) {
        paint_text(paint, foot, (TextStyle){size, COLOUR_TRACK, ALIGN_CENTRE, 0},
                   key_name(key).text);
    }
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Splits *splits = (const Splits *)drawing;
    for (size_t part = 0; part < splits->scene.part_count; part++) {
        draw_bar(splits, paint, part);
    }
    for (int pass = 0; pass < 2; pass++) {
        for (int key = LOWEST_KEY; key <= HIGHEST_KEY; key++) {
            if (key_is_black(key) == (pass == 1)) {
                draw_key(splits, paint, key);
            }
        }
    }
}

// On stage it shows what is heard, which may be a single preset.
static bool refresh(Drawing *drawing) {
    const PanelModel *model = drawing->model;
    Splits *splits = (Splits *)drawing;
    Splits before;
    memcpy(&before, splits, sizeof before);
    const Set *set = is_editor(splits) || model_plays_set(model) ? scenes_set(model) : NULL;
    const SceneSwitch none = {SET_UNUSED, SET_UNUSED};
    splits->scene = set != NULL
                        ? scenes_present(model)
                        : (Scene){.parts = {part_of_preset(model->preset)}, .part_count = 1};
    splits->picked = min_size(model->set.part, splits->scene.part_count - 1);
    splits->switches[0] = set != NULL ? set->previous : none;
    splits->switches[1] = set != NULL ? set->next : none;
    memcpy(splits->keys_down, instrument_status(model->instrument)->engine.keys_down,
           MIDI_KEY_COUNT);
    // NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): a false alarm costs one redraw
    return memcmp(&before, splits, sizeof before) != 0;
}

// At either end of the piano, a part goes on to the end of MIDI's keys.
static int border_near(const Drawing *drawing, double x) {
    int nearest = 0;
    for (int key = LOWEST_KEY + 1; key <= HIGHEST_KEY + 1; key++) {
        if (fabs(border_x(drawing, key) - x) < fabs(border_x(drawing, nearest) - x)) {
            nearest = key;
        }
    }
    return nearest > HIGHEST_KEY ? MIDI_KEY_COUNT : nearest;
}

static void press(Splits *splits, Point at) {
    for (size_t part = 0; part < splits->scene.part_count; part++) {
        const Box bar = bar_of(splits, part);
        if (box_contains(box_inset(bar, -2, -2), at)) {
            splits->edge = at.x < bar.x + bar.width / 2 ? EDGE_LOW : EDGE_HIGH;
            const double edge_x = splits->edge == EDGE_LOW ? bar.x : bar.x + bar.width;
            splits->is_dragging = fabs(at.x - edge_x) <= GRIP_PIXELS;
            scenes_pick_part(splits->drawing.model, part);
            return;
        }
    }
}

static void point(Drawing *drawing, const Pointer *pointer) {
    Splits *splits = (Splits *)drawing;
    if (pointer->phase == POINTER_PRESS) {
        press(splits, pointer->at);
    } else if (pointer->phase == POINTER_RELEASE) {
        splits->is_dragging = false;
    } else if (splits->is_dragging) {
        parts_move_edge(drawing->model, splits->picked, splits->edge,
                        border_near(drawing, pointer->at.x) - (splits->edge == EDGE_HIGH));
    }
}

static int edge_key(const Splits *splits) {
    const PartSettings *part = &splits->scene.parts[splits->picked];
    return splits->edge == EDGE_LOW ? part->low_key : part->high_key;
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    (void)is_fine;
    Splits *splits = (Splits *)drawing;
    if (key == DRAWING_KEY_SPACE) {
        splits->edge = splits->edge == EDGE_LOW ? EDGE_HIGH : EDGE_LOW;
        scenes_pick_part(drawing->model,
                         (splits->picked + (splits->edge == EDGE_LOW)) % splits->scene.part_count);
        return true;
    }
    const int steps = drawing_key_steps(key);
    const int semitones = steps / 10 != 0 ? steps / 10 * 12 : steps;
    parts_move_edge(drawing->model, splits->picked, splits->edge, edge_key(splits) + semitones);
    return true;
}

static Caption describe(const Drawing *drawing) {
    const Splits *splits = (const Splits *)drawing;
    Caption text = {""};
    if (is_editor(splits) && splits->scene.part_count > 0) {
        return caption_format("Part %zu: %s key %s", splits->picked + 1,
                              splits->edge == EDGE_LOW ? "low" : "high",
                              key_name(edge_key(splits)).text);
    }
    for (size_t part = 0; part < splits->scene.part_count; part++) {
        const PartSettings *settings = &splits->scene.parts[part];
        text = caption_format("%s%s%s%s %s to %s", text.text, part > 0 ? ", " : "",
                              settings->preset->name, silence_of(&splits->scene, part),
                              key_name(settings->low_key).text, key_name(settings->high_key).text);
    }
    return text;
}

#define SPLITS_TOPICS (TOPIC_SET | TOPIC_VALUES | TOPIC_PRESET_LIST | TOPIC_FRAME)

const DrawingKind splits_drawing = {.size = sizeof(Splits),
                                    .topics = SPLITS_TOPICS,
                                    .refresh = refresh,
                                    .draw = draw,
                                    .describe = describe};

const DrawingKind splits_editor_drawing = {.size = sizeof(Splits),
                                           .topics = SPLITS_TOPICS,
                                           .refresh = refresh,
                                           .draw = draw,
                                           .point = point,
                                           .press_key = press_key,
                                           .describe = describe};
