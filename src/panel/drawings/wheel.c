// The pitch bend, which springs back, and the modulation wheel, which stays. Both follow MIDI.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"

enum { LABEL_HEIGHT = 16, HANDLE_HEIGHT = 12 };

typedef struct {
    Drawing drawing;
    bool bends;
    bool is_held;
    float heard;    // as the instrument last reported it
    float position; // 0 to 1
} Wheel;

static Box slot_of(const Drawing *drawing) {
    return (Box){round(drawing->area.width / 2) - 10, 1, 20,
                 drawing->area.height - LABEL_HEIGHT - 1};
}

static Box travel_of(const Drawing *drawing) {
    return box_inset(slot_of(drawing), 2, 2 + HANDLE_HEIGHT / 2.0);
}

static bool follow(Wheel *wheel, float heard) {
    if (heard == wheel->heard) {
        return false;
    }
    wheel->heard = heard;
    wheel->position = wheel->is_held ? wheel->position : heard;
    return true;
}

static bool refresh_bend(Drawing *drawing) {
    ((Wheel *)drawing)->bends = true;
    return follow((Wheel *)drawing,
                  (instrument_status(drawing->model->instrument)->engine.bend + 1) / 2);
}

static bool refresh_wheel(Drawing *drawing) {
    return follow((Wheel *)drawing, instrument_status(drawing->model->instrument)->engine.wheel);
}

static void move_to(Wheel *wheel, double position) {
    wheel->position = clamp_float((float)position, 0, 1);
    const int bend =
        clamp_int((int)(wheel->position * 2 * MIDI_CENTRE_14_BIT), 0, 2 * MIDI_CENTRE_14_BIT - 1);
    const MidiMessage message =
        wheel->bends ? midi_channel_message(MIDI_PITCH_BEND, MODEL_CHANNEL, bend, bend >> 7)
                     : midi_channel_message(MIDI_CONTROL_CHANGE, MODEL_CHANNEL, MIDI_CC_WHEEL,
                                            (int)lroundf(wheel->position * 127));
    model_send(wheel->drawing.model, message);
}

static void let_go(Drawing *drawing) {
    Wheel *wheel = (Wheel *)drawing;
    if (wheel->bends && wheel->is_held) {
        move_to(wheel, 0.5);
    }
    wheel->is_held = false;
}

static void point(Drawing *drawing, const Pointer *pointer) {
    if (pointer->phase == POINTER_RELEASE) {
        let_go(drawing);
        return;
    }
    const Box travel = travel_of(drawing);
    ((Wheel *)drawing)->is_held = true;
    move_to((Wheel *)drawing, 1 - (pointer->at.y - travel.y) / travel.height);
}

static bool press_key(Drawing *drawing, DrawingKey key, bool is_fine) {
    Wheel *wheel = (Wheel *)drawing;
    const double step = wheel->bends ? 0.5 : 0.05;
    wheel->is_held = true;
    move_to(wheel, wheel->position + drawing_key_steps(key) * (is_fine ? step / 5 : step));
    return drawing_key_steps(key) != 0;
}

static void scroll(Drawing *drawing, double steps_up, bool is_fine) {
    move_to((Wheel *)drawing, ((Wheel *)drawing)->position + steps_up * (is_fine ? 0.01 : 0.05));
}

static Caption describe(const Drawing *drawing) {
    const Wheel *wheel = (const Wheel *)drawing;
    return caption_format("%.0f %%",
                          wheel->bends ? wheel->position * 200.0 - 100 : wheel->position * 100.0);
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const Wheel *wheel = (const Wheel *)drawing;
    const Box travel = travel_of(drawing);
    const double rest = box_point(travel, 0, wheel->bends ? 0.5 : 0).y;
    const double held = round(box_point(travel, 0, wheel->position).y);
    paint_rounded(paint, slot_of(drawing), 5, COLOUR_WELL);
    paint_rectangle(paint, (Box){travel.x, fmin(rest, held), travel.width, fabs(held - rest)},
                    colour_mix(COLOUR_WELL, paint->accent, 0.3));
    paint_rounded(paint, (Box){travel.x, held - HANDLE_HEIGHT / 2.0, travel.width, HANDLE_HEIGHT},
                  3, paint->is_hovered ? COLOUR_FAINT : COLOUR_TRACK);
    paint_rectangle(paint, (Box){travel.x + 3, held - 1, travel.width - 6, 2}, paint->accent);
    paint_text(paint, (Point){drawing->area.width / 2, drawing->area.height - 6},
               (TextStyle){10, COLOUR_MUTED, ALIGN_CENTRE, 0}, wheel->bends ? "Bend" : "Mod");
}

const DrawingKind bend_drawing = {
    .size = sizeof(Wheel),
    .topics = TOPIC_FRAME,
    .refresh = refresh_bend,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .let_go = let_go,
    .only_plays = true,
    .describe = describe,
};

const DrawingKind wheel_drawing = {
    .size = sizeof(Wheel),
    .topics = TOPIC_FRAME,
    .refresh = refresh_wheel,
    .draw = draw,
    .point = point,
    .press_key = press_key,
    .let_go = let_go,
    .only_plays = true,
    .scroll = scroll,
    .describe = describe,
};
