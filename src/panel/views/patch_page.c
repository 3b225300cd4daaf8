// A sound's own patch as text. It is compiled as it is typed; a mistake keeps the last good one.
#include "panel/views/views.h"

#include "panel/drawings/paint.h"
#include "panel/model/caption.h"
#include "panel/model/editing.h"

typedef struct {
    Panel *panel;
    GtkTextBuffer *buffer;
    GtkWidget *verdict;
    PresetId preset; // with `drum` and `good_text`, what the buffer was last in step with
    int drum;
    char *good_text;
    bool is_loading;
} PatchView;

static void free_view(gpointer view) {
    g_free(((PatchView *)view)->good_text);
    g_free(view);
}

static const char *present_text(const Panel *panel) {
    const char *text = editing_sound(panel->model)->patch_text;
    return text == NULL ? "" : text;
}

static void note_agreement(PatchView *view) {
    view->preset = view->panel->model->preset->id;
    view->drum = view->panel->model->drum;
    g_free(view->good_text);
    view->good_text = g_strdup(present_text(view->panel));
    view->panel->model->has_broken_patch = false;
    label_set(view->verdict, *view->good_text == '\0'
                                 ? "This sound has no patch of its own. Write one here."
                                 : "The patch is good, and it is what you hear.");
    widget_set_class(view->verdict, "alarm", false);
}

static void show_mistake(PatchView *view, size_t line, const Error *error) {
    view->panel->model->has_broken_patch = true;
    g_autofree char *text = g_strdup_printf("Line %zu: %s", line + 1, error->message);
    label_set(view->verdict, text);
    widget_set_class(view->verdict, "alarm", true);
    GtkTextIter start;
    gtk_text_buffer_get_iter_at_line(view->buffer, &start, (int)line);
    GtkTextIter end = start;
    gtk_text_iter_forward_line(&end);
    gtk_text_buffer_apply_tag_by_name(view->buffer, "mistake", &start, &end);
}

static void compile(PatchView *view) {
    if (view->is_loading) {
        return;
    }
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(view->buffer, &start, &end);
    gtk_text_buffer_remove_all_tags(view->buffer, &start, &end);
    g_autofree char *text = gtk_text_buffer_get_text(view->buffer, &start, &end, FALSE);
    size_t line = 0;
    Error error;
    if (editing_set_patch(view->panel->model, text, &line, &error)) {
        note_agreement(view);
    } else {
        show_mistake(view, line, &error);
    }
}

static void refresh(Panel *panel, GtkWidget *page) {
    PatchView *view = g_object_get_data(G_OBJECT(page), "view");
    if (view->preset != panel->model->preset->id || view->drum != panel->model->drum ||
        g_strcmp0(view->good_text, present_text(panel)) != 0) {
        view->is_loading = true;
        gtk_text_buffer_set_text(view->buffer, present_text(panel), -1);
        view->is_loading = false;
        note_agreement(view);
    }
}

void patch_page_fill(Panel *panel, GtkWidget *page) {
    GtkWidget *text =
        g_object_new(GTK_TYPE_TEXT_VIEW, "monospace", TRUE, "accepts-tab", FALSE, "left-margin", 14,
                     "top-margin", 12, "bottom-margin", 12, "pixels-below-lines", 3, NULL);
    widget_set_name(text, "Patch text");
    PatchView *view = g_new0(PatchView, 1);
    view->panel = panel;
    view->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(text));
    view->verdict = paragraph_new("", 1, "muted");
    g_object_set_data_full(G_OBJECT(page), "view", view, free_view);
    const Caption tint = caption_format("#%06x", colour_mix(COLOUR_WELL, COLOUR_ALARM, 0.25));
    gtk_text_buffer_create_tag(view->buffer, "mistake", "paragraph-background", tint.text, NULL);
    g_signal_connect_swapped(view->buffer, "changed", G_CALLBACK(compile), view);

    GtkWidget *card = add(page, styled(card_new("Patch"), "framed"));
    GtkWidget *scroller =
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", text, "focusable", FALSE, NULL);
    add(card, tall(styled(scroller, "well")));
    g_object_set(add(card, view->verdict), "margin-start", 4, "margin-top", 4, NULL);
    panel_watch(panel, page, TOPIC_VALUES, refresh);
}
