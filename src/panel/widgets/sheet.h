// Questions and small forms, shown over the window's content so that they cannot get lost behind
// it; and the desktop's file chooser.
#pragma once

#include "panel/widgets/parts.h"

// In place of any that is open. Returns the column to fill.
GtkWidget *sheet_open(Panel *panel, const char *title);
// The buttons stand at its foot, from left to right.
GtkWidget *sheet_add_button(Panel *panel, const char *text, ButtonAction *action, size_t number);
// A row of a form.
GtkWidget *sheet_add_field(GtkWidget *body, const char *label, GtkWidget *field);
// Fits a button. Does nothing if none is open.
void sheet_close(Panel *panel, size_t unused);

typedef void FileAction(Panel *panel, const char *path);

// `patterns` are such as "*.mid", with spaces between. With a `new_path` it asks where to save.
void sheet_choose_file(Panel *panel, const char *title, const char *patterns, const char *new_path,
                       FileAction *action);
