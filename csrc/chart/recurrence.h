/* The CKY recurrence, for vectors of LANES spans. Cells are turned on their side as they are read, so that one
 * vector holds one category in all the spans, and each rule is a single instruction. */
#include "base/vectors.h"
#include "chart/lanes.h"

enum { SPLITS_AT_ONCE = 8, RULES_AT_ONCE = 4, MOST_UNARY_SWEEPS = 2000 };

struct Filler {
    const Grammar *grammar;
    phrasal_semiring semiring;
    float tolerance;
    Floats *made;           /* [place]: scores from binary rules or words */
    Floats *closed;         /* [place]: the same after unary rules, and until then spare room */
    Floats *lefts, *rights; /* [place * the splits at hand + split] */
    Floats *words;          /* [place] */
    Floats *pair_sums;      /* [pair] */
    bool *summed;           /* [left child]: whether its pairs have sums */
    const float *zeros;
    int exponents[LANES];
};

__attribute__((unused)) static Filler *new_filler(Workspace *workspace, const Grammar *g, phrasal_semiring semiring, float tolerance) {
    Filler filler = {
        .grammar = g,
        .semiring = semiring,
        .tolerance = tolerance,
        .made = NEW(workspace, Floats, g->place_count),
        .closed = NEW(workspace, Floats, g->place_count),
        .lefts = NEW(workspace, Floats, g->wide_place_count * SPLITS_AT_ONCE),
        .rights = NEW(workspace, Floats, g->wide_place_count * SPLITS_AT_ONCE),
        .words = NEW(workspace, Floats, g->place_count),
        .pair_sums = UNFILLED(workspace, Floats, g->first_pair[g->category_count]),
        .summed = NEW(workspace, bool, g->place_count),
        .zeros = NEW(workspace, float, g->place_count),
    };
    return workspace_copy(workspace, &filler, 1, sizeof filler);
}

/* The two children of one split in each lane, and what brings them to the exponent of the whole span. */
typedef struct {
    const float *left[LANES], *right[LANES];
    Floats factors;
} Children;

INLINE void set_children(const Filler *f, Children *children, const Lane *lanes, int lane, int split, int width) {
    const Chart *chart = lanes[lane].chart;
    const Cell *left = cell_at(chart, lanes[lane].start, split), *right = cell_at(chart, split, lanes[lane].start + width);
    children->left[lane] = left->scores;
    children->right[lane] = right->scores;
    children->factors[lane] = power_of_two(left->exponent + right->exponent - f->exponents[lane]);
}

INLINE void set_childless(const Filler *f, Children *children) {
    for (int lane = 0; lane < LANES; lane++) children->left[lane] = children->right[lane] = f->zeros;
    children->factors = (Floats){0};
}

/* Writes the places from `first` up to `end` of each lane's cell to every `stride`th vector. */
INLINE void read_cells(const float *const cells[LANES], int first, int end, const Floats *factors, Floats *out, int stride) {
    for (int place = first; place < end; place += LANES) {
        Floats rows[LANES];
        _Pragma("GCC unroll 16") for (int lane = 0; lane < LANES; lane++) LOAD(rows[lane], cells[lane] + place);
        transpose(rows);
        _Pragma("GCC unroll 16") for (int i = 0; i < LANES; i++) out[(place + i) * stride] = factors ? rows[i] * *factors : rows[i];
    }
}

INLINE void find_exponents(Filler *f, const Lane *lanes, int count, int width) {
    for (int lane = 0; lane < count; lane++) {
        const Lane *own = &lanes[lane];
        int top = width > 1 ? 2 * IMPOSSIBLE : 0;
        for (const int *split = own->splits; split < own->splits + own->split_count; split++) {
            int both = cell_at(own->chart, own->start, *split)->exponent + cell_at(own->chart, *split, own->start + width)->exponent;
            if (both > top) top = both;
        }
        f->exponents[lane] = top;
    }
}

INLINE const Completion *rules_under(const Grammar *g, int anchor, int shape) {
    return g->completions + g->first_completion[anchor * SHAPES + shape];
}

/* All are read before any is applied, since a processor may not read past a write whose place it does not know yet. */
INLINE void apply_some(phrasal_semiring semiring, const Completion *rules, int count, const Floats *word, const Floats *others, Floats *made) {
    Floats children[RULES_AT_ONCE], *parents[RULES_AT_ONCE];
    float probabilities[RULES_AT_ONCE];
    for (int i = 0; i < count; i++) {
        children[i] = word ? others[rules[i].other] * *word : others[rules[i].other];
        parents[i] = made + rules[i].parent;
        probabilities[i] = rules[i].probability;
    }
    for (int i = 0; i < count; i++) add_scaled(semiring, parents[i], probabilities[i], &children[i]);
}

/* With two wide children, `others` has the sums of the anchor's pairs. */
INLINE void apply_anchored(phrasal_semiring semiring, Filler *f, int anchor, Shape shape, const Floats *others) {
    Floats scores = f->words[shape == BOTH_WIDE ? 0 : anchor], *word = shape == BOTH_WIDE ? NULL : &scores, *made = f->made;
    const Completion *rule = rules_under(f->grammar, anchor, shape), *end = rules_under(f->grammar, anchor, (int)shape + 1);
    for (; end - rule >= RULES_AT_ONCE; rule += RULES_AT_ONCE) apply_some(semiring, rule, RULES_AT_ONCE, word, others, made);
    for (; rule < end; rule++) apply_some(semiring, rule, 1, word, others, made);
}

/* The rules with a narrow child on one side, which must then be the span's first or last word. */
INLINE void apply_narrow_rules(phrasal_semiring semiring, Filler *f, const Lane *lanes, int count, int width, Shape shape) {
    const Grammar *g = f->grammar;
    bool on_left = shape == LEFT_NARROW, both_narrow = on_left && width == 2;
    Children children;
    set_childless(f, &children);
    for (int lane = 0; lane < count; lane++) {
        int split = lanes[lane].start + (on_left ? 1 : width - 1), last = lanes[lane].split_count - 1;
        if (last >= 0 && lanes[lane].splits[on_left ? 0 : last] == split) set_children(f, &children, lanes, lane, split, width);
    }
    Floats *others = f->closed; /* not needed until the unary rules */
    read_cells(on_left ? children.left : children.right, g->wide_count / LANES * LANES, g->category_count, &children.factors, f->words, 1);
    read_cells(on_left ? children.right : children.left, 0, both_narrow ? g->category_count : g->child_end, NULL, others, 1);
    for (int anchor = g->wide_count; anchor < g->category_count; anchor++) {
        Ints occurs = (Ints)f->words[anchor];
        if (!any(&occurs)) continue;
        if (both_narrow) apply_anchored(semiring, f, anchor, BOTH_NARROW, others);
        apply_anchored(semiring, f, anchor, shape, others);
    }
}

/* After the last splits, each left child's rules are applied while its sums are still in the cache. */
INLINE void add_to_pairs(phrasal_semiring semiring, Filler *f, int split_count, bool are_last) {
    const Grammar *g = f->grammar;
    const Floats *rights = f->rights;
    for (int anchor = 0; anchor < g->left_end; anchor++) {
        Floats left[SPLITS_AT_ONCE];
        Ints occurs = {0};
        for (int i = 0; i < split_count; i++) occurs |= (Ints)(left[i] = f->lefts[anchor * split_count + i]);
        bool begun = f->summed[anchor];
        if (!any(&occurs) && !(begun && are_last)) continue;
        f->summed[anchor] = !are_last;
        const int *right_of = g->pair_right + g->first_pair[anchor];
        Floats *before = f->pair_sums + g->first_pair[anchor], *sums = are_last ? f->closed : before;
        for (int pair = 0, count = g->first_pair[anchor + 1] - g->first_pair[anchor]; pair < count; pair++) {
            const Floats *right = rights + right_of[pair] * split_count;
            Floats sum = begun ? before[pair] : (Floats){0};
            for (int i = 0; i < split_count; i++) add_product(semiring, &sum, &left[i], &right[i]);
            sums[pair] = sum;
        }
        if (are_last) apply_anchored(semiring, f, anchor, BOTH_WIDE, sums);
    }
}

/* Sums over the splits once for each pair of children, and only then applies that pair's rules. */
INLINE void apply_wide_rules(phrasal_semiring semiring, Filler *f, const Lane *lanes, int count, int width) {
    const Grammar *g = f->grammar;
    int most = 0;
    for (int lane = 0; lane < count; lane++)
        if (lanes[lane].split_count > most) most = lanes[lane].split_count;
    for (int first = 0; first < most; first += SPLITS_AT_ONCE) {
        bool are_last = most - first <= SPLITS_AT_ONCE;
        int taken = are_last ? (most - first + 1) / 2 * 2 : SPLITS_AT_ONCE;
        for (int i = 0; i < taken; i++) {
            Children children;
            set_childless(f, &children);
            for (int lane = 0; lane < count; lane++)
                if (first + i < lanes[lane].split_count) set_children(f, &children, lanes, lane, lanes[lane].splits[first + i], width);
            read_cells(children.left, 0, g->left_end, &children.factors, f->lefts + i, taken);
            read_cells(children.right, g->right_first / LANES * LANES, g->right_end, NULL, f->rights + i, taken);
        }
        if (!are_last) add_to_pairs(semiring, f, SPLITS_AT_ONCE, false);
        else if (taken == 2) add_to_pairs(semiring, f, 2, true);
        else if (taken == 4) add_to_pairs(semiring, f, 4, true);
        else if (taken == 6) add_to_pairs(semiring, f, 6, true);
        else add_to_pairs(semiring, f, SPLITS_AT_ONCE, true);
    }
}

/* A lane rests once none of its scores grows by more than the tolerance, whatever the others still do. */
INLINE void apply_unary_rules(phrasal_semiring semiring, Filler *f, Unaries unaries, int place_count) {
    const Floats *made = f->made;
    Floats *closed = memcpy(f->closed, made, (size_t)place_count * sizeof(Floats));
    const phrasal_rule *end = unaries.rules + unaries.count;
    float growth = 1 + f->tolerance;
    Ints growing = (Ints){0} - 1;
    for (int sweep = 0; sweep < (unaries.solved ? 1 : MOST_UNARY_SWEEPS) && any(&growing); sweep++) {
        Ints grew = {0};
        for (const phrasal_rule *rule = unaries.rules; rule < end;) {
            int parent = rule->parent;
            Floats total = unaries.solved ? closed[parent] : made[parent];
            for (; rule < end && rule->parent == parent; rule++) add_scaled(semiring, &total, rule->probability, &closed[rule->left]);
            grew |= total > closed[parent] * growth;
            closed[parent] = (Floats)SELECT(growing, total, closed[parent]);
        }
        growing &= grew;
    }
}

INLINE void write_cells(Filler *f, const Lane *lanes, int count, int width, int place_count) {
    Floats top = {0};
    for (int place = 0; place < place_count; place++) add_scaled(PHRASAL_MAX, &top, 1, &f->closed[place]);
    Ints shift = ((Ints)top >> FLOAT_MANTISSA_BITS) - FLOAT_BIAS + 1;
    Floats scale = POWERS_OF_TWO(-shift);
    float *cells[LANES];
    for (int lane = 0; lane < count; lane++) {
        Chart *chart = lanes[lane].chart;
        int start = lanes[lane].start;
        chart->cells[span_index(start, start + width)] = (Cell){cells[lane] = chart->room, f->exponents[lane] + shift[lane]};
        chart->room += place_count;
        if (!(top[lane] > 0)) toggle_span(&chart->spans, start, start + width);
    }
    for (int place = 0; place < place_count; place += LANES) {
        Floats rows[LANES];
        _Pragma("GCC unroll 16") for (int i = 0; i < LANES; i++) rows[i] = f->closed[place + i] * scale;
        transpose(rows);
        for (int lane = 0; lane < count; lane++) STORE(cells[lane] + place, rows[lane]);
    }
}

INLINE void fill_in(phrasal_semiring semiring, Filler *f, const Lane *lanes, int count, int width) {
    const Grammar *g = f->grammar;
    int place_count = width == 1 ? g->place_count : g->wide_place_count;
    find_exponents(f, lanes, count, width);
    if (width == 1) {
        const float *emissions[LANES];
        for (int lane = 0; lane < LANES; lane++)
            emissions[lane] = lane < count ? lanes[lane].chart->emissions + (size_t)lanes[lane].start * (size_t)place_count : f->zeros;
        read_cells(emissions, 0, place_count, NULL, f->made, 1);
    } else {
        memset(f->made, 0, (size_t)place_count * sizeof(Floats));
        apply_narrow_rules(semiring, f, lanes, count, width, LEFT_NARROW);
        apply_narrow_rules(semiring, f, lanes, count, width, RIGHT_NARROW);
        apply_wide_rules(semiring, f, lanes, count, width);
    }
    apply_unary_rules(semiring, f, width == 1 ? g->unaries : g->wide_unaries, place_count);
    write_cells(f, lanes, count, width, width == 1 ? place_count : g->cell_size);
}

INLINE void fill(Filler *f, const Lane *lanes, int count, int width) {
    if (f->semiring == PHRASAL_SUM) fill_in(PHRASAL_SUM, f, lanes, count, width);
    else fill_in(PHRASAL_MAX, f, lanes, count, width);
}
