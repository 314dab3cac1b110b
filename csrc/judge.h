/* The last layer of a network, which says how likely a bracket is, and which function tags it has. */
#ifndef PHRASAL_JUDGE_H
#define PHRASAL_JUDGE_H

#include "workspace.h"

enum { ANY_BRACKET = 0, FIRST_LABEL = 1 }; /* among a judge's outcomes */

/* A judge, a sentence that its network has read, and the span at hand. */
typedef struct {
    const phrasal_judge *judge;
    const phrasal_sentence *sentence;
    float *span; /* [size] */
} SpanScorer;

SpanScorer new_span_scorer(Workspace *workspace, const phrasal_judge *judge, const phrasal_sentence *sentence);

void look_at(SpanScorer *scorer, int start, int end);

/* Of the span last looked at. */
float log_odds_of(const SpanScorer *scorer, int outcome);

/* [start * (length + 1) + end]: the log odds of the likeliest bracket that crosses each span. */
const float *crossing_odds(Workspace *workspace, const phrasal_judge *judge, const phrasal_sentence *sentence);

#endif
