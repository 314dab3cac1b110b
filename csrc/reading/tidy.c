/* The short cut for a well-formed tree. phrasal/trees/brackets.py says what a tree is. */
#include <stdbool.h>

#include "phrasal.h"

typedef struct {
    const char *at, *end;
    char *out;
} Cursor;

/* The next byte that is no space, or 0 at the end. */
static char peek(Cursor *cursor) {
    for (; cursor->at < cursor->end; cursor->at++)
        if (*cursor->at != ' ' && *cursor->at != '\n' && *cursor->at != '\t' && *cursor->at != '\r') return *cursor->at;
    return 0;
}

static bool copy_name(Cursor *cursor) {
    const char *start = cursor->at;
    while (cursor->at < cursor->end && (unsigned char)*cursor->at > ' ' && *cursor->at != '(' && *cursor->at != ')')
        *cursor->out++ = *cursor->at++;
    return cursor->at > start;
}

size_t phrasal_tidy_tree(const char *text, size_t size, int32_t max_depth, char *line) {
    Cursor cursor = {text, text + size, line};
    int32_t depth = 0;
    do {
        if (peek(&cursor) != '(') return 0;
        if (depth) *cursor.out++ = ' ';
        *cursor.out++ = *cursor.at++;
        peek(&cursor);
        if (!copy_name(&cursor) && depth) return 0;
        if (peek(&cursor) == '(') {
            /* A label that ends beyond ASCII may end with a space of another kind. */
            if (++depth > max_depth || (unsigned char)cursor.out[-1] > 127) return 0;
            continue;
        }
        *cursor.out++ = ' ';
        if (!copy_name(&cursor) || peek(&cursor) != ')') return 0;
        for (depth++; depth && peek(&cursor) == ')'; depth--) *cursor.out++ = *cursor.at++;
    } while (depth);
    peek(&cursor);
    return cursor.at == cursor.end ? (size_t)(cursor.out - line) : 0;
}
