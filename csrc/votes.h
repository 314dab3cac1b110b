/* Pools the posteriors of the passes that vote, and turns them into scores to decode with. */
#ifndef PHRASAL_VOTES_H
#define PHRASAL_VOTES_H

#include "graph.h"

typedef struct {
    int voter_count, label_count;
    float **brackets;       /* [span_index][label]: posteriors summed over voters; NULL where all are 0 */
    double log_probability; /* of the sentence, summed over voters */
} Votes;

void add_votes(Workspace *workspace, Votes *votes, Graph *graph, double log_probability);

/* The expected number of brackets with the item's label over its span. */
float bracket_posterior(const Votes *votes, const Item *item);

/* Drops the edges whose posterior, or mean posterior once voting has begun, is under the threshold. */
void prune(Graph *graph, const Votes *votes, float threshold);

/* Sets `Edge.score` and `Item.best` for the plan's posterior decoder. */
void score_edges(Graph *graph, const Votes *votes, const phrasal_plan *plan, const Grammar *grammar,
                 const phrasal_sentence *sentence);

static inline double log_of_sum(double log_a, double log_b) {
    double top = fmax(log_a, log_b);
    return top == -INFINITY ? top : top + log(exp(log_a - top) + exp(log_b - top));
}

#endif
