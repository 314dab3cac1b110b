/* The likely part of a chart, as an acyclic hypergraph over labels. Any grammar with the same rules
 * between labels can score it, which is how one coarse pass serves a cascade or a whole forest.
 * That is coarse-to-fine parsing, with pruning by posteriors (Petrov and Klein, 2007). */
#ifndef PHRASAL_GRAPH_H
#define PHRASAL_GRAPH_H

#include "base/numbers.h"
#include "chart/chart.h"

typedef struct Item Item;

typedef struct {
    Item *left, *right; /* a unary edge has no right child, and an edge over a word has neither */
    int block;
    float posterior;         /* in the latest pass */
    float vote_sum, log_sum; /* of its posteriors in the passes that vote */
    float score;             /* what a posterior decoder gains by taking it */
} Edge;

/* A label over a span. Each step down a unary chain leads to another item, so cycles are unrolled
 * for as long as they stay likely. */
struct Item {
    int label, start, end;
    int number; /* it never changes, so each pass keeps what it knows of items in arrays of its own, by this */
    int head;   /* its head word's position, only in the graph of `Arcs` */
    int edge_count;
    Edge *edges;
};

/* One for each category of an item's label. Outside scores are scaled so that inside times outside is a posterior. */
typedef struct {
    float *inside, *outside;
    int exponent;
    /* What each run of each edge added to `inside`, and what that was then scaled by. */
    float run_scale, *run_sums;
    bool has_outside; /* whether those scores have been begun */
} Scores;

typedef struct {
    LIST(Item *) items; /* each before its children; the first is the root */
    int item_total;     /* the numbers that were given out, also to items that have been pruned */
    /* What the latest pass of `compute_inside` found. Each writes over that of the last. */
    Scores *scores; /* by item */
    float *room;
    size_t room_size; /* in vectors */
    float *products, *rights, *right_outsides; /* of the edge at hand */
    int *first_tie; /* by label */
} Graph;

/* It is not yet among the graph's `items`. */
static inline Item *new_item(Workspace *workspace, Graph *graph, int label, int start, int end) {
    Item *item = UNFILLED(workspace, Item, 1);
    *item = (Item){.label = label, .start = start, .end = end, .number = graph->item_total++};
    return item;
}

static inline bool has_children(const Item *item) {
    for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++)
        if (edge->left) return true;
    return false;
}

static inline Scores *scores_of(const Graph *graph, const Item *item) { return &graph->scores[item->number]; }

static inline int root_category(const Grammar *g) { return g->start - g->first_category[label_of(g, g->start)]; }

/* An item over one word keeps P(word | category), unscaled, behind its outside scores. */
static inline float *emissions_of(const Graph *graph, const Grammar *g, const Item *item) {
    return scores_of(graph, item)->outside + whole_item_vectors(label_size(g, item->label));
}

static inline int children_exponent(const Graph *graph, const Edge *edge) {
    return (edge->left ? scores_of(graph, edge->left)->exponent : 0) + (edge->right ? scores_of(graph, edge->right)->exponent : 0);
}

static inline bool is_possible(const Graph *graph, const Edge *edge) { return children_exponent(graph, edge) > IMPOSSIBLE / 2; }

/* Keeps the edges whose posterior reaches the threshold. In the max semiring an edge's "posterior" is
 * the probability of its best derivation over that of the best of all. */
Graph graph_from_chart(Workspace *workspace, const Chart *chart, float threshold);

/* Returns the log probability at the root, or -INFINITY. */
double compute_inside(Workspace *workspace, Graph *graph, const phrasal_pass *pass, const phrasal_sentence *sentence);

/* Follows compute_inside in the sum semiring. */
void compute_posteriors(Graph *graph, const phrasal_pass *pass);

/* A graph as plain numbers, which outlive the workspace when copied. */
void save_graph(Workspace *workspace, Graph *graph, phrasal_result *result);
Graph load_graph(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence);

#endif
