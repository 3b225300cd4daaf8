// The widget that shows a drawing and hands it the input.
#pragma once

#include "panel/drawings/drawing.h"
#include "panel/widgets/panel.h"

// `start` is the drawing's struct as it begins, `kind->size` bytes long, and is copied.
GtkWidget *canvas_new_from(Panel *panel, const DrawingKind *kind, const Drawing *start,
                           const char *name, GtkAccessibleRole role);
GtkWidget *canvas_new(Panel *panel, const DrawingKind *kind, size_t which, const char *name);
Drawing *canvas_drawing(GtkWidget *canvas);
// Call it after changing its help.
void canvas_describe(GtkWidget *widget);
