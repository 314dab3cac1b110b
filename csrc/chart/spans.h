/* Which spans of a sentence the dense pass looks at. */
#ifndef PHRASAL_SPANS_H
#define PHRASAL_SPANS_H

#include "base/numbers.h"
#include "grammar/grammar.h"

/* Each open span has a bit in two sets, so the places where it can be split are where two sets meet. */
typedef struct {
    int length, set_size; /* in units of 64 bits */
    uint64_t *ends;    /* [start]: where the open spans from there end */
    uint64_t *starts;  /* [end] */
    size_t count;      /* of the spans that were opened */
    double work;       /* that filling them will take */
} Spans;

/* Every word is open, and the whole sentence. Fails if the pass can neither afford nor narrow the rest.
 * `log_chances` is NULL, or by `span_index` the log probability that each span of several words may be a node. */
Spans open_spans(Workspace *workspace, const phrasal_pass *pass, int length, const float *log_chances, double most_work);

static inline bool is_open(const Spans *spans, int start, int end) {
    return spans->ends[start * spans->set_size + end / 64] >> end % 64 & 1;
}

/* Opens a closed span, or closes an open one. */
static inline void toggle_span(Spans *spans, int start, int end) {
    spans->ends[start * spans->set_size + end / 64] ^= (uint64_t)1 << end % 64;
    spans->starts[end * spans->set_size + start / 64] ^= (uint64_t)1 << start % 64;
}

/* Writes the positions that part a span into two open ones, in order, and returns how many they are. */
static inline int list_splits(const Spans *spans, int start, int end, int *splits) {
    const uint64_t *ends = spans->ends + start * spans->set_size, *starts = spans->starts + end * spans->set_size;
    int count = 0;
    for (int unit = start / 64; unit <= end / 64; unit++)
        for (uint64_t both = ends[unit] & starts[unit]; both; both &= both - 1) splits[count++] = 64 * unit + __builtin_ctzll(both);
    return count;
}

#endif
