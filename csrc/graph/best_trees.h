/* The best trees of a graph, in order, each different from the others once categories and hidden
 * labels are taken off. */
#ifndef PHRASAL_BEST_TREES_H
#define PHRASAL_BEST_TREES_H

#include "graph/graph.h"

typedef struct Derivation {
    const Item *item;
    const Edge *edge;
    int category; /* within the label: the one that the node above asked for */
    const struct Derivation *left, *right;
    double score;
    uint64_t brackets; /* a hash of the visible tree */
} Derivation;

typedef LIST(const Derivation *) Derivations;

/* With `best`, as `score_edges` gives it, scores are the sums of `Edge.score`. With NULL they are those of the grammar's
 * last pass over the graph, in the max semiring, and derivations have categories. */
Derivations best_derivations(Workspace *workspace, Graph *graph, const Grammar *grammar, const double *best, int count);

#endif
