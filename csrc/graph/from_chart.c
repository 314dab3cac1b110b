/* Reads a dense chart from the top down. This is the outside pass, but it follows only the edges
 * that it keeps, so its cost depends on how ambiguous the sentence is and not on the chart's size. */
#define LANES 8
#include "base/processor.h"
#include "base/vectors.h"
#include "graph/graph.h"

enum { LONGEST_UNARY_CHAIN = 200 };

/* The items over one span at one depth of their unary chains. */
typedef struct Layer {
    float *outside;     /* [category] */
    Item **items;       /* [label] */
    uint64_t *labels;   /* a bit for each that has an item */
    struct Layer *next; /* among the spare ones, which are all zeros */
} Layer;

/* One way to part the span at hand. */
typedef struct {
    int middle;
    const float *left, *right;
    float factor; /* brings the two children to the exponent of the whole span */
} Split;

typedef struct {
    Workspace *workspace;
    const Chart *chart;
    float threshold;
    Graph graph;
    Layer **tops; /* [span_index]; NULL until an edge leads there */
    Layer *spare;
    /* Of the span at hand. */
    const float *inside;
    int inside_count, split_count, *middles;
    Split *splits;
    float *best_left, *best_right; /* [place]: over the splits */
    const Expansion **hopeful;
    LIST(Edge) edges;              /* of the item at hand */
    bool *taken;                   /* [block of the label * length + split]: many rules fall on one edge */
} Reader;

static float inside_of(const Reader *r, int place) { return place < r->inside_count ? r->inside[place] : 0; }

static Layer *new_layer(Reader *r) {
    const Grammar *g = r->chart->grammar;
    Layer *layer = r->spare;
    if (layer) return r->spare = layer->next, layer;
    Layer made = {NEW(r->workspace, float, g->category_count), NEW(r->workspace, Item *, g->label_count),
                  NEW(r->workspace, uint64_t, g->label_count / 64 + 1), NULL};
    return workspace_copy(r->workspace, &made, 1, sizeof made);
}

INLINE Item *reach(Reader *r, Layer **to, int place, int start, int end, float outside) {
    const Grammar *g = r->chart->grammar;
    int category = g->category_at[place], label = label_of(g, category);
    Layer *layer = *to ? *to : (*to = new_layer(r));
    layer->labels[label / 64] |= (uint64_t)1 << label % 64;
    layer->outside[category] = plus(r->chart->semiring, layer->outside[category], outside);
    Item **item = &layer->items[label];
    if (!*item) *item = new_item(r->workspace, &r->graph, label, start, end);
    return *item;
}

static inline bool *flag_of(Reader *r, const Item *item, int block, const Item *left) {
    size_t local_block = (size_t)(block - r->chart->grammar->first_block[item->label]);
    return &r->taken[local_block * (size_t)r->chart->length + (size_t)(left->end - 1)];
}

INLINE void take_edge(Reader *r, const Item *item, int block, Item *left, Item *right) {
    bool *is_taken = flag_of(r, item, block, left);
    if (*is_taken) return;
    *is_taken = true;
    PUSH(r->workspace, r->edges) = (Edge){.left = left, .right = right, .block = block};
}

static const Expansion *rules_of(const Grammar *g, int category, int kind) {
    return g->expansions + g->first_expansion[category * RULE_KINDS + kind];
}

/* Of the wide places, each split has a score. Only a word has the others, and it is the child of the first or last split. */
INLINE void find_best(const Reader *r, bool on_left, bool has_word, float *best) {
    const Grammar *g = r->chart->grammar;
    const Split *first = r->splits, *end = first + r->split_count, *word = on_left ? first : end - 1;
    for (int place = 0; place < g->wide_place_count; place += 2 * LANES) {
        Floats tops[2] = {{0}, {0}}, scores;
        for (const Split *split = first; split < end; split++)
            for (int half = 0; half < 2; half++) {
                LOAD(scores, (on_left ? split->left : split->right) + place + half * LANES);
                add_scaled(PHRASAL_MAX, &tops[half], on_left ? split->factor : 1, &scores);
            }
        STORE(best + place, tops);
    }
    Floats scores = {0};
    for (int place = g->wide_place_count; place < g->place_count; place += LANES) {
        if (has_word) LOAD(scores, (on_left ? word->left : word->right) + place), scores *= on_left ? word->factor : 1;
        STORE(best + place, scores);
    }
}

/* Every item over the span has the same children to choose from. */
INLINE void gather_splits(Reader *r, int start, int end) {
    const Chart *chart = r->chart;
    const Grammar *g = chart->grammar;
    int count = r->split_count = list_splits(&chart->spans, start, end, r->middles);
    for (int i = 0; i < count; i++) {
        int middle = r->middles[i];
        const Cell *left = cell_at(chart, start, middle), *right = cell_at(chart, middle, end);
        float factor = power_of_two(left->exponent + right->exponent - cell_at(chart, start, end)->exponent);
        r->splits[i] = (Split){middle, left->scores, right->scores, factor};
    }
    find_best(r, true, count && r->middles[0] == start + 1, r->best_left);
    find_best(r, false, count && r->middles[count - 1] == end - 1, r->best_right);
    spend(r->workspace, (double)r->split_count * g->wide_place_count);
}

/* Lists the rules that some split might make likely enough. Few are, and nothing branches on which. */
INLINE int sift_rules(const Reader *r, const Expansion *first, const Expansion *last, float needed) {
    const float *best_left = r->best_left, *best_right = r->best_right;
    const Expansion **hopeful = r->hopeful;
    size_t count = 0;
    _Pragma("GCC unroll 2") for (const Expansion *rule = first; rule < last; rule++) {
        hopeful[count] = rule;
        count += rule->probability * best_left[rule->left] * best_right[rule->right] > needed;
    }
    return (int)count;
}

INLINE void follow_binary_rules(Reader *r, Item *item, int category, float outside) {
    const Grammar *g = r->chart->grammar;
    const Expansion *first = rules_of(g, category, BINARY_RULES), *last = rules_of(g, category, BINARY_RULES + 1);
    float needed = r->threshold / outside;
    int start = item->start, end = item->end;
    size_t tried = (size_t)(last - first);
    for (int i = 0, count = sift_rules(r, first, last, needed); i < count; i++) {
        const Expansion *rule = r->hopeful[i];
        /* A narrow child has a score only if the first or the last split makes it a word. */
        const Split *split = r->splits + (rule->right < g->wide_count ? 0 : r->split_count - 1);
        const Split *no_more = r->splits + (rule->left < g->wide_count ? r->split_count : 1);
        for (; split < no_more; split++, tried += 4) {
            float left = split->factor * split->left[rule->left], right = split->right[rule->right];
            if (!(rule->probability * left * right > needed)) continue;
            float through = outside * rule->probability;
            int middle = split->middle;
            Item *left_item = reach(r, &r->tops[span_index(start, middle)], rule->left, start, middle, through * split->factor * right);
            Item *right_item = reach(r, &r->tops[span_index(middle, end)], rule->right, middle, end, through * left);
            take_edge(r, item, rule->block, left_item, right_item);
        }
    }
    spend(r->workspace, SCALAR_WORK * (double)tried);
}

/* Silent rules lead to the item's own layer, and other unary rules to the one below. */
INLINE void follow_unary_rules(Reader *r, Item *item, int category, float outside, RuleKind kind, Layer **to) {
    const Grammar *g = r->chart->grammar;
    const Expansion *last = rules_of(g, category, (int)kind + 1);
    for (const Expansion *rule = rules_of(g, category, kind); rule < last; rule++) {
        float through = outside * rule->probability;
        if (!(through * inside_of(r, rule->left) >= r->threshold)) continue;
        Item *child = reach(r, to, rule->left, item->start, item->end, through);
        if (kind == UNARY_RULES) take_edge(r, item, rule->block, child, NULL);
    }
}

INLINE void expand(Reader *r, Item *item, Layer *layer, Layer **below) {
    const Chart *chart = r->chart;
    const Grammar *g = chart->grammar;
    bool over_word = false;
    r->edges.count = 0;
    /* Downwards, because silent rules lead to lower numbers. */
    for (int category = g->first_category[item->label + 1]; category-- > g->first_category[item->label];) {
        float outside = layer->outside[category];
        if (outside == 0) continue;
        layer->outside[category] = 0;
        if (!(outside * inside_of(r, g->place[category]) >= r->threshold)) continue;
        follow_unary_rules(r, item, category, outside, SILENT_RULES, &layer);
        if (below) follow_unary_rules(r, item, category, outside, UNARY_RULES, below);
        if (item->end - item->start > 1) {
            follow_binary_rules(r, item, category, outside);
        } else {
            float emission = chart->emissions[(size_t)item->start * (size_t)g->place_count + (size_t)g->place[category]];
            over_word |= outside * emission * power_of_two(-cell_at(chart, item->start, item->end)->exponent) >= r->threshold;
        }
    }
    for (int i = 0; i < r->edges.count; i++) *flag_of(r, item, r->edges.at[i].block, r->edges.at[i].left) = false;
    if (over_word) PUSH(r->workspace, r->edges) = (Edge){0};
    item->edge_count = r->edges.count;
    item->edges = workspace_copy(r->workspace, r->edges.at, (size_t)r->edges.count, sizeof(Edge));
    PUSH(r->workspace, r->graph.items) = item;
    spend(r->workspace, EDGE_WORK * (r->edges.count + 1.0));
}

INLINE void expand_span(Reader *r, int start, int end) {
    const Grammar *g = r->chart->grammar;
    Layer *layer = r->tops[span_index(start, end)];
    if (!layer) return;
    r->inside = cell_at(r->chart, start, end)->scores;
    r->inside_count = end - start > 1 ? g->wide_count : g->category_count;
    if (end - start > 1) gather_splits(r, start, end);
    for (int depth = 0; layer; depth++) {
        Layer *below = NULL;
        for (int unit = 0; unit <= g->label_count / 64; unit++)
            for (uint64_t *labels = &layer->labels[unit]; *labels; *labels &= *labels - 1) {
                Item **item = &layer->items[64 * unit + __builtin_ctzll(*labels)];
                expand(r, *item, layer, depth < LONGEST_UNARY_CHAIN ? &below : NULL);
                *item = NULL;
            }
        layer->next = r->spare;
        r->spare = layer;
        layer = below;
    }
}

INLINE void expand_all(Reader *r) {
    int length = r->chart->length;
    for (int width = length; width > 0; width--)
        for (int start = 0; start + width <= length; start++) expand_span(r, start, start + width);
}

FOR_AVX_2 static void expand_all_with_avx2(Reader *r) { expand_all(r); }

/* Scaled by the exponent of the whole sentence's cell. */
static float root_score(const Chart *chart) {
    const Grammar *g = chart->grammar;
    int place = g->place[g->start];
    bool fits = is_open(&chart->spans, 0, chart->length) && (chart->length == 1 || place < g->wide_count);
    return fits ? cell_at(chart, 0, chart->length)->scores[place] : 0;
}

Graph graph_from_chart(Workspace *workspace, const Chart *chart, float threshold) {
    const Grammar *g = chart->grammar;
    int length = chart->length;
    float total = root_score(chart);
    if (!(total > 0 && isfinite(total))) workspace_fail(workspace, PHRASAL_NO_PARSE);
    int most_blocks = 0;
    for (int label = 0; label < g->label_count; label++)
        if (g->first_block[label + 1] - g->first_block[label] > most_blocks)
            most_blocks = g->first_block[label + 1] - g->first_block[label];
    Reader r = {
        .workspace = workspace,
        .chart = chart,
        .threshold = threshold,
        .tops = NEW(workspace, Layer *, span_index(0, length + 1)),
        .middles = NEW(workspace, int, length),
        .splits = NEW(workspace, Split, length),
        .best_left = NEW(workspace, float, g->place_count),
        .best_right = NEW(workspace, float, g->place_count),
        .hopeful = UNFILLED(workspace, const Expansion *, g->most_expansions),
        .taken = NEW(workspace, bool, (size_t)most_blocks * (size_t)length),
    };
    reach(&r, &r.tops[span_index(0, length)], g->place[g->start], 0, length, 1 / total);
    if (has_avx_2()) expand_all_with_avx2(&r);
    else expand_all(&r);
    return r.graph;
}
