#include "base/decimal.h"

#include <float.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

// This changes the calling thread alone. The "C" locale is built in, so asking for it is cheap.
static locale_t enter_plain_locale(void) {
    return uselocale(newlocale(LC_ALL_MASK, "C", (locale_t)0));
}

static void leave_plain_locale(locale_t before) {
    locale_t plain = uselocale(before);
    if (plain != before) {
        freelocale(plain);
    }
}

double decimal_parse(const char *text, char **end) {
    locale_t before = enter_plain_locale();
    const double value = strtod(text, end);
    leave_plain_locale(before);
    return value;
}

Decimal decimal_print(float value) {
    locale_t before = enter_plain_locale();
    Decimal decimal;
    double rounded = 0;
    for (int digits = 1; digits <= FLT_DECIMAL_DIG && (float)rounded != value; digits++) {
        snprintf(decimal.text, sizeof decimal.text, "%.*g", digits, (double)value);
        rounded = strtod(decimal.text, NULL);
    }
    // With room for more digits, 6e+04 comes out as 60000.
    snprintf(decimal.text, sizeof decimal.text, "%.*g", DBL_DIG, rounded);
    leave_plain_locale(before);
    return decimal;
}
