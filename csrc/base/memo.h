/* What a workspace remembers from call to call: vectors of floats that are dear to compute, by a hash. */
#ifndef PHRASAL_MEMO_H
#define PHRASAL_MEMO_H

#include "base/workspace.h"

/* The floats under the hash, valid until the next call. If they are new they are 0, and `is_new` is set. */
float *recall(Workspace *workspace, uint64_t hash, int count, bool *is_new);

#endif
