/* What a grammar expects after the first words of a sentence (Jelinek and Lafferty 1991; Stolcke 1995).
 *
 * A category is expected at a position if it is the right child of a rule whose parent was expected earlier and
 * whose left child covers the words between, or if it is the left corner of one that is expected there. Each
 * position's expectations are divided by the probability of the words before it, so nothing underflows. */
#include "prefix/prediction.h"

#include "base/numbers.h"
#include "base/processor.h"

enum { LARGEST_EXPONENT = 800 }; /* a span that nothing expects may be far likelier than the words so far */

enum { RULES_AT_ONCE = 4 };

typedef double Doubles __attribute__((vector_size(4 * sizeof(double))));

typedef struct {
    const Chart *chart;
    size_t stride;      /* room for every position, in whole quads */
    double *expected;   /* [place * stride + position] */
    double *next;       /* [turn]: at the position at hand, with zeros for the last strip to read */
    double *log_prefix; /* [position]: of the words before it, to the base 2 */
    const float **cells; /* [start]: the inside scores from there to the position at hand */
    double *factors;    /* [start]: what brings those to its scale */
    double *covering;   /* [start]: one category's scores */
    double *begun;      /* [parent of that category]: how far it is expected with it as its left child */
} Forecast;

/* A closed span is one in which nothing stands, so any cell will do for it, times 0. */
static void find_cells(Forecast *f, int end) {
    for (int start = 0; start < end; start++) {
        bool open = is_open(&f->chart->spans, start, end);
        const Cell *cell = cell_at(f->chart, open ? start : end - 1, end);
        f->cells[start] = cell->scores;
        f->factors[start] = open ? exp2(fmin(cell->exponent + f->log_prefix[start] - f->log_prefix[end], LARGEST_EXPONENT)) : 0;
    }
}

/* Returns whether the category covers any words up to `end`. */
INLINE bool find_covering(Forecast *f, int place, int end) {
    int first = place < f->chart->grammar->wide_count ? 0 : end - 1;
    if (first && f->cells[first][place] == 0) return false;
    memset(f->covering, 0, (size_t)first * sizeof *f->covering);
    bool covers = false;
    for (int start = first; start < end; start++) covers |= (f->covering[start] = f->cells[start][place] * f->factors[start]) > 0;
    return covers;
}

INLINE void add_products(Doubles *sums, const Doubles *factors, const double *others) {
    Doubles loaded;
    memcpy(&loaded, others, sizeof loaded);
    *sums += *factors * loaded;
}

INLINE double sum_of(const Doubles *sums) { return ((*sums)[0] + (*sums)[2]) + ((*sums)[1] + (*sums)[3]); }

/* Both have zeros up to a whole quad. */
INLINE double dot(const double *a, const double *b, int count) {
    Doubles sums = {0}, factors;
    for (int i = 0; i < count; i += 4) {
        memcpy(&factors, a + i, sizeof factors);
        add_products(&sums, &factors, b + i);
    }
    return sum_of(&sums);
}

/* Several rules are read before any is applied, since a processor may not read past a write whose place it lacks. */
INLINE void pass_on(const Completion *rule, const Completion *end, const double *begun, double *next) {
    for (; end - rule >= RULES_AT_ONCE; rule += RULES_AT_ONCE) {
        double amounts[RULES_AT_ONCE], *places[RULES_AT_ONCE];
        for (int i = 0; i < RULES_AT_ONCE; i++) {
            amounts[i] = rule[i].probability * begun[rule[i].parent];
            places[i] = next + rule[i].other;
        }
        for (int i = 0; i < RULES_AT_ONCE; i++) *places[i] += amounts[i];
    }
    for (; rule < end; rule++) next[rule->other] += rule->probability * begun[rule->parent];
}

INLINE void expect_right_children(Forecast *f, int end) {
    const Grammar *g = f->chart->grammar;
    for (int left = 0; left < g->category_count && end > 0; left++) {
        const LeftChild *child = &g->left_children[left];
        if (!child->rule_count || !find_covering(f, left, end)) continue;
        int first = left < g->wide_count ? 0 : (end - 1) / 4 * 4;
        for (const int *parent = child->parents; parent < child->parents + child->parent_count; parent++)
            f->begun[parent - child->parents] = dot(f->expected + (size_t)*parent * f->stride + first, f->covering + first, end - first);
        pass_on(child->rules, child->rules + child->rule_count, f->begun, f->next);
    }
}

INLINE void expect_left_corners(const LeftCorners *corners, double *next) {
    const Strip *strip = corners->strips;
    for (const StripRun *run = corners->runs; run < corners->runs + corners->run_count; run++) {
        Doubles sums[STRIP_SIZE / 4] = {{0}};
        for (const Strip *end = strip + run->strip_count; strip < end; strip++) {
            __builtin_prefetch((const void *)((uintptr_t)strip + 2048));
            for (int i = 0; i < STRIP_SIZE / 4; i++) {
                const float *own = strip->probabilities + 4 * i;
                add_products(&sums[i], &(Doubles){own[0], own[1], own[2], own[3]}, next + strip->first + 4 * i);
            }
        }
        for (int i = 1; i < STRIP_SIZE / 4; i++) sums[0] += sums[i];
        next[run->parent] += sum_of(sums);
    }
}

INLINE void expect(Forecast *f, int position) {
    expect_right_children(f, position);
    expect_left_corners(&f->chart->grammar->left_corners, f->next);
}

FOR_AVX_2 static void expect_with_avx_2(Forecast *f, int position) { expect(f, position); }

/* Returns the word's probability. */
static double read_word(Forecast *f, int position, phrasal_chance *tags) {
    const Grammar *g = f->chart->grammar;
    const float *emissions = f->chart->emissions + (size_t)position * (size_t)g->place_count;
    double total = 0;
    for (int category = 0; category < g->category_count; category++) {
        int place = g->place[category];
        double expected = f->expected[(size_t)place * f->stride + (size_t)position] = f->next[g->left_corners.turn_of[place]];
        tags[label_of(g, category)].of_tag += expected * g->categories[category].word_share;
        tags[label_of(g, category)].with_word += expected * emissions[place];
        total += expected * emissions[place];
    }
    return total;
}

phrasal_status predict(Workspace *workspace, const Chart *chart, phrasal_result *result) {
    const Grammar *g = chart->grammar;
    size_t stride = (size_t)whole_quads(chart->length + 1), places = (size_t)g->category_count;
    Forecast f = {
        .chart = chart,
        .stride = stride,
        .expected = NEW(workspace, double, stride * places),
        .next = NEW(workspace, double, places + STRIP_SIZE),
        .log_prefix = NEW(workspace, double, stride),
        .cells = NEW(workspace, const float *, stride),
        .factors = NEW(workspace, double, stride),
        .covering = NEW(workspace, double, stride),
        .begun = NEW(workspace, double, places),
    };
    int count = (chart->length + 1) * g->label_count;
    phrasal_chance *chances = NEW(workspace, phrasal_chance, count);
    *result = (phrasal_result){.chances = chances, .chance_count = count};
    f.next[g->left_corners.turn_of[g->place[g->start]]] = 1;
    for (int position = 0; position < chart->length; position++, chances += g->label_count) {
        stop_if_asked(workspace);
        if (has_avx_2()) expect_with_avx_2(&f, position);
        else expect(&f, position);
        double probability = read_word(&f, position, chances);
        if (!(probability > 0)) return PHRASAL_OK;
        f.log_prefix[position + 1] = f.log_prefix[position] + log2(probability);
        memset(f.next, 0, places * sizeof *f.next);
        find_cells(&f, position + 1);
    }
    if (find_covering(&f, g->place[g->start], chart->length)) chances[0] = (phrasal_chance){f.covering[0], f.covering[0]};
    return PHRASAL_OK;
}
