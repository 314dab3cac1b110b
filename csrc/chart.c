/* CKY over the dense chart, eight spans at a time. */
#include "chart.h"

#include "numbers.h"

enum { LANES = 8, MOST_UNARY_SWEEPS = 2000 };

/* The compiler lowers these to whatever the target has: AVX2, SSE2 or NEON. Vectors go by pointer,
 * since passing them by value would tie the calling convention to the instruction set. */
typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef int Ints __attribute__((vector_size(LANES * sizeof(int))));

#define LOAD(vector, address) memcpy(&(vector), address, sizeof(vector))
#define STORE(address, vector) memcpy(address, &(vector), sizeof(vector))
#define SELECT(mask, a, b) (((mask) & (Ints)(a)) | (~(mask) & (Ints)(b)))
#define POWERS_OF_TWO(exponents) \
    ((Floats)(((exponents) > -FLOAT_BIAS) & (((exponents) + FLOAT_BIAS) & 0xFF) << FLOAT_MANTISSA_BITS))

INLINE void add_product(phrasal_semiring semiring, Floats *total, const Floats *a, const Floats *b) {
    Floats product = *a * *b;
    *total = semiring == PHRASAL_SUM ? *total + product : (Floats)SELECT(product > *total, product, *total);
}

INLINE void add_scaled(phrasal_semiring semiring, Floats *total, float factor, const Floats *scores) {
    Floats factors = {factor, factor, factor, factor, factor, factor, factor, factor};
    add_product(semiring, total, &factors, scores);
}

INLINE bool any(const Ints *mask) {
    uint64_t parts[sizeof *mask / sizeof(uint64_t)];
    memcpy(parts, mask, sizeof parts);
    return parts[0] | parts[1] | parts[2] | parts[3];
}

typedef struct { int first, end; } Range;

typedef struct {
    Chart *chart;
    float tolerance;
    Range *widths;     /* [category]: it occurs only at these widths so far */
    Floats *made;      /* [category]: scores from binary rules or words */
    Floats *closed;    /* [category]: the same after unary rules */
    Floats *pair_sums; /* [pair of one left child] */
    Floats *factors;   /* [split]: brings a split's two children to the exponent of the whole span */
    Floats *left;      /* [split] */
    Floats *rights;    /* right children, packed so that the inner loop reads aligned neighbours */
    ptrdiff_t *right_at; /* [category]: plus a split, its place in `rights` */
    Ints exponents;
} Filler;

INLINE void align_exponents(Filler *f, int width, int start) {
    const ChartRow *rows = f->chart->rows;
    Ints top = (Ints){0} + 2 * IMPOSSIBLE;
    for (int split = 1; split < width; split++) {
        Ints left, right;
        LOAD(left, rows[split].exponents + start);
        LOAD(right, rows[width - split].exponents + start + split);
        Ints both = left + right;
        top = SELECT(both > top, both, top);
        f->factors[split] = (Floats)both;
    }
    for (int split = 1; split < width; split++) f->factors[split] = POWERS_OF_TWO((Ints)f->factors[split] - top);
    f->exponents = top;
}

/* The splits at which the category can be the right child. Rows narrower than `width` are complete,
 * and the row of this width may have begun. */
INLINE Range splits_as_right(const Filler *f, int category, int width) {
    Range widths = f->widths[category];
    return (Range){widths.end > width ? 1 : width - widths.end + 1, width - widths.first + 1};
}

INLINE void pack_right_children(Filler *f, int width, int start) {
    ptrdiff_t packed = 0;
    for (int category = 0; category < f->chart->grammar->category_count; category++) {
        Range splits = splits_as_right(f, category, width);
        f->right_at[category] = packed - splits.first;
        for (int split = splits.first; split < splits.end; split++) {
            const ChartRow *row = &f->chart->rows[width - split];
            LOAD(f->rights[packed++], row->scores + (size_t)category * row->stride + start + split);
        }
    }
}

/* Sums over the splits once for each pair of children, and only then applies that pair's rules. */
INLINE void apply_binary_rules(phrasal_semiring semiring, Filler *f, int width, int start) {
    const Grammar *g = f->chart->grammar;
    for (int left = 0; left < g->category_count; left++) {
        Range splits = {f->widths[left].first, f->widths[left].end < width ? f->widths[left].end : width};
        int pair_count = g->first_pair[left + 1] - g->first_pair[left];
        if (splits.first >= splits.end || !pair_count) continue;
        Ints occurs = {0};
        for (int split = splits.first; split < splits.end; split++) {
            const ChartRow *row = &f->chart->rows[split];
            Floats scores;
            LOAD(scores, row->scores + (size_t)left * row->stride + start);
            f->left[split] = scores * f->factors[split];
            occurs |= (Ints)f->left[split];
        }
        if (!any(&occurs)) continue;
        for (int pair = 0; pair < pair_count; pair++) {
            int right = g->pair_right[g->first_pair[left] + pair];
            Range both = splits_as_right(f, right, width);
            if (both.first < splits.first) both.first = splits.first;
            if (both.end > splits.end) both.end = splits.end;
            Floats sum = {0};
            for (int split = both.first; split < both.end; split++)
                add_product(semiring, &sum, &f->left[split], &f->rights[f->right_at[right] + split]);
            f->pair_sums[pair] = sum;
        }
        const Completion *end = g->completions + g->first_completion[left + 1];
        for (const Completion *rule = g->completions + g->first_completion[left]; rule < end; rule++)
            add_scaled(semiring, &f->made[rule->parent], rule->probability, &f->pair_sums[rule->pair]);
    }
}

INLINE void apply_unary_rules(phrasal_semiring semiring, Filler *f) {
    const Grammar *g = f->chart->grammar;
    memcpy(f->closed, f->made, (size_t)g->category_count * sizeof(Floats));
    for (int sweep = 0; sweep < MOST_UNARY_SWEEPS; sweep++) {
        Ints grew = {0};
        for (int i = 0; i < g->unary_count;) {
            int parent = g->unaries[i].parent;
            Floats total = f->made[parent];
            for (; i < g->unary_count && g->unaries[i].parent == parent; i++)
                add_scaled(semiring, &total, g->unaries[i].probability, &f->closed[g->unaries[i].left]);
            grew |= total > f->closed[parent] * (1 + f->tolerance);
            f->closed[parent] = total;
        }
        if (!any(&grew)) break;
    }
}

INLINE void store_scaled(Filler *f, int width, int start) {
    int category_count = f->chart->grammar->category_count;
    ChartRow *row = &f->chart->rows[width];
    Floats top = {0};
    for (int category = 0; category < category_count; category++)
        add_scaled(PHRASAL_MAX, &top, 1, &f->closed[category]);
    Ints shift = ((Ints)top >> FLOAT_MANTISSA_BITS) - FLOAT_BIAS + 1;
    Ints exponents = SELECT(top > 0, f->exponents + shift, (Ints){0} + IMPOSSIBLE);
    STORE(row->exponents + start, exponents);
    Floats scale = POWERS_OF_TWO(-shift);
    for (int category = 0; category < category_count; category++) {
        Floats scores = f->closed[category] * scale;
        Ints occurs = (Ints)scores;
        if (!any(&occurs)) continue;
        STORE(row->scores + (size_t)category * row->stride + start, scores);
        if (f->widths[category].first > width) f->widths[category].first = width;
        f->widths[category].end = width + 1;
    }
}

INLINE void fill_spans(phrasal_semiring semiring, Filler *f, int width, int start) {
    const Chart *chart = f->chart;
    size_t category_count = (size_t)chart->grammar->category_count;
    memset(f->made, 0, category_count * sizeof(Floats));
    if (width == 1) {
        f->exponents = (Ints){0};
        for (int lane = 0; lane < LANES && start + lane < chart->length; lane++)
            for (size_t category = 0; category < category_count; category++)
                f->made[category][lane] = chart->emissions[(size_t)(start + lane) * category_count + category];
    } else {
        align_exponents(f, width, start);
        pack_right_children(f, width, start);
        apply_binary_rules(semiring, f, width, start);
    }
    apply_unary_rules(semiring, f);
    store_scaled(f, width, start);
}

INLINE void fill_spans_in_semiring(Filler *f, int width, int start) {
    if (f->chart->semiring == PHRASAL_SUM) fill_spans(PHRASAL_SUM, f, width, start);
    else fill_spans(PHRASAL_MAX, f, width, start);
}

#if defined(__x86_64__)
__attribute__((target("avx2,fma"))) static void fill_spans_avx2(Filler *f, int width, int start) {
    fill_spans_in_semiring(f, width, start);
}
#endif

static void fill_spans_on_this_processor(Filler *f, int width, int start) {
#if defined(__x86_64__) && !defined(PHRASAL_PORTABLE)
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        fill_spans_avx2(f, width, start);
        return;
    }
#endif
    fill_spans_in_semiring(f, width, start);
}

Chart fill_chart(Workspace *workspace, const Grammar *g, phrasal_semiring semiring, float tolerance,
                 const phrasal_sentence *sentence) {
    int length = sentence->length;
    size_t category_count = (size_t)g->category_count;
    /* Refuse at once what cannot fit, rather than after minutes of work. */
    if ((double)category_count * length * length / 2 * sizeof(float) > (double)workspace->limit)
        workspace_fail(workspace, PHRASAL_OVER_LIMIT);
    Chart chart = {g, semiring, length, NEW(workspace, ChartRow, length + 1),
                   NEW(workspace, float, (size_t)length * category_count)};
    for (int position = 0; position < length; position++)
        for (int label = 0; label < g->label_count; label++) {
            float *scores = chart.emissions + (size_t)position * category_count + g->first_category[label];
            if (!emit(g, sentence, position, label, scores))
                memset(scores, 0, (size_t)label_size(g, label) * sizeof(float));
        }

    Filler filler = {
        .chart = &chart,
        .tolerance = tolerance,
        .widths = NEW(workspace, Range, category_count),
        .made = NEW(workspace, Floats, category_count),
        .closed = NEW(workspace, Floats, category_count),
        .pair_sums = NEW(workspace, Floats, category_count),
        .factors = NEW(workspace, Floats, length),
        .left = NEW(workspace, Floats, length),
        .right_at = NEW(workspace, ptrdiff_t, category_count),
    };
    for (size_t category = 0; category < category_count; category++) filler.widths[category] = (Range){length + 1, 0};
    size_t room_for_rights = 0;
    for (int width = 1; width <= length; width++) {
        int span_count = length - width + 1;
        ChartRow *row = &chart.rows[width];
        row->stride = (size_t)(span_count + LANES - 1); /* a vector may begin at the last span */
        row->scores = NEW(workspace, float, category_count * row->stride);
        row->exponents = NEW(workspace, int, row->stride);
        for (size_t start = 0; start < row->stride; start++) row->exponents[start] = IMPOSSIBLE;
        size_t rights = 0;
        for (size_t category = 0; category < category_count; category++)
            if (filler.widths[category].end) rights += (size_t)(width - filler.widths[category].first);
        if (rights > room_for_rights) filler.rights = NEW(workspace, Floats, room_for_rights = 2 * rights);
        for (int start = 0; start < span_count; start += LANES) {
            stop_if_asked(workspace);
            fill_spans_on_this_processor(&filler, width, start);
        }
    }
    return chart;
}
