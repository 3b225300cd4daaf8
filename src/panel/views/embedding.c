// Putting the window inside a window of another program, which X11 allows.
#include "panel/views/views.h"

#ifdef PWLSYNTH_HAS_X11
#include <gdk/x11/gdkx.h>

// No window manager looks after a window inside another, so it takes the keys itself on a click.
static gboolean take_focus(G_GNUC_UNUSED GtkEventController *controller, GdkEvent *event,
                           GtkWindow *window) {
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    GdkDisplay *display = gdk_surface_get_display(surface);
    if (gdk_event_get_event_type(event) == GDK_BUTTON_PRESS &&
        gdk_event_get_surface(event) == surface) {
        gdk_x11_display_error_trap_push(display);
        XSetInputFocus(gdk_x11_display_get_xdisplay(display), gdk_x11_surface_get_xid(surface),
                       RevertToParent, CurrentTime);
        gdk_x11_display_error_trap_pop_ignored(display);
    }
    return FALSE;
}

bool window_embed(GtkWindow *window, uint32_t parent) {
    GdkDisplay *display = gtk_widget_get_display(GTK_WIDGET(window));
    if (parent == 0 || !GDK_IS_X11_DISPLAY(display)) {
        return false;
    }
    gtk_window_set_decorated(window, FALSE);
    gtk_widget_realize(GTK_WIDGET(window));
    GdkSurface *surface = gtk_native_get_surface(GTK_NATIVE(window));
    gdk_x11_display_error_trap_push(display);
    XReparentWindow(gdk_x11_display_get_xdisplay(display), gdk_x11_surface_get_xid(surface), parent,
                    0, 0);
    if (gdk_x11_display_error_trap_pop(display) != 0) {
        gtk_window_set_decorated(window, TRUE);
        return false;
    }
    // The toolkit would wait for a compositor to confirm each frame of a window that it never sees.
    gdk_x11_surface_set_frame_sync_enabled(surface, FALSE);
    GtkEventController *clicks = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(clicks, GTK_PHASE_CAPTURE);
    g_signal_connect(clicks, "event", G_CALLBACK(take_focus), window);
    gtk_widget_add_controller(GTK_WIDGET(window), clicks);
    return true;
}
#else
bool window_embed(G_GNUC_UNUSED GtkWindow *window, G_GNUC_UNUSED uint32_t parent) {
    return false;
}
#endif
