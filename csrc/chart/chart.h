/* The dense chart: the inside score of every category over every open span. */
#ifndef PHRASAL_CHART_H
#define PHRASAL_CHART_H

#include "chart/spans.h"

typedef struct {
    float *scores; /* [place]: of all categories over a word, and of the wide ones over more */
    int exponent;
} Cell;

/* A span in which nothing can stand is closed once that is known. */
typedef struct {
    const Grammar *grammar;
    phrasal_semiring semiring;
    int length;
    Spans spans;
    Cell *cells;      /* [span_index] */
    float *room;      /* for the cells still to be filled */
    float *emissions; /* [position * place_count + place], unscaled */
    size_t bytes;
} Chart;

static inline const Cell *cell_at(const Chart *chart, int start, int end) { return &chart->cells[span_index(start, end)]; }

/* All that a chart needs is set aside here, so that filling it cannot go over a limit. See `open_spans` for `log_chances`. */
Chart open_chart(Workspace *workspace, const phrasal_pass *pass, const phrasal_sentence *sentence, const float *log_chances,
                 double most_work);

/* Several at once, since one sentence seldom has enough open spans of one width to fill a vector. A chart's
 * scores do not depend on the others. */
void fill_charts(Workspace *workspace, const phrasal_pass *pass, Chart *charts, int count);

#endif
