#ifndef PHRASAL_WRITING_H
#define PHRASAL_WRITING_H

#include "base/workspace.h"

/* Sets the tree's `text` from its nodes. */
void write_text(Workspace *workspace, const char *const *label_names, phrasal_tree *tree);

#endif
