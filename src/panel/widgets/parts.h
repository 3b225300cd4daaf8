// Short ways to make the toolkit's widgets as the panel uses them. A `style` is one or more classes
// of style.css with spaces between, or NULL. A `name` is what a screen reader says.
#pragma once

#include "panel/widgets/panel.h"

GtkWidget *row_new(int spacing, const char *style);
GtkWidget *column_new(int spacing, const char *style);
// A column with a title.
GtkWidget *card_new(const char *title);
// Scrolls only when the child does not fit.
GtkWidget *scroller_new(GtkWidget *child);

// At the left, and cut short with dots if it has to be.
GtkWidget *label_new(const char *text, const char *style);
// Wraps at about so many characters.
GtkWidget *paragraph_new(const char *text, int width_characters, const char *style);
// Takes any bytes, such as a file's name, and does nothing if the text is the same.
void label_set(GtkWidget *label, const char *text);

GtkWidget *entry_new(const char *name, const char *text);

// Each of these widgets carries a number, such as its row, for its action.
typedef void ButtonAction(Panel *panel, size_t number);
typedef void PickAction(Panel *panel, GtkWidget *picker, size_t picked);

GtkWidget *button_new(Panel *panel, const char *text, const char *name, ButtonAction *action,
                      size_t number);
// Shows `is_on` and leaves changing it to the action.
GtkWidget *toggle_new(Panel *panel, const char *text, const char *name, ButtonAction *action,
                      size_t number);
void button_set_text(GtkWidget *button, const char *text);
void toggle_set(GtkWidget *toggle, bool is_on);

// Takes over the list. Long lists can be searched.
GtkWidget *picker_new(Panel *panel, const char *name, GtkStringList *choices, PickAction *action,
                      size_t number);
// Neither calls the action.
void picker_set(GtkWidget *picker, size_t picked);
void picker_set_choices(GtkWidget *picker, GtkStringList *choices);

// The number that the widget was made with.
size_t widget_number(GtkWidget *widget);
void widget_set_number(GtkWidget *widget, size_t number);
void widget_set_name(GtkWidget *widget, const char *name);
void widget_set_class(GtkWidget *widget, const char *style_class, bool has_it);

// All of these return `widget`.
GtkWidget *add(GtkWidget *box, GtkWidget *widget);
GtkWidget *styled(GtkWidget *widget, const char *style);
GtkWidget *wide(GtkWidget *widget);
GtkWidget *tall(GtkWidget *widget);
// At least this large; -1 leaves a side alone.
GtkWidget *sized(GtkWidget *widget, int width, int height);

// The child at that place, or NULL.
GtkWidget *child_at(GtkWidget *parent, size_t place);
// Scrolls the scroller that holds `child` to it, once it has been laid out.
void scroll_to(GtkWidget *child);

// If the focus was inside, it goes to the first of whatever is then put there.
void box_clear(GtkWidget *box);
