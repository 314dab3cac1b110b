/* One printed tree can be many derivations, which differ in their hidden nodes. */
#ifndef PHRASAL_BINARIZATIONS_H
#define PHRASAL_BINARIZATIONS_H

#include "graph/best_trees.h"

/* A graph of all the ways in which the grammar's rules between labels give the derivation's visible tree. */
Graph all_binarizations(Workspace *workspace, const Grammar *grammar, const Derivation *derivation);

#endif
