#include "panel/widgets/control.h"

#include "panel/drawings/dial.h"
#include "panel/widgets/canvas.h"
#include "panel/widgets/parts.h"

typedef struct {
    Panel *panel;
    GtkWidget *holder; // a box, since that can place a popover
    GtkWidget *overlay;
    GtkWidget *canvas;
    Dial *dial;
    GtkWidget *entry; // made when first needed
    GtkWidget *popover;
} Control;

typedef enum { MENU_LEARN, MENU_FORGET, MENU_TYPE, MENU_RESET } MenuItem;

int control_width(const Parameter *parameter) {
    return parameter->kind == PARAMETER_CHOICE ? DIAL_CHOICE_WIDTH : DIAL_WIDTH;
}

// Typing a value.

static void close_entry(Control *control) {
    gtk_widget_grab_focus(control->canvas);
    gtk_widget_set_visible(control->entry, FALSE);
}

static void accept_entry(Control *control) {
    const Binding *binding = &control->dial->binding;
    const char *text = gtk_editable_get_text(GTK_EDITABLE(control->entry));
    float value = 0;
    if (caption_read_value(&binding->parameter, text, &value)) {
        binding_set_once(control->panel->model, binding, value);
        close_entry(control);
        return;
    }
    const Caption low = caption_for_value(&binding->parameter, binding->parameter.minimum);
    const Caption high = caption_for_value(&binding->parameter, binding->parameter.maximum);
    Error error;
    error_set(&error, "%s takes a value from %s to %s, not \"%s\".", binding->name.text, low.text,
              high.text, text);
    model_warn(control->panel->model, &error);
    gtk_editable_select_region(GTK_EDITABLE(control->entry), 0, -1);
}

static gboolean escape_entry(Control *control, guint key) {
    if (key == GDK_KEY_Escape) {
        close_entry(control);
    }
    return key == GDK_KEY_Escape;
}

static gboolean hide_unless_focused(gpointer entry) {
    if (gtk_widget_get_focus_child(entry) == NULL) {
        gtk_widget_set_visible(entry, FALSE);
    }
    return G_SOURCE_REMOVE;
}

// Hiding a widget moves the focus, which must not happen while it is on its way.
static void leave_entry(GtkWidget *entry) {
    g_idle_add_full(G_PRIORITY_DEFAULT, hide_unless_focused, g_object_ref(entry), g_object_unref);
}

static void make_entry(Control *control) {
    const Caption name = caption_format("%s value", control->dial->binding.name.text);
    control->entry = styled(entry_new(name.text, ""), "value");
    g_object_set(control->entry, "width-chars", 2, "xalign", 0.5, "valign", GTK_ALIGN_START, NULL);
    g_signal_connect_swapped(control->entry, "activate", G_CALLBACK(accept_entry), control);
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(escape_entry), control);
    gtk_widget_add_controller(control->entry, keys);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(leave_entry), control->entry);
    gtk_widget_add_controller(control->entry, focus);
    gtk_overlay_add_overlay(GTK_OVERLAY(control->overlay), control->entry);
}

static void open_entry(Control *control) {
    enum { ENTRY_HEIGHT = 20 };
    if (control->entry == NULL) {
        make_entry(control);
    }
    const Binding *binding = &control->dial->binding;
    const Caption value =
        caption_for_value(&binding->parameter, binding_get(control->panel->model, binding));
    const double middle = box_point(dial_value_box(control->dial), 0, 0.5).y;
    gtk_widget_set_margin_top(control->entry, (int)middle - ENTRY_HEIGHT / 2);
    gtk_editable_set_text(GTK_EDITABLE(control->entry), value.text);
    gtk_widget_set_visible(control->entry, TRUE);
    gtk_widget_grab_focus(control->entry);
}

// The list of choices and the menu.

static void drop_popover(Control *control) {
    g_clear_pointer(&control->popover, gtk_widget_unparent);
}

static GtkWidget *start_popover(Control *control) {
    drop_popover(control);
    GtkWidget *grid = gtk_grid_new();
    control->popover = g_object_new(GTK_TYPE_POPOVER, "has-arrow", FALSE, "child", grid, NULL);
    gtk_widget_set_parent(control->popover, control->holder);

    // It opens towards the middle of the window.
    GtkWidget *window = GTK_WIDGET(control->panel->window);
    graphene_rect_t bounds;
    const bool is_low = gtk_widget_compute_bounds(control->holder, window, &bounds) &&
                        bounds.origin.y > 0.55F * (float)gtk_widget_get_height(window);
    const Point middle = box_point(control->dial->drawing.area, 0.5, 0.5);
    const GdkRectangle anchor = {(int)middle.x, (int)middle.y - DIAL_FIELD_HEIGHT / 2, 1,
                                 DIAL_FIELD_HEIGHT};
    gtk_popover_set_pointing_to(GTK_POPOVER(control->popover), &anchor);
    gtk_popover_set_position(GTK_POPOVER(control->popover), is_low ? GTK_POS_TOP : GTK_POS_BOTTOM);
    return grid;
}

static void close_popover(Control *control) {
    gtk_popover_popdown(GTK_POPOVER(control->popover));
    gtk_widget_grab_focus(control->canvas);
}

static GtkWidget *add_item(GtkWidget *grid, const char *text, size_t number, GCallback action,
                           Control *control) {
    enum { COLUMN_LENGTH = 7 };
    GtkWidget *item = styled(gtk_button_new_with_label(text), "item");
    gtk_label_set_xalign(GTK_LABEL(gtk_button_get_child(GTK_BUTTON(item))), 0);
    widget_set_number(item, number);
    g_signal_connect(item, "clicked", action, control);
    gtk_grid_attach(GTK_GRID(grid), item, (int)number / COLUMN_LENGTH, (int)number % COLUMN_LENGTH,
                    1, 1);
    return item;
}

static void choose(GtkWidget *item, Control *control) {
    close_popover(control);
    binding_set_once(control->panel->model, &control->dial->binding, (float)widget_number(item));
}

static void open_choices(Control *control) {
    const Parameter *parameter = &control->dial->binding.parameter;
    GtkWidget *grid = start_popover(control);
    GtkWidget *present = NULL;
    for (size_t choice = 0; choice <= (size_t)parameter->maximum; choice++) {
        GtkWidget *item =
            add_item(grid, parameter->choices[choice], choice, G_CALLBACK(choose), control);
        present = (float)choice == control->dial->look.value ? styled(item, "on") : present;
    }
    gtk_popover_popup(GTK_POPOVER(control->popover));
    gtk_widget_grab_focus(present);
}

static void open_for_dial(void *context) {
    Control *control = context;
    (control->dial->binding.parameter.kind == PARAMETER_CHOICE ? open_choices
                                                               : open_entry)(control);
}

static void run_menu_item(GtkWidget *item, Control *control) {
    PanelModel *model = control->panel->model;
    const Binding *binding = &control->dial->binding;
    const ParameterName name = parameter_name(&binding->parameter);
    close_popover(control);
    switch ((MenuItem)widget_number(item)) {
    case MENU_LEARN:
        instrument_learn(model->instrument, control->dial->look.is_learning ? NULL : name.text);
        break;
    case MENU_FORGET:
        instrument_forget(model->instrument, name.text);
        break;
    case MENU_TYPE:
        open_entry(control);
        break;
    case MENU_RESET:
        binding_set_once(model, binding, binding->parameter.initial);
        break;
    }
    model_announce(model, TOPIC_VALUES);
}

static void open_menu(Control *control) {
    const Dial *dial = control->dial;
    const GCallback run = G_CALLBACK(run_menu_item);
    GtkWidget *grid = start_popover(control);
    if (dial->binding.is_of_sound) {
        add_item(grid, dial->look.is_learning ? "Stop learning" : "MIDI learn", MENU_LEARN, run,
                 control);
    }
    if (dial->look.controller != KNOB_NONE) {
        const Caption text = caption_format("Forget CC %d", dial->look.controller);
        add_item(grid, text.text, MENU_FORGET, run, control);
    }
    add_item(grid, "Type a value", MENU_TYPE, run, control);
    add_item(grid, "Reset", MENU_RESET, run, control);
    gtk_popover_popup(GTK_POPOVER(control->popover));
}

static gboolean open_menu_by_key(Control *control, guint key, G_GNUC_UNUSED guint code,
                                 GdkModifierType modifiers) {
    const bool asks = key == GDK_KEY_Menu || (key == GDK_KEY_F10 && (modifiers & GDK_SHIFT_MASK));
    if (asks) {
        open_menu(control);
    }
    return asks;
}

// The widget.

static void tell_value(Panel *panel, GtkWidget *canvas) {
    const Binding *binding = &((Dial *)canvas_drawing(canvas))->binding;
    const double value = binding_get(panel->model, binding);
    const char *reason = binding_idle_reason(panel->model, binding);
    const Caption idleness =
        reason != NULL ? caption_format("It does nothing %s. ", reason) : (Caption){""};
    g_autofree char *help =
        g_strdup_printf("%s. %s%s", binding->name.text, idleness.text, binding->parameter.help);
    panel_explain(panel, canvas, help);
    canvas_describe(canvas);
    if (binding->parameter.kind == PARAMETER_SWITCH) {
        gtk_accessible_update_state(GTK_ACCESSIBLE(canvas), GTK_ACCESSIBLE_STATE_CHECKED, value > 0,
                                    -1);
        return;
    }
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(canvas), GTK_ACCESSIBLE_PROPERTY_VALUE_MIN,
        (double)binding->parameter.minimum, GTK_ACCESSIBLE_PROPERTY_VALUE_MAX,
        (double)binding->parameter.maximum, GTK_ACCESSIBLE_PROPERTY_VALUE_NOW, value, -1);
}

static void offer_menu(Control *control) {
    GtkGesture *click = gtk_gesture_click_new();
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(click), GDK_BUTTON_SECONDARY);
    g_signal_connect_swapped(click, "released", G_CALLBACK(open_menu), control);
    gtk_widget_add_controller(control->canvas, GTK_EVENT_CONTROLLER(click));
    GtkEventController *keys = gtk_event_controller_key_new();
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(open_menu_by_key), control);
    gtk_widget_add_controller(control->canvas, keys);
}

static GtkWidget *build(Panel *panel, const Binding *binding, bool is_field, int width,
                        int height) {
    Control *control = g_new0(Control, 1);
    const Dial start = {
        .binding = *binding, .is_field = is_field, .open = open_for_dial, .context = control};
    const GtkAccessibleRole role = binding->parameter.kind == PARAMETER_SWITCH
                                       ? GTK_ACCESSIBLE_ROLE_CHECKBOX
                                       : GTK_ACCESSIBLE_ROLE_SLIDER;
    control->panel = panel;
    control->canvas =
        canvas_new_from(panel, &dial_drawing, &start.drawing, binding->name.text, role);
    control->dial = (Dial *)canvas_drawing(control->canvas);
    control->overlay = g_object_new(GTK_TYPE_OVERLAY, "child", control->canvas, NULL);
    control->holder = row_new(0, NULL);
    add(control->holder, wide(sized(control->overlay, width, height)));
    gtk_widget_set_hexpand(control->holder, !is_field);
    g_object_set_data_full(G_OBJECT(control->holder), "control", control, g_free);

    panel_watch(panel, control->canvas, dial_drawing.topics, tell_value);
    offer_menu(control);
    return control->holder;
}

GtkWidget *control_new(Panel *panel, Binding binding) {
    return build(panel, &binding, false, control_width(&binding.parameter), DIAL_HEIGHT);
}

GtkWidget *control_field_new(Panel *panel, Binding binding, int width) {
    GtkWidget *field = build(panel, &binding, true, width, DIAL_FIELD_HEIGHT);
    gtk_widget_set_valign(styled(field, "field"), GTK_ALIGN_CENTER);
    return field;
}
