/* A grammar sees a phrase's surroundings only through its category. Cues see them directly. */
#ifndef PHRASAL_BRACKETS_H
#define PHRASAL_BRACKETS_H

#include "cues/beliefs.h"
#include "graph/votes.h"

/* Moves the belief in each bracket that is worth a look, and adds it to `examples` unless that is NULL. */
void correct_beliefs(Workspace *workspace, const phrasal_cues *cues, const Graph *graph, const Votes *votes, const Grammar *grammar,
                     const Token *tokens, float *beliefs, float certain, Examples *examples);

#endif
