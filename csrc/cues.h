/* A grammar sees a phrase's surroundings only through its category. Cues see them directly. */
#ifndef PHRASAL_CUES_H
#define PHRASAL_CUES_H

#include "votes.h"

typedef LIST(phrasal_bracket) Brackets;

/* Moves the `belief` of each bracket that is worth a look, and returns those brackets. */
Brackets apply_cues(Workspace *workspace, const phrasal_cues *cues, Graph *graph, const Votes *votes,
                    const Grammar *grammar, const phrasal_sentence *sentence);

#endif
