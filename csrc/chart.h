/* The dense chart: the inside score of every category over every span. */
#ifndef PHRASAL_CHART_H
#define PHRASAL_CHART_H

#include "grammar.h"

/* All spans of one width. Starts lie side by side so that one vector holds several. */
typedef struct {
    float *scores;  /* [category * stride + start] */
    int *exponents; /* [start] */
    size_t stride;
} ChartRow;

typedef struct {
    const Grammar *grammar;
    phrasal_semiring semiring;
    int length;
    ChartRow *rows;   /* [width] */
    float *emissions; /* [position * category_count + category], unscaled */
} Chart;

/* Cycles of unary rules are followed until no score grows by more than `tolerance` of itself. */
Chart fill_chart(Workspace *workspace, const Grammar *grammar, phrasal_semiring semiring, float tolerance,
                 const phrasal_sentence *sentence);

#endif
