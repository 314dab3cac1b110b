/* In a dependency tree each word heads one phrase, so each edge with two children makes one arc: from the head of its heir to
 * the head of its other child, whose label is the relation. The edges of the root make the arc that has no head. */
#ifndef PHRASAL_ARCS_H
#define PHRASAL_ARCS_H

#include "graph/best_trees.h"
#include "graph/votes.h"

enum { NO_HEAD = -1 };

typedef struct Arc {
    int head, dependent, relation;
    float posterior, belief;
    /* The dependent's phrase in the likeliest edge that makes the arc, and that edge's posterior. */
    const Item *phrase;
    float best_posterior;
    struct Arc *next, *alike; /* of the same dependent, and of the same two words */
} Arc;

/* A graph whose items are divided by their head words, so that every edge knows its arc. */
typedef struct {
    Graph graph;
    LIST(const Item *) origins; /* by item: the one that it was divided from */
    const Grammar *grammar;
    const int32_t *relations;
    int length;
    Arc **of_word, **of_pair; /* the first with a dependent, and by `pair_index` */
} Arcs;

static inline size_t pair_index(const Arcs *arcs, int dependent, int head) {
    return (size_t)dependent * (size_t)(arcs->length + 1) + (size_t)(head - NO_HEAD);
}

/* `relations` are as in `phrasal_plan`. The graph's edges must have their scores. An arc's belief begins as its posterior. */
Arcs find_arcs(Workspace *workspace, const Graph *graph, const Votes *votes, const Grammar *grammar, const int32_t *relations);

/* The trees with the most expected right arcs, where the edges' own scores count for `share`. Their items are the first graph's. */
Derivations best_by_arcs(Workspace *workspace, Arcs *arcs, float share, int count);

/* The share of the words of such a tree that have the right arc, by the beliefs. */
float expected_attachment(const Arcs *arcs, const Derivation *tree);

#endif
