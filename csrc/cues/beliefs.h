/* How cues correct a posterior, whether it is that of a bracket, an arc or a tag. */
#ifndef PHRASAL_BELIEFS_H
#define PHRASAL_BELIEFS_H

#include "cues/table.h"
#include "graph/votes.h"

/* Posteriors are too sure of themselves, so their log odds are scaled down. */
static inline float trusted(float posterior) { return 0.55f * log_odds_of_belief(posterior); }

/* The example has all but its log odds and its confidence. It is added to `examples` unless that is NULL. */
INLINE float corrected(Workspace *workspace, const phrasal_cues *cues, phrasal_example *example, float posterior, Examples *examples) {
    float log_odds = example->log_odds = trusted(posterior);
    example->facts[FACT_CONFIDENCE] = (int)floorf(log_odds);
    if (examples) PUSH(workspace, *examples) = *example;
    add_weights(cues, example->facts, &log_odds);
    return 1 / (1 + expf(-log_odds));
}

#endif
