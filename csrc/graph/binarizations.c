#include "graph/binarizations.h"

enum { LONGEST_HIDDEN_CHAIN = 4 }; /* of unary rules, which could otherwise go round for ever */

typedef LIST(Item *) Items;

/* What is known of a hidden label over a run of a phrase's children. */
typedef struct Memo {
    int label, depth;
    Item *item; /* NULL if it cannot cover them */
    struct Memo *next;
} Memo;

typedef struct {
    Workspace *workspace;
    const Grammar *grammar;
    Items *made; /* each after its children */
    Items children;
    Memo **memo; /* [span_index over children] */
} Phrase;

static Item *item_over(Phrase *p, int label, int first, int end, int depth);

/* The item with the label over the children from `first` up to `end`, or NULL. */
static Item *child_over(Phrase *p, int label, int first, int end, int depth) {
    if (!p->grammar->hidden[label]) return end == first + 1 && p->children.at[first]->label == label ? p->children.at[first] : NULL;
    if (depth > LONGEST_HIDDEN_CHAIN) return NULL;
    Memo **head = &p->memo[span_index(first, end)];
    for (const Memo *memo = *head; memo; memo = memo->next)
        if (memo->label == label && memo->depth == depth) return memo->item;
    Memo *memo = NEW(p->workspace, Memo, 1);
    Item *item = item_over(p, label, first, end, depth);
    *memo = (Memo){label, depth, item, *head};
    *head = memo;
    return item;
}

static Item *add_item(Phrase *p, int label, int start, int end, Edge *edges, int edge_count) {
    Item *item = NEW(p->workspace, Item, 1);
    *item = (Item){.label = label, .start = start, .end = end, .number = p->made->count, .edges = edges, .edge_count = edge_count};
    return PUSH(p->workspace, *p->made) = item;
}

static Item *item_over(Phrase *p, int label, int first, int end, int depth) {
    const Grammar *g = p->grammar;
    LIST(Edge) edges = {0};
    for (int block = g->first_block[label]; block < g->first_block[label + 1]; block++) {
        LabelRule rule = g->blocks[block];
        if (rule.right == PHRASAL_UNARY) {
            Item *only = child_over(p, rule.left, first, end, depth + 1);
            if (only) PUSH(p->workspace, edges) = (Edge){.left = only, .block = block};
            continue;
        }
        /* A visible label covers one child, which fixes the split and is the quicker side to try first. */
        bool right_first = !g->hidden[rule.right];
        int last_split = g->hidden[rule.left] ? end - 1 : first + 1;
        for (int split = right_first ? end - 1 : first + 1; split > first && split < end && split <= last_split; split++) {
            if (right_first && !child_over(p, rule.right, split, end, 0)) continue;
            Item *left = child_over(p, rule.left, first, split, 0), *right = left ? child_over(p, rule.right, split, end, 0) : NULL;
            if (right) PUSH(p->workspace, edges) = (Edge){.left = left, .right = right, .block = block};
        }
    }
    stop_if_asked(p->workspace);
    if (!edges.count) return NULL;
    return add_item(p, label, p->children.at[first]->start, p->children.at[end - 1]->end, edges.at, edges.count);
}

/* Adds the visible nodes at the top of the derivation to the phrase's children. */
static void add_children(Phrase *above, const Derivation *derivation, bool is_root) {
    if (!derivation) return;
    const Item *original = derivation->item;
    Phrase own = {above->workspace, above->grammar, above->made, {0}, NULL};
    bool hidden = !is_root && derivation->left && above->grammar->hidden[original->label];
    add_children(hidden ? above : &own, derivation->left, false);
    add_children(hidden ? above : &own, derivation->right, false);
    if (hidden) return;
    own.memo = NEW(own.workspace, Memo *, span_index(0, own.children.count + 1));
    Item *item = derivation->left ? item_over(&own, original->label, 0, own.children.count, 0)
                                  : add_item(&own, original->label, original->start, original->end, NEW(own.workspace, Edge, 1), 1);
    if (!item) workspace_fail(own.workspace, PHRASAL_NO_PARSE);
    PUSH(own.workspace, above->children) = item;
}

Graph all_binarizations(Workspace *workspace, const Grammar *grammar, const Derivation *derivation) {
    Items made = {0};
    add_children(&(Phrase){.workspace = workspace, .grammar = grammar, .made = &made}, derivation, true);
    Graph graph = {.item_total = made.count};
    while (made.count) PUSH(workspace, graph.items) = made.at[--made.count];
    return graph;
}
