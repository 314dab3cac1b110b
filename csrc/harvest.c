/* Reads a dense chart from the top down. This is the outside pass, but it follows only the edges
 * that it keeps, so its cost depends on how ambiguous the sentence is and not on the chart's size. */
#include "graph.h"
#include "numbers.h"

enum { LONGEST_UNARY_CHAIN = 200 };

/* The items over one span at one depth of their unary chains. */
typedef struct {
    float *outside; /* [category]; NULL until an edge leads here */
    Item **items;   /* [label] */
} Layer;

/* One category's inside scores as the left or the right child of the span at hand. */
typedef struct {
    float *scores; /* [split] */
    float best;
    Range splits;
} Child;

typedef struct {
    Workspace *workspace;
    const Chart *chart;
    float threshold;
    Graph graph;
    Layer *tops;       /* [span_index] */
    Child *lefts, *rights; /* [category] */
    float *child_scores, *factors;
    LIST(Edge) edges;  /* of the item at hand */
    Item **last_taker; /* [block of the label * length + split]: many rules fall on one edge */
} Harvest;

static float inside_at(const Chart *chart, int category, int start, int end) {
    const ChartRow *row = &chart->rows[end - start];
    return row->scores[(size_t)category * row->stride + (size_t)start];
}

static int exponent_at(const Chart *chart, int start, int end) { return chart->rows[end - start].exponents[start]; }

static inline Item *reach(Harvest *h, Layer *layer, int category, int start, int end, float outside) {
    const Grammar *g = h->chart->grammar;
    if (!layer->outside)
        *layer = (Layer){NEW(h->workspace, float, g->category_count), NEW(h->workspace, Item *, g->label_count)};
    layer->outside[category] = plus(h->chart->semiring, layer->outside[category], outside);
    Item **item = &layer->items[label_of(g, category)];
    if (!*item) {
        *item = NEW(h->workspace, Item, 1);
        **item = (Item){.label = label_of(g, category), .start = start, .end = end};
    }
    return *item;
}

static inline void take_edge(Harvest *h, Item *item, int block, int split, Item *left, Item *right) {
    size_t local_block = (size_t)(block - h->chart->grammar->first_block[item->label]);
    Item **taker = &h->last_taker[local_block * (size_t)h->chart->length + (size_t)split];
    if (*taker == item) return;
    *taker = item;
    PUSH(h->workspace, h->edges) = (Edge){.left = left, .right = right, .block = block};
}

static const Expansion *rules_of(const Grammar *g, int category, int kind) {
    return g->expansions + g->first_expansion[category * RULE_KINDS + kind];
}

/* Every item over the span reads the same scores, so they are fetched from the chart once. */
static void gather_children(Harvest *h, int start, int end) {
    const Chart *chart = h->chart;
    int width = end - start;
    for (int split = 1; split < width; split++)
        h->factors[split] = power_of_two(exponent_at(chart, start, start + split) +
                                         exponent_at(chart, start + split, end) - exponent_at(chart, start, end));
    float *room = h->child_scores;
    for (int category = 0; category < chart->grammar->category_count; category++, room += 2 * width) {
        Child left = {room, 0, splits_as_left(chart, category, width)};
        Child right = {room + width, 0, splits_as_right(chart, category, width)};
        for (int split = left.splits.first; split < left.splits.end; split++) {
            left.scores[split] = h->factors[split] * inside_at(chart, category, start, start + split);
            left.best = plus(PHRASAL_MAX, left.best, left.scores[split]);
        }
        for (int split = right.splits.first; split < right.splits.end; split++) {
            right.scores[split] = inside_at(chart, category, start + split, end);
            right.best = plus(PHRASAL_MAX, right.best, right.scores[split]);
        }
        h->lefts[category] = left;
        h->rights[category] = right;
    }
}

static void follow_binary_rules(Harvest *h, Item *item, int category, float outside) {
    const Grammar *g = h->chart->grammar;
    const Child *lefts = h->lefts, *rights = h->rights;
    const Expansion *last = rules_of(g, category, BINARY_RULES + 1);
    float needed = h->threshold / outside;
    int start = item->start, end = item->end;
    for (const Expansion *rule = rules_of(g, category, BINARY_RULES); rule < last; rule++) {
        const Child *left = &lefts[rule->left], *right = &rights[rule->right];
        if (!(rule->probability * left->best * right->best > needed)) continue;
        Range splits = intersection(left->splits, right->splits);
        for (int split = splits.first; split < splits.end; split++) {
            if (!(rule->probability * left->scores[split] * right->scores[split] > needed)) continue;
            float through = outside * rule->probability;
            int middle = start + split;
            Item *left_item = reach(h, &h->tops[span_index(start, middle)], rule->left, start, middle,
                                    through * h->factors[split] * right->scores[split]);
            Item *right_item = reach(h, &h->tops[span_index(middle, end)], rule->right, middle, end,
                                     through * left->scores[split]);
            take_edge(h, item, rule->block, split, left_item, right_item);
        }
    }
}

/* Silent rules lead to the item's own layer, and other unary rules to the one below. */
static void follow_unary_rules(Harvest *h, Item *item, int category, float outside, RuleKind kind, Layer *to) {
    const Grammar *g = h->chart->grammar;
    const Expansion *last = rules_of(g, category, (int)kind + 1);
    for (const Expansion *rule = rules_of(g, category, kind); rule < last; rule++) {
        float through = outside * rule->probability;
        if (!(through * inside_at(h->chart, rule->left, item->start, item->end) >= h->threshold)) continue;
        Item *child = reach(h, to, rule->left, item->start, item->end, through);
        if (kind == UNARY_RULES) take_edge(h, item, rule->block, 0, child, NULL);
    }
}

static void expand(Harvest *h, Item *item, Layer *layer, Layer *below) {
    const Chart *chart = h->chart;
    const Grammar *g = chart->grammar;
    bool over_word = false;
    h->edges.count = 0;
    /* Downwards, because silent rules lead to lower numbers. */
    for (int category = g->first_category[item->label + 1]; category-- > g->first_category[item->label];) {
        float outside = layer->outside[category];
        if (!(outside * inside_at(chart, category, item->start, item->end) >= h->threshold)) continue;
        follow_unary_rules(h, item, category, outside, SILENT_RULES, layer);
        if (below) follow_unary_rules(h, item, category, outside, UNARY_RULES, below);
        if (item->end - item->start > 1) {
            follow_binary_rules(h, item, category, outside);
        } else {
            float emission = chart->emissions[(size_t)item->start * (size_t)g->category_count + (size_t)category];
            over_word |= outside * emission * power_of_two(-exponent_at(chart, item->start, item->end)) >= h->threshold;
        }
    }
    if (over_word) PUSH(h->workspace, h->edges) = (Edge){0};
    item->edge_count = h->edges.count;
    item->edges = workspace_copy(h->workspace, h->edges.at, (size_t)h->edges.count, sizeof(Edge));
    PUSH(h->workspace, h->graph.items) = item;
}

static void expand_span(Harvest *h, int start, int end) {
    Layer layer = h->tops[span_index(start, end)];
    if (layer.outside && end - start > 1) gather_children(h, start, end);
    for (int depth = 0; layer.outside; depth++) {
        Layer below = {0};
        for (int label = 0; label < h->chart->grammar->label_count; label++)
            if (layer.items[label]) expand(h, layer.items[label], &layer, depth < LONGEST_UNARY_CHAIN ? &below : NULL);
        layer = below;
    }
}

Graph graph_from_chart(Workspace *workspace, const Chart *chart, float threshold) {
    const Grammar *g = chart->grammar;
    int length = chart->length;
    float total = inside_at(chart, g->start, 0, length);
    if (!(total > 0 && isfinite(total))) workspace_fail(workspace, PHRASAL_NO_PARSE);
    int most_blocks = 0;
    for (int label = 0; label < g->label_count; label++)
        if (g->first_block[label + 1] - g->first_block[label] > most_blocks)
            most_blocks = g->first_block[label + 1] - g->first_block[label];
    Harvest h = {
        .workspace = workspace,
        .chart = chart,
        .threshold = threshold,
        .tops = NEW(workspace, Layer, span_index(0, length + 1)),
        .lefts = NEW(workspace, Child, g->category_count),
        .rights = NEW(workspace, Child, g->category_count),
        .child_scores = NEW(workspace, float, 2 * (size_t)g->category_count * (size_t)length),
        .factors = NEW(workspace, float, length),
        .last_taker = NEW(workspace, Item *, (size_t)most_blocks * (size_t)length),
    };
    reach(&h, &h.tops[span_index(0, length)], g->start, 0, length, 1 / total);
    for (int width = length; width > 0; width--)
        for (int start = 0; start + width <= length; start++) {
            stop_if_asked(workspace);
            expand_span(&h, start, start + width);
        }
    return h.graph;
}
