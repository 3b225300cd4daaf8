// Widgets that stay in step with text or a preset in the panel model.
#pragma once

#include "panel/widgets/parts.h"

typedef struct {
    const char *name; // for a screen reader, and as a hint while it is empty
    size_t size;      // in bytes, with the closing zero; at most SCENE_NOTES_SIZE
    unsigned topics;
    const char *(*get)(const PanelModel *model);
    void (*set)(PanelModel *model, const char *text); // at every keystroke
} TextBinding;

// Both borrow the binding for life.
GtkWidget *text_line_new(Panel *panel, const TextBinding *binding);
GtkWidget *text_area_new(Panel *panel, const TextBinding *binding);

typedef struct {
    unsigned topics;
    // May write a first choice that is no preset, which is the one shown if it returns NULL.
    const Preset *(*get)(const PanelModel *model, size_t number, Caption *first_choice);
    void (*set)(PanelModel *model, size_t number, const Preset *preset); // NULL for that choice
} PresetBinding;

GtkWidget *preset_picker_new(Panel *panel, const char *name, const PresetBinding *binding,
                             size_t number);
