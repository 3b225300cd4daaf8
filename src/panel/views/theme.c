// Loads style.css, with the colours of paint.h and the present chip's accent.
#include "panel/views/views.h"

#include "panel/drawings/paint.h"
#include "panel/model/caption.h"
#include "panel/model/editing.h"

// The build makes this of style.css.
extern const unsigned char panel_style_sheet[];

static void define_colour(GString *css, const char *name, Colour colour) {
    g_autofree char *lower_name = g_ascii_strdown(name, -1);
    g_string_append_printf(css, "@define-color %s #%06x;\n", lower_name, colour);
}

static Caption class_of(ChipKind chip) {
    return caption_format("instrument-%s", chip_parameters(chip)->name);
}

// Each chip gets the whole sheet, under a class of its own. Loading it anew for each would be
// simpler, but GTK 4.8 leaves widgets that are hidden at that moment in the old colours.
static void append_sheet(GString *css, ChipKind chip) {
    const Caption name = class_of(chip);
    const Caption accent = caption_format("#%06x", colour_of_chip(chip));
    g_autoptr(GString) sheet = g_string_new((const char *)panel_style_sheet);
    for (ChipKind other = 0; other < CHIP_KIND_COUNT; other++) {
        g_string_append_printf(sheet, ".instrument button.%s.on { color: #%06x; }\n",
                               chip_parameters(other)->name, colour_of_chip(other));
    }
    g_string_replace(sheet, "instrument", name.text, 0);
    g_string_replace(sheet, "@accent", accent.text, 0);
    g_string_append(css, sheet->str);
}

static void refresh(Panel *panel, GtkWidget *window) {
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        widget_set_class(window, class_of(chip).text, chip == editing_sound(panel->model)->chip);
    }
}

void theme_install(Panel *panel) {
    GtkWidget *window = GTK_WIDGET(panel->window);
    // The style sheet builds on the toolkit's own dark theme. A blinking cursor or a fading hover
    // would keep the processor awake.
    g_object_set(gtk_widget_get_settings(window), "gtk-theme-name", "Default",
                 "gtk-application-prefer-dark-theme", TRUE, "gtk-enable-animations", FALSE,
                 "gtk-cursor-blink", FALSE, NULL);

    g_autoptr(GString) css =
        g_string_new("window, popover { font-family: " PAINT_FONT ", sans-serif; }\n");
#define DEFINE(name, value) define_colour(css, #name, value);
    FOR_EACH_COLOUR(DEFINE)
    for (ChipKind chip = 0; chip < CHIP_KIND_COUNT; chip++) {
        append_sheet(css, chip);
    }
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_data(style, css->str, -1);
    gtk_style_context_add_provider_for_display(gtk_widget_get_display(window),
                                               GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    panel_watch(panel, window, TOPIC_PRESET, refresh);
}
