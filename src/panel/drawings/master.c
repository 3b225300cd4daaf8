// The graphs of the Master page: the tuning and the velocity curve.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"
#include "formats/key_name.h"
#include "panel/drawings/keys.h"

enum { FIRST_KEY = 48, KEY_COUNT = 25 };

static float cents_off(const Drawing *drawing, int key) {
    const InstrumentState *state = instrument_state(drawing->model->instrument);
    return 100 * (state->tuning.pitches[key] - (float)key) +
           1200 * log2f(state->tuning_choice.concert_hz / TUNING_CONCERT_HZ);
}

// How far each key of two octaves lies from equal temperament at 440 Hz.
static void draw_tuning(const Drawing *drawing, const Paint *paint) {
    const Box plot = box_inset(drawing->area, 14, 34);
    const double pitch = plot.width / KEY_COUNT;
    const double middle = plot.y + plot.height / 2;
    const double size = fmin(fmax(pitch * 0.36, 9), 14);
    float reach = 25;
    for (int key = FIRST_KEY; key < FIRST_KEY + KEY_COUNT; key++) {
        reach = fmaxf(reach, fabsf(cents_off(drawing, key)));
    }
    paint_text(paint, (Point){10, 14}, (TextStyle){11, COLOUR_FAINT, ALIGN_LEFT, 0},
               "Cents from equal temperament");
    for (int key = FIRST_KEY; key < FIRST_KEY + KEY_COUNT; key++) {
        const float cents = cents_off(drawing, key);
        const Box column = {plot.x + pitch * (key - FIRST_KEY), plot.y, pitch - 2, plot.height};
        const double x = column.x + column.width / 2;
        paint_rounded(paint, column, 3, key_is_black(key) ? COLOUR_GROUND : COLOUR_GRID);
        paint_text(
            paint, (Point){x, plot.y + plot.height + 14},
            (TextStyle){size, key % 12 == 0 ? COLOUR_TEXT : COLOUR_FAINT, ALIGN_CENTRE, pitch},
            key_is_black(key) ? "" : key_name(key).text);
        if (isnan(cents)) {
            continue;
        }
        const double rise = cents / reach * (plot.height / 2 - 20);
        paint_rectangle(paint, (Box){column.x, middle - fmax(rise, 0), column.width, fabs(rise)},
                        colour_mix(COLOUR_WELL, paint->accent, 0.28));
        paint_rectangle(paint, (Box){column.x, middle - rise - 1, column.width, 2}, paint->accent);
        paint_text(paint, (Point){x, middle - rise + (rise < 0 ? 11 : -11)},
                   (TextStyle){size, COLOUR_MUTED, ALIGN_CENTRE, pitch},
                   caption_format("%ld", lroundf(cents)).text);
    }
}

static Caption describe_tuning(const Drawing *drawing) {
    Caption text = {"Cents from C4 up:"};
    for (int key = MIDI_MIDDLE_C; key < MIDI_MIDDLE_C + 12; key++) {
        const float cents = cents_off(drawing, key);
        text = isnan(cents) ? caption_format("%s silent", text.text)
                            : caption_format("%s %ld", text.text, lroundf(cents));
    }
    return text;
}

const DrawingKind tuning_drawing = {.size = sizeof(Drawing),
                                    .topics = TOPIC_VALUES,
                                    .draw = draw_tuning,
                                    .describe = describe_tuning};

static void draw_velocity(const Drawing *drawing, const Paint *paint) {
    const VelocityCurve curve = instrument_state(drawing->model->instrument)->velocity_curve;
    float played[MIDI_FULL];
    for (int velocity = 1; velocity <= MIDI_FULL; velocity++) {
        const MidiMessage struck = midi_channel_message(MIDI_NOTE_ON, 0, MIDI_MIDDLE_C, velocity);
        played[velocity - 1] = velocity_curve_apply(curve, &struck).bytes[2];
    }
    paint_grid(paint, drawing->area, 4, 4);
    paint_trace(paint, box_inset(drawing->area, 12, 12),
                (TraceStyle){paint->accent, 0, MIDI_FULL, 0, 2}, played, MIDI_FULL);
    paint_text(paint, (Point){10, 14}, (TextStyle){11, COLOUR_FAINT, ALIGN_LEFT, 0},
               "From a soft touch to a hard one");
}

const DrawingKind velocity_drawing = {
    .size = sizeof(Drawing), .topics = TOPIC_VALUES, .draw = draw_velocity};
