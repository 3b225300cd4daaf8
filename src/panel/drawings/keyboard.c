// A piano's 88 keys. They show what is played from anywhere, and are struck harder at the front.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "formats/key_name.h"
#include "panel/drawings/keys.h"

#include <string.h>

enum { NO_KEY = 0, RAIL_HEIGHT = 6, KEYED_VELOCITY = 100 };

typedef struct {
    Drawing drawing;
    bool keys_down[MIDI_KEY_COUNT];
    int octave;
    PresetId preset;
    int drum;
    int held;   // by the pointer or the space bar, or NO_KEY
    int cursor; // for the arrow keys, counted from middle C
} Keyboard;

static Box box_of(const Drawing *drawing, int key) {
    return key_box((Box){0, RAIL_HEIGHT, drawing->area.width, drawing->area.height - RAIL_HEIGHT},
                   key);
}

static int key_at(const Drawing *drawing, Point at) {
    int found = NO_KEY;
    for (int key = LOWEST_KEY; key <= HIGHEST_KEY; key++) {
        if (box_contains(box_of(drawing, key), at) && (found == NO_KEY || key_is_black(key))) {
            found = key;
        }
    }
    return found;
}

static bool refresh(Drawing *drawing) {
    Keyboard *keyboard = (Keyboard *)drawing;
    const PanelModel *model = drawing->model;
    const bool *keys_down = instrument_status(model->instrument)->engine.keys_down;
    const bool has_changed = memcmp(keyboard->keys_down, keys_down, MIDI_KEY_COUNT) != 0 ||
                             keyboard->octave != model->typing.octave ||
                             keyboard->preset != model->preset->id || keyboard->drum != model->drum;
    memcpy(keyboard->keys_down, keys_down, MIDI_KEY_COUNT);
    keyboard->octave = model->typing.octave;
    keyboard->preset = model->preset->id;
    keyboard->drum = model->drum;
    return has_changed;
}

static void hold(Keyboard *keyboard, int key, int velocity) {
    PanelModel *model = keyboard->drawing.model;
    if (key == keyboard->held) {
        return;
    }
    // The new key goes down first, so that a slide along the keys is played legato.
    if (key != NO_KEY) {
        model_play_key(model, key, velocity);
        const Drum *drum = preset_drum(model->preset, key);
        if (drum != NULL) {
            model_show_drum(model, (int)(drum - model->preset->drums));
        }
    }
    if (keyboard->held != NO_KEY) {
        model_play_key(model, keyboard->held, 0);
    }
    keyboard->held = key;
}

static void point(Drawing *drawing, const Pointer *pointer) {
    const int key = pointer->phase == POINTER_RELEASE ? NO_KEY : key_at(drawing, pointer->at);
    const Box box = box_of(drawing, key);
    const double depth = (pointer->at.y - box.y) / box.height;
    hold((Keyboard *)drawing, key, clamp_int((int)(30 + 110 * depth), 1, 127));
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    (void)is_fine;
    Keyboard *keyboard = (Keyboard *)drawing;
    if (key == DRAWING_KEY_SPACE) {
        hold(keyboard, MIDI_MIDDLE_C + keyboard->cursor, KEYED_VELOCITY);
        return true;
    }
    const int semitones = key == DRAWING_KEY_UP || key == DRAWING_KEY_DOWN ? 12 : 1;
    keyboard->cursor = clamp_int(keyboard->cursor + semitones * drawing_key_steps(key),
                                 LOWEST_KEY - MIDI_MIDDLE_C, HIGHEST_KEY - MIDI_MIDDLE_C);
    return true;
}

static void let_go(Drawing *drawing) {
    hold((Keyboard *)drawing, NO_KEY, 0);
}

static Caption describe(const Drawing *drawing) {
    const Keyboard *keyboard = (const Keyboard *)drawing;
    Caption caption = caption_format("%s", key_name(MIDI_MIDDLE_C + keyboard->cursor).text);
    const char *separator = "; down:";
    for (int key = 0; key < MIDI_KEY_COUNT; key++) {
        if (keyboard->keys_down[key]) {
            caption = caption_format("%s%s %s", caption.text, separator, key_name(key).text);
            separator = "";
        }
    }
    return caption;
}

static void draw_key(const Keyboard *keyboard, const Paint *paint, int key) {
    const PanelModel *model = keyboard->drawing.model;
    const Drum *drum = preset_drum(model->preset, key);
    const bool is_down = keyboard->keys_down[key] || keyboard->held == key;
    const Box box = box_of(&keyboard->drawing, key);
    const Colour white = model->preset->drum_count > 0 && drum == NULL ? COLOUR_FAINT : IVORY;
    paint_key(paint, box, key, key_is_black(key) ? EBONY : white, is_down);

    const Point foot = {box.x + (box.width - 1) / 2, box.y + box.height - 12};
    if ((paint->has_focus && key == MIDI_MIDDLE_C + keyboard->cursor) ||
        (drum != NULL && drum - model->preset->drums == model->drum)) {
        paint_disc(paint, foot, 3, colour_mix(paint->accent, EBONY, key_is_black(key) ? 0 : 0.45));
    } else if (key % 12 == 0) {
        paint_text(paint, foot, (TextStyle){9, COLOUR_TRACK, ALIGN_CENTRE, 0}, key_name(key).text);
    }
}

static void draw(const Drawing *drawing, const Paint *paint) {
    for (int pass = 0; pass < 2; pass++) {
        for (int key = LOWEST_KEY; key <= HIGHEST_KEY; key++) {
            if (key_is_black(key) == (pass == 1)) {
                draw_key((const Keyboard *)drawing, paint, key);
            }
        }
    }
    // The rail marks the keys that the computer's keyboard reaches.
    const int lowest = typing_lowest_key(&drawing->model->typing);
    const Box first = box_of(drawing, lowest);
    const Box last = box_of(drawing, lowest + TYPING_SPAN_SEMITONES - 1);
    paint_rectangle(paint, (Box){0, 1, drawing->area.width - 1, 2}, COLOUR_RAISED);
    paint_rectangle(paint, (Box){first.x, 1, last.x + last.width - first.x - 1, 2}, paint->accent);
}

const DrawingKind keyboard_drawing = {
    .size = sizeof(Keyboard),
    .topics = TOPIC_FRAME | TOPIC_PRESET | TOPIC_VALUES,
    .refresh = refresh,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .let_go = let_go,
    .only_plays = true,
    .describe = describe,
};
