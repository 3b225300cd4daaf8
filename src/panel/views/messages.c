// Notices pass through the status bar, and warnings float over the window. Both go after a while.
#include "panel/views/views.h"

enum { NOTICE_SECONDS = 5, WARNING_SECONDS = 12 };

// A message's widget carries the number of the timer that hides it.
static gboolean expire(gpointer widget) {
    widget_set_number(widget, 0);
    gtk_widget_set_visible(widget, FALSE);
    return G_SOURCE_REMOVE;
}

static void stop_timer(GtkWidget *widget) {
    if (widget_number(widget) != 0) {
        g_source_remove((guint)widget_number(widget));
        widget_set_number(widget, 0);
    }
}

// Messages are written for a terminal, without capitals; but a file's name must stay as it is.
static void capitalise_lines(char *text) {
    for (char *line = text; *line != '\0'; line += strspn(line, "\n")) {
        if (line[strspn(line, "abcdefghijklmnopqrstuvwxyz")] == ' ') {
            *line = g_ascii_toupper(*line);
        }
        line += strcspn(line, "\n");
    }
}

// Empties `text`.
static void show(GtkWidget *widget, GtkWidget *label, char *text, guint seconds) {
    stop_timer(widget);
    gtk_widget_set_visible(widget, *text != '\0');
    if (*text != '\0') {
        capitalise_lines(text);
        label_set(label, text);
        widget_set_name(widget, gtk_label_get_text(GTK_LABEL(label)));
        widget_set_number(widget, g_timeout_add_seconds(seconds, expire, widget));
        *text = '\0';
    }
}

static void refresh_notice(Panel *panel, GtkWidget *label) {
    show(label, label, panel->model->notice, NOTICE_SECONDS);
}

GtkWidget *notice_new(Panel *panel) {
    GtkWidget *label = label_new("", "notice");
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_MIDDLE);
    g_signal_connect(label, "destroy", G_CALLBACK(stop_timer), NULL);
    return panel_watch(panel, label, TOPIC_NOTICE, refresh_notice);
}

static void dismiss(Panel *panel, G_GNUC_UNUSED size_t unused) {
    model_announce(panel->model, TOPIC_WARNING);
}

// The stage has its own for what matters there, so the rest wait until it is left.
static void refresh_warning(Panel *panel, GtkWidget *button) {
    if (stage_is_shown(panel)) {
        gtk_widget_set_visible(button, FALSE);
        return;
    }
    show(button, gtk_button_get_child(GTK_BUTTON(button)), panel->model->warning, WARNING_SECONDS);
}

// Over the top of the drawn keyboard, as every corner of the pages has controls.
GtkWidget *warning_new(Panel *panel) {
    GtkWidget *button = styled(button_new(panel, "", "Warning", dismiss, 0), "warning");
    gtk_button_set_child(GTK_BUTTON(button), paragraph_new("", 66, NULL));
    g_object_set(button, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_END, "focus-on-click", FALSE,
                 NULL);
    g_signal_connect(button, "destroy", G_CALLBACK(stop_timer), NULL);
    return panel_watch(panel, button, TOPIC_WARNING, refresh_warning);
}
