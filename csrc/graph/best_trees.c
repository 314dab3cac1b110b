/* Lazy k-best search after Huang and Chiang (2005). Each node drops the derivations whose visible
 * tree it has already, so the many derivations of one tree never multiply. */
#include "graph/best_trees.h"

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
    const Graph *graph;
    const double *best; /* by item; NULL if the search is by category */
    Node ***nodes;      /* [item][category] */
} KBest;

static void push(const KBest *k, Node *node, Candidate candidate) {
    if (!(candidate.score > -INFINITY)) return;
    PUSH(k->workspace, node->heap) = candidate;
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

static double best_score(const KBest *k, const Item *item, int category) {
    if (!item) return 0;
    if (k->best) return k->best[item->number];
    return log_of_scaled(scores_of(k->graph, item)->inside[category], scores_of(k->graph, item)->exponent);
}

/* `left` and `right` are the categories of the children. A silent rule has no edge, and its child is the node's own item. */
static void offer(const KBest *k, Node *node, const Edge *edge, int left, int right, double weight) {
    Item *left_item = edge ? edge->left : node->item, *right_item = edge ? edge->right : NULL;
    double score = weight + best_score(k, left_item, left) + best_score(k, right_item, right);
    push(k, node, (Candidate){edge, {left_item, right_item}, {left, right}, {0, 0}, weight, score});
}

static void offer_bundle(const KBest *k, Node *node, const Edge *edge, const Bundle *bundle) {
    const Grammar *g = k->grammar;
    const Parts *parts = &g->parts[edge->block];
    for (int i = 0; i < 4; i++) {
        if (!(bundle->probabilities[i] > 0)) continue;
        Tile tile = g->tiles[parts->first_tile + bundle->products[i] / ITEM_LANES];
        int right = g->rights[parts->first_right + tile.first_right + bundle->products[i] % ITEM_LANES];
        if (scores_of(k->graph, edge->left)->inside[tile.left] > 0 && (!edge->right || scores_of(k->graph, edge->right)->inside[right] > 0))
            offer(k, node, edge, tile.left, right, log(bundle->probabilities[i]));
    }
}

static void offer_rules(const KBest *k, Node *node, const Edge *edge) {
    const Grammar *g = k->grammar;
    if (!edge->left) {
        offer(k, node, edge, 0, 0, log(emissions_of(k->graph, g, node->item)[node->category]));
        return;
    }
    for (const Run *run = g->runs + g->parts[edge->block].first_run; run < g->runs + g->parts[edge->block + 1].first_run; run++)
        for (int i = run->first_bundle; run->parent == node->category && i < run[1].first_bundle; i++) offer_bundle(k, node, edge, &g->bundles[i]);
}

static Node *node_of(const KBest *k, Item *item, int category) {
    const Grammar *g = k->grammar;
    if (!k->nodes[item->number]) k->nodes[item->number] = NEW(k->workspace, Node *, k->best ? 1 : label_size(g, item->label));
    if (k->nodes[item->number][category]) return k->nodes[item->number][category];
    Node *node = k->nodes[item->number][category] = NEW(k->workspace, Node, 1);
    node->item = item;
    node->category = category;
    for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
        if (k->best) offer(k, node, edge, 0, 0, edge->score);
        else if (is_possible(k->graph, edge)) offer_rules(k, node, edge);
    }
    for (int i = g->first_silent[item->label]; !k->best && i < g->first_silent[item->label + 1]; i++)
        if (g->silents[i].parent == category)
            offer(k, node, NULL, g->silents[i].left, 0, log(g->silents[i].probability));
    return node;
}

static const Derivation *derivation_at(const KBest *k, Node *node, int rank);

static const Derivation *child_of(const KBest *k, const Candidate *candidate, int side) {
    if (!candidate->children[side]) return NULL;
    Node *child = node_of(k, candidate->children[side], candidate->categories[side]);
    return derivation_at(k, child, candidate->ranks[side]);
}

/* The left rank rises only while the right one is 0, so each pair of ranks is reached once. */
static void push_successors(const KBest *k, Node *node, Candidate last) {
    for (int side = last.ranks[1] ? 1 : 0; side < 2 && last.children[side]; side++) {
        Candidate next = last;
        next.ranks[side]++;
        const Derivation *worse = child_of(k, &next, side);
        if (!worse) continue;
        next.score += worse->score - child_of(k, &last, side)->score;
        push(k, node, next);
    }
}

static bool derive(const KBest *k, const Node *node, const Candidate *candidate, Derivation *out) {
    const Derivation *left = child_of(k, candidate, 0), *right = child_of(k, candidate, 1);
    if ((candidate->children[0] && !left) || (candidate->children[1] && !right)) return false;
    const Item *item = node->item;
    if (!candidate->edge) {
        *out = *left;
    } else {
        uint64_t below = (left ? left->brackets : 0) + (right ? right->brackets : 0);
        uint64_t with_bracket = hash_of(hash_of(hash_of(below, item->label), item->start), item->end);
        *out = (Derivation){item, candidate->edge, 0, left, right, 0,
                            k->grammar->hidden[item->label] ? below : with_bracket};
    }
    out->category = node->category;
    out->score = candidate->score;
    return true;
}

static const Derivation *derivation_at(const KBest *k, Node *node, int rank) {
    while (node->found.count <= rank) {
        stop_if_asked(k->workspace);
        if (node->has_last) push_successors(k, node, node->last);
        node->has_last = node->heap.count > 0;
        if (!node->has_last) return NULL;
        node->last = pop(node);
        Derivation next;
        bool is_new = derive(k, node, &node->last, &next);
        for (int i = 0; is_new && i < node->found.count; i++) is_new = node->found.at[i]->brackets != next.brackets;
        if (!is_new) continue;
        const Derivation *kept = workspace_copy(k->workspace, &next, 1, sizeof next);
        PUSH(k->workspace, node->found) = kept;
    }
    return node->found.at[rank];
}

Derivations best_derivations(Workspace *workspace, Graph *graph, const Grammar *grammar, const double *best, int count) {
    KBest k = {workspace, grammar, graph, best, NEW(workspace, Node **, graph->item_total)};
    Node *root = node_of(&k, graph->items.at[0], best ? 0 : root_category(grammar));
    derivation_at(&k, root, count - 1);
    return root->found;
}
