/* Scores a graph with one grammar. Viterbi is the inside pass in the max semiring. */
#define LANES 8
#include "base/processor.h"
#include "base/vectors.h"
#include "grammar/lexicon.h"
#include "graph/graph.h"

_Static_assert(LANES == ITEM_LANES, "an item's scores are whole vectors");

static const float ONE[1] = {1}; /* the missing right child of a unary edge */

static int run_count(const Grammar *g, const Edge *edge) {
    return edge->left ? g->parts[edge->block + 1].first_run - g->parts[edge->block].first_run : 0;
}

#define RIGHT_SCORE(first, lane) inside[rights[(first) + (lane)]]

/* Copies the right child's scores into the order of the block. */
INLINE const float *read_rights(const Graph *graph, const Grammar *g, const Edge *edge) {
    const float *inside = edge->right ? scores_of(graph, edge->right)->inside : ONE;
    const int *rights = g->rights + g->parts[edge->block].first_right, *end = g->rights + g->parts[edge->block + 1].first_right;
    for (float *next = graph->rights; rights < end; rights += LANES, next += LANES) {
        Floats scores = {EACH_LANE(RIGHT_SCORE, 0)};
        STORE(next, scores);
    }
    return graph->rights;
}

INLINE void add_block(phrasal_semiring semiring, const Graph *graph, const Grammar *g, const Edge *edge, float factor, float *inside,
                      float *run_sums) {
    const Parts *parts = &g->parts[edge->block];
    const float *left = scores_of(graph, edge->left)->inside, *rights = read_rights(graph, g, edge);
    float *products = graph->products, *next = products;
    for (const Tile *tile = g->tiles + parts->first_tile, *end = g->tiles + parts[1].first_tile; tile < end; tile++, next += LANES) {
        Floats both;
        LOAD(both, rights + tile->first_right), both *= left[tile->left], STORE(next, both);
    }
    const Run *run = g->runs + parts->first_run, *end = g->runs + parts[1].first_run;
    for (const Bundle *bundles = g->bundles, *bundle = bundles + run->first_bundle; run < end; run++) {
        Quad sums = {0}, others = {0}; /* they take turns, so that one addition need not wait for the last */
        for (const Bundle *no_more = bundles + run[1].first_bundle; bundle < no_more; bundle++) {
            const int *at = bundle->products;
            Quad children = {products[at[0]], products[at[1]], products[at[2]], products[at[3]]};
            Quad added = quad_plus(semiring, others, children * quad_at(bundle->probabilities));
            others = sums, sums = added;
        }
        sums = quad_plus(semiring, sums, others);
        inside[run->parent] = plus(semiring, inside[run->parent], *run_sums++ = quad_total(semiring, sums) * factor);
    }
}

static int *index_ties(Workspace *workspace, const phrasal_pass *pass) {
    const Grammar *g = pass->grammar;
    int *first = NEW(workspace, int, g->label_count + 1);
    for (const phrasal_tie *tie = pass->ties; pass->tie_count > 0 && tie < pass->ties + pass->tie_count; tie++) {
        require(workspace, tie->group >= (tie == pass->ties ? 0 : tie[-1].group) && tie->group < g->category_count);
        require(workspace, tie->category >= 0 && tie->category < g->category_count && tie->weight >= 0 && tie->weight <= 1);
        require(workspace, label_of(g, tie->category) == label_of(g, tie->group));
        first[label_of(g, tie->group) + 1]++;
    }
    for (int label = 0; label < g->label_count; label++) first[label + 1] += first[label];
    return first;
}

/* Inside scores are weighed and then shared, and outside scores are pooled and then weighed. */
INLINE void apply_ties(const Graph *graph, const phrasal_pass *pass, int label, float *scores, bool inside) {
    const phrasal_tie *ties = pass->ties;
    int offset = pass->grammar->first_category[label], end = graph->first_tie[label + 1];
    for (int first = graph->first_tie[label], i = first; first < end; first = i) {
        float sum = 0;
        for (; i < end && ties[i].group == ties[first].group; i++)
            sum += scores[ties[i].category - offset] * (inside ? ties[i].weight : 1);
        for (; first < i; first++) scores[ties[first].category - offset] = sum * (inside ? 1 : ties[first].weight);
    }
}

INLINE void smooth_inside(phrasal_semiring semiring, const Smoothing *smoothing, float *inside) {
    int count = smoothing->count;
    if (!count) return;
    Floats sums = {0}, shares, own;
    for (int c = 0; c < count; c += LANES) {
        LOAD(shares, smoothing->shares + c), LOAD(own, inside + c);
        add_product(semiring, &sums, &shares, &own);
    }
    float average = smoothing->average_weight * (inside[count] = total_of(semiring, &sums)), own_weight = smoothing->own_weight;
    float *restrict smoothed = inside + count + 1;
    for (int c = 0; c < count; c++) smoothed[c] = plus(semiring, own_weight * inside[c], average);
}

INLINE void smooth_outside(const Smoothing *smoothing, float *outside) {
    int count = smoothing->count, c = 0;
    if (!count) return;
    const float *restrict smoothed = outside + count + 1, *restrict shares = smoothing->shares;
    Floats sums = {0}, some;
    for (; c + LANES <= count; c += LANES) LOAD(some, smoothed + c), sums += some;
    float sum = total_of(PHRASAL_SUM, &sums), own_weight = smoothing->own_weight;
    for (; c < count; c++) sum += smoothed[c];
    float average = smoothing->average_weight * sum;
    for (c = 0; c < count; c++) outside[c] += own_weight * smoothed[c] + average * shares[c];
}

/* Returns where the sums of its runs end. */
INLINE float *score_item(phrasal_semiring semiring, const Graph *graph, const phrasal_pass *pass, const Emitter *emitter, Item *item) {
    const Grammar *g = emitter->grammar;
    int size = label_size(g, item->label), exponent = IMPOSSIBLE;
    float *inside = scores_of(graph, item)->inside, *emissions = emissions_of(graph, g, item);
    for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++)
        if (children_exponent(graph, edge) > exponent) exponent = children_exponent(graph, edge);
    float *run_sums = scores_of(graph, item)->run_sums;
    for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; run_sums += run_count(g, edge++)) {
        if (!is_possible(graph, edge)) continue;
        float factor = power_of_two(children_exponent(graph, edge) - exponent);
        if (edge->left) {
            add_block(semiring, graph, g, edge, factor, inside, run_sums);
        } else {
            memcpy(emissions, emissions_of_label(emitter, item->start, item->label), (size_t)size * sizeof(float));
            for (int c = 0; c < size; c++) inside[c] = plus(semiring, inside[c], factor * emissions[c]);
        }
    }
    smooth_inside(semiring, &g->smoothings[item->label], inside);
    apply_ties(graph, pass, item->label, inside, true);
    Floats tops = {0}, some;
    for (int c = 0; c < size; c += LANES) LOAD(some, inside + c), add_scaled(PHRASAL_MAX, &tops, 1, &some);
    float top = total_of(PHRASAL_MAX, &tops), scale = power_of_two(-exponent_of(top));
    for (int c = 0; c < size; c += LANES) LOAD(some, inside + c), some *= scale, STORE(inside + c, some);
    scores_of(graph, item)->run_scale = scale;
    scores_of(graph, item)->exponent = top > 0 && isfinite(top) ? exponent + exponent_of(top) : IMPOSSIBLE;
    return run_sums;
}

static size_t room_for_categories(const Grammar *g, const Item *item) {
    return (item->end - item->start == 1 ? 3u : 2u) * (size_t)whole_item_vectors(label_size(g, item->label));
}

/* It holds the scores of all the items, then what one edge needs, and then the sums of all the runs. */
static void make_room(Workspace *workspace, Graph *graph, const Grammar *g) {
    if (!graph->scores) graph->scores = UNFILLED(workspace, Scores, graph->item_total);
    size_t for_categories = 0, for_runs = 0;
    for (int i = 0; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        for_categories += room_for_categories(g, item);
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) for_runs += (size_t)run_count(g, edge);
    }
    size_t for_products = LANES * (size_t)g->most_tiles, for_rights = (size_t)g->most_rights;
    size_t needed = (for_products + 2 * for_rights + for_runs + LANES - 1) / LANES + for_categories / LANES;
    if (needed > graph->room_size) graph->room = (float *)UNFILLED(workspace, Floats, graph->room_size = needed + needed / 2);
    graph->products = graph->room + for_categories;
    graph->rights = graph->products + for_products;
    graph->right_outsides = graph->rights + for_rights;
}

INLINE void score_items(phrasal_semiring semiring, const Graph *graph, const phrasal_pass *pass, const Emitter *emitter) {
    const Grammar *g = pass->grammar;
    float *room = graph->room, *run_sums = graph->right_outsides + g->most_rights;
    for (int i = graph->items.count; i-- > 0;) {
        Item *item = graph->items.at[i];
        int size = label_size(g, item->label);
        *scores_of(graph, item) = (Scores){.inside = room, .outside = room + whole_item_vectors(size), .run_sums = run_sums};
        memset(room, 0, (size_t)whole_item_vectors(size) * sizeof(float));
        room += room_for_categories(g, item);
        run_sums = score_item(semiring, graph, pass, emitter, item);
        spend(emitter->workspace, item->edge_count * (EDGE_WORK + 3.0 * SCALAR_WORK * whole_quads(size)));
    }
}

INLINE void sweep_up(const Graph *graph, const phrasal_pass *pass, const Emitter *emitter) {
    if (pass->semiring == PHRASAL_SUM) score_items(PHRASAL_SUM, graph, pass, emitter);
    else score_items(PHRASAL_MAX, graph, pass, emitter);
}

FOR_AVX_2 static void sweep_up_with_avx2(const Graph *graph, const phrasal_pass *pass, const Emitter *emitter) { sweep_up(graph, pass, emitter); }

double compute_inside(Workspace *workspace, Graph *graph, const phrasal_pass *pass, const phrasal_sentence *sentence) {
    graph->first_tie = index_ties(workspace, pass);
    Emitter emitter = new_emitter(workspace, pass, sentence);
    make_room(workspace, graph, pass->grammar);
    if (has_avx_2()) sweep_up_with_avx2(graph, pass, &emitter);
    else sweep_up(graph, pass, &emitter);
    const Scores *root = scores_of(graph, graph->items.at[0]);
    return root->exponent == IMPOSSIBLE ? -INFINITY : log_of_scaled(root->inside[root_category(pass->grammar)], root->exponent);
}

/* They are cleared only now, so that they are in the cache when they are added to. */
INLINE float *outside_of(Scores *scores) {
    if (!scores->has_outside) memset(scores->outside, 0, (size_t)(scores->outside - scores->inside) * sizeof(float));
    scores->has_outside = true;
    return scores->outside;
}

/* From the outside scores of the products to those of the children. */
INLINE void pass_to_children(const Graph *graph, const Grammar *g, const Edge *edge) {
    const Parts *parts = &g->parts[edge->block];
    const int *categories = g->rights + parts->first_right;
    int right_count = parts[1].first_right - parts->first_right;
    const float *left = scores_of(graph, edge->left)->inside, *rights = read_rights(graph, g, edge), *next = graph->products;
    float *left_outside = outside_of(scores_of(graph, edge->left));
    float *right_outsides = memset(graph->right_outsides, 0, (size_t)right_count * sizeof(float));
    for (const Tile *tile = g->tiles + parts->first_tile, *end = g->tiles + parts[1].first_tile; tile < end; tile++, next += LANES) {
        Tile own = *tile;
        Floats around, right, total;
        LOAD(around, next), LOAD(right, rights + own.first_right), LOAD(total, right_outsides + own.first_right);
        total += around * left[own.left], STORE(right_outsides + own.first_right, total);
        right *= around;
        left_outside[own.left] += total_of(PHRASAL_SUM, &right);
    }
    if (!edge->right) return;
    float *right_outside = outside_of(scores_of(graph, edge->right));
    for (int i = 0; i < right_count; i++) right_outside[categories[i]] += right_outsides[i];
}

/* Returns the edge's posterior. Only the runs that have more than a negligible one pass outside scores to its children. */
INLINE float pass_down(const Graph *graph, const Grammar *g, const Item *item, const Edge *edge, const float *run_sums, float negligible) {
    const float *outside = scores_of(graph, item)->outside;
    float factor = power_of_two(children_exponent(graph, edge) - scores_of(graph, item)->exponent), posterior = 0;
    if (!edge->left) {
        const float *emissions = emissions_of(graph, g, item);
        for (int c = 0; c < label_size(g, item->label); c++) posterior += outside[c] * factor * emissions[c];
        return posterior;
    }
    const Parts *parts = &g->parts[edge->block];
    float scale = scores_of(graph, item)->run_scale, *products = NULL;
    for (const Run *run = g->runs + parts->first_run, *end = g->runs + parts[1].first_run; run < end; run++) {
        float own = *run_sums++ * scale * outside[run->parent];
        posterior += own;
        if (!(own > negligible)) continue;
        if (!products) products = memset(graph->products, 0, (size_t)(parts[1].first_tile - parts->first_tile) * sizeof(Floats));
        float around = factor * outside[run->parent];
        for (const Bundle *next = g->bundles + run->first_bundle, *no_more = g->bundles + run[1].first_bundle; next < no_more; next++)
            for (int i = 0; i < 4; i++) products[next->products[i]] += around * next->probabilities[i];
    }
    if (products) pass_to_children(graph, g, edge);
    return posterior;
}

INLINE void sweep_down(const Graph *graph, const phrasal_pass *pass) {
    const Grammar *g = pass->grammar;
    float negligible = pass->tie_count ? 0 : pass->threshold / 100;
    Scores *root = scores_of(graph, graph->items.at[0]);
    outside_of(root)[root_category(g)] = 1 / root->inside[root_category(g)];
    for (int i = 0; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        const float *run_sums = scores_of(graph, item)->run_sums;
        float *outside = outside_of(scores_of(graph, item));
        apply_ties(graph, pass, item->label, outside, false);
        smooth_outside(&g->smoothings[item->label], outside);
        for (Edge *edge = item->edges; edge < item->edges + item->edge_count; run_sums += run_count(g, edge++))
            edge->posterior = is_possible(graph, edge) ? pass_down(graph, g, item, edge, run_sums, negligible) : 0;
    }
}

FOR_AVX_2 static void sweep_down_with_avx2(const Graph *graph, const phrasal_pass *pass) { sweep_down(graph, pass); }

void compute_posteriors(Graph *graph, const phrasal_pass *pass) {
    if (has_avx_2()) sweep_down_with_avx2(graph, pass);
    else sweep_down(graph, pass);
}
