#include "panel/widgets/sheet.h"

void sheet_close(Panel *panel, G_GNUC_UNUSED size_t unused) {
    if (panel->sheet == NULL) {
        return;
    }
    gtk_widget_set_can_focus(gtk_overlay_get_child(panel->overlay), TRUE);
    if (panel->focus_before_sheet == NULL || !gtk_widget_grab_focus(panel->focus_before_sheet)) {
        gtk_window_set_focus(panel->window, NULL);
    }
    g_clear_weak_pointer(&panel->focus_before_sheet);
    gtk_overlay_remove_overlay(panel->overlay, g_steal_pointer(&panel->sheet));
}

GtkWidget *sheet_open(Panel *panel, const char *title) {
    sheet_close(panel, 0);
    g_set_weak_pointer(&panel->focus_before_sheet, gtk_window_get_focus(panel->window));
    gtk_widget_set_can_focus(gtk_overlay_get_child(panel->overlay), FALSE);

    GtkWidget *sheet = g_object_new(GTK_TYPE_BOX, "accessible-role", GTK_ACCESSIBLE_ROLE_DIALOG,
                                    "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 16,
                                    "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
    widget_set_name(sheet, title);
    add(sheet, paragraph_new(title, 40, "heading"));
    GtkWidget *body = add(sheet, column_new(8, NULL));
    gtk_widget_set_halign(add(sheet, row_new(8, NULL)), GTK_ALIGN_END);

    panel->sheet = column_new(0, "scrim");
    add(panel->sheet, tall(sized(styled(sheet, "sheet"), 440, -1)));
    gtk_overlay_add_overlay(panel->overlay, panel->sheet);
    return body;
}

GtkWidget *sheet_add_button(Panel *panel, const char *text, ButtonAction *action, size_t number) {
    GtkWidget *buttons = gtk_widget_get_last_child(gtk_widget_get_first_child(panel->sheet));
    return add(buttons, sized(button_new(panel, text, NULL, action, number), 84, -1));
}

GtkWidget *sheet_add_field(GtkWidget *body, const char *label, GtkWidget *field) {
    GtkWidget *row = add(body, row_new(8, NULL));
    add(row, sized(label_new(label, "muted"), 90, -1));
    return add(row, wide(field));
}

typedef struct {
    Panel *panel;
    FileAction *action;
} FileRequest;

static void take_file(GtkFileChooser *chooser, int response, const FileRequest *request) {
    g_autoptr(GFile) file =
        response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(chooser) : NULL;
    if (file != NULL && g_file_peek_path(file) != NULL) {
        request->action(request->panel, g_file_peek_path(file));
    }
}

static void add_filter(GtkFileChooser *chooser, const char *name, const char *patterns) {
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    gtk_file_filter_set_name(filter, name);
    g_auto(GStrv) each = g_strsplit(patterns, " ", -1);
    for (char **pattern = each; *pattern != NULL; pattern++) {
        gtk_file_filter_add_pattern(filter, *pattern);
    }
    gtk_file_chooser_add_filter(chooser, filter);
}

void sheet_choose_file(Panel *panel, const char *title, const char *patterns, const char *new_path,
                       FileAction *action) {
    if (panel->chooser != NULL &&
        gtk_native_dialog_get_visible(GTK_NATIVE_DIALOG(panel->chooser))) {
        return;
    }
    g_clear_object(&panel->chooser);
    panel->chooser = gtk_file_chooser_native_new(
        title, panel->window,
        new_path == NULL ? GTK_FILE_CHOOSER_ACTION_OPEN : GTK_FILE_CHOOSER_ACTION_SAVE, NULL, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(panel->chooser);
    add_filter(chooser, "Known files", patterns);
    add_filter(chooser, "All files", "*");
    if (new_path != NULL) {
        g_autoptr(GFile) file = g_file_new_for_path(new_path);
        g_autoptr(GFile) folder = g_file_get_parent(file);
        g_autofree char *name = g_filename_display_basename(new_path);
        gtk_file_chooser_set_current_folder(chooser, folder, NULL);
        gtk_file_chooser_set_current_name(chooser, name);
    }
    FileRequest *request = g_memdup2(&(FileRequest){panel, action}, sizeof *request);
    g_object_set_data_full(G_OBJECT(chooser), "request", request, g_free);
    g_signal_connect(chooser, "response", G_CALLBACK(take_file), request);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(chooser));
}
