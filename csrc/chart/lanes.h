/* CKY for several spans of one width at a time, each in a lane of a vector. */
#ifndef PHRASAL_LANES_H
#define PHRASAL_LANES_H

#include "chart/chart.h"

typedef struct {
    Chart *chart;
    int start;
    int *splits, split_count;
} Lane;

typedef struct Filler Filler;

/* What `recurrence.h` is compiled to for one kind of processor. */
typedef struct {
    int lane_count;
    Filler *(*new_filler)(Workspace *workspace, const Grammar *grammar, phrasal_semiring semiring, float tolerance);
    void (*fill)(Filler *filler, const Lane *lanes, int count, int width);
} Vectors;

extern const Vectors PORTABLE_8, AVX_2, PORTABLE_16, AVX_512;

#endif
