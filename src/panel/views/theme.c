// Loads style.css, with the colours of paint.h and the present chip's accent.
#include "panel/views/views.h"

#include "panel/faces/paint.h"
#include "panel/model/editing.h"

// The build makes this of style.css.
extern const unsigned char panel_style_sheet[];

static void define_colour(GString *css, const char *name, Colour colour) {
    char *lower_name = g_ascii_strdown(name, -1);
    g_string_append_printf(css, "@define-color %s #%06x;\n", lower_name, colour);
    g_free(lower_name);
}

static void refresh(Panel *panel, GtkWidget *window) {
    const Colour accent = colour_of_chip(editing_sound(panel->desk)->chip);
    if (widget_number(window) == accent) {
        return;
    }
    widget_set_number(window, accent);
    GString *css = g_string_new("window, popover { font-family: " PAINT_FONT ", sans-serif; }\n");
#define DEFINE(name, value) define_colour(css, #name, value);
    FOR_EACH_COLOUR(DEFINE)
    define_colour(css, "accent", accent);
    g_string_append(css, (const char *)panel_style_sheet);
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        g_string_append_printf(css, ".instrument .%s, .instrument button.%s.on { color: #%06x; }\n",
                               chip_parameters(chip)->name, chip_parameters(chip)->name,
                               colour_of_chip(chip));
    }
    gtk_css_provider_load_from_data(g_object_get_data(G_OBJECT(window), "style"), css->str, -1);
    g_string_free(css, TRUE);
}

void theme_install(Panel *panel) {
    GtkWidget *window = GTK_WIDGET(panel->window);
    // The style sheet builds on the toolkit's own dark theme. A blinking cursor or a fading hover
    // would keep the processor awake.
    g_object_set(gtk_widget_get_settings(window), "gtk-theme-name", "Default",
                 "gtk-application-prefer-dark-theme", TRUE, "gtk-enable-animations", FALSE,
                 "gtk-cursor-blink", FALSE, NULL);
    GtkCssProvider *style = gtk_css_provider_new();
    gtk_style_context_add_provider_for_display(gtk_widget_get_display(window),
                                               GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    g_object_set_data_full(G_OBJECT(window), "style", style, g_object_unref);
    panel_watch(panel, window, TOPIC_PRESET, refresh);
}
