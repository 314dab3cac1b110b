/* Function tags, which cues and a judge give to the phrases of a finished tree. */
#ifndef PHRASAL_FUNCTIONS_H
#define PHRASAL_FUNCTIONS_H

#include "cues/table.h"
#include "graph/best_trees.h"

/* By their numbers, the items' likeliest categories in the latest pass, before another pass writes over its scores. */
const int *note_categories(Workspace *workspace, const Graph *graph, const Grammar *grammar);

/* An example for each node that is a bracket or a tag, each before its children. Categories are those of
 * `categorized`, which may be NULL: those that were `noted`, or with NULL the derivation's own. */
Examples describe_tree(Workspace *workspace, const Derivation *root, const phrasal_sentence *sentence, const Grammar *grammar,
                       const Grammar *categorized, const int *noted);

/* Sets the `name` of the nodes that `examples` describe. */
void choose_functions(Workspace *workspace, const phrasal_plan *plan, const phrasal_sentence *sentence, const Examples *examples,
                      phrasal_node *nodes, int node_count);

#endif
