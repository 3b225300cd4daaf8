// Input to the window as a whole: the computer's keyboard, the shortcuts and dropped files.
#include "panel/views/views.h"

#include "panel/model/listening.h"
#include "panel/widgets/sheet.h"

// X11 and Wayland both add this to the kernel's key codes.
enum { KEY_CODE_OFFSET = 8 };

static void focus_search(Panel *panel, G_GNUC_UNUSED size_t unused) {
    gtk_widget_grab_focus(panel->search);
}

// All with Ctrl. Few work on stage, where a slip of the finger must do no harm.
static const struct {
    guint key;
    bool has_shift;
    bool works_on_stage;
    ButtonAction *action;
    size_t number;
} shortcuts[] = {
    {GDK_KEY_z, false, false, action_undo, 0},
    {GDK_KEY_z, true, false, action_undo, 1},
    {GDK_KEY_y, false, false, action_undo, 1},
    {GDK_KEY_s, false, false, action_save, 0},
    {GDK_KEY_o, false, false, action_open, 0},
    {GDK_KEY_l, false, false, set_list_open, 0},
    {GDK_KEY_f, false, false, focus_search, 0},
    {GDK_KEY_d, false, false, action_toggle_favourite, 0},
    {GDK_KEY_b, false, false, action_compare, 0},
    {GDK_KEY_q, false, false, action_quit, 0},
    {GDK_KEY_w, false, false, action_quit, 0},
    {GDK_KEY_m, false, false, pages_show, PAGE_MASTER},
    {GDK_KEY_k, false, false, pages_show, PAGE_PADS},
    {GDK_KEY_j, false, false, pages_show, PAGE_SONG},
    {GDK_KEY_r, false, true, action_record, 0},
    {GDK_KEY_p, false, true, action_toggle_song, 0},
    {GDK_KEY_t, false, true, action_tap, 0},
    {GDK_KEY_comma, false, true, devices_open, 0},
    {GDK_KEY_Up, false, true, action_step, 0},
    {GDK_KEY_Down, false, true, action_step, 1},
};

static bool is_writing(const Panel *panel) {
    GtkWidget *focus = gtk_window_get_focus(panel->window);
    return GTK_IS_EDITABLE(focus) || GTK_IS_TEXT_VIEW(focus);
}

// Text, a list of choices or an awaited key would go to another scene, preset or drum than it was
// meant for.
static void break_off_input(Panel *panel, G_GNUC_UNUSED GtkWidget *window) {
    GtkWidget *focus = gtk_window_get_focus(panel->window);
    if (panel->model->listening >= LISTEN_SCENE) {
        listening_stop(panel->model);
    }
    if (focus == NULL || panel->sheet != NULL || gtk_widget_is_ancestor(focus, panel->search)) {
        return;
    }
    GtkWidget *popover = gtk_widget_get_ancestor(focus, GTK_TYPE_POPOVER);
    if (popover != NULL) {
        gtk_popover_popdown(GTK_POPOVER(popover));
    } else if (is_writing(panel)) {
        gtk_window_set_focus(panel->window, NULL);
    }
}

static bool run_shortcut(Panel *panel, guint key, guint code, bool has_shift) {
    // By place, as some layouts have their digits behind Shift.
    enum { CODE_OF_1 = 10 };
    if (code >= CODE_OF_1 && code < CODE_OF_1 + PAGE_MASTER && !stage_is_shown(panel)) {
        pages_show(panel, code - CODE_OF_1);
        return true;
    }
    for (size_t index = 0; index < G_N_ELEMENTS(shortcuts); index++) {
        // Text has an undo of its own.
        if (shortcuts[index].key == gdk_keyval_to_lower(key) &&
            shortcuts[index].has_shift == has_shift &&
            (shortcuts[index].works_on_stage || !stage_is_shown(panel)) &&
            !(shortcuts[index].action == action_undo && is_writing(panel))) {
            shortcuts[index].action(panel, shortcuts[index].number);
            return true;
        }
    }
    return false;
}

// Sees a key before the widget that has the focus.
static gboolean press_key_early(Panel *panel, guint key, guint code, GdkModifierType modifiers) {
    if ((modifiers & (GDK_ALT_MASK | GDK_SUPER_MASK)) != 0) {
        return FALSE;
    }
    Typing *typing = &panel->model->typing;
    // A held note repeats, which must not become a shortcut or text when Ctrl or the focus moves.
    if (typing_is_down(typing, code - KEY_CODE_OFFSET)) {
        return TRUE;
    }
    if ((modifiers & GDK_CONTROL_MASK) != 0) {
        return panel->sheet == NULL && run_shortcut(panel, key, code, modifiers & GDK_SHIFT_MASK);
    }
    if (key == GDK_KEY_F11) {
        stage_toggle(panel, 0);
        return TRUE;
    }
    // Pedals that turn pages send these.
    if ((key == GDK_KEY_Page_Up || key == GDK_KEY_Page_Down) && stage_is_shown(panel) &&
        panel->sheet == NULL) {
        action_step(panel, key == GDK_KEY_Page_Down);
        return TRUE;
    }
    const int octave = typing->octave;
    const bool is_taken = !is_writing(panel) && typing_press(typing, code - KEY_CODE_OFFSET);
    if (typing->octave != octave) {
        model_announce(panel->model, TOPIC_VALUES);
    }
    return is_taken;
}

static void release_key(Panel *panel, G_GNUC_UNUSED guint key, guint code) {
    typing_release(&panel->model->typing, code - KEY_CODE_OFFSET);
}

// Sees a key that no widget has taken. Escape backs out of whatever is going on.
static gboolean press_key_late(Panel *panel, guint key) {
    PanelModel *model = panel->model;
    if (key != GDK_KEY_Escape) {
        return FALSE;
    }
    if (panel->sheet != NULL) {
        sheet_close(panel, 0);
    } else if (is_writing(panel)) {
        browser_focus(panel);
    } else if (model->listening != LISTEN_NONE) {
        listening_stop(model);
    } else if (instrument_learning(model->instrument) != NULL) {
        instrument_learn(model->instrument, NULL);
        model_announce(model, TOPIC_VALUES);
    } else {
        model_panic(model);
    }
    return TRUE;
}

// Once the keys go to another window or to a menu, their releases never come here.
static void check_focus(Panel *panel) {
    GtkWidget *focus = gtk_window_get_focus(panel->window);
    if (!gtk_window_is_active(panel->window) ||
        (focus != NULL && gtk_widget_get_native(focus) != GTK_NATIVE(panel->window))) {
        typing_release_all(&panel->model->typing);
    }
}

// After any change of layout, such as a new line of help, GTK makes up a motion with the buttons as
// they are by then. If that overtakes the release of a quick click, the click is lost.
static gboolean stop_made_up_motion(G_GNUC_UNUSED GtkEventController *controller, GdkEvent *event) {
    return gdk_event_get_event_type(event) == GDK_MOTION_NOTIFY &&
           gdk_event_get_time(event) == GDK_CURRENT_TIME;
}

static gboolean take_drop(Panel *panel, const GValue *value) {
    const char *path = stage_is_shown(panel) ? NULL : g_file_peek_path(g_value_get_object(value));
    if (path != NULL) {
        action_open_path(panel, path);
    }
    return path != NULL;
}

void input_install(Panel *panel) {
    GtkWidget *window = GTK_WIDGET(panel->window);
    GtkEventController *early = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(early, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(early, "key-pressed", G_CALLBACK(press_key_early), panel);
    g_signal_connect_swapped(early, "key-released", G_CALLBACK(release_key), panel);
    gtk_widget_add_controller(window, early);

    GtkEventController *late = gtk_event_controller_key_new();
    g_signal_connect_swapped(late, "key-pressed", G_CALLBACK(press_key_late), panel);
    gtk_widget_add_controller(window, late);

    g_signal_connect_swapped(window, "notify::is-active", G_CALLBACK(check_focus), panel);
    g_signal_connect_swapped(window, "notify::focus-widget", G_CALLBACK(check_focus), panel);

    GtkEventController *motion = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(motion, GTK_PHASE_CAPTURE);
    g_signal_connect(motion, "event", G_CALLBACK(stop_made_up_motion), NULL);
    gtk_widget_add_controller(window, motion);

    GtkDropTarget *drops = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(drops, "drop", G_CALLBACK(take_drop), panel);
    gtk_widget_add_controller(window, GTK_EVENT_CONTROLLER(drops));

    panel_watch(panel, window, TOPIC_TARGET, break_off_input);
}
