#include "panel/widgets/parts.h"

typedef struct {
    Panel *panel;
    ButtonAction *press;
    PickAction *pick;
    bool is_muted;
} Wiring;

GtkWidget *add(GtkWidget *box, GtkWidget *widget) {
    gtk_box_append(GTK_BOX(box), widget);
    return widget;
}

GtkWidget *styled(GtkWidget *widget, const char *style) {
    g_auto(GStrv) classes = g_strsplit(style == NULL ? "" : style, " ", -1);
    for (char **name = classes; *name != NULL; name++) {
        gtk_widget_add_css_class(widget, *name);
    }
    return widget;
}

GtkWidget *wide(GtkWidget *widget) {
    gtk_widget_set_hexpand(widget, TRUE);
    return widget;
}

GtkWidget *tall(GtkWidget *widget) {
    gtk_widget_set_vexpand(widget, TRUE);
    return widget;
}

GtkWidget *sized(GtkWidget *widget, int width, int height) {
    gtk_widget_set_size_request(widget, width, height);
    return widget;
}

size_t widget_number(GtkWidget *widget) {
    const size_t *number = g_object_get_data(G_OBJECT(widget), "number");
    return number == NULL ? 0 : *number;
}

void widget_set_number(GtkWidget *widget, size_t number) {
    g_object_set_data_full(G_OBJECT(widget), "number", g_memdup2(&number, sizeof number), g_free);
}

void widget_set_name(GtkWidget *widget, const char *name) {
    // A button would else be named by its text, which may be a mere sign.
    gtk_accessible_reset_relation(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_RELATION_LABELLED_BY);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void widget_set_class(GtkWidget *widget, const char *style_class, bool has_it) {
    (has_it ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(widget, style_class);
}

GtkWidget *child_at(GtkWidget *parent, size_t place) {
    GtkWidget *child = gtk_widget_get_first_child(parent);
    for (; child != NULL && place > 0; place--) {
        child = gtk_widget_get_next_sibling(child);
    }
    return child;
}

// The layout comes after a frame's callbacks, so the first of them only waits.
static gboolean scroll_when_placed(GtkWidget *child, G_GNUC_UNUSED GdkFrameClock *clock,
                                   gpointer has_waited) {
    enum { MARGIN = 32 };
    if (!*(bool *)has_waited) {
        *(bool *)has_waited = true;
        return G_SOURCE_CONTINUE;
    }
    GtkWidget *viewport = gtk_widget_get_ancestor(child, GTK_TYPE_VIEWPORT);
    graphene_rect_t bounds;
    if (viewport != NULL && gtk_widget_get_mapped(child) &&
        gtk_widget_compute_bounds(child, gtk_viewport_get_child(GTK_VIEWPORT(viewport)), &bounds)) {
        gtk_adjustment_clamp_page(gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(viewport)),
                                  bounds.origin.y - MARGIN,
                                  bounds.origin.y + bounds.size.height + MARGIN);
    }
    return G_SOURCE_REMOVE;
}

void scroll_to(GtkWidget *child) {
    gtk_widget_add_tick_callback(child, scroll_when_placed, g_new0(bool, 1), g_free);
}

static gboolean refocus(gpointer box) {
    if (gtk_widget_get_mapped(box)) {
        gtk_widget_child_focus(box, GTK_DIR_TAB_FORWARD);
    }
    return G_SOURCE_REMOVE;
}

void box_clear(GtkWidget *box) {
    if (gtk_widget_get_focus_child(box) != NULL && gtk_widget_get_root(box) != NULL) {
        gtk_root_set_focus(gtk_widget_get_root(box), NULL);
        g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, refocus, g_object_ref(box), g_object_unref);
    }
    while (gtk_widget_get_first_child(box) != NULL) {
        gtk_box_remove(GTK_BOX(box), gtk_widget_get_first_child(box));
    }
}

GtkWidget *row_new(int spacing, const char *style) {
    return styled(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, spacing), style);
}

GtkWidget *column_new(int spacing, const char *style) {
    return styled(gtk_box_new(GTK_ORIENTATION_VERTICAL, spacing), style);
}

GtkWidget *card_new(const char *title) {
    GtkWidget *card = column_new(4, "card");
    add(card, label_new(title, "caption"));
    return card;
}

GtkWidget *scroller_new(GtkWidget *child) {
    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "scroll-to-focus", TRUE, "child", child, NULL);
    return tall(
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "focusable", FALSE, NULL));
}

void label_set(GtkWidget *label, const char *text) {
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    if (!g_str_equal(gtk_label_get_text(GTK_LABEL(label)), valid)) {
        gtk_label_set_text(GTK_LABEL(label), valid);
    }
}

GtkWidget *label_new(const char *text, const char *style) {
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    label_set(label, text);
    // Pango measures spaced letters too short, and would cut them though there is room.
    if (gtk_widget_has_css_class(styled(label, style), "caption")) {
        gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_NONE);
    }
    return label;
}

GtkWidget *paragraph_new(const char *text, int width_characters, const char *style) {
    GtkWidget *label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                     "max-width-chars", width_characters, NULL);
    label_set(label, text);
    return styled(label, style);
}

GtkWidget *entry_new(const char *name, const char *text) {
    GtkWidget *entry = gtk_entry_new();
    gtk_editable_set_text(GTK_EDITABLE(entry), text);
    widget_set_name(entry, name);
    return entry;
}

static Wiring *wiring_of(GtkWidget *widget) {
    return g_object_get_data(G_OBJECT(widget), "wiring");
}

static GtkWidget *wire(GtkWidget *widget, Wiring wiring, const char *name, size_t number) {
    g_object_set_data_full(G_OBJECT(widget), "wiring", g_memdup2(&wiring, sizeof wiring), g_free);
    widget_set_number(widget, number);
    widget_set_name(widget, name);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    return widget;
}

static void press(GtkWidget *button) {
    wiring_of(button)->press(wiring_of(button)->panel, widget_number(button));
}

GtkWidget *button_new(Panel *panel, const char *text, const char *name, ButtonAction *action,
                      size_t number) {
    GtkWidget *button = gtk_button_new_with_label(text);
    if (action != NULL) {
        g_signal_connect(button, "clicked", G_CALLBACK(press), NULL);
    }
    return wire(button, (Wiring){.panel = panel, .press = action}, name == NULL ? text : name,
                number);
}

GtkWidget *toggle_new(Panel *panel, const char *text, const char *name, ButtonAction *action,
                      size_t number) {
    GtkWidget *toggle = button_new(panel, text, name, action, number);
    gtk_accessible_update_state(GTK_ACCESSIBLE(toggle), GTK_ACCESSIBLE_STATE_PRESSED, FALSE, -1);
    return toggle;
}

void button_set_text(GtkWidget *button, const char *text) {
    label_set(gtk_button_get_child(GTK_BUTTON(button)), text);
}

void toggle_set(GtkWidget *toggle, bool is_on) {
    if (gtk_widget_has_css_class(toggle, "on") != is_on) {
        widget_set_class(toggle, "on", is_on);
        gtk_accessible_update_state(GTK_ACCESSIBLE(toggle), GTK_ACCESSIBLE_STATE_PRESSED, is_on,
                                    -1);
    }
}

static void pick(GtkWidget *picker) {
    const Wiring *wiring = wiring_of(picker);
    const guint picked = gtk_drop_down_get_selected(GTK_DROP_DOWN(picker));
    if (!wiring->is_muted && picked != GTK_INVALID_LIST_POSITION) {
        wiring->pick(wiring->panel, picker, picked);
    }
}

static void make_label_of_choice(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item) {
    GtkWidget *label = label_new("", NULL);
    gtk_label_set_max_width_chars(GTK_LABEL(label), 1);
    gtk_list_item_set_child(item, wide(label));
}

static void fill_label_of_choice(G_GNUC_UNUSED GtkListItemFactory *factory, GtkListItem *item) {
    // The toolkit would offer the focus to the text inside the button.
    gtk_widget_set_focusable(gtk_widget_get_parent(gtk_list_item_get_child(item)), FALSE);
    label_set(gtk_list_item_get_child(item),
              gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

// The toolkit's own button is as wide as its text, which would push a table's columns about.
static void let_choice_shrink(GtkDropDown *picker) {
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "setup", G_CALLBACK(make_label_of_choice), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(fill_label_of_choice), NULL);
    gtk_drop_down_set_list_factory(picker, gtk_drop_down_get_factory(picker));
    gtk_drop_down_set_factory(picker, factory);
    g_object_unref(factory);
    gtk_widget_set_hexpand(GTK_WIDGET(picker), FALSE);
}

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

// The toolkit's search in a long list matches only the start of a name, and heeds neither Enter nor
// Escape. This makes it behave as the browser's search does.
static void enable_search(GtkDropDown *picker) {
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

GtkWidget *picker_new(Panel *panel, const char *name, GtkStringList *choices, PickAction *action,
                      size_t number) {
    enum { LONGEST_UNSEARCHED = 20 };
    const bool is_long = g_list_model_get_n_items(G_LIST_MODEL(choices)) > LONGEST_UNSEARCHED;
    GtkWidget *picker = gtk_drop_down_new(
        G_LIST_MODEL(choices), gtk_property_expression_new(GTK_TYPE_STRING_OBJECT, NULL, "string"));
    if (is_long) {
        enable_search(GTK_DROP_DOWN(picker));
    }
    let_choice_shrink(GTK_DROP_DOWN(picker));
    // It is the button inside that takes the focus.
    widget_set_name(gtk_widget_get_first_child(picker), name);
    g_signal_connect(picker, "notify::selected", G_CALLBACK(pick), NULL);
    return wire(picker, (Wiring){.panel = panel, .pick = action}, name, number);
}

void picker_set(GtkWidget *picker, size_t picked) {
    wiring_of(picker)->is_muted = true;
    gtk_drop_down_set_selected(GTK_DROP_DOWN(picker), (guint)picked);
    wiring_of(picker)->is_muted = false;
}

void picker_set_choices(GtkWidget *picker, GtkStringList *choices) {
    wiring_of(picker)->is_muted = true;
    gtk_drop_down_set_model(GTK_DROP_DOWN(picker), G_LIST_MODEL(choices));
    g_object_unref(choices);
    wiring_of(picker)->is_muted = false;
}
