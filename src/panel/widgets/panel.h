// What all parts of the window share: the panel model, and a way to hear of its changes.
#pragma once

#include "panel/model/filter.h"
#include "panel/model/model.h"

#include <gtk/gtk.h>

typedef struct Panel Panel;

// Something that the user has asked for, and that waits for the answer to a question.
typedef struct {
    void (*run)(Panel *panel);
    PresetId preset;
    char path[PATH_MAX];
} PendingAction;

struct Panel {
    PanelModel *model;
    GtkWindow *window;
    GtkOverlay *overlay; // holds the content, and a sheet above it
    GtkStack *content;   // the editor or the stage
    GtkLabel *help;
    GtkStack *pages;
    GtkWidget *search;
    GtkListBox *presets;
    Filter filter;

    GtkWidget *sheet;              // NULL unless one is open
    GtkWidget *focus_before_sheet; // a weak pointer
    GtkFileChooserNative *chooser; // the last that was shown
    PendingAction pending;
    bool is_done;

    GArray *watches;
    unsigned changed_topics;
    guint flush_source;
};

typedef void PanelRefresh(Panel *panel, GtkWidget *widget);

void panel_init(Panel *panel, PanelModel *model);
void panel_release(Panel *panel);

// Calls `refresh` now, and after changes to the topics for as long as the widget lives. That is
// done once the present event has been handled, so it may rebuild whatever is inside the widget.
// Returns the widget.
GtkWidget *panel_watch(Panel *panel, GtkWidget *widget, unsigned topics, PanelRefresh *refresh);

// Shows the text at the window's foot while the widget has the pointer or the focus. Calling
// it again changes the text.
void panel_explain(Panel *panel, GtkWidget *widget, const char *help);
// The same; returns the widget.
GtkWidget *explained(Panel *panel, GtkWidget *widget, const char *help);
// NULL if it has none.
const char *panel_help_of(GtkWidget *widget);
