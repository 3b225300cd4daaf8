// The library that a host loads for the editor. GTK 4 cannot share a process with a host's own
// toolkit, so this only lends a window to the panel's program, and moves ports for it.
#include "base/thread.h"
#include "link/protocol.h"
#include "lv2/editor_access.h"
#include "lv2/interface.h"
#include "lv2/ui/placeholder.h"
#include "lv2/ui/process.h"

#include <lv2/core/lv2_util.h>
#include <lv2/instance-access/instance-access.h>
#include <lv2/ui/ui.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { WIDTH = 1280, HEIGHT = 720, SMALL_WIDTH = 520, SMALL_HEIGHT = 64 };
// A port counts as held for so long after a move, for hosts that record automation on touch.
enum { TOUCH_MS = 400 };

typedef struct {
    void *instance;
    const EditorAccess *access;
    char bundle_path[PATH_MAX];
    LV2UI_Write_Function write;
    LV2UI_Controller controller;
    const LV2UI_Resize *resize; // these two may be NULL
    const LV2UI_Touch *touch;
    int64_t moved_ns[CONTROL_PORT_COUNT]; // 0 for one that is not held

    Placeholder *placeholder; // NULL without an X display
    bool is_in_host;          // or else the host only shows and hides it
    bool embeds;
    pid_t process; // 0 while there is none
    EditorLink *link;
} Ui;

static void say(const Ui *ui, const char *text) {
    if (ui->is_in_host) {
        placeholder_say(ui->placeholder, text);
    }
}

// The editor ends when its link does.
static void stop_editor(Ui *ui) {
    if (ui->link != NULL) {
        ui->access->close(ui->link);
        ui->link = NULL;
    }
    if (ui->process != 0) {
        editor_process_stop(ui->process);
        ui->process = 0;
    }
}

static void start_editor(Ui *ui) {
    int sockets[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) != 0) {
        say(ui, "The editor cannot be started. Click to try again.");
        return;
    }
    ui->link = ui->access->open(ui->instance, sockets[0]);
    if (ui->link != NULL) {
        ui->process = editor_process_start(
            ui->bundle_path, ui->embeds ? placeholder_window(ui->placeholder) : 0, sockets[1]);
    }
    close(sockets[1]);
    if (ui->process != 0) {
        say(ui, ui->embeds ? "Starting the editor..." : "The editor has a window of its own.");
    } else {
        say(ui, ui->link == NULL
                    ? "The editor is open elsewhere. Click to try again."
                    : "The editor is missing: install pwlsynth-panel. The sound plays on.");
        stop_editor(ui);
    }
}

static void ask_for_size(const Ui *ui, int width, int height) {
    if (ui->resize != NULL) {
        ui->resize->ui_resize(ui->resize->handle, width, height);
    }
}

static LV2UI_Handle instantiate(const LV2UI_Descriptor *descriptor, const char *plugin_uri,
                                const char *bundle_path, LV2UI_Write_Function write,
                                LV2UI_Controller controller, LV2UI_Widget *widget,
                                const LV2_Feature *const *features) {
    (void)descriptor;
    void *instance = lv2_features_data(features, LV2_INSTANCE_ACCESS_URI);
    const uint32_t parent = (uint32_t)(uintptr_t)lv2_features_data(features, LV2_UI__parent);
    const char *wish = getenv("PWLSYNTH_EDITOR");
    Ui *ui = instance == NULL || strcmp(plugin_uri, URI_PLUGIN) != 0 ? NULL : calloc(1, sizeof *ui);
    if (ui == NULL) {
        return NULL;
    }
    *ui = (Ui){instance,
               *(const EditorAccess **)instance,
               .write = write,
               .controller = controller,
               .resize = lv2_features_data(features, LV2_UI__resize),
               .touch = lv2_features_data(features, LV2_UI__touch),
               .embeds = parent != 0 && (wish == NULL || strcmp(wish, "window") != 0)};
    snprintf(ui->bundle_path, sizeof ui->bundle_path, "%s", bundle_path);
    const int width = ui->embeds ? WIDTH : SMALL_WIDTH;
    const int height = ui->embeds ? HEIGHT : SMALL_HEIGHT;
    ui->placeholder = placeholder_open(parent, width, height);
    ui->is_in_host = parent != 0 && ui->placeholder != NULL;
    ui->embeds &= ui->is_in_host;
    const uintptr_t window = ui->placeholder != NULL ? placeholder_window(ui->placeholder) : 0;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): LV2 passes an X window as a pointer
    *widget = (LV2UI_Widget)window;
    ask_for_size(ui, width, height);
    start_editor(ui);
    return ui;
}

static void hold(Ui *ui, size_t control, int64_t moved_ns) {
    if (ui->touch != NULL && (moved_ns != 0) != (ui->moved_ns[control] != 0)) {
        ui->touch->touch(ui->touch->handle, (uint32_t)(PORT_FIRST_CONTROL + control),
                         moved_ns != 0);
    }
    ui->moved_ns[control] = moved_ns;
}

static void move_ports(Ui *ui) {
    const int64_t now_ns = clock_now_ns();
    for (size_t control = 0; control < CONTROL_PORT_COUNT; control++) {
        float value = 0;
        if (ui->link != NULL && ui->access->take_control(ui->link, control, &value)) {
            hold(ui, control, now_ns);
            ui->write(ui->controller, (uint32_t)(PORT_FIRST_CONTROL + control), sizeof value, 0,
                      &value);
        } else if (ui->link == NULL || now_ns - ui->moved_ns[control] > TOUCH_MS * NS_PER_MS) {
            hold(ui, control, 0);
        }
    }
}

static void cleanup(LV2UI_Handle handle) {
    Ui *ui = handle;
    stop_editor(ui);
    placeholder_close(ui->placeholder);
    free(ui);
}

static void watch_editor(Ui *ui) {
    int status = 0;
    if (ui->process != 0 && editor_process_has_ended(ui->process, &status)) {
        ui->process = 0;
        stop_editor(ui);
        say(ui, status == EDITOR_STATUS_MISMATCH
                    ? "The editor is of another version of pwlsynth. The sound plays on."
                    : "The editor has closed, and the sound plays on. Click to open it.");
    } else if (ui->process != 0 && ui->embeds && ui->access->is_own_window(ui->link)) {
        ui->embeds = false;
        say(ui, "The editor has a window of its own.");
        placeholder_resize(ui->placeholder, SMALL_WIDTH, SMALL_HEIGHT);
        ask_for_size(ui, SMALL_WIDTH, SMALL_HEIGHT);
    }
}

// Anything but 0 tells a host that shows it as a window that this has been closed.
static int idle(LV2UI_Handle handle) {
    Ui *ui = handle;
    move_ports(ui);
    watch_editor(ui);
    if (ui->placeholder != NULL && placeholder_attend(ui->placeholder) && ui->process == 0) {
        start_editor(ui);
    }
    return !ui->is_in_host && ui->process == 0;
}

static int show(LV2UI_Handle handle) {
    Ui *ui = handle;
    if (ui->process == 0) {
        start_editor(ui);
    }
    return ui->process == 0;
}

static int hide(LV2UI_Handle handle) {
    stop_editor(handle);
    return 0;
}

static const void *extension_data(const char *uri) {
    static const LV2UI_Idle_Interface idling = {idle};
    static const LV2UI_Show_Interface showing = {show, hide};
    if (strcmp(uri, LV2_UI__idleInterface) == 0) {
        return &idling;
    }
    return strcmp(uri, LV2_UI__showInterface) == 0 ? &showing : NULL;
}

LV2_SYMBOL_EXPORT const LV2UI_Descriptor *lv2ui_descriptor(uint32_t index) {
    static const LV2UI_Descriptor descriptor = {.URI = URI_EDITOR,
                                                .instantiate = instantiate,
                                                .cleanup = cleanup,
                                                .extension_data = extension_data};
    return index == 0 ? &descriptor : NULL;
}
