// Numbers with a decimal point, whatever the locale: a plug-in's host may have set any.
#pragma once

// Like strtod.
double decimal_parse(const char *text, char **end);

typedef struct {
    char text[32];
} Decimal;

// The fewest digits that decimal_parse turns back into the same float.
Decimal decimal_print(float value);
