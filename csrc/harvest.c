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

typedef struct {
    Workspace *workspace;
    const Chart *chart;
    float threshold;
    Graph graph;
    Layer *tops;       /* [span_index] */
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

static const Group *groups_of(const Grammar *g, int category, int kind) {
    return g->groups + g->first_group[category * RULE_KINDS + kind];
}

static void follow_binary_rules(Harvest *h, Item *item, int category, float outside) {
    const Chart *chart = h->chart;
    const Grammar *g = chart->grammar;
    const Group *first = groups_of(g, category, BINARY_RULES), *last = groups_of(g, category, BINARY_RULES + 1);
    int start = item->start, end = item->end;
    float threshold = h->threshold;
    for (int split = start + 1; split < end; split++) {
        int shift = exponent_at(chart, start, split) + exponent_at(chart, split, end) - exponent_at(chart, start, end);
        float around = outside * power_of_two(shift);
        /* No scaled inside score exceeds 1, so each partial product bounds the posterior. */
        if (around < threshold) continue;
        const ChartRow *left_row = &chart->rows[split - start], *right_row = &chart->rows[end - split];
        const float *lefts = left_row->scores + start, *rights = right_row->scores + split;
        size_t left_stride = left_row->stride, right_stride = right_row->stride;
        for (const Group *group = first; group < last; group++) {
            float left = lefts[(size_t)group->left * left_stride];
            if (around * left * group->best_probability < threshold) continue;
            for (const Expansion *rule = g->expansions + group->first; rule < g->expansions + group->end; rule++) {
                float right = rights[(size_t)rule->right * right_stride], through = around * rule->probability;
                if (!(through * left * right >= threshold)) continue;
                Item *left_item = reach(h, &h->tops[span_index(start, split)], group->left, start, split, through * right);
                Item *right_item = reach(h, &h->tops[span_index(split, end)], rule->right, split, end, through * left);
                take_edge(h, item, rule->block, split, left_item, right_item);
            }
        }
    }
}

/* Silent rules lead to `layer` itself, and other unary rules to the one below. */
static void follow_unary_rules(Harvest *h, Item *item, int category, float outside, RuleKind kind, Layer *to) {
    const Grammar *g = h->chart->grammar;
    for (const Group *group = groups_of(g, category, kind); group < groups_of(g, category, (int)kind + 1); group++) {
        const Expansion *rule = &g->expansions[group->first];
        float through = outside * rule->probability;
        if (!(through * inside_at(h->chart, group->left, item->start, item->end) >= h->threshold)) continue;
        Item *child = reach(h, to, group->left, item->start, item->end, through);
        if (kind == UNARY_RULES) take_edge(h, item, rule->block, item->start, child, NULL);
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
        follow_binary_rules(h, item, category, outside);
        if (item->end - item->start == 1) {
            float emission = chart->emissions[(size_t)item->start * (size_t)g->category_count + (size_t)category];
            over_word |= outside * emission * power_of_two(-exponent_at(chart, item->start, item->end)) >= h->threshold;
        }
    }
    if (over_word) PUSH(h->workspace, h->edges) = (Edge){0};
    item->edge_count = h->edges.count;
    item->edges = workspace_copy(h->workspace, h->edges.at, (size_t)h->edges.count, sizeof(Edge));
    PUSH(h->workspace, h->graph.items) = item;
}

static void expand_span(Harvest *h, Layer layer) {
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
        .last_taker = NEW(workspace, Item *, (size_t)most_blocks * (size_t)length),
    };
    reach(&h, &h.tops[span_index(0, length)], g->start, 0, length, 1 / total);
    for (int width = length; width > 0; width--)
        for (int start = 0; start + width <= length; start++) {
            stop_if_asked(workspace);
            expand_span(&h, h.tops[span_index(start, start + width)]);
        }
    return h.graph;
}
