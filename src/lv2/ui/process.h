// The editor's process.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

// Looks for the panel's program from the bundle's folder, as built or installed, and then on the
// PATH. It gets the socket and no other of the host's descriptors. 0 on failure.
pid_t editor_process_start(const char *bundle_path, uint32_t window, int socket);
// Once this is true, the process is gone. `status` is its exit status, or -1 after a crash.
bool editor_process_has_ended(pid_t process, int *status);
// Gives it a moment to end by itself, and then kills it.
void editor_process_stop(pid_t process);
