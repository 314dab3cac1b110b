/* Pools the posteriors of the passes that vote. */
#ifndef PHRASAL_VOTES_H
#define PHRASAL_VOTES_H

#include "graph/graph.h"

typedef struct {
    int voter_count, label_count;
    float **brackets;       /* [span_index][label]: posteriors summed over voters; NULL where all are 0 */
    double log_probability; /* of the sentence, summed over voters */
} Votes;

void add_votes(Workspace *workspace, Votes *votes, Graph *graph, double log_probability);

/* The expected number of brackets with the item's label over its span. */
float bracket_posterior(const Votes *votes, const Item *item);

/* The same for all the items, by their numbers. */
float *bracket_posteriors(Workspace *workspace, const Graph *graph, const Votes *votes);

/* Drops the edges whose posterior, or mean posterior once voting has begun, is under the threshold. */
void prune(Workspace *workspace, Graph *graph, const Votes *votes, float threshold);

/* Bounded, since posteriors are too sure of themselves. */
static inline float log_odds_of_belief(float belief) {
    const float doubt = 0.004f;
    return logf((belief + doubt) / (1 - belief + doubt));
}

static inline double log_of_sum(double log_a, double log_b) {
    double top = fmax(log_a, log_b);
    return top == -INFINITY ? top : top + log(exp(log_a - top) + exp(log_b - top));
}

#endif
