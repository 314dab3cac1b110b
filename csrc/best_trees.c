/* Lazy k-best search after Huang and Chiang (2005). Each node drops the derivations whose visible
 * tree it has already, so the many derivations of one tree never multiply. */
#include "best_trees.h"

/* One way to derive a node: an edge or silent rule, and the ranks of its children's derivations. */
typedef struct {
    const Edge *edge; /* NULL for a silent rule */
    Item *children[2];
    int categories[2], ranks[2];
    double weight, score;
} Candidate;

typedef struct Node {
    Item *item;
    int category;
    LIST(Candidate) heap;
    Derivations found;
    Candidate last; /* its successors join the heap only when another derivation is wanted */
    bool has_last;
} Node;

typedef struct {
    Workspace *workspace;
    const Grammar *grammar;
    bool by_category;
} Search;

static void push(const Search *search, Node *node, Candidate candidate) {
    if (!(candidate.score > -INFINITY)) return;
    PUSH(search->workspace, node->heap) = candidate;
    Candidate *heap = node->heap.at;
    int at = node->heap.count - 1;
    for (; at > 0 && heap[(at - 1) / 2].score < candidate.score; at = (at - 1) / 2) heap[at] = heap[(at - 1) / 2];
    heap[at] = candidate;
}

static Candidate pop(Node *node) {
    Candidate *heap = node->heap.at, best = heap[0], moved = heap[--node->heap.count];
    int at = 0;
    for (int child; (child = 2 * at + 1) < node->heap.count; at = child) {
        if (child + 1 < node->heap.count && heap[child + 1].score > heap[child].score) child++;
        if (heap[child].score <= moved.score) break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
    return best;
}

static double best_score(const Search *search, const Item *item, int category) {
    if (!item) return 0;
    return search->by_category ? log_of_scaled(item->inside[category], item->exponent) : item->best;
}

static void offer(const Search *search, Node *node, const Edge *edge, Item *left, Item *right, Term term, double weight) {
    double score = weight + best_score(search, left, term.left) + best_score(search, right, term.right);
    push(search, node, (Candidate){edge, {left, right}, {term.left, term.right}, {0, 0}, weight, score});
}

static void offer_rules(const Search *search, Node *node, const Edge *edge) {
    const Grammar *g = search->grammar;
    if (!edge->left) {
        offer(search, node, edge, NULL, NULL, (Term){0}, log(emissions_of(g, node->item)[node->category]));
        return;
    }
    for (const Run *run = g->runs + g->first_run[edge->block]; run < g->runs + g->first_run[edge->block + 1]; run++) {
        if (run->parent != node->category) continue;
        for (const Term *term = g->terms + run->first_term; term < g->terms + run->end_term; term++)
            if (edge->left->inside[term->left] > 0 && (!edge->right || edge->right->inside[term->right] > 0))
                offer(search, node, edge, edge->left, edge->right, *term, log(term->probability));
    }
}

static Node *node_of(const Search *search, Item *item, int category) {
    const Grammar *g = search->grammar;
    if (!item->nodes) item->nodes = NEW(search->workspace, Node *, search->by_category ? label_size(g, item->label) : 1);
    if (item->nodes[category]) return item->nodes[category];
    Node *node = item->nodes[category] = NEW(search->workspace, Node, 1);
    node->item = item;
    node->category = category;
    for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
        if (!search->by_category) offer(search, node, edge, edge->left, edge->right, (Term){0}, edge->score);
        else if (is_possible(edge)) offer_rules(search, node, edge);
    }
    for (int i = g->first_silent[item->label]; search->by_category && i < g->first_silent[item->label + 1]; i++)
        if (g->silents[i].parent == category)
            offer(search, node, NULL, item, NULL, (Term){.left = g->silents[i].left}, log(g->silents[i].probability));
    return node;
}

static const Derivation *derivation_at(const Search *search, Node *node, int rank);

static const Derivation *child_of(const Search *search, const Candidate *candidate, int side) {
    if (!candidate->children[side]) return NULL;
    Node *child = node_of(search, candidate->children[side], candidate->categories[side]);
    return derivation_at(search, child, candidate->ranks[side]);
}

/* The left rank rises only while the right one is 0, so each pair of ranks is reached once. */
static void push_successors(const Search *search, Node *node, Candidate last) {
    for (int side = last.ranks[1] ? 1 : 0; side < 2 && last.children[side]; side++) {
        Candidate next = last;
        next.ranks[side]++;
        const Derivation *worse = child_of(search, &next, side);
        if (!worse) continue;
        next.score += worse->score - child_of(search, &last, side)->score;
        push(search, node, next);
    }
}

static bool derive(const Search *search, const Node *node, const Candidate *candidate, Derivation *out) {
    const Derivation *left = child_of(search, candidate, 0), *right = child_of(search, candidate, 1);
    if ((candidate->children[0] && !left) || (candidate->children[1] && !right)) return false;
    const Item *item = node->item;
    if (!candidate->edge) {
        *out = *left;
    } else {
        uint64_t below = (left ? left->brackets : 0) + (right ? right->brackets : 0);
        uint64_t with_bracket = hash_of(hash_of(hash_of(below, item->label), item->start), item->end);
        *out = (Derivation){item, candidate->edge, 0, left, right, 0,
                            search->grammar->hidden[item->label] ? below : with_bracket};
    }
    out->category = node->category;
    out->score = candidate->score;
    return true;
}

static const Derivation *derivation_at(const Search *search, Node *node, int rank) {
    while (node->found.count <= rank) {
        stop_if_asked(search->workspace);
        if (node->has_last) push_successors(search, node, node->last);
        node->has_last = node->heap.count > 0;
        if (!node->has_last) return NULL;
        node->last = pop(node);
        Derivation next;
        bool is_new = derive(search, node, &node->last, &next);
        for (int i = 0; is_new && i < node->found.count; i++) is_new = node->found.at[i]->brackets != next.brackets;
        if (!is_new) continue;
        const Derivation *kept = workspace_copy(search->workspace, &next, 1, sizeof next);
        PUSH(search->workspace, node->found) = kept;
    }
    return node->found.at[rank];
}

Derivations best_derivations(Workspace *workspace, Graph *graph, const Grammar *grammar, bool by_category, int count) {
    Search search = {workspace, grammar, by_category};
    Node *root = node_of(&search, graph->items.at[0], by_category ? root_category(grammar) : 0);
    derivation_at(&search, root, count - 1);
    return root->found;
}
