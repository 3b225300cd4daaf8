#include "panel/widgets/picker_search.h"

// The first widget of this type inside `root`, or NULL.
static GtkWidget *find_inside(GtkWidget *root, GType type) {
    GtkWidget *widget = gtk_widget_get_first_child(root);
    while (widget != NULL && !G_TYPE_CHECK_INSTANCE_TYPE(widget, type)) {
        GtkWidget *next = gtk_widget_get_first_child(widget);
        for (; next == NULL && widget != root; widget = gtk_widget_get_parent(widget)) {
            next = gtk_widget_get_next_sibling(widget);
        }
        widget = next;
    }
    return widget;
}

// NULL if the toolkit has come to build its list in another way.
static GtkStringFilter *filter_of(GtkListView *list) {
    GtkSelectionModel *selection = gtk_list_view_get_model(list);
    GListModel *matches = GTK_IS_SINGLE_SELECTION(selection)
                              ? gtk_single_selection_get_model(GTK_SINGLE_SELECTION(selection))
                              : NULL;
    GtkFilter *filter = GTK_IS_FILTER_LIST_MODEL(matches)
                            ? gtk_filter_list_model_get_filter(GTK_FILTER_LIST_MODEL(matches))
                            : NULL;
    return GTK_IS_STRING_FILTER(filter) ? GTK_STRING_FILTER(filter) : NULL;
}

// At once: the toolkit waits for a pause in the typing, which Enter would overtake.
static void narrow(GtkEditable *entry, GtkListView *list) {
    GtkStringFilter *filter = filter_of(list);
    if (filter != NULL) {
        gtk_string_filter_set_match_mode(filter, GTK_STRING_FILTER_MATCH_MODE_SUBSTRING);
        gtk_string_filter_set_search(filter, gtk_editable_get_text(entry));
    }
}

static void take_first_match(GtkEditable *entry, GtkListView *list) {
    GtkSelectionModel *matches = gtk_list_view_get_model(list);
    if (*gtk_editable_get_text(entry) != '\0' &&
        g_list_model_get_n_items(G_LIST_MODEL(matches)) > 0) {
        gtk_selection_model_select_item(matches, 0, TRUE);
        g_signal_emit_by_name(list, "activate", 0);
    }
}

void picker_search_enable(GtkDropDown *picker) {
    gtk_drop_down_set_enable_search(picker, TRUE);
    GtkWidget *popover = find_inside(GTK_WIDGET(picker), GTK_TYPE_POPOVER);
    GtkWidget *entry = find_inside(GTK_WIDGET(picker), GTK_TYPE_SEARCH_ENTRY);
    GtkWidget *list = find_inside(GTK_WIDGET(picker), GTK_TYPE_LIST_VIEW);
    if (popover == NULL || entry == NULL || list == NULL) {
        return;
    }
    g_signal_connect_object(entry, "changed", G_CALLBACK(narrow), list, 0);
    g_signal_connect_object(entry, "activate", G_CALLBACK(take_first_match), list, 0);
    g_signal_connect_object(entry, "stop-search", G_CALLBACK(gtk_popover_popdown), popover,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(popover, "show", G_CALLBACK(gtk_widget_grab_focus), entry,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}
