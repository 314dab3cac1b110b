/* The tags that a graph gives its words. */
#ifndef PHRASAL_TAGS_H
#define PHRASAL_TAGS_H

#include "cues/beliefs.h"
#include "graph/votes.h"

/* With the tags that are likeliest in this sentence. They also get the categories that were `noted` by item, unless that is NULL. */
const Token *read_tokens(Workspace *workspace, const Graph *graph, const float *beliefs, const Grammar *grammar,
                         const phrasal_sentence *sentence, const int *noted);

/* Moves the belief in each tag that is worth a look, and adds it to `examples` unless that is NULL. */
void correct_tags(Workspace *workspace, const phrasal_cues *cues, const Graph *graph, const Grammar *grammar, const Token *tokens,
                  float *beliefs, Examples *examples);

#endif
