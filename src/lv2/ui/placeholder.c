#include "lv2/ui/placeholder.h"

#include <stdlib.h>
#include <string.h>
#include <xcb/xcb.h>

enum { GROUND = 0x121519, TEXT = 0xe6e8ec, TEXT_LEFT = 20, TEXT_BASELINE = 36 };

struct Placeholder {
    xcb_connection_t *connection;
    xcb_window_t window;
    xcb_window_t editor; // or XCB_NONE
    xcb_gcontext_t pen;
    uint32_t size[2];
    const char *text;
};

// ICCCM's WM_SIZE_HINTS, with the least size and the one to start with.
static void hint_size(const Placeholder *placeholder) {
    enum { HAS_SIZE = 8, HAS_LEAST_SIZE = 16, LEAST_WIDTH = 1060, LEAST_HEIGHT = 520 };
    const uint32_t width = placeholder->size[0];
    const uint32_t height = placeholder->size[1];
    const uint32_t hints[18] = {HAS_SIZE | HAS_LEAST_SIZE, [3] = width, height,
                                width < LEAST_WIDTH ? width : LEAST_WIDTH,
                                height < LEAST_HEIGHT ? height : LEAST_HEIGHT};
    xcb_change_property(placeholder->connection, XCB_PROP_MODE_REPLACE, placeholder->window,
                        XCB_ATOM_WM_NORMAL_HINTS, XCB_ATOM_WM_SIZE_HINTS, 32,
                        sizeof hints / sizeof *hints, hints);
}

Placeholder *placeholder_open(uint32_t parent, int width, int height) {
    xcb_connection_t *connection = xcb_connect(NULL, NULL);
    Placeholder *placeholder =
        xcb_connection_has_error(connection) ? NULL : calloc(1, sizeof *placeholder);
    if (placeholder == NULL) {
        xcb_disconnect(connection);
        return NULL;
    }
    *placeholder = (Placeholder){connection,
                                 xcb_generate_id(connection),
                                 XCB_NONE,
                                 xcb_generate_id(connection),
                                 {(uint32_t)width, (uint32_t)height},
                                 ""};
    const xcb_window_t root = xcb_setup_roots_iterator(xcb_get_setup(connection)).data->root;
    const uint32_t events = XCB_EVENT_MASK_EXPOSURE | XCB_EVENT_MASK_BUTTON_PRESS |
                            XCB_EVENT_MASK_STRUCTURE_NOTIFY | XCB_EVENT_MASK_SUBSTRUCTURE_NOTIFY;
    xcb_create_window(connection, XCB_COPY_FROM_PARENT, placeholder->window,
                      parent != 0 ? parent : root, 0, 0, (uint16_t)width, (uint16_t)height, 0,
                      XCB_WINDOW_CLASS_INPUT_OUTPUT, XCB_COPY_FROM_PARENT,
                      XCB_CW_BACK_PIXEL | XCB_CW_EVENT_MASK, (uint32_t[]){GROUND, events});
    xcb_create_gc(connection, placeholder->pen, placeholder->window,
                  XCB_GC_FOREGROUND | XCB_GC_BACKGROUND, (uint32_t[]){TEXT, GROUND});
    hint_size(placeholder);
    if (parent != 0) {
        xcb_map_window(connection, placeholder->window);
    }
    // The host and the editor use it at once, over connections of their own.
    free(xcb_get_input_focus_reply(connection, xcb_get_input_focus(connection), NULL));
    return placeholder;
}

// Its window goes with its connection.
void placeholder_close(Placeholder *placeholder) {
    if (placeholder != NULL) {
        xcb_disconnect(placeholder->connection);
        free(placeholder);
    }
}

uint32_t placeholder_window(const Placeholder *placeholder) {
    return placeholder->window;
}

// The text is the window's name too, for tools that cannot see it.
void placeholder_say(Placeholder *placeholder, const char *text) {
    placeholder->text = text;
    xcb_change_property(placeholder->connection, XCB_PROP_MODE_REPLACE, placeholder->window,
                        XCB_ATOM_WM_NAME, XCB_ATOM_STRING, 8, (uint32_t)strlen(text), text);
    xcb_clear_area(placeholder->connection, true, placeholder->window, 0, 0, 0, 0);
}

static void set_size(const Placeholder *placeholder, xcb_window_t window) {
    if (window != XCB_NONE) {
        xcb_configure_window(placeholder->connection, window,
                             XCB_CONFIG_WINDOW_WIDTH | XCB_CONFIG_WINDOW_HEIGHT, placeholder->size);
    }
}

void placeholder_resize(Placeholder *placeholder, int width, int height) {
    placeholder->size[0] = (uint32_t)width;
    placeholder->size[1] = (uint32_t)height;
    hint_size(placeholder);
    set_size(placeholder, placeholder->window);
}

// The editor's toolkit picks a size of its own when it is shown, which is put right here too.
static void follow_size(Placeholder *placeholder, const xcb_configure_notify_event_t *event) {
    const bool differs =
        event->width != placeholder->size[0] || event->height != placeholder->size[1];
    if (event->window == placeholder->window) {
        placeholder->size[0] = event->width;
        placeholder->size[1] = event->height;
    }
    if (differs) {
        set_size(placeholder, placeholder->editor);
    }
}

bool placeholder_attend(Placeholder *placeholder) {
    enum { TYPE_BITS = 0x7f };
    bool is_clicked = false;
    for (xcb_generic_event_t *event; (event = xcb_poll_for_event(placeholder->connection)) != NULL;
         free(event)) {
        const int type = event->response_type & TYPE_BITS;
        if (type == XCB_EXPOSE) {
            xcb_image_text_8(placeholder->connection, (uint8_t)strlen(placeholder->text),
                             placeholder->window, placeholder->pen, TEXT_LEFT, TEXT_BASELINE,
                             placeholder->text);
        } else if (type == XCB_MAP_NOTIFY &&
                   ((xcb_map_notify_event_t *)event)->window != placeholder->window) {
            placeholder->editor = ((xcb_map_notify_event_t *)event)->window;
            set_size(placeholder, placeholder->editor);
        } else if (type == XCB_CONFIGURE_NOTIFY) {
            follow_size(placeholder, (xcb_configure_notify_event_t *)event);
        }
        is_clicked |= type == XCB_BUTTON_PRESS;
    }
    xcb_flush(placeholder->connection);
    return is_clicked;
}
