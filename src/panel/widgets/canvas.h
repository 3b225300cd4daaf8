// The widget that shows a face and hands it the input.
#pragma once

#include "panel/faces/face.h"
#include "panel/widgets/panel.h"

// `start` is the face's struct as it begins, `kind->size` bytes long, and is copied.
GtkWidget *canvas_new_from(Panel *panel, const FaceKind *kind, const Face *start, const char *name,
                           GtkAccessibleRole role);
GtkWidget *canvas_new(Panel *panel, const FaceKind *kind, size_t which, const char *name);
Face *canvas_face(GtkWidget *canvas);
