/* Cues that know both words of an arc, which a grammar's categories seldom do. */
#ifndef PHRASAL_ARC_CUES_H
#define PHRASAL_ARC_CUES_H

#include "cues/beliefs.h"
#include "graph/arcs.h"

/* Moves the belief in each arc that is worth a look, and adds it to `examples` unless that is NULL. An example's `start` is
 * the dependent, and its `end` the head. */
void correct_arcs(Workspace *workspace, const phrasal_cues *cues, Arcs *arcs, const Token *tokens, Examples *examples);

#endif
