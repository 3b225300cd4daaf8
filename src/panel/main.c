// pwlsynth-panel: the desktop front end.
#include "base/thread.h"
#include "link/protocol.h"
#include "panel/views/views.h"

#include <fcntl.h>
#include <stdio.h>

enum { STATUS_DONE = 0, STATUS_FAILED = 1, STATUS_WRONG_USAGE = 2 };

static const char usage[] =
    "Usage: pwlsynth-panel [FILE]\n"
    "The window of the pwlsynth synthesizer. FILE is a MIDI file or a register script to play,\n"
    "or a preset, a set or a Scala tuning to open.\n";

// `parent` is NULL unless it is the plug-in's editor.
static int run(const char *path, const char *parent) {
    // All that moves is drawn with Cairo anyway, and OpenGL without a graphics card costs more.
    g_setenv("GSK_RENDERER", "cairo", FALSE);
    g_set_prgname("pwlsynth");
    if (parent != NULL) {
        process_end_with_parent();
        fcntl(EDITOR_DESCRIPTOR, F_SETFD, FD_CLOEXEC);
        // Only a window of X11 can go inside the host's.
        gdk_set_allowed_backends("x11,*");
    }
    // Numbers are written with a point, as in presets.
    gtk_disable_setlocale();
    if (!gtk_init_check()) {
        fputs("pwlsynth-panel: cannot open the display; `pwlsynth play` needs none\n", stderr);
        return STATUS_FAILED;
    }
    g_autofree char *preferences =
        g_build_filename(g_get_user_config_dir(), "pwlsynth", "panel.json", NULL);
    Error error;
    bool is_mismatch = false;
    PanelModel *model =
        parent != NULL ? model_open_hosted(preferences, EDITOR_DESCRIPTOR, &is_mismatch, &error)
                       : model_open(preferences, &(StandaloneOptions){0}, &error);
    if (model == NULL) {
        error_print("pwlsynth-panel: %s", error.message);
        return is_mismatch ? EDITOR_STATUS_MISMATCH : STATUS_FAILED;
    }
    window_run(model, path, parent != NULL ? (uint32_t)g_ascii_strtoull(parent, NULL, 10) : 0);
    model_close(model);
    return STATUS_DONE;
}

int main(int argument_count, char **arguments) {
    // A limit on file size then fails a write as a full disk does, and does not end the program.
    signal(SIGXFSZ, SIG_IGN);

    const char *argument = argument_count > 1 ? arguments[1] : NULL;
    if (g_strcmp0(argument, "--help") == 0 || g_strcmp0(argument, "-h") == 0) {
        fputs(usage, stdout);
        return STATUS_DONE;
    }
    if (g_strcmp0(argument, "--version") == 0) {
        printf("pwlsynth-panel %s\n", PWLSYNTH_VERSION);
        return STATUS_DONE;
    }
    if (argument_count == 3 && g_str_equal(argument, EDITOR_FLAG)) {
        return run(NULL, arguments[2]);
    }
    if (argument_count > 2 || (argument != NULL && argument[0] == '-')) {
        fputs(usage, stderr);
        return STATUS_WRONG_USAGE;
    }
    return run(argument, NULL);
}
