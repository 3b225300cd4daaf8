#include "public.h"

#include <stdio.h>

const char *pwlsynth_version(void) {
    return PWLSYNTH_VERSION;
}

bool public_fail(PwlsynthError *error, const Error *cause) {
    if (error != NULL) {
        snprintf(error->message, sizeof error->message, "%s", cause->message);
    }
    return false;
}
