// A face is a drawn part of the panel: it paints itself and answers the pointer and the keys, and
// knows no toolkit. widgets/canvas.h puts one into the window.
#pragma once

#include "panel/faces/paint.h"
#include "panel/model/caption.h"
#include "panel/model/desk.h"

typedef enum { POINTER_PRESS, POINTER_DRAG, POINTER_RELEASE } PointerPhase;

typedef struct {
    PointerPhase phase;
    Point at;
    Point moved; // since the last event
    bool is_double_click;
    bool is_fine; // Shift is down
} Pointer;

typedef enum {
    FACE_KEY_LEFT,
    FACE_KEY_RIGHT,
    FACE_KEY_UP,
    FACE_KEY_DOWN,
    FACE_KEY_PAGE_UP,
    FACE_KEY_PAGE_DOWN,
    FACE_KEY_HOME,
    FACE_KEY_END,
    FACE_KEY_DELETE,
    FACE_KEY_SPACE,
} FaceKey;

// The first member of each kind's own struct, the rest of which starts as zeros.
typedef struct {
    Desk *desk;
    size_t which; // of several alike, as its kind says
    Box area;
} Face;

// Every function but `draw` may be NULL. The face is drawn again after any input that it takes.
typedef struct {
    size_t size;     // of its struct
    unsigned topics; // that bring a call of `refresh`, as does being shown
    // Takes in what has changed, and says whether that needs drawing. NULL means always.
    bool (*refresh)(Face *face);
    void (*draw)(const Face *face, const Paint *paint);
    void (*point)(Face *face, const Pointer *pointer);
    // False passes the key on. Holding a key repeats this, and ends with one `let_go`.
    bool (*press_key)(Face *face, FaceKey key, bool is_fine);
    // A key has come up, or the focus has gone.
    void (*let_go)(Face *face);
    void (*scroll)(Face *face, double steps_up, bool is_fine);
    // Its state, for a screen reader.
    Caption (*describe)(const Face *face);
} FaceKind;

// 1 for the keys that mean "more", -1 for those that mean "less", and 10 times that for a page.
static inline int face_key_steps(FaceKey key) {
    static const int steps[FACE_KEY_SPACE + 1] = {
        [FACE_KEY_LEFT] = -1, [FACE_KEY_RIGHT] = 1,    [FACE_KEY_UP] = 1,
        [FACE_KEY_DOWN] = -1, [FACE_KEY_PAGE_UP] = 10, [FACE_KEY_PAGE_DOWN] = -10};
    return steps[key];
}

// Editors. `which` is an Aspect for the envelope and the sequence, and LFO_1 or LFO_2 for the LFO.
extern const FaceKind wave_face, envelope_face, sequence_face, lfo_face, zones_face;
// For playing.
extern const FaceKind keyboard_face, bend_face, wheel_face;
// Displays.
extern const FaceKind voices_face, scope_face, spectrum_face, meter_face, registers_face;
