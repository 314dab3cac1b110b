/* Which word heads an item is taken to be independent of what lies outside it, as max-rule decoding takes its edges to be. */
#include "graph/arcs.h"

/* An edge with other heads than its children's likeliest must have this posterior, or this share of the whole edge's. */
static const float LEAST_POSTERIOR = 1e-5f, LEAST_SHARE = 0.02f;

/* The items that one was divided into, with the share that each has of it. */
typedef struct {
    Item *items;
    float *shares;
    int count, likeliest;
} Division;

typedef struct {
    int head;
    Edge edge;
} HeadedEdge;

typedef struct {
    Workspace *workspace;
    Arcs *arcs;
    Division *divisions;    /* by the first graph's items */
    LIST(HeadedEdge) edges; /* of the item at hand */
    LIST(Item *) made;      /* each after its children */
} Divider;

static const Item *heir_of(const Grammar *g, const Edge *edge) { return edge->right && g->heir_on_right[edge->block] ? edge->right : edge->left; }

/* Or NULL. */
static const Item *dependent_of(const Grammar *g, const Item *item, const Edge *edge) {
    if (!edge->right) return item->head == NO_HEAD ? edge->left : NULL;
    return g->heir_on_right[edge->block] ? edge->left : edge->right;
}

static Arc **place_of(const Arcs *arcs, int head, const Item *phrase) {
    Arc **place = &arcs->of_pair[pair_index(arcs, phrase->head, head)];
    while (*place && (*place)->relation != arcs->relations[phrase->label]) place = &(*place)->alike;
    return place;
}

static void count_arc(Divider *d, const Item *item, const Edge *edge) {
    const Item *phrase = dependent_of(d->arcs->grammar, item, edge);
    if (!phrase) return;
    Arc **place = place_of(d->arcs, item->head, phrase), *arc = *place;
    if (!arc) {
        *place = arc = UNFILLED(d->workspace, Arc, 1);
        *arc = (Arc){.head = item->head, .dependent = phrase->head, .relation = d->arcs->relations[phrase->label],
                     .next = d->arcs->of_word[phrase->head]};
        d->arcs->of_word[phrase->head] = arc;
    }
    arc->belief = arc->posterior = fminf(1, arc->posterior + edge->posterior);
    if (arc->phrase && arc->best_posterior >= edge->posterior) return;
    arc->phrase = d->arcs->origins.at[phrase->number];
    arc->best_posterior = edge->posterior;
}

/* Once for each pair of heads that its children may have. */
static void divide_edge(Divider *d, const Item *item, const Edge *edge, float posterior, bool is_root) {
    static const Division ABSENT = {.count = 1};
    const Division *left = edge->left ? &d->divisions[edge->left->number] : &ABSENT;
    const Division *right = edge->right ? &d->divisions[edge->right->number] : &ABSENT;
    for (int l = 0; l < left->count; l++)
        for (int r = 0; r < right->count; r++) {
            Edge own = *edge;
            float share = (edge->left ? left->shares[l] : 1) * (edge->right ? right->shares[r] : 1);
            own.posterior = posterior * share;
            if (own.posterior < LEAST_POSTERIOR && share < LEAST_SHARE && (l != left->likeliest || r != right->likeliest)) continue;
            if (edge->left) own.left = &left->items[l];
            if (edge->right) own.right = &right->items[r];
            int head = is_root ? NO_HEAD : edge->left ? heir_of(d->arcs->grammar, &own)->head : item->start;
            PUSH(d->workspace, d->edges) = (HeadedEdge){head, own};
        }
}

/* Gives each head of the edges at hand an item, and those edges. `places` are by head, and are left as zeros. */
static void divide_item(Divider *d, const Item *origin, int *places) {
    Division *division = &d->divisions[origin->number];
    const HeadedEdge *first = d->edges.at, *end = first + d->edges.count;
    float total = 0;
    for (const HeadedEdge *each = first; each < end; each++)
        if (!places[each->head]) places[each->head] = ++division->count;
    division->items = NEW(d->workspace, Item, division->count);
    division->shares = NEW(d->workspace, float, division->count);
    for (const HeadedEdge *each = first; each < end; each++) {
        int place = places[each->head] - 1;
        division->items[place].head = each->head;
        division->items[place].edge_count++;
        division->shares[place] += each->edge.posterior;
        total += each->edge.posterior;
    }
    for (int i = 0; i < division->count; i++) {
        Item *item = &division->items[i];
        *item = (Item){.label = origin->label, .start = origin->start, .end = origin->end, .head = item->head,
                       .number = d->made.count, .edges = UNFILLED(d->workspace, Edge, item->edge_count)};
        PUSH(d->workspace, d->made) = item;
        PUSH(d->workspace, d->arcs->origins) = origin;
        division->shares[i] = total > 0 ? division->shares[i] / total : 0;
        if (division->shares[i] > division->shares[division->likeliest]) division->likeliest = i;
    }
    for (const HeadedEdge *each = first; each < end; each++) {
        Item *item = &division->items[places[each->head] - 1];
        item->edges[item->edge_count++] = each->edge;
        count_arc(d, item, &each->edge);
    }
    for (int i = 0; i < division->count; i++) places[division->items[i].head] = 0;
}

Arcs find_arcs(Workspace *workspace, const Graph *graph, const Votes *votes, const Grammar *grammar, const int32_t *relations) {
    int length = graph->items.at[0]->end, *places = NEW(workspace, int, length + 1) - NO_HEAD;
    Arcs arcs = {.grammar = grammar, .relations = relations, .length = length, .of_word = NEW(workspace, Arc *, length)};
    arcs.of_pair = NEW(workspace, Arc *, pair_index(&arcs, length, NO_HEAD));
    Divider d = {.workspace = workspace, .arcs = &arcs, .divisions = NEW(workspace, Division, graph->item_total)};
    for (int i = graph->items.count; i-- > 0;) {
        const Item *item = graph->items.at[i];
        d.edges.count = 0;
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++)
            if (edge->score > -INFINITY) divide_edge(&d, item, edge, edge->vote_sum / (float)votes->voter_count, i == 0);
        if (i == 0 && !d.edges.count) workspace_fail(workspace, PHRASAL_NO_PARSE);
        divide_item(&d, item, places);
    }
    arcs.graph.item_total = d.made.count;
    while (d.made.count) PUSH(workspace, arcs.graph.items) = d.made.at[--d.made.count];
    return arcs;
}

static float belief_in(const Arcs *arcs, int head, const Item *phrase) { return phrase ? (*place_of(arcs, head, phrase))->belief : 0; }

static const Derivation *with_origins(Workspace *workspace, const Arcs *arcs, const Derivation *node) {
    if (!node) return NULL;
    Derivation own = *node;
    own.item = arcs->origins.at[node->item->number];
    own.left = with_origins(workspace, arcs, node->left);
    own.right = with_origins(workspace, arcs, node->right);
    return workspace_copy(workspace, &own, 1, sizeof own);
}

Derivations best_by_arcs(Workspace *workspace, Arcs *arcs, float share, int count) {
    Graph *graph = &arcs->graph;
    double *best = UNFILLED(workspace, double, graph->item_total);
    for (int i = graph->items.count; i-- > 0;) {
        Item *item = graph->items.at[i];
        best[item->number] = -INFINITY;
        for (Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            edge->score = share * edge->score + belief_in(arcs, item->head, dependent_of(arcs->grammar, item, edge));
            double score = edge->score + (edge->left ? best[edge->left->number] : 0) + (edge->right ? best[edge->right->number] : 0);
            if (score > best[item->number]) best[item->number] = score;
        }
    }
    Derivations trees = best_derivations(workspace, graph, arcs->grammar, best, count);
    for (int i = 0; i < trees.count; i++) trees.at[i] = with_origins(workspace, arcs, trees.at[i]);
    return trees;
}

/* A node's edge is still one of the divided graph. */
static float beliefs_under(const Arcs *arcs, const Derivation *node, bool is_root) {
    if (!node || !node->left) return 0;
    const Item headed = {.head = is_root ? NO_HEAD : heir_of(arcs->grammar, node->edge)->head};
    return belief_in(arcs, headed.head, dependent_of(arcs->grammar, &headed, node->edge)) + beliefs_under(arcs, node->left, false) +
           beliefs_under(arcs, node->right, false);
}

float expected_attachment(const Arcs *arcs, const Derivation *tree) { return beliefs_under(arcs, tree, true) / (float)tree->item->end; }
