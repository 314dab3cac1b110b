#ifndef PHRASAL_BOUNDARIES_H
#define PHRASAL_BOUNDARIES_H

#include "cues/table.h"

/* By `span_index`, the log probability that nodes as wide as a span begin and end where it does. */
const float *log_chances_by_boundaries(Workspace *workspace, const phrasal_cues *cues, const Grammar *grammar,
                                       const phrasal_sentence *sentence);

#endif
