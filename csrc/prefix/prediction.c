/* What a grammar expects after the first words of a sentence (Jelinek and Lafferty 1991; Stolcke 1995).
 *
 * A category is expected at a position if it is the right child of a rule whose parent was expected earlier and
 * whose left child covers the words between, or if it is the left corner of one that is expected there. Each
 * position's expectations are divided by the probability of the words before it, so nothing underflows. */
#include "prefix/prediction.h"

#include "base/numbers.h"

enum { LARGEST_EXPONENT = 800 }; /* a span that nothing expects may be far likelier than the words so far */

typedef double Pair __attribute__((vector_size(2 * sizeof(double))));

typedef struct {
    const Chart *chart;
    size_t stride;      /* room for every position, in whole quads */
    double *expected;   /* [place * stride + position] */
    double *next;       /* [place]: at the position at hand */
    double *log_prefix; /* [position]: of the words before it, to the base 2 */
    const float **cells; /* [start]: the inside scores from there to the position at hand */
    double *factors;    /* [start]: what brings those to its scale */
    double *covering;   /* [start]: one category's scores */
    double *begun;      /* [place]: how far it is expected with that category as its left child */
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
static bool find_covering(Forecast *f, int place, int end) {
    int first = place < f->chart->grammar->wide_count ? 0 : end - 1;
    if (first && f->cells[first][place] == 0) return false;
    memset(f->covering, 0, (size_t)first * sizeof *f->covering);
    bool covers = false;
    for (int start = first; start < end; start++) covers |= (f->covering[start] = f->cells[start][place] * f->factors[start]) > 0;
    return covers;
}

static Pair pair_at(const double *address) {
    Pair pair;
    memcpy(&pair, address, sizeof pair);
    return pair;
}

/* Both have zeros up to a whole quad. */
static double dot(const double *a, const double *b, int count) {
    Pair low = {0}, high = {0};
    for (int i = 0; i < count; i += 4) {
        low += pair_at(a + i) * pair_at(b + i);
        high += pair_at(a + i + 2) * pair_at(b + i + 2);
    }
    return (low + high)[0] + (low + high)[1];
}

static void expect_right_children(Forecast *f, int end) {
    const Grammar *g = f->chart->grammar;
    for (int left = 0; left < g->category_count && end > 0; left++) {
        const LeftChild *child = &g->left_children[left];
        if (!child->rule_count || !find_covering(f, left, end)) continue;
        for (const int *parent = child->parents; parent < child->parents + child->parent_count; parent++)
            f->begun[*parent] = dot(f->expected + (size_t)*parent * f->stride, f->covering, end);
        for (const Completion *rule = child->rules; rule < child->rules + child->rule_count; rule++)
            f->next[rule->other] += rule->probability * f->begun[rule->parent];
    }
}

/* Four steps at a time where they can be, so that no addition waits for the one before. */
static void expect_left_corners(Unaries steps, double *next) {
    for (const phrasal_rule *step = steps.rules, *end = step + steps.count; step < end;) {
        int parent = step->parent;
        double sums[4] = {next[parent]};
        for (; end - step >= 4 && step[1].parent == parent && step[2].parent == parent && step[3].parent == parent; step += 4)
            for (int i = 0; i < 4; i++) sums[i] += step[i].probability * next[step[i].left];
        for (; step < end && step->parent == parent; step++) sums[0] += step->probability * next[step->left];
        next[parent] = (sums[0] + sums[1]) + (sums[2] + sums[3]);
    }
}

/* Returns the word's probability. */
static double read_word(Forecast *f, int position, phrasal_chance *tags) {
    const Grammar *g = f->chart->grammar;
    const float *emissions = f->chart->emissions + (size_t)position * (size_t)g->place_count;
    double total = 0;
    for (int category = 0; category < g->category_count; category++) {
        int place = g->place[category];
        double expected = f->expected[(size_t)place * f->stride + (size_t)position] = f->next[place];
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
        .next = NEW(workspace, double, places),
        .log_prefix = NEW(workspace, double, stride),
        .cells = NEW(workspace, const float *, stride),
        .factors = NEW(workspace, double, stride),
        .covering = NEW(workspace, double, stride),
        .begun = NEW(workspace, double, places),
    };
    int count = (chart->length + 1) * g->label_count;
    phrasal_chance *chances = NEW(workspace, phrasal_chance, count);
    *result = (phrasal_result){.chances = chances, .chance_count = count};
    f.next[g->place[g->start]] = 1;
    for (int position = 0; position < chart->length; position++, chances += g->label_count) {
        stop_if_asked(workspace);
        expect_right_children(&f, position);
        expect_left_corners(g->left_corners, f.next);
        double probability = read_word(&f, position, chances);
        if (!(probability > 0)) return PHRASAL_OK;
        f.log_prefix[position + 1] = f.log_prefix[position] + log2(probability);
        memset(f.next, 0, places * sizeof *f.next);
        find_cells(&f, position + 1);
    }
    if (find_covering(&f, g->place[g->start], chart->length)) chances[0] = (phrasal_chance){f.covering[0], f.covering[0]};
    return PHRASAL_OK;
}
