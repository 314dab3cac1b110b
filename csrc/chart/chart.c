/* Deals the open spans of some charts to the lanes of a vector, narrowest first. */
#include "base/numbers.h"
#include "base/processor.h"
#include "chart/lanes.h"
#include "grammar/lexicon.h"

Chart open_chart(Workspace *workspace, const phrasal_pass *pass, const phrasal_sentence *sentence, const float *log_chances,
                 double most_work) {
    const Grammar *g = pass->grammar;
    size_t length = (size_t)sentence->length, before = workspace->reserved;
    Chart chart = {.grammar = g, .semiring = pass->semiring, .length = sentence->length,
                   .cells = NEW(workspace, Cell, span_index(0, sentence->length + 1))};
    chart.spans = open_spans(workspace, pass, sentence->length, log_chances, most_work);
    chart.room = workspace_reserve(workspace, (length * (size_t)g->place_count + chart.spans.count * (size_t)g->cell_size) / MOST_LANES,
                                   MOST_LANES * sizeof(float));
    chart.emissions = NEW(workspace, float, length * (size_t)g->place_count);
    Emitter emitter = new_emitter(workspace, pass, sentence);
    for (int position = 0; position < sentence->length; position++) {
        const float *scores = emissions_of_all(&emitter, position);
        float *placed = chart.emissions + (size_t)position * (size_t)g->place_count;
        for (int category = 0; category < g->category_count; category++) placed[g->place[category]] = scores[category];
    }
    chart.bytes = workspace->reserved - before;
    return chart;
}

static const Vectors *widest_vectors(void) {
#if defined(PHRASAL_PORTABLE)
    return PHRASAL_PORTABLE == 16 ? &PORTABLE_16 : &PORTABLE_8;
#elif defined(__x86_64__)
    VectorKind kind = vector_kind();
    return kind == AVX_512_VECTORS ? &AVX_512 : kind == AVX_2_VECTORS ? &AVX_2 : &PORTABLE_8;
#else
    return &PORTABLE_8;
#endif
}

static int list_lanes(Chart *charts, int chart_count, int width, Lane *lanes, int *splits) {
    int count = 0;
    for (Chart *chart = charts; chart < charts + chart_count; chart++)
        for (int start = 0, end = width; end <= chart->length; start++, end++) {
            if (!is_open(&chart->spans, start, end)) continue;
            lanes[count] = (Lane){chart, start, splits, list_splits(&chart->spans, start, end, splits)};
            splits += lanes[count++].split_count;
        }
    return count;
}

/* By their number of splits, since a vector takes as long as its lane with the most. */
static void sort_lanes(const Lane *lanes, int count, int width, int *tallies, Lane *sorted) {
    memset(tallies, 0, (size_t)(width + 1) * sizeof *tallies);
    for (int i = 0; i < count; i++) tallies[lanes[i].split_count + 1]++;
    accumulate(tallies, width);
    for (int i = 0; i < count; i++) sorted[tallies[lanes[i].split_count]++] = lanes[i];
}

void fill_charts(Workspace *workspace, const phrasal_pass *pass, Chart *charts, int count) {
    const Vectors *vectors = widest_vectors();
    int longest = 0;
    size_t token_count = 0, most_splits = 0; /* of one width */
    for (const Chart *chart = charts; chart < charts + count; chart++) {
        if (chart->length > longest) longest = chart->length;
        token_count += (size_t)chart->length;
        most_splits += (size_t)chart->length * (size_t)chart->length / 4 + 1;
    }
    /* A pass that only prunes need not follow unary cycles to the last digit. */
    float tolerance = pass->semiring == PHRASAL_MAX ? 0 : fminf(0.05f, 200 * pass->threshold);
    Filler *filler = vectors->new_filler(workspace, pass->grammar, pass->semiring, tolerance);
    Lane *lanes = UNFILLED(workspace, Lane, token_count), *sorted = UNFILLED(workspace, Lane, token_count);
    int *splits = UNFILLED(workspace, int, most_splits), *tallies = UNFILLED(workspace, int, longest + 1);
    for (int width = 1; width <= longest; width++) {
        int lane_count = list_lanes(charts, count, width, lanes, splits);
        sort_lanes(lanes, lane_count, width, tallies, sorted);
        for (int first = 0; first < lane_count; first += vectors->lane_count) {
            stop_if_asked(workspace);
            vectors->fill(filler, sorted + first, lane_count - first < vectors->lane_count ? lane_count - first : vectors->lane_count, width);
        }
    }
}
