// A sound's own patch as text. It is compiled as it is typed; a mistake keeps the last good one.
#include "panel/views/views.h"

#include "panel/drawings/paint.h"
#include "panel/model/drafts.h"
#include "panel/model/editing.h"
#include "panel/model/patch_guide.h"
#include "panel/widgets/control.h"
#include "preset/tables/fmicro.h"

enum { WORDS_WIDTH = 330 };

typedef struct {
    Panel *panel;
    GtkWidget *text_view;
    GtkTextBuffer *buffer;
    GtkWidget *verdict;
    GtkWidget *use_example;
    PresetId preset; // with `drum` and `known_text`, what the buffer was last in step with
    int drum;
    char *known_text;
    bool is_loading;
} PatchView;

static void free_view(gpointer view) {
    g_free(((PatchView *)view)->known_text);
    g_free(view);
}

static PatchView *view_of(const Panel *panel) {
    return g_object_get_data(G_OBJECT(panel->pages), "patch view");
}

// NULL unless there is text for this sound that does not compile.
static const char *broken_text(const PanelModel *model) {
    return model->drafts->broken_drum == model->drum && !model->is_comparing
               ? model->drafts->broken_patch
               : NULL;
}

static const char *present_text(const PanelModel *model) {
    const char *text =
        broken_text(model) != NULL ? broken_text(model) : editing_sound(model)->patch_text;
    return text == NULL ? "" : text;
}

static void give_verdict(PatchView *view, const char *text, bool is_bad) {
    const PanelModel *model = view->panel->model;
    view->preset = model->preset->id;
    view->drum = model->drum;
    g_free(view->known_text);
    view->known_text = g_strdup(present_text(model));
    label_set(view->verdict, text);
    widget_set_class(view->verdict, "alarm", is_bad);
    gtk_widget_set_visible(view->use_example, FALSE);
}

static void approve(PatchView *view) {
    give_verdict(view,
                 *present_text(view->panel->model) == '\0'
                     ? "This sound has no patch of its own, so its wave type plays."
                     : "The patch is good, and it is what you hear.",
                 false);
}

static void show_mistake(PatchView *view, size_t line, const Error *error) {
    g_autofree char *text = g_strdup_printf("Line %zu: %s", line + 1, error->message);
    give_verdict(view, text, true);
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
    PanelModel *model = view->panel->model;
    GtkTextIter start;
    GtkTextIter end;
    gtk_text_buffer_get_bounds(view->buffer, &start, &end);
    gtk_text_buffer_remove_all_tags(view->buffer, &start, &end);
    g_autofree char *text = gtk_text_buffer_get_text(view->buffer, &start, &end, FALSE);
    size_t line = 0;
    Error error;
    const bool is_good = editing_set_patch(model, text, &line, &error);
    drafts_keep_broken_patch(model, is_good ? NULL : text);
    if (is_good) {
        approve(view);
    } else {
        show_mistake(view, line, &error);
    }
}

// A sound without a patch shows an example, which is not heard until it is used or changed.
static void refresh(Panel *panel, GtkWidget *page) {
    const PanelModel *model = panel->model;
    PatchView *view = view_of(panel);
    const char *text = present_text(model);
    gtk_widget_set_sensitive(page, !model->is_comparing);
    if (view->preset == model->preset->id && view->drum == model->drum &&
        g_strcmp0(view->known_text, text) == 0) {
        return;
    }
    const bool has_none = *text == '\0';
    view->is_loading = true;
    gtk_text_buffer_set_text(view->buffer, has_none ? patch_examples[0].text : text, -1);
    view->is_loading = false;
    if (broken_text(model) != NULL) {
        compile(view);
    } else if (has_none) {
        give_verdict(view, "This sound has no patch yet. Use this example, or change it.", false);
        gtk_widget_set_visible(view->use_example, TRUE);
    } else {
        approve(view);
    }
}

static void load_example(Panel *panel, size_t example) {
    PatchView *view = view_of(panel);
    editing_end_gesture(panel->model);
    gtk_text_buffer_set_text(view->buffer, patch_examples[example].text, -1);
    editing_end_gesture(panel->model);
}

// On a line of its own, after the cursor's.
static void insert_word(Panel *panel, size_t word) {
    PatchView *view = view_of(panel);
    GtkTextIter place;
    gtk_text_buffer_get_iter_at_mark(view->buffer, &place,
                                     gtk_text_buffer_get_insert(view->buffer));
    if (!gtk_text_iter_ends_line(&place)) {
        gtk_text_iter_forward_to_line_end(&place);
    }
    gtk_text_buffer_place_cursor(view->buffer, &place);
    const Caption line = caption_format("%s%s", gtk_text_iter_starts_line(&place) ? "" : "\n",
                                        patch_words[word].line);
    gtk_text_buffer_insert_at_cursor(view->buffer, line.text, -1);
    gtk_widget_grab_focus(view->text_view);
}

static GtkWidget *words_card_new(Panel *panel) {
    GtkWidget *card = sized(styled(card_new("Words"), "framed aside words"), WORDS_WIDTH, -1);
    GtkWidget *list = column_new(0, NULL);
    gtk_widget_set_hexpand(card, FALSE);
    for (size_t index = 0; index < patch_word_count; index++) {
        const PatchWord *word = &patch_words[index];
        GtkWidget *button =
            button_new(panel, "", caption_format("Insert %s", word->form).text, insert_word, index);
        GtkWidget *lines = column_new(0, NULL);
        add(lines, label_new(word->form, "code"));
        add(lines, label_new(word->meaning, "faint"));
        gtk_button_set_child(GTK_BUTTON(button), lines);
        add(list, tall(explained(panel, styled(button, "quiet word"), word->meaning)));
    }
    add(card, scroller_new(list));
    return card;
}

static GtkWidget *text_card_new(Panel *panel, PatchView *view) {
    GtkWidget *card = column_new(4, "card framed");
    GtkWidget *examples = add(card, row_new(0, NULL));
    gtk_widget_set_margin_start(add(examples, wide(label_new("Patch", "caption"))), 4);
    add(examples, label_new("Start from", "faint"));
    for (size_t index = 0; index < patch_example_count; index++) {
        const char *title = patch_examples[index].title;
        add(examples, styled(button_new(panel, title, caption_format("Example: %s", title).text,
                                        load_example, index),
                             "quiet small"));
    }
    add(card, tall(styled(g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view->text_view,
                                       "focusable", FALSE, NULL),
                          "well")));
    GtkWidget *foot = add(card, sized(row_new(8, NULL), -1, 28));
    gtk_widget_set_margin_start(add(foot, wide(view->verdict)), 4);
    add(foot, view->use_example);
    return card;
}

void patch_page_fill(Panel *panel, GtkWidget *page) {
    PatchView *view = g_new0(PatchView, 1);
    view->panel = panel;
    view->text_view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "monospace", TRUE, "accepts-tab", FALSE, "left-margin", 14,
                     "top-margin", 12, "bottom-margin", 12, "pixels-below-lines", 3, NULL);
    widget_set_name(view->text_view, "Patch text");
    view->buffer = gtk_text_view_get_buffer(GTK_TEXT_VIEW(view->text_view));
    view->verdict = paragraph_new("", 1, "muted");
    view->use_example = styled(button_new(panel, "Use this patch", NULL, load_example, 0), "main");
    g_object_set_data_full(G_OBJECT(panel->pages), "patch view", view, free_view);
    const Caption tint = caption_format("#%06x", colour_mix(COLOUR_WELL, COLOUR_ALARM, 0.25));
    gtk_text_buffer_create_tag(view->buffer, "mistake", "paragraph-background", tint.text, NULL);
    g_signal_connect_swapped(view->buffer, "changed", G_CALLBACK(compile), view);

    GtkWidget *row = add(page, tall(row_new(CARD_GAP, NULL)));
    GtkWidget *left = add(row, wide(column_new(CARD_GAP, NULL)));
    add(left, text_card_new(panel, view));
    GtkWidget *dials = add(add(left, card_new(title_of_group("knobs").text)), row_new(0, NULL));
    for (size_t number = FM_KNOB_RATIO_A; number <= FM_KNOB_LEVEL_B; number++) {
        add(dials, control_new(panel, binding_of_parameter(CHIP_KIND_fmicro, number)));
    }
    add(row, words_card_new(panel));
    panel_watch(panel, page, TOPIC_VALUES, refresh);
}
