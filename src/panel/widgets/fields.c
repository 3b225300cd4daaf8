#include "panel/widgets/fields.h"

#include "base/text.h"
#include "panel/model/editing.h"

// Text.

typedef struct {
    PanelModel *model;
    const TextBinding *binding;
    GtkWidget *widget; // an entry or a text view
    bool is_loading;
} TextField;

static char *text_of(const TextField *field) {
    char *text = NULL;
    g_object_get(GTK_IS_TEXT_VIEW(field->widget)
                     ? (gpointer)gtk_text_view_get_buffer(GTK_TEXT_VIEW(field->widget))
                     : field->widget,
                 "text", &text, NULL);
    return text;
}

static void take_text(TextField *field) {
    if (field->is_loading) {
        return;
    }
    g_autofree char *typed = text_of(field);
    g_auto(GStrv) lines = g_strsplit(typed, "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        utf8_make_printable(*line);
    }
    g_autofree char *text = g_strjoinv(GTK_IS_TEXT_VIEW(field->widget) ? "\n" : " ", lines);
    const char *end = NULL;
    g_utf8_validate_len(text, MIN(strlen(text), field->binding->size - 1), &end);
    text[end - text] = '\0';
    field->binding->set(field->model, text);
}

static void refresh_text(G_GNUC_UNUSED Panel *panel, GtkWidget *widget) {
    TextField *field = g_object_get_data(G_OBJECT(widget), "field");
    g_autofree char *shown = text_of(field);
    g_autofree char *text = g_utf8_make_valid(field->binding->get(field->model), -1);
    if (g_str_equal(shown, text)) {
        return;
    }
    field->is_loading = true;
    if (GTK_IS_TEXT_VIEW(widget)) {
        gtk_text_buffer_set_text(gtk_text_view_get_buffer(GTK_TEXT_VIEW(widget)), text, -1);
    } else {
        gtk_editable_set_text(GTK_EDITABLE(widget), text);
        gtk_editable_set_position(GTK_EDITABLE(widget), -1);
    }
    field->is_loading = false;
}

static GtkWidget *bind_text(Panel *panel, GtkWidget *widget, gpointer changing,
                            const TextBinding *binding) {
    TextField *field = g_memdup2(&(TextField){panel->model, binding, widget, false}, sizeof *field);
    g_object_set_data_full(G_OBJECT(widget), "field", field, g_free);
    g_signal_connect_swapped(changing, "changed", G_CALLBACK(take_text), field);
    // All that is typed at one visit undoes as one.
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "enter", G_CALLBACK(editing_end_gesture), panel->model);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(editing_end_gesture), panel->model);
    gtk_widget_add_controller(widget, focus);
    widget_set_name(widget, binding->name);
    return panel_watch(panel, widget, binding->topics, refresh_text);
}

static void leave_line(GtkWidget *entry) {
    g_signal_emit_by_name(gtk_widget_get_root(entry), "move-focus", GTK_DIR_TAB_FORWARD);
}

GtkWidget *text_line_new(Panel *panel, const TextBinding *binding) {
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "placeholder-text", binding->name, "width-chars", 6, NULL);
    // After Enter the computer's keys play notes again.
    g_signal_connect(entry, "activate", G_CALLBACK(leave_line), NULL);
    return bind_text(panel, entry, entry, binding);
}

GtkWidget *text_area_new(Panel *panel, const TextBinding *binding) {
    GtkWidget *view = g_object_new(GTK_TYPE_TEXT_VIEW, "accepts-tab", FALSE, "wrap-mode",
                                   GTK_WRAP_WORD_CHAR, "left-margin", 9, "right-margin", 9,
                                   "top-margin", 6, "bottom-margin", 6, NULL);
    bind_text(panel, view, gtk_text_view_get_buffer(GTK_TEXT_VIEW(view)), binding);
    return tall(styled(
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "focusable", FALSE, NULL), "well"));
}

// Presets.

typedef struct {
    const PresetBinding *binding;
    Caption first_choice;
    bool is_listed; // whether the choices are up to date
} PresetField;

static PresetField *preset_field_of(GtkWidget *picker) {
    return g_object_get_data(G_OBJECT(picker), "field");
}

static size_t first_preset_place(const PresetField *field) {
    return field->first_choice.text[0] != '\0';
}

static GtkStringList *preset_names(const PanelModel *model, const char *first_choice) {
    GtkStringList *names = gtk_string_list_new(NULL);
    if (first_choice[0] != '\0') {
        gtk_string_list_take(names, g_utf8_make_valid(first_choice, -1));
    }
    for (size_t place = 0; place < preset_index_count(model->preset_index); place++) {
        gtk_string_list_take(
            names, g_utf8_make_valid(preset_index_at(model->preset_index, place)->name, -1));
    }
    return names;
}

static void refresh_preset(Panel *panel, GtkWidget *picker) {
    const PresetIndex *preset_index = panel->model->preset_index;
    PresetField *field = preset_field_of(picker);
    Caption first_choice = {""};
    const Preset *preset = field->binding->get(panel->model, widget_number(picker), &first_choice);
    if (!field->is_listed || !g_str_equal(first_choice.text, field->first_choice.text)) {
        field->first_choice = first_choice;
        field->is_listed = true;
        picker_set_choices(picker, preset_names(panel->model, first_choice.text));
    }
    size_t picked = 0;
    for (size_t place = 0; preset != NULL && place < preset_index_count(preset_index); place++) {
        if (preset_index_at(preset_index, place)->id == preset->id) {
            picked = first_preset_place(field) + place;
        }
    }
    picker_set(picker, picked);
}

static void relist_presets(Panel *panel, GtkWidget *picker) {
    preset_field_of(picker)->is_listed = false;
    refresh_preset(panel, picker);
}

static void pick_preset(Panel *panel, GtkWidget *picker, size_t picked) {
    const PresetField *field = preset_field_of(picker);
    const size_t first = first_preset_place(field);
    field->binding->set(
        panel->model, widget_number(picker),
        picked < first ? NULL : preset_index_at(panel->model->preset_index, picked - first));
}

GtkWidget *preset_picker_new(Panel *panel, const char *name, const PresetBinding *binding,
                             size_t number) {
    GtkWidget *picker =
        picker_new(panel, name, preset_names(panel->model, ""), pick_preset, number);
    PresetField *field = g_new0(PresetField, 1);
    *field = (PresetField){binding, .is_listed = true};
    g_object_set_data_full(G_OBJECT(picker), "field", field, g_free);
    panel_watch(panel, picker, TOPIC_PRESET_LIST, relist_presets);
    return panel_watch(panel, picker, binding->topics, refresh_preset);
}
