// The window and its main loop. It does not poll: the instrument wakes it when something changes.
#include "panel/views/views.h"

#include "base/thread.h"
#include "panel/model/saving.h"

#include <glib-unix.h>

enum { WIDTH = 1280, HEIGHT = 720 };
// Costly frames, as on a large screen, come less often, to stay within this share of one core.
enum { SHORTEST_FRAME_MS = 40, LONGEST_FRAME_MS = 200, PROCESSOR_PERCENT = 8 };

typedef struct {
    Panel panel;
    bool is_seen;
    guint frame_source; // runs while the last frame is too recent for another
    bool frame_is_due;
    double spent_ms;      // by this thread, up to the last frame
    double frame_cost_ms; // a running mean
} Window;

static guint next_frame_ms(Window *window) {
    const double spent_ms = (double)clock_thread_time_ns() / NS_PER_MS;
    // One slow event, such as opening a page, is not to hold up the frames after it for long.
    const double cost_ms =
        MIN(spent_ms - window->spent_ms, LONGEST_FRAME_MS * PROCESSOR_PERCENT / 100.0);
    window->spent_ms = spent_ms;
    window->frame_cost_ms += (cost_ms - window->frame_cost_ms) / 4;
    return (guint)MAX(window->frame_cost_ms * 100 / PROCESSOR_PERCENT, SHORTEST_FRAME_MS);
}

static gboolean show_frame(gpointer context) {
    Window *window = context;
    window->frame_source = 0;
    if (window->frame_is_due && window->is_seen) {
        window->frame_is_due = false;
        model_announce(window->panel.model, TOPIC_FRAME);
        window->frame_source = g_timeout_add(next_frame_ms(window), show_frame, window);
    }
    return G_SOURCE_REMOVE;
}

static void ask_for_frame(Window *window) {
    window->frame_is_due = true;
    if (window->frame_source == 0) {
        show_frame(window);
    }
}

static gboolean poll_standalone(G_GNUC_UNUSED int descriptor, G_GNUC_UNUSED GIOCondition condition,
                                gpointer context) {
    Window *window = context;
    model_poll(window->panel.model);
    ask_for_frame(window);
    return G_SOURCE_CONTINUE;
}

static void check_visibility(Window *window) {
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window->panel.window));
    window->is_seen =
        gdk_surface_get_mapped(surface) &&
        (gdk_toplevel_get_state(GDK_TOPLEVEL(surface)) & GDK_TOPLEVEL_STATE_MINIMIZED) == 0;
    standalone_enable_scope(window->panel.model->standalone, window->is_seen);
    ask_for_frame(window);
}

static gboolean ask_to_close(Panel *panel) {
    action_quit(panel, 0);
    return TRUE;
}

static gboolean end_on_signal(gpointer context) {
    Panel *panel = context;
    if (!panel->is_done) {
        saving_rescue(panel->model);
        panel->is_done = true;
    }
    return G_SOURCE_CONTINUE;
}

static void refresh_title(Panel *panel, GtkWidget *window) {
    const PanelModel *model = panel->model;
    const Caption title = caption_format("%s%s \u2013 pwlsynth", model->preset->name,
                                         history_is_unsaved(&model->history) ? " (edited)" : "");
    if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(window)), title.text) != 0) {
        gtk_window_set_title(GTK_WINDOW(window), title.text);
    }
}

static void build(Panel *panel) {
    panel->window = GTK_WINDOW(gtk_window_new());
    gtk_window_set_default_size(panel->window, WIDTH, HEIGHT);
    gtk_window_set_icon_name(panel->window, "pwlsynth");
    panel_watch(panel, GTK_WIDGET(panel->window), TOPIC_VALUES, refresh_title);
    g_signal_connect_swapped(panel->window, "close-request", G_CALLBACK(ask_to_close), panel);
    theme_install(panel);
    input_install(panel);

    // The others write into the status bar and look at the pages.
    GtkWidget *status_bar = status_bar_new(panel);
    GtkWidget *pages = g_object_new(GTK_TYPE_OVERLAY, "child", pages_new(panel), NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(pages), warning_new(panel));

    GtkWidget *content = column_new(0, NULL);
    add(content, header_new(panel));
    GtkWidget *middle = add(content, tall(row_new(0, NULL)));
    add(middle, browser_new(panel));
    add(middle, wide(pages));
    add(content, keys_bar_new(panel));
    add(content, status_bar);
    panel->overlay = g_object_new(GTK_TYPE_OVERLAY, "child", content, NULL);
    gtk_window_set_child(panel->window, GTK_WIDGET(panel->overlay));
}

void window_run(PanelModel *model, const char *path) {
    Window window = {0};
    Panel *panel = &window.panel;
    panel_init(panel, model);
    const guint sources[] = {
        g_unix_fd_add(standalone_descriptor(model->standalone), G_IO_IN, poll_standalone, &window),
        g_unix_signal_add(SIGINT, end_on_signal, panel),
        g_unix_signal_add(SIGTERM, end_on_signal, panel),
        g_unix_signal_add(SIGHUP, end_on_signal, panel),
    };
    model_poll(model);
    build(panel);
    gtk_window_present(panel->window);
    browser_focus(panel);
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(panel->window));
    g_signal_connect_swapped(surface, "notify::state", G_CALLBACK(check_visibility), &window);
    g_signal_connect_swapped(surface, "notify::mapped", G_CALLBACK(check_visibility), &window);
    check_visibility(&window);
    if (path != NULL) {
        action_open_path(panel, path);
    }

    while (!panel->is_done) {
        g_main_context_iteration(NULL, TRUE);
    }

    model_remember(model);
    g_signal_handlers_disconnect_by_data(surface, &window);
    g_source_remove(sources[0]);
    g_clear_handle_id(&window.frame_source, g_source_remove);
    g_clear_object(&panel->chooser);
    g_clear_weak_pointer(&panel->focus_before_sheet);
    gtk_window_destroy(panel->window);
    panel_release(panel);
    for (size_t index = 1; index < G_N_ELEMENTS(sources); index++) {
        g_source_remove(sources[index]);
    }
}
