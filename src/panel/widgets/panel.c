#include "panel/widgets/panel.h"

typedef struct {
    GtkWidget *widget; // NULL once it is gone
    unsigned topics;
    PanelRefresh *refresh;
} Watch;

static gboolean flush(gpointer context) {
    Panel *panel = context;
    const unsigned topics = panel->changed_topics;
    panel->changed_topics = 0;
    panel->flush_source = 0;
    for (guint index = panel->watches->len; index-- > 0;) {
        if (g_array_index(panel->watches, Watch, index).widget == NULL) {
            g_array_remove_index(panel->watches, index);
        }
    }
    // Watches that are added on the way are up to date already.
    const guint count = panel->watches->len;
    for (guint index = 0; index < count; index++) {
        const Watch watch = g_array_index(panel->watches, Watch, index);
        if (watch.widget != NULL && (watch.topics & topics) != 0) {
            watch.refresh(panel, watch.widget);
        }
    }
    return G_SOURCE_REMOVE;
}

static void note_change(void *context, unsigned topics) {
    Panel *panel = context;
    panel->changed_topics |= topics;
    // Ahead of the next input event, which must not reach a widget that is out of date.
    if (panel->flush_source == 0) {
        panel->flush_source = g_idle_add_full(G_PRIORITY_HIGH, flush, panel, NULL);
    }
}

void panel_init(Panel *panel, PanelModel *model) {
    *panel = (Panel){.model = model, .watches = g_array_new(FALSE, FALSE, sizeof(Watch))};
    model->on_change = note_change;
    model->context = panel;
}

static void end_watches(GtkWidget *widget, Panel *panel) {
    for (guint index = 0; index < panel->watches->len; index++) {
        Watch *watch = &g_array_index(panel->watches, Watch, index);
        watch->widget = watch->widget == widget ? NULL : watch->widget;
    }
}

void panel_release(Panel *panel) {
    panel->model->on_change = NULL;
    for (guint index = 0; index < panel->watches->len; index++) {
        GtkWidget *widget = g_array_index(panel->watches, Watch, index).widget;
        if (widget != NULL) {
            g_signal_handlers_disconnect_by_data(widget, panel);
        }
    }
    g_clear_handle_id(&panel->flush_source, g_source_remove);
    g_array_unref(panel->watches);
}

GtkWidget *panel_watch(Panel *panel, GtkWidget *widget, unsigned topics, PanelRefresh *refresh) {
    const Watch watch = {widget, topics, refresh};
    g_array_append_val(panel->watches, watch);
    g_signal_connect(widget, "destroy", G_CALLBACK(end_watches), panel);
    refresh(panel, widget);
    return widget;
}

const char *panel_help_of(GtkWidget *widget) {
    return g_object_get_data(G_OBJECT(widget), "help");
}

static void show_help(GtkWidget *widget, GtkStateFlags before, Panel *panel) {
    const GtkStateFlags attention = GTK_STATE_FLAG_PRELIGHT | GTK_STATE_FLAG_FOCUSED;
    const GtkStateFlags now = gtk_widget_get_state_flags(widget);
    const char *help = panel_help_of(widget);
    if (panel->is_done) {
        return;
    }
    if ((now & ~before & attention) != 0) {
        gtk_label_set_text(panel->help, help);
    } else if ((before & attention) != 0 && (now & attention) == 0 &&
               g_str_equal(gtk_label_get_text(panel->help), help)) {
        gtk_label_set_text(panel->help, "");
    }
}

void panel_explain(Panel *panel, GtkWidget *widget, const char *help) {
    const char *old = panel_help_of(widget);
    if (old == NULL) {
        g_signal_connect(widget, "state-flags-changed", G_CALLBACK(show_help), panel);
    } else if (g_str_equal(old, help)) {
        return;
    } else if (g_str_equal(gtk_label_get_text(panel->help), old)) {
        gtk_label_set_text(panel->help, help);
    }
    g_object_set_data_full(G_OBJECT(widget), "help", g_strdup(help), g_free);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   help, -1);
}

GtkWidget *explained(Panel *panel, GtkWidget *widget, const char *help) {
    panel_explain(panel, widget, help);
    return widget;
}
