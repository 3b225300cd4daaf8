// Where the desktop keeps the user's music.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// From $XDG_MUSIC_DIR, else as user-dirs.dirs has it, else ~/Music. It may not exist. False if
// there is no home folder, or if the path is too long.
bool music_folder(char *folder, size_t size);
