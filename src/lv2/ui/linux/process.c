#include "lv2/ui/process.h"

#include "base/numbers.h"
#include "base/thread.h"
#include "link/protocol.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define PROGRAM "pwlsynth-panel"

enum { STOP_STEP_MS = 5, STOP_LIMIT_MS = 250 };

// A host that brings its own GTK points these at it, and the editor needs the system's.
static bool is_for_host_alone(const char *variable) {
    static const char *const starts[] = {
        "LD_LIBRARY_PATH=",  "GTK_PATH=",   "GTK_MODULES=", "GTK_EXE_PREFIX=",
        "GDK_PIXBUF_MODULE", "FONTCONFIG_", "PANGO_"};
    for (size_t index = 0; index < COUNT_OF(starts); index++) {
        if (strncmp(variable, starts[index], strlen(starts[index])) == 0) {
            return true;
        }
    }
    return false;
}

// For the caller to free; NULL if memory runs out.
static char **editor_environment(void) {
    size_t count = 0;
    while (environ[count] != NULL) {
        count++;
    }
    char **variables = calloc(count + 1, sizeof(char *));
    for (size_t index = 0, kept = 0; variables != NULL && index < count; index++) {
        if (!is_for_host_alone(environ[index])) {
            variables[kept++] = environ[index];
        }
    }
    return variables;
}

static void find_program(const char *bundle_path, char path[PATH_MAX]) {
    static const char *const folders[] = {"../..", BUNDLE_TO_PROGRAMS};
    for (size_t index = 0; index < COUNT_OF(folders); index++) {
        if (snprintf(path, PATH_MAX, "%s/%s/" PROGRAM, bundle_path, folders[index]) < PATH_MAX &&
            access(path, X_OK) == 0) {
            return;
        }
    }
    snprintf(path, PATH_MAX, PROGRAM);
}

pid_t editor_process_start(const char *bundle_path, uint32_t window, int socket) {
    char path[PATH_MAX];
    char window_text[16];
    find_program(bundle_path, path);
    snprintf(window_text, sizeof window_text, "%u", window);

    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, socket, EDITOR_DESCRIPTOR);
    posix_spawn_file_actions_addclosefrom_np(&actions, EDITOR_DESCRIPTOR + 1);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawnattr_t attributes;
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

    pid_t process = 0;
    char flag[] = EDITOR_FLAG;
    char **environment = editor_environment();
    const bool has_started =
        environment != NULL &&
        posix_spawnp(&process, path, &actions, &attributes,
                     (char *[]){path, flag, window_text, NULL}, environment) == 0;
    free(environment);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return has_started ? process : 0;
}

// A host may have collected it already.
bool editor_process_has_ended(pid_t process, int *status) {
    int how = 0;
    const pid_t found = waitpid(process, &how, WNOHANG);
    *status = WIFEXITED(how) ? WEXITSTATUS(how) : -1;
    return found != 0;
}

void editor_process_stop(pid_t process) {
    for (int waited_ms = 0; waited_ms < STOP_LIMIT_MS; waited_ms += STOP_STEP_MS) {
        clock_sleep_ms(STOP_STEP_MS);
        if (editor_process_has_ended(process, &(int){0})) {
            return;
        }
    }
    kill(process, SIGKILL);
    while (waitpid(process, NULL, 0) < 0 && errno == EINTR) {
    }
}
