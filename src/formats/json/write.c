#include "formats/json/write.h"

#include "base/decimal.h"
#include "base/file.h"
#include "base/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A parent that has lost a child is made invalid, which cJSON refuses to print.
static cJSON *put(cJSON *parent, const char *key, cJSON *item) {
    if (key == NULL ? cJSON_AddItemToArray(parent, item)
                    : cJSON_AddItemToObject(parent, key, item)) {
        return item;
    }
    cJSON_Delete(item);
    if (parent != NULL) {
        parent->type = cJSON_Invalid;
    }
    return NULL;
}

cJSON *json_create(int format) {
    cJSON *root = cJSON_CreateObject();
    json_put_integer(root, "format", format);
    return root;
}

cJSON *json_put_object(cJSON *parent, const char *key) {
    return put(parent, key, cJSON_CreateObject());
}

cJSON *json_put_list(cJSON *parent, const char *key) {
    return put(parent, key, cJSON_CreateArray());
}

// Floats go in as raw text, since cJSON would print 0.1F as 0.10000000149011612.
void json_put_float(cJSON *parent, const char *key, float value) {
    put(parent, key, cJSON_CreateRaw(decimal_print(value).text));
}

void json_put_integer(cJSON *parent, const char *key, int value) {
    put(parent, key, cJSON_CreateNumber(value));
}

void json_put_switch(cJSON *parent, const char *key, bool value) {
    put(parent, key, cJSON_CreateBool(value));
}

void json_put_text(cJSON *parent, const char *key, const char *text) {
    cJSON *item = put(parent, key, text == NULL ? NULL : cJSON_CreateString(text));
    for (char *at = cJSON_GetStringValue(item); at != NULL && *at != '\0';) {
        if (utf8_character_length(at) == 0) {
            *at = '?';
        }
        at += utf8_character_length(at);
    }
}

void json_put_lines(cJSON *parent, const char *key, const char *text) {
    cJSON *lines = json_put_list(parent, key);
    char *copy = strdup(text);
    char *line = copy;
    for (char *end; line != NULL && (end = strchr(line, '\n')) != NULL; line = end + 1) {
        *end = '\0';
        json_put_text(lines, NULL, line);
    }
    json_put_text(lines, NULL, line);
    free(copy);
}

void json_put_optional_switch(cJSON *object, const char *key, bool value) {
    if (value) {
        json_put_switch(object, key, true);
    }
}

void json_put_optional_text(cJSON *object, const char *key, const char *text) {
    if (text[0] != '\0') {
        json_put_text(object, key, text);
    }
}

void json_put_optional_number(cJSON *object, const char *key, double value, double default_value) {
    if (value != default_value) {
        json_put_float(object, key, (float)value);
    }
}

// Turns cJSON's tabs into spaces, and gives each text in a list, such as a patch, its own line.
static void respace(const char *text, FILE *stream) {
    int indent = 0;
    bool is_quoted = false;
    for (const char *at = text; *at != '\0'; at++) {
        const bool starts_entry = !is_quoted && *at == '"' && (at[-1] == '[' || at[-1] == ' ');
        const bool ends_list = !is_quoted && *at == ']' && at[-1] == '"';
        if (starts_entry || ends_list) {
            fprintf(stream, "\n%*s", starts_entry ? indent + 2 : indent, "");
        }
        if (*at == '\t') {
            fputs(at[-1] == ':' ? " " : "  ", stream);
        } else if (is_quoted || strncmp(at, " \"", 2) != 0) {
            fputc(*at, stream);
        }
        if (*at == '\n') {
            indent = 2 * (int)strspn(at + 1, "\t");
        } else if (*at == '\\') {
            fputc(*++at, stream);
        } else if (*at == '"') {
            is_quoted = !is_quoted;
        }
    }
    fputc('\n', stream);
}

char *json_finish(cJSON *root) {
    char *printed = cJSON_Print(root);
    cJSON_Delete(root);
    char *text = NULL;
    size_t size = 0;
    FILE *stream = printed == NULL ? NULL : open_memstream(&text, &size);
    if (stream != NULL) {
        respace(printed, stream);
        const bool failed = ferror(stream);
        if (fclose(stream) != 0 || failed) {
            free(text);
            text = NULL;
        }
    }
    cJSON_free(printed);
    return text;
}

bool json_save(cJSON *root, const char *path, Error *error) {
    char *text = json_finish(root);
    if (text == NULL) {
        return error_set(error, "%s: out of memory", path);
    }
    const bool saved =
        file_make_parent(path, error) && file_replace(path, text, strlen(text), error);
    free(text);
    return saved;
}
