/* The last layer of a network, which says how likely a bracket is, and which function tags it has. */
#ifndef PHRASAL_JUDGE_H
#define PHRASAL_JUDGE_H

#include "graph/arcs.h"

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

/* By `span_index`, the log probability that the likeliest bracket that crosses a span is wrong. */
const float *log_chances_by_judge(Workspace *workspace, const phrasal_judge *judge, const phrasal_sentence *sentence);

/* Mixes the judge's log odds into the belief in every bracket, which from then on stands for its posterior. */
void judge_beliefs(SpanScorer *scorer, const Graph *graph, Votes *votes, const Grammar *grammar, float *beliefs);

/* Mixes the network's belief in each word's head into that in its arcs. Relations are judged as brackets. */
void judge_arcs(const phrasal_judge *judge, const phrasal_sentence *sentence, Arcs *arcs);

#endif
