/* A grammar sees a phrase's surroundings only through its category. Cues and a judge see them directly. */
#ifndef PHRASAL_BELIEFS_H
#define PHRASAL_BELIEFS_H

#include "cues.h"
#include "judge.h"

/* Moves the `belief` of each bracket that is worth a look, and adds it to `examples` unless that is NULL. */
void correct_beliefs(Workspace *workspace, const phrasal_cues *cues, Graph *graph, const Votes *votes,
                     const Grammar *grammar, const Token *tokens, Examples *examples);

/* Mixes the judge's log odds into the `belief` of every bracket, which from then on stands for its posterior. */
void judge_beliefs(SpanScorer *scorer, Graph *graph, Votes *votes, const Grammar *grammar);

#endif
