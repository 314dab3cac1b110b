/* CKY over the dense chart, eight spans at a time. */
#include "chart.h"

#include "lexicon.h"
#include "numbers.h"

enum { LANES = 8, PAIRS_AT_ONCE = 4, MOST_UNARY_SWEEPS = 2000 };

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

typedef struct {
    Chart *chart;
    float tolerance;
    Floats *made;      /* [category]: scores from binary rules or words */
    Floats *closed;    /* [category]: the same after unary rules */
    Floats *pair_sums; /* [pair of one left child] */
    Floats *factors;   /* [split]: brings a split's two children to the exponent of the whole span */
    Floats *left;      /* [split] */
    Floats *packed;    /* room for the wide right children, so that the inner loop reads aligned neighbours */
    const Floats **rights; /* [category][split] */
    const Floats *zeros;   /* [split] */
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

INLINE const float *scores_at(const Filler *f, int category, int width, int start) {
    const ChartRow *row = &f->chart->rows[width];
    return row->scores + (size_t)category * row->stride + start;
}

INLINE const Completion *rules_under(const Grammar *g, int anchor, int shape) {
    return g->completions + g->first_completion[anchor * SHAPES + shape];
}

INLINE void apply_narrow_rules(phrasal_semiring semiring, Filler *f, int anchor, Shape shape, int width, int start) {
    const Grammar *g = f->chart->grammar;
    bool on_right = shape == RIGHT_NARROW;
    Floats word, *made = f->made;
    LOAD(word, scores_at(f, anchor, 1, on_right ? start + width - 1 : start));
    word *= f->factors[on_right ? width - 1 : 1];
    Ints occurs = (Ints)word;
    if (!any(&occurs)) return;
    const float *others = scores_at(f, 0, width - 1, on_right ? start : start + 1);
    size_t stride = f->chart->rows[width - 1].stride;
    const Completion *end = rules_under(g, anchor, (int)shape + 1);
    for (const Completion *rule = rules_under(g, anchor, shape); rule < end; rule++) {
        Floats other;
        LOAD(other, others + (size_t)rule->other * stride);
        other *= word;
        add_scaled(semiring, &made[rule->parent], rule->probability, &other);
    }
}

INLINE void pack_right_children(Filler *f, int width, int start) {
    const Grammar *g = f->chart->grammar;
    Floats *room = f->packed;
    for (int category = 0; category < g->category_count; category++) {
        f->rights[category] = f->zeros;
        if (!g->wide[category] || f->chart->widths[category].first >= width) continue;
        for (int split = 1; split < width; split++) LOAD(room[split], scores_at(f, category, width - split, start + split));
        f->rights[category] = room;
        room += width;
    }
}

/* Sums over the splits once for each pair of children, and only then applies that pair's rules. */
INLINE void apply_wide_rules(phrasal_semiring semiring, Filler *f, int anchor, int width, int start) {
    const Grammar *g = f->chart->grammar;
    int pair_count = g->first_pair[anchor + 1] - g->first_pair[anchor];
    if (!pair_count) return;
    Floats *left = f->left, *pair_sums = f->pair_sums, *made = f->made;
    Ints occurs = {0};
    for (int split = 1; split < width; split++) {
        Floats scores;
        LOAD(scores, scores_at(f, anchor, split, start));
        left[split] = scores * f->factors[split];
        occurs |= (Ints)left[split];
    }
    if (!any(&occurs)) return;
    const int *right_of = g->pair_right + g->first_pair[anchor];
    /* Several pairs at once, so that no sum waits for its own last addition. */
    for (int pair = 0; pair < pair_count; pair += PAIRS_AT_ONCE) {
        const Floats *rights[PAIRS_AT_ONCE];
        Floats sums[PAIRS_AT_ONCE] = {{0}};
        for (int i = 0; i < PAIRS_AT_ONCE; i++) rights[i] = pair + i < pair_count ? f->rights[right_of[pair + i]] : f->zeros;
        for (int split = 1; split < width; split++)
            for (int i = 0; i < PAIRS_AT_ONCE; i++) add_product(semiring, &sums[i], &left[split], &rights[i][split]);
        for (int i = 0; i < PAIRS_AT_ONCE; i++) pair_sums[pair + i] = sums[i];
    }
    const Completion *end = rules_under(g, anchor, BOTH_WIDE + 1);
    for (const Completion *rule = rules_under(g, anchor, BOTH_WIDE); rule < end; rule++)
        add_scaled(semiring, &made[rule->parent], rule->probability, &pair_sums[rule->other]);
}

INLINE void apply_binary_rules(phrasal_semiring semiring, Filler *f, int width, int start) {
    const Grammar *g = f->chart->grammar;
    pack_right_children(f, width, start);
    for (int anchor = 0; anchor < g->category_count; anchor++) {
        if (f->chart->widths[anchor].first >= width) continue;
        if (g->wide[anchor]) {
            apply_wide_rules(semiring, f, anchor, width, start);
            continue;
        }
        if (width == 2) apply_narrow_rules(semiring, f, anchor, BOTH_NARROW, width, start);
        apply_narrow_rules(semiring, f, anchor, LEFT_NARROW, width, start);
        apply_narrow_rules(semiring, f, anchor, RIGHT_NARROW, width, start);
    }
}

INLINE void apply_unary_rules(phrasal_semiring semiring, Filler *f, Unaries unaries) {
    const Floats *made = f->made;
    Floats *closed = memcpy(f->closed, made, (size_t)f->chart->grammar->category_count * sizeof(Floats));
    const phrasal_rule *end = unaries.rules + unaries.count;
    float growth = 1 + f->tolerance;
    for (int sweep = 0; sweep < MOST_UNARY_SWEEPS; sweep++) {
        Ints grew = {0};
        for (const phrasal_rule *rule = unaries.rules; rule < end;) {
            int parent = rule->parent;
            Floats total = made[parent];
            for (; rule < end && rule->parent == parent; rule++)
                add_scaled(semiring, &total, rule->probability, &closed[rule->left]);
            grew |= total > closed[parent] * growth;
            closed[parent] = total;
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
        if (f->chart->widths[category].first > width) f->chart->widths[category].first = width;
        f->chart->widths[category].end = width + 1;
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
        apply_binary_rules(semiring, f, width, start);
    }
    apply_unary_rules(semiring, f, width == 1 ? chart->grammar->unaries : chart->grammar->wide_unaries);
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
                   NEW(workspace, float, (size_t)length * category_count), NEW(workspace, Range, category_count)};
    emit_all(workspace, g, sentence, chart.emissions);

    Filler filler = {
        .chart = &chart,
        .tolerance = tolerance,
        .made = NEW(workspace, Floats, category_count),
        .closed = NEW(workspace, Floats, category_count),
        .pair_sums = NEW(workspace, Floats, category_count + PAIRS_AT_ONCE),
        .factors = NEW(workspace, Floats, length),
        .left = NEW(workspace, Floats, length),
        .rights = NEW(workspace, const Floats *, category_count),
        .zeros = NEW(workspace, Floats, length),
    };
    for (size_t category = 0; category < category_count; category++) chart.widths[category] = (Range){length + 1, 0};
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
            if (g->wide[category] && chart.widths[category].end) rights += (size_t)width;
        if (rights > room_for_rights) filler.packed = NEW(workspace, Floats, room_for_rights = 2 * rights);
        for (int start = 0; start < span_count; start += LANES) {
            stop_if_asked(workspace);
            fill_spans_on_this_processor(&filler, width, start);
        }
    }
    return chart;
}
