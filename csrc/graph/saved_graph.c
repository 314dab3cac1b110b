/* A saved graph is its number of items, then each item's label, start, end and number of edges, then each
 * edge's block and the places of its two children, or -1. */
#include "graph/graph.h"

enum { ITEM_SIZE = 4, EDGE_SIZE = 3 };

void save_graph(Workspace *workspace, Graph *graph, phrasal_result *result) {
    LIST(int32_t) out = {0};
    int *places = UNFILLED(workspace, int, graph->item_total);
    PUSH(workspace, out) = graph->items.count;
    for (int i = 0; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        places[item->number] = i;
        const int32_t numbers[ITEM_SIZE] = {item->label, item->start, item->end, item->edge_count};
        for (int n = 0; n < ITEM_SIZE; n++) PUSH(workspace, out) = numbers[n];
    }
    for (int i = 0; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            PUSH(workspace, out) = edge->block;
            PUSH(workspace, out) = edge->left ? places[edge->left->number] : -1;
            PUSH(workspace, out) = edge->right ? places[edge->right->number] : -1;
        }
    }
    result->graph = out.at;
    result->graph_size = out.count;
}

static bool fits(const Grammar *g, const Item *item, const Edge *edge) {
    if (!edge->left) return !edge->right && item->end == item->start + 1;
    if (edge->block < g->first_block[item->label] || edge->block >= g->first_block[item->label + 1]) return false;
    LabelRule rule = g->blocks[edge->block];
    return rule.left == edge->left->label && rule.right == (edge->right ? edge->right->label : PHRASAL_UNARY);
}

Graph load_graph(Workspace *workspace, const Grammar *g, const phrasal_sentence *sentence) {
    require(workspace, sentence->graph_size > 0);
    const int32_t *next = sentence->graph, *end = next + sentence->graph_size;
    int count = *next++;
    require(workspace, count > 0 && count <= (end - next) / ITEM_SIZE && next[0] == label_of(g, g->start));
    Item *items = NEW(workspace, Item, count);
    Graph graph = {.item_total = count};
    for (Item *item = items; item < items + count; item++, next += ITEM_SIZE) {
        *item = (Item){.label = next[0], .start = next[1], .end = next[2], .number = graph.items.count, .edge_count = next[3]};
        require(workspace, item->label >= 0 && item->label < g->label_count && item->start >= 0 &&
                               item->start < item->end && item->end <= sentence->length);
        PUSH(workspace, graph.items) = item;
    }
    for (int i = 0; i < count; i++) {
        require(workspace, items[i].edge_count >= 0 && items[i].edge_count <= (end - next) / EDGE_SIZE);
        items[i].edges = NEW(workspace, Edge, items[i].edge_count);
        for (Edge *edge = items[i].edges; edge < items[i].edges + items[i].edge_count; edge++, next += EDGE_SIZE) {
            for (int side = 1; side <= 2; side++) require(workspace, next[side] < 0 || (next[side] > i && next[side] < count));
            *edge = (Edge){.block = next[0], .left = next[1] < 0 ? NULL : items + next[1], .right = next[2] < 0 ? NULL : items + next[2]};
            require(workspace, fits(g, &items[i], edge));
        }
    }
    return graph;
}
