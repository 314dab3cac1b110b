#include "parse/writing.h"

#include <string.h>

typedef struct {
    const char *const *label_names;
    const phrasal_node *next;
    char *end;
} Writer;

static void put(Writer *w, const char *text) {
    while (*text) *w->end++ = *text++;
}

static void write_node(Writer *w) {
    const phrasal_node *node = w->next++;
    const char *name = w->label_names[node->name];
    if (name) {
        put(w, " (");
        put(w, name);
    }
    if (!node->child_count) put(w, " %s");
    for (int i = 0; i < node->child_count; i++) write_node(w);
    if (name) put(w, ")");
}

void write_text(Workspace *workspace, const char *const *label_names, phrasal_tree *tree) {
    size_t room = 0;
    for (const phrasal_node *node = tree->nodes; node < tree->nodes + tree->node_count; node++)
        room += sizeof " ( %s)" + (label_names[node->name] ? strlen(label_names[node->name]) : 0);
    char *text = UNFILLED(workspace, char, room);
    Writer writer = {label_names, tree->nodes, text};
    write_node(&writer);
    tree->text = text + 1; /* past the first space */
    tree->text_size = (int32_t)(writer.end - tree->text);
}
