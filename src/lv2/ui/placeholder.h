// The window that the host gets. The editor goes inside it, and until then it shows a line of text.
// It uses XCB, whose errors are mere events: Xlib's handler is shared with the host, and ends it.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct Placeholder Placeholder;

// `parent` may be 0. NULL if there is no display.
Placeholder *placeholder_open(uint32_t parent, int width, int height);
void placeholder_close(Placeholder *placeholder);

uint32_t placeholder_window(const Placeholder *placeholder);
// It borrows the text.
void placeholder_say(Placeholder *placeholder, const char *text);
void placeholder_resize(Placeholder *placeholder, int width, int height);
// Draws it, and keeps the editor at its size. True if it has been clicked.
bool placeholder_attend(Placeholder *placeholder);
