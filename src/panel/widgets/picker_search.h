// The toolkit's search in a long list matches only the start of a name, and heeds neither Enter nor
// Escape. This makes it behave as the browser's search does.
#pragma once

#include <gtk/gtk.h>

void picker_search_enable(GtkDropDown *picker);
