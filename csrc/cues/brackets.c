#include "cues/brackets.h"

static const float LEAST_BELIEF = 0.002f; /* no cue would save a less likely bracket */

/* An item's place in the tree that the likeliest edges make. */
typedef struct {
    const Edge *chosen, *above_edge;
    const Item *above;
    int head, object; /* positions */
} Link;

static void offer_parent(Link *links, const Item *child, const Item *parent, const Edge *edge) {
    Link *link = child ? &links[child->number] : NULL;
    if (!link || (link->above && link->above_edge->vote_sum >= edge->vote_sum)) return;
    link->above = parent;
    link->above_edge = edge;
}

/* By the items' numbers. */
static const Link *link_items(Workspace *workspace, const Graph *graph, const Grammar *g) {
    Link *links = UNFILLED(workspace, Link, graph->item_total);
    for (int i = graph->items.count; i-- > 0;) {
        const Item *item = graph->items.at[i];
        const Edge *chosen = NULL;
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            if (!chosen || edge->vote_sum > chosen->vote_sum) chosen = edge;
            offer_parent(links, edge->left, item, edge);
            offer_parent(links, edge->right, item, edge);
        }
        Link *link = &links[item->number];
        *link = (Link){.chosen = chosen, .head = item->start, .object = item->start};
        if (!chosen || !chosen->left) continue;
        const Item *heir = chosen->right && g->heir_on_right[chosen->block] ? chosen->right : chosen->left;
        link->head = links[heir->number].head;
        link->object = chosen->right && heir == chosen->left ? links[chosen->right->number].head : links[heir->number].object;
    }
    return links;
}

/* The nearest item above that is a bracket, or NULL. */
static const Item *parent_of(const Link *links, const Item *item, const Grammar *g) {
    do item = links[item->number].above;
    while (item && g->hidden[item->label]);
    return item;
}

/* How much the parts on the two sides of a conjunction at the split look alike. */
static int likeness(const Token *tokens, int start, int split, int end) {
    const Token *first = &tokens[start], *last = &tokens[split - 2 < start ? start : split - 2];
    const Token *other_first = &tokens[split], *other_last = &tokens[end - 1];
    return (first->tag == other_first->tag) + (first->ending == other_first->ending) + (last->tag == other_last->tag) +
           (last->ending == other_last->ending) + (last->word == other_last->word) + (last - first == other_last - other_first);
}

/* Of an item whose chosen edge has children. */
static void describe_item(const Token *tokens, int length, const Link *links, const Item *item, const Grammar *g, int32_t *facts) {
    const Link *link = &links[item->number];
    const Item *left = link->chosen->left, *right = link->chosen->right, *parent = parent_of(links, item, g);
    int split = left->end;
    describe_span(tokens, length, item->start, item->end, facts);
    facts[FACT_LABEL] = item->label;
    facts[FACT_LEFT_CHILD] = left->label;
    facts[FACT_TAG_BEFORE_SPLIT] = tokens[split - 1].tag;  facts[FACT_WORD_BEFORE_SPLIT] = tokens[split - 1].word;
    facts[FACT_TAG_AFTER_SPLIT] = tokens[split].tag;       facts[FACT_WORD_AFTER_SPLIT] = tokens[split].word;
    describe_heads(tokens, link->head, link->object, facts);
    facts[FACT_LEFT_LENGTH] = rounded(split - item->start);
    facts[FACT_RIGHT_LENGTH] = rounded(item->end - split);
    facts[FACT_LIKENESS] = right ? likeness(tokens, item->start, split, item->end) : 0;
    if (right) facts[FACT_RIGHT_CHILD] = right->label;
    if (right) facts[FACT_RIGHT_OBJECT_WORD] = tokens[links[right->number].object].word;
    if (!parent) return;
    const Edge *above = link->above_edge;
    const Item *grandparent = parent_of(links, parent, g);
    facts[FACT_PARENT] = parent->label;
    facts[FACT_PARENT_HEAD_TAG] = tokens[links[parent->number].head].tag;
    facts[FACT_PARENT_HEAD_WORD] = tokens[links[parent->number].head].word;
    if (grandparent) facts[FACT_GRANDPARENT] = grandparent->label;
    if (above->left != item) facts[FACT_LEFT_SIBLING] = above->left->label;
    else if (above->right) facts[FACT_RIGHT_SIBLING] = above->right->label;
}

void correct_beliefs(Workspace *workspace, const phrasal_cues *cues, const Graph *graph, const Votes *votes, const Grammar *grammar,
                     const Token *tokens, float *beliefs, float certain, Examples *examples) {
    require(workspace, cues->outcome_count <= 1);
    const Link *links = link_items(workspace, graph, grammar);
    for (int i = 1; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        const Edge *chosen = links[item->number].chosen;
        if (grammar->hidden[item->label] || !chosen || !chosen->left) continue;
        if (chosen->vote_sum < LEAST_BELIEF * (float)votes->voter_count) continue;
        if (beliefs[item->number] > certain && !examples) continue;
        phrasal_example example;
        describe_item(tokens, graph->items.at[0]->end, links, item, grammar, example.facts);
        example.start = item->start;
        example.end = item->end;
        beliefs[item->number] = corrected(workspace, cues, &example, beliefs[item->number], examples);
    }
}
