// The tabs and their pages. A page is filled when it is first shown, and again for another chip.
#include "panel/views/views.h"

#include "formats/key_name.h"
#include "panel/model/editing.h"
#include "panel/widgets/canvas.h"

GtkGrid *add_grid(GtkWidget *page) {
    return GTK_GRID(
        add(page, g_object_new(GTK_TYPE_GRID, "row-homogeneous", TRUE, "column-homogeneous", TRUE,
                               "row-spacing", CARD_GAP, "column-spacing", CARD_GAP, NULL)));
}

static GtkWidget *display_card_new(Panel *panel, const char *title, const DrawingKind *kind,
                                   const char *style) {
    GtkWidget *card = styled(card_new(title), "framed");
    add(card, wide(tall(sized(styled(canvas_new(panel, kind, 0, title), style), 200, 100))));
    return card;
}

static void scopes_page_fill(Panel *panel, GtkWidget *page) {
    gtk_box_set_homogeneous(GTK_BOX(page), TRUE);
    add(page, display_card_new(panel, "Voices", &voices_drawing, NULL));
    GtkWidget *row = add(page, row_new(CARD_GAP, NULL));
    gtk_box_set_homogeneous(GTK_BOX(row), TRUE);
    add(row, display_card_new(panel, "Output", &scope_drawing, "well"));
    add(row, display_card_new(panel, "Spectrum", &spectrum_drawing, "well"));
}

static void registers_page_fill(Panel *panel, GtkWidget *page) {
    GtkWidget *canvas = canvas_new(panel, &registers_drawing, 0, "Register fields");
    add(page, tall(sized(styled(canvas, "well"), 900, 420)));
}

static const struct {
    const char *title;
    void (*fill)(Panel *panel, GtkWidget *page);
    bool is_per_chip;
    char shortcut; // with Ctrl
} pages[PAGE_COUNT] = {
    [PAGE_SOUND] = {"Sound", sound_page_fill, true, '1'},
    [PAGE_ENVELOPES] = {"Envelopes", envelopes_page_fill, false, '2'},
    [PAGE_MODULATION] = {"Modulation", modulation_page_fill, true, '3'},
    [PAGE_SEQUENCES] = {"Sequences", sequences_page_fill, false, '4'},
    [PAGE_PLAY] = {"Play", play_page_fill, false, '5'},
    [PAGE_SCOPES] = {"Scopes", scopes_page_fill, false, '6'},
    [PAGE_REGISTERS] = {"Registers", registers_page_fill, false, '7'},
    [PAGE_SET] = {"Set", set_page_fill, false, '8'},
    [PAGE_EFFECTS] = {"Effects", effects_page_fill, false, '0'},
    [PAGE_PATCH] = {"Patch", patch_page_fill, false, '9'},
    [PAGE_MASTER] = {"Master", master_page_fill, false, 'M'},
    [PAGE_PADS] = {"Pads", pads_page_fill, false, 'K'},
    [PAGE_SONG] = {"Song", song_page_fill, false, 'J'},
};

Page pages_present(const Panel *panel) {
    return (Page)widget_number(GTK_WIDGET(panel->pages));
}

static bool is_offered(const Panel *panel, size_t page) {
    const PanelModel *model = panel->model;
    switch (page) {
    case PAGE_PATCH:
        return chip_parameters(editing_sound(model)->chip)->compile_patch != NULL;
    case PAGE_PADS:
        return model->drum != NO_DRUM;
    case PAGE_SONG:
        return model->song.path[0] != '\0';
    default:
        return true;
    }
}

// A page's column carries the number of what it was filled for, or 0.
static void fill_present(Panel *panel) {
    const Page page = pages_present(panel);
    const size_t filling = 1 + pages[page].is_per_chip * (size_t)editing_sound(panel->model)->chip;
    GtkWidget *scroller = gtk_stack_get_child_by_name(panel->pages, pages[page].title);
    GtkWidget *column = g_object_get_data(G_OBJECT(scroller), "column");
    if (widget_number(column) != filling) {
        widget_set_number(column, filling);
        box_clear(column);
        pages[page].fill(panel, column);
    }
    gtk_stack_set_visible_child(panel->pages, scroller);
}

void pages_show(Panel *panel, size_t page) {
    if (is_offered(panel, page)) {
        // Left to itself, the focus would land on some control that an arrow key then moves.
        GtkWidget *stack = GTK_WIDGET(panel->pages);
        if (page != pages_present(panel) && gtk_widget_get_focus_child(stack) != NULL) {
            gtk_widget_grab_focus(g_object_get_data(G_OBJECT(stack), pages[page].title));
        }
        widget_set_number(stack, page);
        fill_present(panel);
        // The tabs, and what undo and save act on, go with the page.
        model_announce(panel->model, TOPIC_SET);
    }
}

// A kit opens on its pads, as another preset does on its sound.
static void refresh_pages(Panel *panel, GtkWidget *stack) {
    const bool is_kit = is_offered(panel, PAGE_PADS);
    const bool was_kit = gtk_widget_has_css_class(stack, "kit");
    const Page page = is_offered(panel, pages_present(panel)) ? pages_present(panel) : PAGE_SOUND;
    widget_set_class(stack, "kit", is_kit);
    pages_show(panel, page == PAGE_SOUND && is_kit && !was_kit ? PAGE_PADS : page);
}

static void refresh_tab(Panel *panel, GtkWidget *tab) {
    toggle_set(tab, widget_number(tab) == pages_present(panel));
    gtk_widget_set_visible(tab, is_offered(panel, widget_number(tab)));
}

static void pick_drum(Panel *panel, G_GNUC_UNUSED GtkWidget *picker, size_t picked) {
    model_show_drum(panel->model, (int)picked);
}

static void refresh_drums(Panel *panel, GtkWidget *picker) {
    const Preset *kit = panel->model->preset;
    gtk_widget_set_visible(picker, kit->drum_count > 0);
    GtkStringList *names = gtk_string_list_new(NULL);
    size_t hash = 1;
    for (size_t index = 0; index < kit->drum_count; index++) {
        const KeyName key = key_name(kit->drums[index].key);
        const Caption name = caption_format("%s  \u00b7  %s", key.text, kit->drums[index].name);
        gtk_string_list_take(names, g_utf8_make_valid(name.text, -1));
        hash = hash * 8191 + g_str_hash(name.text);
    }
    // Every strike of a pad comes here, and a new list is slow to show.
    if (hash != widget_number(picker)) {
        widget_set_number(picker, hash);
        picker_set_choices(picker, g_object_ref(names));
    }
    g_object_unref(names);
    picker_set(picker, (size_t)MAX(panel->model->drum, 0));
}

GtkWidget *pages_new(Panel *panel) {
    panel->pages = GTK_STACK(tall(gtk_stack_new()));
    GtkWidget *tabs = row_new(0, "tabs");
    for (size_t page = 0; page < PAGE_COUNT; page++) {
        GtkWidget *column = column_new(CARD_GAP, "page");
        GtkWidget *scroller = scroller_new(column);
        g_object_set_data(G_OBJECT(scroller), "column", column);
        widget_set_name(scroller, caption_format("%s view", pages[page].title).text);
        gtk_stack_add_titled(panel->pages, scroller, pages[page].title, pages[page].title);

        const Caption name = caption_format("%s page", pages[page].title);
        GtkWidget *tab =
            styled(toggle_new(panel, pages[page].title, name.text, pages_show, page), "tab");
        panel_explain(panel, tab,
                      caption_format("%s (Ctrl+%c).", name.text, pages[page].shortcut).text);
        g_object_set_data(G_OBJECT(panel->pages), pages[page].title, tab);
        add(tabs, panel_watch(panel, tab, TOPIC_SET | TOPIC_PRESET | TOPIC_SONG, refresh_tab));
    }
    GtkWidget *drums = picker_new(panel, "Drum", gtk_string_list_new(NULL), pick_drum, 0);
    gtk_widget_set_halign(wide(sized(drums, 160, -1)), GTK_ALIGN_END);
    panel_explain(panel, drums, "The drum that the controls shape. Clicking its key picks it too.");
    add(tabs, panel_watch(panel, drums, TOPIC_VALUES, refresh_drums));

    GtkWidget *whole = column_new(2, NULL);
    add(whole, tabs);
    add(whole,
        panel_watch(panel, GTK_WIDGET(panel->pages), TOPIC_PRESET | TOPIC_SONG, refresh_pages));
    return whole;
}
