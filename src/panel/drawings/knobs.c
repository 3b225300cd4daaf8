// The learned controllers, large enough for the stage: what each sets, and where it stands.
#include "panel/drawings/drawing.h"

#include "base/numbers.h"

enum { MOST_KNOBS = 8, LEAST_ROWS = 3 };

typedef struct {
    const Parameter *parameter;
    float value; // as it is played
} KnobLook;

typedef struct {
    Drawing drawing;
    KnobLook knobs[MOST_KNOBS];
    size_t count;
} KnobList;

static bool refresh(Drawing *drawing) {
    KnobList *list = (KnobList *)drawing;
    const Instrument *instrument = drawing->model->instrument;
    const Preset *lead = instrument_lead_preset(instrument);
    const ParameterName *names = instrument_state(instrument)->learned.names;
    bool has_changed = false;
    size_t count = 0;
    for (size_t controller = 0, number = 0;
         lead != NULL && controller < KNOB_COUNT && count < MOST_KNOBS; controller++) {
        if (names[controller].text[0] == '\0' ||
            !parameter_find(lead->sound.chip, names[controller].text, &number)) {
            continue;
        }
        const Parameter *parameter = parameter_at(lead->sound.chip, number);
        const KnobLook look = {parameter,
                               parameter_shift(parameter, lead->sound.values[number],
                                               instrument_status(instrument)->shares[controller])};
        has_changed |= look.parameter != list->knobs[count].parameter ||
                       look.value != list->knobs[count].value;
        list->knobs[count++] = look;
    }
    has_changed |= count != list->count;
    list->count = count;
    return has_changed;
}

static void draw(const Drawing *drawing, const Paint *paint) {
    const KnobList *list = (const KnobList *)drawing;
    const double width = drawing->area.width;
    const double pitch =
        fmin(drawing->area.height / fmax((double)list->count, LEAST_ROWS), width / 6);
    const double size = fmin(pitch * 0.56, width / 17);
    for (size_t index = 0; index < list->count; index++) {
        const KnobLook *knob = &list->knobs[index];
        const double top = pitch * (double)index;
        const Box track = {0, top + size * 1.35, width, fmax(pitch / 9, 3)};
        const double position = parameter_to_position(knob->parameter, knob->value);
        paint_text(paint, (Point){0, top + size * 0.6},
                   (TextStyle){size, COLOUR_MUTED, ALIGN_LEFT, width * 0.68},
                   title_of_parameter(knob->parameter).text);
        paint_text(paint, (Point){width, top + size * 0.6},
                   (TextStyle){size, COLOUR_TEXT, ALIGN_RIGHT, width * 0.3},
                   caption_for_value(knob->parameter, knob->value).text);
        paint_rounded(paint, track, track.height, COLOUR_TRACK);
        paint_rounded(paint, (Box){0, track.y, fmax(width * position, track.height), track.height},
                      track.height, paint->accent);
    }
    if (list->count == 0) {
        paint_text(paint, (Point){0, size * 0.6},
                   (TextStyle){size * 0.85, COLOUR_FAINT, ALIGN_LEFT, width},
                   "Learned knobs show here");
    }
}

static Caption describe(const Drawing *drawing) {
    const KnobList *list = (const KnobList *)drawing;
    Caption text = {""};
    for (const KnobLook *knob = list->knobs; knob < list->knobs + list->count; knob++) {
        text = caption_format("%s%s%s %s", text.text, knob > list->knobs ? ", " : "",
                              title_of_parameter(knob->parameter).text,
                              caption_for_value(knob->parameter, knob->value).text);
    }
    return text;
}

const DrawingKind knobs_drawing = {.size = sizeof(KnobList),
                                   .topics = TOPIC_VALUES | TOPIC_SET,
                                   .refresh = refresh,
                                   .draw = draw,
                                   .describe = describe};
