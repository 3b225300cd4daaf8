// The window and its main loop. It does not poll: the instrument wakes it when something changes.
#include "panel/views/views.h"

#include "base/thread.h"
#include "panel/model/drafts.h"
#include "panel/model/hosting.h"
#include "panel/model/memory.h"
#include "panel/model/scenes.h"
#include "standalone/hosted.h"

#include <glib-unix.h>

enum { WIDTH = 1280, HEIGHT = 720, ROOMY_WIDTH = 1700, ROOMY_HEIGHT = 950 };
// Costly frames, as on a large screen, come less often, to stay within this share of one core.
enum { SHORTEST_FRAME_MS = 40, LONGEST_FRAME_MS = 200, PROCESSOR_PERCENT = 8 };
// A change is on disk this soon, and a drag is not written at every step.
enum { STORE_DELAY_MS = 150 };

typedef struct {
    Panel panel;
    bool is_seen;
    guint frame_source; // runs while the last frame is too recent for another
    bool frame_is_due;
    guint store_source;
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

// Unsaved edits are offered at the next start.
static gboolean end_on_signal(gpointer panel) {
    ((Panel *)panel)->is_done = true;
    return G_SOURCE_CONTINUE;
}

static gboolean store(gpointer context) {
    Window *window = context;
    window->store_source = 0;
    memory_store(window->panel.model);
    return G_SOURCE_REMOVE;
}

static void store_soon(Panel *panel, G_GNUC_UNUSED GtkWidget *widget) {
    Window *window = (Window *)panel;
    if (window->store_source == 0) {
        window->store_source = g_timeout_add(STORE_DELAY_MS, store, window);
    }
}

static void follow_size(Panel *panel, int width, int height) {
    LastWindow *last = &panel->model->preferences.window;
    if (!panel->model->is_hosted && !stage_is_shown(panel) &&
        !gtk_window_is_fullscreen(panel->window)) {
        // The toolkit's default size is the last that it had while it did not fill the screen.
        const LastWindow before = *last;
        gtk_window_get_default_size(panel->window, &last->width, &last->height);
        last->is_maximized = gtk_window_is_maximized(panel->window);
        if (last->width != before.width || last->height != before.height ||
            last->is_maximized != before.is_maximized) {
            store_soon(panel, NULL);
        }
    }
    widget_set_class(GTK_WIDGET(panel->pages), "roomy",
                     width >= ROOMY_WIDTH && height >= ROOMY_HEIGHT);
    stage_fit(panel, width, height);
}

static void refresh_title(Panel *panel, GtkWidget *window) {
    const PanelModel *model = panel->model;
    const bool is_set = model_plays_set(model);
    const bool is_edited =
        is_set ? history_is_unsaved(&model->set.history) : draft_is_unsaved(model->drafts);
    const Caption title = caption_format("%s%s \u2013 pwlsynth",
                                         is_set ? scenes_title(model).text : model->preset->name,
                                         is_edited ? " (edited)" : "");
    if (g_strcmp0(gtk_window_get_title(GTK_WINDOW(window)), title.text) != 0) {
        gtk_window_set_title(GTK_WINDOW(window), title.text);
    }
}

static void build(Panel *panel) {
    panel->window = GTK_WINDOW(gtk_window_new());
    panel->content =
        g_object_new(GTK_TYPE_STACK, "hhomogeneous", FALSE, "vhomogeneous", FALSE, NULL);
    const LastWindow *last =
        panel->model->is_hosted ? &(LastWindow){0} : &panel->model->preferences.window;
    gtk_window_set_default_size(panel->window, last->width > 0 ? last->width : WIDTH,
                                last->height > 0 ? last->height : HEIGHT);
    if (last->is_maximized) {
        gtk_window_maximize(panel->window);
    }
    gtk_window_set_icon_name(panel->window, "pwlsynth");
    panel_watch(panel, GTK_WIDGET(panel->window), TOPIC_VALUES | TOPIC_SET, refresh_title);
    panel_watch(panel, GTK_WIDGET(panel->window), TOPIC_VALUES | TOPIC_SET | TOPIC_PREFERENCES,
                store_soon);
    g_signal_connect_swapped(panel->window, "close-request", G_CALLBACK(ask_to_close), panel);
    theme_install(panel);
    input_install(panel);

    // The others write into the status bar and look at the pages.
    GtkWidget *status_bar = status_bar_new(panel);
    GtkWidget *pages = pages_new(panel);

    GtkWidget *content = column_new(0, NULL);
    add(content, header_new(panel));
    GtkWidget *middle = add(content, tall(row_new(0, NULL)));
    add(middle, browser_new(panel));
    add(middle, wide(pages));
    add(content, keys_bar_new(panel));
    add(content, status_bar);
    gtk_stack_add_named(panel->content, content, "editor");
    gtk_stack_add_named(panel->content, stage_new(panel), "stage");
    panel->overlay = g_object_new(GTK_TYPE_OVERLAY, "child", panel->content, NULL);
    gtk_overlay_add_overlay(panel->overlay, warning_new(panel));
    gtk_window_set_child(panel->window, GTK_WIDGET(panel->overlay));
}

// A file that is asked for takes the place of the last set and of the stage.
static void take_up_work(Panel *panel, const char *path) {
    const bool was_on_stage = panel->model->preferences.window.is_on_stage;
    if (path != NULL) {
        action_open_path(panel, path);
    } else {
        memory_reopen_set(panel->model);
        pages_show(panel, model_plays_set(panel->model) ? PAGE_SET : pages_present(panel));
    }
    panel->model->preferences.window.is_on_stage = false;
    if (path == NULL && was_on_stage) {
        stage_toggle(panel, 0);
    }
    action_offer_unsaved(panel);
}

void window_run(PanelModel *model, const char *path, uint32_t parent) {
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
    model->is_own_window = model->is_hosted && !window_embed(panel->window, parent);
    gtk_window_present(panel->window);
    browser_focus(panel);
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(panel->window));
    g_signal_connect_swapped(surface, "notify::state", G_CALLBACK(check_visibility), &window);
    g_signal_connect_swapped(surface, "notify::mapped", G_CALLBACK(check_visibility), &window);
    g_signal_connect_data(surface, "layout", G_CALLBACK(follow_size), panel, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    check_visibility(&window);
    if (model->is_hosted) {
        pages_show(panel, model_plays_set(model) ? PAGE_SET : pages_present(panel));
    } else {
        take_up_work(panel, path);
    }

    while (!panel->is_done) {
        g_main_context_iteration(NULL, TRUE);
        if (model->is_hosted) {
            hosting_send(model);
            panel->is_done |= hosted_has_ended(model->standalone);
        }
    }

    memory_store(model);
    g_signal_handlers_disconnect_by_data(surface, &window);
    g_source_remove(sources[0]);
    g_clear_handle_id(&window.frame_source, g_source_remove);
    g_clear_handle_id(&window.store_source, g_source_remove);
    g_clear_object(&panel->chooser);
    g_clear_weak_pointer(&panel->focus_before_sheet);
    gtk_window_destroy(panel->window);
    panel_release(panel);
    for (size_t index = 1; index < G_N_ELEMENTS(sources); index++) {
        g_source_remove(sources[index]);
    }
}
