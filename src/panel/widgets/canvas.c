#include "panel/widgets/canvas.h"

#include "panel/model/editing.h"
#include "panel/widgets/parts.h"

typedef struct {
    GtkWidget *widget;
    const DrawingKind *kind;
    Drawing *drawing;
    bool is_pressed;
    bool is_cut_off; // from what the press began to edit
    Point last;
    Point press;
    guint32 press_time_ms; // of a click that a second one could make double; or 0
    Caption description;   // these two as a screen reader has them
    guint help_hash;
} Canvas;

static Canvas *canvas_of(GtkWidget *widget) {
    return g_object_get_data(G_OBJECT(widget), "canvas");
}

Drawing *canvas_drawing(GtkWidget *canvas) {
    return canvas_of(canvas)->drawing;
}

static void free_canvas(gpointer canvas) {
    g_free(((Canvas *)canvas)->drawing);
    g_free(canvas);
}

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer context) {
    const Canvas *canvas = context;
    GtkWidget *widget = GTK_WIDGET(area);
    const Paint paint = {
        .cairo = cairo,
        .scale = gtk_widget_get_scale_factor(widget),
        .accent = colour_of_chip(editing_sound(canvas->drawing->model)->chip),
        .has_focus = gtk_widget_has_visible_focus(widget),
        .is_hovered = (gtk_widget_get_state_flags(widget) & GTK_STATE_FLAG_PRELIGHT) != 0,
    };
    canvas->drawing->area = (Box){0, 0, width, height};
    paint_begin(&paint);
    canvas->kind->draw(canvas->drawing, &paint);
}

void canvas_describe(GtkWidget *widget) {
    Canvas *canvas = canvas_of(widget);
    if (canvas->kind->describe == NULL) {
        return;
    }
    const Caption description = canvas->kind->describe(canvas->drawing);
    const guint help_hash =
        g_str_hash(panel_help_of(canvas->widget) != NULL ? panel_help_of(canvas->widget) : "");
    if (!g_str_equal(description.text, canvas->description.text) ||
        help_hash != canvas->help_hash) {
        canvas->description = description;
        canvas->help_hash = help_hash;
        // Not every release of the toolkit passes a value's text on to screen readers.
        g_autofree char *with_help =
            g_strjoin("\n", description.text, panel_help_of(canvas->widget), NULL);
        gtk_accessible_update_property(GTK_ACCESSIBLE(canvas->widget),
                                       GTK_ACCESSIBLE_PROPERTY_VALUE_TEXT, description.text,
                                       GTK_ACCESSIBLE_PROPERTY_DESCRIPTION, with_help, -1);
    }
}

static void show_change(Canvas *canvas) {
    gtk_widget_queue_draw(canvas->widget);
    canvas_describe(canvas->widget);
}

static void refresh(G_GNUC_UNUSED Panel *panel, GtkWidget *widget) {
    Canvas *canvas = canvas_of(widget);
    if (gtk_widget_get_mapped(widget) &&
        (canvas->kind->refresh == NULL || canvas->kind->refresh(canvas->drawing))) {
        show_change(canvas);
    }
}

static void show_anew(GtkWidget *widget) {
    refresh(NULL, widget);
    show_change(canvas_of(widget));
}

// The accent colour goes with the preset.
static void repaint(G_GNUC_UNUSED Panel *panel, GtkWidget *widget) {
    gtk_widget_queue_draw(widget);
}

static bool is_fine(gpointer controller) {
    return (gtk_event_controller_get_current_event_state(controller) & GDK_SHIFT_MASK) != 0;
}

static void send_pointer(Canvas *canvas, Pointer pointer) {
    pointer.moved = (Point){pointer.at.x - canvas->last.x, pointer.at.y - canvas->last.y};
    canvas->last = pointer.at;
    canvas->kind->point(canvas->drawing, &pointer);
    show_change(canvas);
}

static void begin_drag(GtkGesture *gesture, double x, double y, Canvas *canvas) {
    int double_click_ms = 0;
    g_object_get(gtk_widget_get_settings(canvas->widget), "gtk-double-click-time", &double_click_ms,
                 NULL);
    const guint32 now_ms =
        gtk_event_controller_get_current_event_time(GTK_EVENT_CONTROLLER(gesture));
    const bool is_double = canvas->press_time_ms != 0 &&
                           now_ms - canvas->press_time_ms <= (guint32)double_click_ms &&
                           hypot(x - canvas->press.x, y - canvas->press.y) < 5;
    canvas->press_time_ms = is_double ? 0 : now_ms;
    canvas->press = canvas->last = (Point){x, y};
    canvas->is_cut_off = false;
    canvas->is_pressed = canvas->drawing->model->is_dragging = true;
    gtk_gesture_set_state(gesture, GTK_EVENT_SEQUENCE_CLAIMED);
    gtk_widget_grab_focus(canvas->widget);
    editing_end_gesture(canvas->drawing->model);
    send_pointer(canvas, (Pointer){POINTER_PRESS, canvas->press, .is_double_click = is_double});
}

static void drag(GtkGesture *gesture, double right, double down, Canvas *canvas) {
    if (hypot(right, down) >= 5) {
        canvas->press_time_ms = 0;
    }
    const Point at = {canvas->press.x + right, canvas->press.y + down};
    if (canvas->is_pressed && !canvas->is_cut_off &&
        (at.x != canvas->last.x || at.y != canvas->last.y)) {
        send_pointer(canvas, (Pointer){POINTER_DRAG, at, .is_fine = is_fine(gesture)});
    }
}

static void cut_drag_off(G_GNUC_UNUSED Panel *panel, GtkWidget *widget) {
    canvas_of(widget)->is_cut_off = true;
}

// Also when the drag is broken off.
static void end_drag(Canvas *canvas) {
    if (canvas->is_pressed) {
        canvas->is_pressed = canvas->drawing->model->is_dragging = false;
        // A release outside the drawing is no click.
        const Point at = canvas->is_cut_off ? (Point){-1, -1} : canvas->last;
        send_pointer(canvas, (Pointer){.phase = POINTER_RELEASE, .at = at});
        editing_end_gesture(canvas->drawing->model);
    }
}

static gboolean press_key(GtkEventController *controller, guint key, G_GNUC_UNUSED guint code,
                          GdkModifierType modifiers, Canvas *canvas) {
    static const guint keys[][3] = {
        [DRAWING_KEY_LEFT] = {GDK_KEY_Left, GDK_KEY_KP_Left},
        [DRAWING_KEY_RIGHT] = {GDK_KEY_Right, GDK_KEY_KP_Right},
        [DRAWING_KEY_UP] = {GDK_KEY_Up, GDK_KEY_KP_Up},
        [DRAWING_KEY_DOWN] = {GDK_KEY_Down, GDK_KEY_KP_Down},
        [DRAWING_KEY_PAGE_UP] = {GDK_KEY_Page_Up, GDK_KEY_KP_Page_Up},
        [DRAWING_KEY_PAGE_DOWN] = {GDK_KEY_Page_Down, GDK_KEY_KP_Page_Down},
        [DRAWING_KEY_HOME] = {GDK_KEY_Home, GDK_KEY_KP_Home},
        [DRAWING_KEY_END] = {GDK_KEY_End, GDK_KEY_KP_End},
        [DRAWING_KEY_DELETE] = {GDK_KEY_Delete, GDK_KEY_BackSpace},
        [DRAWING_KEY_SPACE] = {GDK_KEY_space, GDK_KEY_Return, GDK_KEY_KP_Enter},
    };
    if (key == 0 || (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK)) != 0) {
        return FALSE;
    }
    for (size_t index = 0; index < G_N_ELEMENTS(keys); index++) {
        if ((key == keys[index][0] || key == keys[index][1] || key == keys[index][2]) &&
            canvas->kind->press_key(canvas->drawing, (DrawingKey)index, is_fine(controller))) {
            show_change(canvas);
            return TRUE;
        }
    }
    return FALSE;
}

static void let_go(Canvas *canvas) {
    // What the pointer holds is not the keys' to let go.
    if (canvas->kind->let_go != NULL && !canvas->is_pressed) {
        canvas->kind->let_go(canvas->drawing);
        show_change(canvas);
    }
}

static void change_state(GtkWidget *widget, GtkStateFlags before, Canvas *canvas) {
    const GtkStateFlags now = gtk_widget_get_state_flags(widget);
    if ((before & ~now & GTK_STATE_FLAG_FOCUSED) != 0 ||
        (now & ~before & GTK_STATE_FLAG_BACKDROP) != 0) {
        let_go(canvas);
        if (!canvas->is_pressed) {
            editing_end_gesture(canvas->drawing->model);
        }
    }
    gtk_widget_queue_draw(widget);
}

static gboolean scroll(GtkEventController *controller, double right, double down, Canvas *canvas) {
    // With Shift held, the toolkit turns a wheel's steps sideways.
    canvas->kind->scroll(canvas->drawing, down != 0 ? -down : -right, is_fine(controller));
    show_change(canvas);
    return TRUE;
}

static void take_input(Canvas *canvas) {
    GtkGesture *gesture = gtk_gesture_drag_new();
    g_signal_connect(gesture, "drag-begin", G_CALLBACK(begin_drag), canvas);
    g_signal_connect(gesture, "drag-update", G_CALLBACK(drag), canvas);
    g_signal_connect_swapped(gesture, "drag-end", G_CALLBACK(end_drag), canvas);
    gtk_widget_add_controller(canvas->widget, GTK_EVENT_CONTROLLER(gesture));

    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect(keys, "key-pressed", G_CALLBACK(press_key), canvas);
    g_signal_connect_swapped(keys, "key-released", G_CALLBACK(let_go), canvas);
    gtk_widget_add_controller(canvas->widget, keys);

    if (canvas->kind->scroll != NULL) {
        GtkEventController *wheel =
            gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_BOTH_AXES);
        g_signal_connect(wheel, "scroll", G_CALLBACK(scroll), canvas);
        gtk_widget_add_controller(canvas->widget, wheel);
    }
    gtk_widget_set_focusable(canvas->widget, TRUE);
    g_signal_connect(canvas->widget, "state-flags-changed", G_CALLBACK(change_state), canvas);
}

GtkWidget *canvas_new_from(Panel *panel, const DrawingKind *kind, const Drawing *start,
                           const char *name, GtkAccessibleRole role) {
    GtkWidget *widget = g_object_new(GTK_TYPE_DRAWING_AREA, "accessible-role", role, NULL);
    Canvas *canvas = g_new0(Canvas, 1);
    *canvas = (Canvas){.widget = widget, .kind = kind, .drawing = g_memdup2(start, kind->size)};
    canvas->drawing->model = panel->model;
    g_object_set_data_full(G_OBJECT(widget), "canvas", canvas, free_canvas);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(widget), draw, canvas, NULL);
    widget_set_name(widget, name);
    if (kind->point != NULL) {
        take_input(canvas);
    }
    if (kind->point != NULL && !kind->only_plays) {
        panel_watch(panel, widget, TOPIC_TARGET, cut_drag_off);
    }
    g_signal_connect_after(widget, "map", G_CALLBACK(show_anew), NULL);
    panel_watch(panel, widget, TOPIC_PRESET, repaint);
    return panel_watch(panel, styled(widget, "canvas"), kind->topics, refresh);
}

GtkWidget *canvas_new(Panel *panel, const DrawingKind *kind, size_t which, const char *name) {
    Drawing *start = g_malloc0(kind->size);
    start->which = which;
    GtkWidget *widget =
        canvas_new_from(panel, kind, start, name,
                        kind->point != NULL ? GTK_ACCESSIBLE_ROLE_GROUP : GTK_ACCESSIBLE_ROLE_IMG);
    g_free(start);
    return widget;
}
