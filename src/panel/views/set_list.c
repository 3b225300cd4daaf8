// The sets that can be opened without looking for a file: the recent ones and the factory's.
#include "panel/views/views.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/factory.h"
#include "formats/set_json.h"
#include "panel/widgets/sheet.h"

static void open_set(GtkWidget *button, Panel *panel) {
    g_autofree char *origin = g_strdup(g_object_get_data(G_OBJECT(button), "origin"));
    action_open_set(panel, origin);
}

static void add_set(Panel *panel, GtkWidget *list, const char *origin, const char *name,
                    const char *remark) {
    GtkWidget *button = styled(button_new(panel, "", NULL, NULL, 0), "entry");
    GtkWidget *lines = column_new(1, NULL);
    add(lines, label_new(name, NULL));
    GtkWidget *small = add(lines, label_new(remark, "faint"));
    gtk_label_set_max_width_chars(GTK_LABEL(small), 1);
    gtk_label_set_ellipsize(GTK_LABEL(small),
                            origin[0] == '/' ? PANGO_ELLIPSIZE_START : PANGO_ELLIPSIZE_END);
    gtk_button_set_child(GTK_BUTTON(button), lines);
    widget_set_name(
        button, caption_format("Open %s", gtk_label_get_text(GTK_LABEL(child_at(lines, 0)))).text);
    g_object_set_data_full(G_OBJECT(button), "origin", g_strdup(origin), g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(open_set), panel);
    add(list, button);
}

static void add_recent_sets(Panel *panel, GtkWidget *list) {
    const Preferences *preferences = &panel->model->preferences;
    GtkWidget *heading = NULL;
    for (size_t place = 0; place < preferences->recent_set_count; place++) {
        const char *path = preferences->recent_sets[place];
        char name[PRESET_NAME_SIZE];
        path_stem(path, name, sizeof name);
        if (file_is_regular(path)) {
            heading = heading != NULL ? heading : add(list, label_new("Recent sets", "caption"));
            add_set(panel, list, path, name, path);
        }
    }
}

static void add_factory_sets(Panel *panel, GtkWidget *list) {
    add(list, label_new("Factory sets", "caption"));
    for (const FactoryFile *file = factory_sets; file < factory_sets + factory_set_count; file++) {
        const Set *set = set_parse(file->text, file->origin, NULL, &(Error){""});
        char origin[PRESET_NAME_SIZE];
        path_stem(file->origin, origin, sizeof origin);
        if (set != NULL) {
            add_set(panel, list, origin, set->name, set->description);
        }
        shared_release(set);
    }
}

GtkWidget *set_list_new(Panel *panel) {
    GtkWidget *list = sized(column_new(4, "sets"), 480, -1);
    add_recent_sets(panel, list);
    add_factory_sets(panel, list);
    return list;
}

void set_list_open(Panel *panel, G_GNUC_UNUSED size_t unused) {
    GtkWidget *list = add(sheet_open(panel, "Open a set"), set_list_new(panel));
    sheet_add_button(panel, "Another file\u2026", action_open, 0);
    sheet_add_button(panel, "Cancel", sheet_close, 0);
    gtk_widget_grab_focus(child_at(list, 1));
}
