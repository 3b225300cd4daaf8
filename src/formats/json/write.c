#include "formats/json/write.h"

#include "base/decimal.h"
#include "base/file.h"
#include "base/utf8.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_WIDTH = 100, INDENT = 2 };

// A parent that has lost a child is made invalid, for json_finish to find.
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

// Numbers go in as raw text, since cJSON would print 0.1F as 0.10000000149011612.
void json_put_float(cJSON *parent, const char *key, float value) {
    put(parent, key, cJSON_CreateRaw(decimal_print(value).text));
}

void json_put_integer(cJSON *parent, const char *key, int value) {
    char text[16];
    snprintf(text, sizeof text, "%d", value);
    put(parent, key, cJSON_CreateRaw(text));
}

void json_put_switch(cJSON *parent, const char *key, bool value) {
    put(parent, key, cJSON_CreateRaw(value ? "true" : "false"));
}

void json_put_text(cJSON *parent, const char *key, const char *text) {
    put(parent, key, text == NULL ? NULL : cJSON_CreateString(text));
}

typedef struct {
    FILE *stream;
    size_t column;
    bool complete;
} Printer;

static void emit(Printer *printer, const char *text) {
    fputs(text, printer->stream);
    printer->column += strlen(text);
}

static void start_line(Printer *printer, size_t depth) {
    printer->column = depth * INDENT;
    fprintf(printer->stream, "\n%*s", (int)printer->column, "");
}

static void emit_quoted(Printer *printer, const char *text) {
    emit(printer, "\"");
    while (*text != '\0') {
        const size_t length = utf8_character_length(text);
        char piece[8] = "?";
        if (*text == '"' || *text == '\\') {
            snprintf(piece, sizeof piece, "\\%c", *text);
        } else if ((unsigned char)*text < ' ') {
            snprintf(piece, sizeof piece, "\\u%04x", (unsigned)*text);
        } else {
            memcpy(piece, text, length);
        }
        emit(printer, piece);
        text += length > 0 ? length : 1;
    }
    emit(printer, "\"");
}

// The columns that an item takes on one line, with its key; escapes are not counted.
static size_t flat_width(const cJSON *item) {
    size_t width = item->string == NULL ? 0 : strlen(item->string) + strlen("\"\": ");
    if (item->valuestring != NULL) {
        return width + strlen(item->valuestring) + (cJSON_IsString(item) ? 2 : 0);
    }
    for (const cJSON *child = item->child; child != NULL; child = child->next) {
        width += flat_width(child) + strlen(", ");
    }
    return width;
}

// Numbers and single words share lines; anything longer, such as a line of a patch, gets its own.
static bool is_row(const cJSON *item) {
    for (const cJSON *child = item->child; child != NULL; child = child->next) {
        if (child->valuestring == NULL || strchr(child->valuestring, ' ') != NULL) {
            return false;
        }
    }
    return cJSON_IsArray(item);
}

static bool suits_one_line(const Printer *printer, const cJSON *item) {
    for (const cJSON *child = item->child; child != NULL; child = child->next) {
        if (child->child != NULL && !is_row(child)) {
            return false;
        }
    }
    return (cJSON_IsObject(item) || is_row(item)) &&
           printer->column + flat_width(item) < LINE_WIDTH;
}

static void emit_item(Printer *printer, const cJSON *item, size_t depth);

static void emit_children(Printer *printer, const cJSON *item, size_t depth, bool one_line) {
    const bool row = is_row(item);
    emit(printer, cJSON_IsArray(item) ? "[" : "{");
    for (const cJSON *child = item->child; child != NULL; child = child->next) {
        const bool first = child == item->child;
        const bool joins_row =
            !first && row && printer->column + flat_width(child) + 1 < LINE_WIDTH;
        if (one_line || joins_row) {
            emit(printer, first ? "" : " ");
        } else {
            start_line(printer, depth + 1);
        }
        emit_item(printer, child, depth + 1);
        emit(printer, child->next != NULL ? "," : "");
    }
    if (!one_line && item->child != NULL) {
        start_line(printer, depth);
    }
    emit(printer, cJSON_IsArray(item) ? "]" : "}");
}

static void emit_item(Printer *printer, const cJSON *item, size_t depth) {
    const bool one_line = depth > 0 && suits_one_line(printer, item);
    if (item->string != NULL) {
        emit_quoted(printer, item->string);
        emit(printer, ": ");
    }
    if (cJSON_IsRaw(item)) {
        emit(printer, item->valuestring);
    } else if (cJSON_IsString(item)) {
        emit_quoted(printer, item->valuestring);
    } else if (cJSON_IsArray(item) || cJSON_IsObject(item)) {
        emit_children(printer, item, depth, one_line);
    } else {
        printer->complete = false;
    }
}

char *json_finish(cJSON *root) {
    char *text = NULL;
    size_t size = 0;
    Printer printer = {.stream = root == NULL ? NULL : open_memstream(&text, &size)};
    if (printer.stream != NULL) {
        printer.complete = true;
        emit_item(&printer, root, 0);
        emit(&printer, "\n");
        printer.complete &= !ferror(printer.stream);
        printer.complete &= fclose(printer.stream) == 0;
    }
    cJSON_Delete(root);
    if (!printer.complete) {
        free(text);
        return NULL;
    }
    return text;
}

bool json_save(cJSON *root, const char *path, Error *error) {
    char *text = json_finish(root);
    const bool saved = text == NULL ? error_set(error, "%s: out of memory", path)
                                    : file_replace(path, text, strlen(text), error);
    free(text);
    return saved;
}
