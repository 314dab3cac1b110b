/* The swap search of Headden, Charniak and Johnson (2006, section 3).
 *
 * Splitting a category turns each rule that mentions it into up to eight, by the bucket that its
 * parent, left child and right child fall in. The log likelihood is the sum of n ln n over rules, less
 * that over left-hand sides, so moving a value changes only the terms of the rules that it occurs in. */
#include <stdlib.h>

#include "base/numbers.h"
#include "base/workspace.h"

enum { PLACES = 3, VARIANTS = 1 << PLACES, TABLED_COUNTS = 1 << 14 };

/* Likelihoods are summed in fixed point, which makes the sums independent of their order. */
typedef int64_t Fixed;
static const double FIXED_ONE = 1 << 24;
static const Fixed LEAST_IMPROVEMENT = 1 << 12;

static Fixed n_log_n_table[TABLED_COUNTS];

static Fixed compute_n_log_n(int64_t n) { return n ? (Fixed)((double)n * log((double)n) * FIXED_ONE + 0.5) : 0; }

__attribute__((constructor)) static void fill_table(void) {
    for (int n = 0; n < TABLED_COUNTS; n++) n_log_n_table[n] = compute_n_log_n(n);
}

static inline Fixed n_log_n(int64_t n) { return n < TABLED_COUNTS ? n_log_n_table[n] : compute_n_log_n(n); }

typedef struct {
    int symbols[PLACES];
    int count;
} Row;

/* The rows of one rule that have the same values of the feature. */
typedef struct {
    int rule, variant;
    int values[PLACES]; /* -1 where the place holds another category */
    int count;
} Cell;

/* A cell that a value occurs in, and the bits of its variant that moving the value flips. */
typedef struct { int cell, places; } Use;

typedef struct {
    Workspace *workspace;
    int rule_count, highest_symbol;
    int *first_row; /* by rule */
    Row *rows;
    int64_t (*counts)[VARIANTS]; /* by rule */
    int64_t lhs_counts[2];
    Fixed unsplit; /* the likelihood before the split */

    /* These hold the feature at hand. Values are numbered from 0 in ascending order. */
    int cell_count, value_count;
    Cell *cells;
    Use *uses;
    int *first_use, *cell_table, *values;
    int64_t *lhs_count_of_value;
    uint8_t *sides;
} SwapSearch;

static int table_size(int entries) {
    int size = 2;
    while (size < 2 * entries) size *= 2;
    return size;
}

/* A bit for each place that holds the category. */
static int places_in(const Row *row) {
    return (row->symbols[0] >= 0) | (row->symbols[1] >= 0) << 1 | (row->symbols[2] >= 0) << 2;
}

static bool holds(const Cell *cell, const int values[PLACES]) {
    return cell->values[0] == values[0] && cell->values[1] == values[1] && cell->values[2] == values[2];
}

static SwapSearch group_by_rule(Workspace *workspace, const phrasal_evidence *in) {
    int count = in->row_count;
    require(workspace, count >= 0 && count < INT32_MAX / 8);
    SwapSearch s = {.workspace = workspace, .first_row = NEW(workspace, int, count + 2), .rows = NEW(workspace, Row, count)};
    int size = table_size(count), *first_with_rule = NEW(workspace, int, size), *rule_of_row = NEW(workspace, int, count);
    for (int i = 0; i < count; i++) {
        require(workspace, in->count[i] > 0);
        int slot = (int)(scramble((uint64_t)in->rule[i]) & (uint64_t)(size - 1));
        while (first_with_rule[slot] && in->rule[first_with_rule[slot] - 1] != in->rule[i]) slot = (slot + 1) & (size - 1);
        if (!first_with_rule[slot]) first_with_rule[slot] = i + 1;
        rule_of_row[i] = first_with_rule[slot] == i + 1 ? s.rule_count++ : rule_of_row[first_with_rule[slot] - 1];
        s.first_row[rule_of_row[i] + 2]++;
    }
    for (int rule = 0; rule < s.rule_count; rule++) s.first_row[rule + 2] += s.first_row[rule + 1];
    s.counts = workspace_allocate(workspace, (size_t)s.rule_count, sizeof *s.counts);
    int64_t lhs_count = 0;
    for (int i = 0; i < count; i++) {
        s.rows[s.first_row[rule_of_row[i] + 1]++] = (Row){{in->lhs[i], in->left[i], in->right[i]}, in->count[i]};
        s.counts[rule_of_row[i]][0] += in->count[i];
        if (in->lhs[i] >= 0) lhs_count += in->count[i];
    }
    s.unsplit = -n_log_n(lhs_count);
    for (int rule = 0; rule < s.rule_count; rule++) {
        s.unsplit += n_log_n(s.counts[rule][0]);
        for (const Row *first = s.rows + s.first_row[rule], *row = first; row < s.rows + s.first_row[rule + 1]; row++) {
            require(workspace, places_in(row) == places_in(first));
            for (int place = 0; place < PLACES; place++)
                if (row->symbols[place] > s.highest_symbol) s.highest_symbol = row->symbols[place];
        }
    }
    s.cells = NEW(workspace, Cell, count);
    s.uses = NEW(workspace, Use, PLACES * count);
    s.cell_table = NEW(workspace, int, size);
    return s;
}

INLINE int value_of(const SwapSearch *s, const phrasal_feature *feature, int symbol) {
    const void *values = feature->value_of_symbol;
    uint32_t value = feature->width == 1   ? ((const uint8_t *)values)[symbol]
                     : feature->width == 2 ? ((const uint16_t *)values)[symbol]
                                           : ((const uint32_t *)values)[symbol];
    require(s->workspace, value < (uint32_t)feature->value_count);
    return (int)value;
}

/* Most rules have the category in one place, so that a value finds its cell with no hashing.
 * `last_cell` has, for each value, 1 more than the number of the last cell that holds it. */
static void add_cells_by_value(SwapSearch *s, const phrasal_feature *feature, int rule, int place, int *last_cell) {
    const int first = s->cell_count;
    const Row *end = s->rows + s->first_row[rule + 1];
    for (const Row *row = s->rows + s->first_row[rule]; row < end; row++) {
        int value = value_of(s, feature, row->symbols[place]);
        if (last_cell[value] <= first) {
            Cell *cell = &s->cells[s->cell_count];
            *cell = (Cell){rule, 0, {-1, -1, -1}, 0};
            cell->values[place] = value;
            last_cell[value] = ++s->cell_count;
        }
        s->cells[last_cell[value] - 1].count += row->count;
    }
}

static void add_cells_by_hash(SwapSearch *s, const phrasal_feature *feature, int rule, int *last_cell) {
    int mask = table_size(s->first_row[rule + 1] - s->first_row[rule]) - 1;
    memset(s->cell_table, 0, (size_t)(mask + 1) * sizeof(int));
    for (const Row *row = s->rows + s->first_row[rule]; row < s->rows + s->first_row[rule + 1]; row++) {
        int values[PLACES];
        uint32_t hash = 0;
        for (int place = 0; place < PLACES; place++) {
            values[place] = row->symbols[place] < 0 ? -1 : value_of(s, feature, row->symbols[place]);
            hash = hash * 40503u + (uint32_t)values[place];
        }
        int slot = (int)(hash & (uint32_t)mask);
        while (s->cell_table[slot] && !holds(&s->cells[s->cell_table[slot] - 1], values)) slot = (slot + 1) & mask;
        if (!s->cell_table[slot]) {
            s->cells[s->cell_count] = (Cell){rule, 0, {values[0], values[1], values[2]}, 0};
            s->cell_table[slot] = ++s->cell_count;
            for (int place = 0; place < PLACES; place++)
                if (values[place] >= 0) last_cell[values[place]] = s->cell_count;
        }
        s->cells[s->cell_table[slot] - 1].count += row->count;
    }
}

/* Fills `cells`, and marks in `last_cell` the values that the category has. */
static void group_by_values(SwapSearch *s, const phrasal_feature *feature, int *last_cell) {
    s->cell_count = 0;
    for (int rule = 0; rule < s->rule_count; rule++) {
        int places = places_in(&s->rows[s->first_row[rule]]);
        if (places == 1 || places == 2 || places == 4) add_cells_by_value(s, feature, rule, places / 2, last_cell);
        else add_cells_by_hash(s, feature, rule, last_cell);
    }
}

/* The places of the cell that hold the same value as `place`, or 0 if it is not the first of them. */
static int places_with_value(const Cell *cell, int place) {
    int places = 0;
    for (int other = 0; other < PLACES; other++) places |= (cell->values[other] == cell->values[place]) << other;
    return cell->values[place] < 0 || (places & ((1 << place) - 1)) ? 0 : places;
}

/* Readies the search for one feature, with every value in bucket 0. */
static void prepare(SwapSearch *s, const phrasal_feature *feature) {
    require(s->workspace, feature->value_count >= 0 && s->highest_symbol < feature->symbol_count);
    require(s->workspace, feature->width == 1 || feature->width == 2 || feature->width == 4);
    int *number_of_value = NEW(s->workspace, int, feature->value_count);
    group_by_values(s, feature, number_of_value);
    LIST(int) values = {0};
    for (int value = 0; value < feature->value_count; value++) {
        if (!number_of_value[value]) continue;
        number_of_value[value] = values.count;
        PUSH(s->workspace, values) = value;
    }
    s->values = values.at;
    s->value_count = values.count;
    s->sides = NEW(s->workspace, uint8_t, values.count);
    s->first_use = NEW(s->workspace, int, values.count + 2);
    s->lhs_count_of_value = NEW(s->workspace, int64_t, values.count);
    memset(s->counts, 0, (size_t)s->rule_count * sizeof *s->counts);
    s->lhs_counts[0] = s->lhs_counts[1] = 0;
    for (const Cell *cell = s->cells; cell < s->cells + s->cell_count; cell++) {
        s->counts[cell->rule][0] += cell->count;
        if (cell->values[0] >= 0) {
            s->lhs_counts[0] += cell->count;
            s->lhs_count_of_value[number_of_value[cell->values[0]]] += cell->count;
        }
        for (int place = 0; place < PLACES; place++)
            if (places_with_value(cell, place)) s->first_use[number_of_value[cell->values[place]] + 2]++;
    }
    for (int value = 0; value < values.count; value++) s->first_use[value + 2] += s->first_use[value + 1];
    for (int i = 0; i < s->cell_count; i++)
        for (int place = 0; place < PLACES; place++) {
            int places = places_with_value(&s->cells[i], place);
            if (places) s->uses[s->first_use[number_of_value[s->cells[i].values[place]] + 1]++] = (Use){i, places};
        }
}

INLINE Fixed transfer(int64_t *from, int64_t *to, int64_t count, bool measure) {
    Fixed before = measure ? n_log_n(*from) + n_log_n(*to) : 0;
    *from -= count;
    *to += count;
    return measure ? n_log_n(*from) + n_log_n(*to) - before : 0;
}

/* Moves the value to the other bucket and, if asked to measure, returns the change in likelihood. */
INLINE Fixed move(SwapSearch *s, int value, bool measure) {
    int side = s->sides[value];
    s->sides[value] ^= 1;
    Fixed change = -transfer(&s->lhs_counts[side], &s->lhs_counts[!side], s->lhs_count_of_value[value], measure);
    for (const Use *use = s->uses + s->first_use[value]; use < s->uses + s->first_use[value + 1]; use++) {
        Cell *cell = &s->cells[use->cell];
        int64_t *counts = s->counts[cell->rule];
        change += transfer(&counts[cell->variant], &counts[cell->variant ^ use->places], cell->count, measure);
        cell->variant ^= use->places;
    }
    return change;
}

static phrasal_split outcome(const SwapSearch *s) {
    Fixed likelihood = -n_log_n(s->lhs_counts[0]) - n_log_n(s->lhs_counts[1]);
    int rules = 0;
    for (int rule = 0; rule < s->rule_count; rule++)
        for (int variant = 0; variant < VARIANTS; variant++) {
            likelihood += n_log_n(s->counts[rule][variant]);
            rules += s->counts[rule][variant] > 0;
        }
    return (phrasal_split){(double)(likelihood - s->unsplit) / FIXED_ONE, rules - s->rule_count, s->value_count,
                           s->values, s->sides};
}

static void climb_from_random_buckets(SwapSearch *s, uint64_t seed) {
    for (int value = 0; value < s->value_count; value++)
        if (hash_of(seed, s->values[value]) & 1) move(s, value, false);
    /* Round and round, until every value has refused to move since the last move. */
    for (int value = 0, refusals = 0; refusals < s->value_count; value = (value + 1) % s->value_count) {
        if (move(s, value, true) > LEAST_IMPROVEMENT) {
            refusals = 1;
        } else {
            move(s, value, false);
            refusals++;
        }
    }
}

phrasal_status phrasal_search_splits(Workspace *workspace, const phrasal_evidence *evidence,
                                     const phrasal_feature *features, int32_t feature_count, uint64_t seed,
                                     phrasal_split *splits) {
    ENTER(workspace);
    SwapSearch s = group_by_rule(workspace, evidence);
    for (int i = 0; i < feature_count; i++) {
        prepare(&s, &features[i]);
        if (s.value_count > 1) climb_from_random_buckets(&s, hash_of(seed, i));
        splits[i] = outcome(&s);
    }
    return PHRASAL_OK;
}

phrasal_status phrasal_score_split(Workspace *workspace, const phrasal_evidence *evidence,
                                   const phrasal_feature *feature, const uint8_t *side_of_value, phrasal_split *split) {
    ENTER(workspace);
    SwapSearch s = group_by_rule(workspace, evidence);
    prepare(&s, feature);
    for (int value = 0; value < s.value_count; value++)
        if (side_of_value[s.values[value]]) move(&s, value, false);
    *split = outcome(&s);
    return PHRASAL_OK;
}
