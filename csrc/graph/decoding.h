/* What a posterior decoder gains by each edge. */
#ifndef PHRASAL_DECODING_H
#define PHRASAL_DECODING_H

#include "graph/votes.h"

/* Sets `Edge.score` for the plan's decoder, and returns the best total under each item. `beliefs` are the posteriors of the
 * items' brackets, as cues and a judge have left them. Both are by the items' numbers. */
const double *score_edges(Workspace *workspace, Graph *graph, const Votes *votes, const float *beliefs, const phrasal_plan *plan,
                          const phrasal_sentence *sentence);

#endif
