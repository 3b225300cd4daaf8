// A drawing is a drawn part of the panel: it paints itself and answers the pointer and the keys,
// and knows no toolkit. widgets/canvas.h puts one into the window.
#pragma once

#include "panel/drawings/paint.h"
#include "panel/model/caption.h"
#include "panel/model/model.h"

typedef enum { POINTER_PRESS, POINTER_DRAG, POINTER_RELEASE } PointerPhase;

typedef struct {
    PointerPhase phase;
    Point at;
    Point moved; // since the last event
    bool is_double_click;
    bool is_fine; // Shift is down
} Pointer;

typedef enum {
    DRAWING_KEY_LEFT,
    DRAWING_KEY_RIGHT,
    DRAWING_KEY_UP,
    DRAWING_KEY_DOWN,
    DRAWING_KEY_PAGE_UP,
    DRAWING_KEY_PAGE_DOWN,
    DRAWING_KEY_HOME,
    DRAWING_KEY_END,
    DRAWING_KEY_DELETE,
    DRAWING_KEY_SPACE,
} DrawingKey;

// The first member of each kind's own struct, the rest of which starts as zeros.
typedef struct {
    PanelModel *model;
    size_t which; // of several alike, as its kind says
    Box area;
} Drawing;

// Every function but `draw` may be NULL. The drawing is drawn again after any input that it takes.
typedef struct {
    size_t size;     // of its struct
    unsigned topics; // that bring a call of `refresh`, as does being shown
    // Takes in what has changed, and says whether that needs drawing. NULL means always.
    bool (*refresh)(Drawing *drawing);
    void (*draw)(const Drawing *drawing, const Paint *paint);
    void (*point)(Drawing *drawing, const Pointer *pointer);
    // False passes the key on. Holding a key repeats this, and ends with one `let_go`.
    bool (*press_key)(Drawing *drawing, DrawingKey key, bool is_fine);
    // A key has come up, or the focus has gone.
    void (*let_go)(Drawing *drawing);
    bool only_plays; // so a drag goes on when the scene, preset or drum changes
    void (*scroll)(Drawing *drawing, double steps_up, bool is_fine);
    // Its state, for a screen reader.
    Caption (*describe)(const Drawing *drawing);
} DrawingKind;

// 1 for the keys that mean "more", -1 for those that mean "less", and 10 times that for a page.
static inline int drawing_key_steps(DrawingKey key) {
    static const int steps[DRAWING_KEY_SPACE + 1] = {
        [DRAWING_KEY_LEFT] = -1, [DRAWING_KEY_RIGHT] = 1,    [DRAWING_KEY_UP] = 1,
        [DRAWING_KEY_DOWN] = -1, [DRAWING_KEY_PAGE_UP] = 10, [DRAWING_KEY_PAGE_DOWN] = -10};
    return steps[key];
}

// Editors. `which` is a Target for the envelope and the sequence, and LFO_1 or LFO_2 for the LFO.
extern const DrawingKind wave_drawing, envelope_drawing, sequence_drawing, lfo_drawing;
// `which` is SPLITS_EDITOR for the editor.
extern const DrawingKind splits_editor_drawing, splits_drawing;
#define SPLITS_EDITOR 1
// A song's position, and under it one of its channels, which is `which`.
extern const DrawingKind position_drawing, track_drawing;
// For playing.
extern const DrawingKind keyboard_drawing, bend_drawing, wheel_drawing;
// Displays.
extern const DrawingKind voices_drawing, scope_drawing, spectrum_drawing, meter_drawing,
    registers_drawing, knobs_drawing, tuning_drawing, velocity_drawing;
