/* The dense chart: the inside score of every category over every span. */
#ifndef PHRASAL_CHART_H
#define PHRASAL_CHART_H

#include "grammar.h"

typedef struct { int first, end; } Range;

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
    Range *widths;    /* [category]: it occurs at no other width */
} Chart;

/* A split is the width of the left child. These give those at which a category can be a child. */
static inline Range splits_as_left(const Chart *chart, int category, int width) {
    Range widths = chart->widths[category];
    return (Range){widths.first, widths.end < width ? widths.end : width};
}

static inline Range splits_as_right(const Chart *chart, int category, int width) {
    Range widths = chart->widths[category];
    return (Range){widths.end > width ? 1 : width - widths.end + 1, width - widths.first + 1};
}

static inline Range intersection(Range a, Range b) {
    return (Range){a.first > b.first ? a.first : b.first, a.end < b.end ? a.end : b.end};
}

/* Cycles of unary rules are followed until no score grows by more than `tolerance` of itself. */
Chart fill_chart(Workspace *workspace, const Grammar *grammar, phrasal_semiring semiring, float tolerance,
                 const phrasal_sentence *sentence);

#endif
