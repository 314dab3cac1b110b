/* Sums over chains of links of any length, cycles included, in closed form. */
#ifndef PHRASAL_CHAINS_H
#define PHRASAL_CHAINS_H

#include "grammar/grammar.h"

/* Solves `x[parent] = given[parent] + the sum of probability * x[left]` over some links between `size` places.
 * The result's steps do that in one pass: each run of them with one parent adds its products to that parent. */
Unaries solve_chains(Workspace *memory, Workspace *scratch, Unaries links, int size);

/* The same, for links that are so many that strips of them pay. */
LeftCorners solve_in_strips(Workspace *memory, Workspace *scratch, Unaries links, int size);

#endif
