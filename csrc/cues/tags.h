/* The tags that a graph gives its words. */
#ifndef PHRASAL_TAGS_H
#define PHRASAL_TAGS_H

#include "cues/table.h"
#include "graph/votes.h"

/* With the tags that are likeliest in this sentence. They also get the categories that were `noted` by item, unless that is NULL. */
const Token *read_tokens(Workspace *workspace, const Graph *graph, const float *beliefs, const Grammar *grammar,
                         const phrasal_sentence *sentence, const int *noted);

#endif
