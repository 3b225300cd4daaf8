// A control for one value: a dial, with its typed entry, its list of choices and its menu.
#pragma once

#include "panel/model/binding.h"
#include "panel/widgets/panel.h"

// With its label and value, for a card.
GtkWidget *control_new(Panel *panel, Binding binding);
// One line high and without a label, for a table's row.
GtkWidget *control_field_new(Panel *panel, Binding binding, int width);
// The least that control_new needs.
int control_width(const Parameter *parameter);
