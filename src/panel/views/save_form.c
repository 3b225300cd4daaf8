// The form that names a preset, to save it or to rename it.
#include "panel/views/views.h"

#include "panel/model/saving.h"
#include "panel/widgets/sheet.h"

typedef struct {
    GtkWidget *name, *description, *complaint, *button;
    Category category;
    PresetId preset; // a pedal or a program change may show another while the form is open
    bool renames;
} Form;

static Form *form_of(const Panel *panel) {
    return g_object_get_data(G_OBJECT(panel->sheet), "form");
}

// For the caller to free.
static char *text_of(GtkWidget *entry) {
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
}

static void complain(const Form *form, const char *text) {
    label_set(form->complaint, text);
    gtk_widget_set_visible(form->complaint, *text != '\0');
}

static void save(Panel *panel, size_t unused) {
    const Form *form = form_of(panel);
    g_autofree char *name = text_of(form->name);
    g_autofree char *description = text_of(form->description);
    Error error;
    model_show_preset(panel->model, preset_index_by_id(panel->model->preset_index, form->preset));
    if ((form->renames ? saving_rename : saving_save)(
            panel->model, &(PresetLabel){name, description, form->category}, &error)) {
        action_run_pending(panel, unused);
    } else {
        complain(form, error.message);
    }
}

static void save_by_key(Panel *panel) {
    save(panel, 0);
}

static void check_name(Panel *panel) {
    const PanelModel *model = panel->model;
    const Form *form = form_of(panel);
    g_autofree char *name = text_of(form->name);
    const Preset *namesake = saving_namesake(model, name);
    const bool replaces = !form->renames && namesake != NULL && namesake->id != form->preset &&
                          model_owns(model, namesake);
    const char *verb = form->renames ? "Rename" : "Save";
    complain(form, replaces ? "You have a preset of this name, which will be replaced." : "");
    button_set_text(form->button, replaces ? "Replace" : verb);
    widget_set_name(form->button, replaces ? "Replace" : verb);
}

static void pick_category(Panel *panel, G_GNUC_UNUSED GtkWidget *picker, size_t picked) {
    form_of(panel)->category = (Category)picked;
}

static GtkWidget *category_picker_new(Panel *panel, Category present) {
    GtkStringList *names = gtk_string_list_new(NULL);
    for (Category category = 0; category < CATEGORY_KIT; category++) {
        gtk_string_list_append(names, title_of_name(category_name(category)).text);
    }
    GtkWidget *picker = picker_new(panel, "Category", names, pick_category, 0);
    picker_set(picker, present);
    return picker;
}

static void open_form(Panel *panel, bool renames) {
    const PanelModel *model = panel->model;
    const Preset *preset = model->preset;
    const Caption name = model_owns(model, preset) ? caption_format("%s", preset->name)
                                                   : saving_free_name(model, "edit");
    GtkWidget *body = sheet_open(panel, renames ? "Rename preset" : "Save preset");
    Form *form = g_new0(Form, 1);
    g_object_set_data_full(G_OBJECT(panel->sheet), "form", form, g_free);
    *form = (Form){.category = preset->category, .preset = preset->id, .renames = renames};
    form->name = sheet_add_field(body, "Name", entry_new("Name", name.text));
    if (preset->category != CATEGORY_KIT) {
        sheet_add_field(body, "Category", category_picker_new(panel, preset->category));
    }
    form->description =
        sheet_add_field(body, "Description", entry_new("Description", preset->description));
    form->complaint = add(body, paragraph_new("", 40, "alarm"));
    sheet_add_button(panel, "Cancel", sheet_close, 0);
    form->button = styled(sheet_add_button(panel, "Save", save, 0), "main");

    g_signal_connect_swapped(form->name, "changed", G_CALLBACK(check_name), panel);
    g_signal_connect_swapped(form->name, "activate", G_CALLBACK(save_by_key), panel);
    g_signal_connect_swapped(form->description, "activate", G_CALLBACK(save_by_key), panel);
    check_name(panel);
    gtk_widget_grab_focus(form->name);
}

void save_form_open(Panel *panel, size_t unused) {
    PanelModel *model = panel->model;
    if (model->drafts->broken_patch == NULL) {
        open_form(panel, false);
        return;
    }
    sheet_close(panel, unused);
    model_show_drum(model, model->drafts->broken_drum);
    pages_show(panel, PAGE_PATCH);
    model_warn(model, &(Error){"The patch has a mistake. Fix it, then save."});
}

void rename_form_open(Panel *panel, G_GNUC_UNUSED size_t unused) {
    panel->pending.run = NULL;
    open_form(panel, true);
}
