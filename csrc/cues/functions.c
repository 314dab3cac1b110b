#include "cues/functions.h"

#include "judge/judge.h"

/* A tag is worth giving when it is a little less likely than not, since F1 is under 100. */
static const float TAG_COST = -0.15f;

const int *note_categories(Workspace *workspace, const Graph *graph, const Grammar *g) {
    int *categories = NEW(workspace, int, graph->item_total);
    for (int i = 0; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        const Scores *scores = scores_of(graph, item);
        if (g->hidden[item->label]) continue;
        int smoothed = g->smoothings[item->label].count, count = smoothed ? smoothed : label_size(g, item->label), best = 0;
        float top = 0;
        for (int c = 0; c < count; c++)
            if (scores->inside[c] * scores->outside[c] > top) top = scores->inside[best = c] * scores->outside[c];
        categories[item->number] = smoothed ? smoothed + 1 + best : best;
    }
    return categories;
}

typedef struct {
    Workspace *workspace;
    const Token *tokens;
    int length;
    const Grammar *grammar, *categorized;
    const int *noted;
    Examples examples;
    int *parents, *heads; /* by example */
    int *leaves;          /* by position: its example */
} Describer;

/* Returns the position of the node's head word. */
static int add_examples(Describer *d, const Derivation *node, int parent, int *object) {
    const Item *item = node->item;
    bool hidden = d->grammar->hidden[item->label];
    int own = hidden ? parent : d->examples.count, head = item->start, right_object;
    if (!hidden) d->parents[d->examples.count++] = parent;
    *object = item->start;
    if (node->left) head = add_examples(d, node->left, own, object);
    if (node->right) {
        int right_head = add_examples(d, node->right, own, &right_object);
        bool on_right = d->grammar->heir_on_right[node->edge->block];
        *object = on_right ? right_object : right_head;
        if (on_right) head = right_head;
    }
    if (!node->left && own >= 0) d->leaves[item->start] = own;
    if (hidden) return head;
    phrasal_example *example = &d->examples.at[own];
    int32_t *facts = example->facts;
    example->start = item->start;
    example->end = item->end;
    describe_span(d->tokens, d->length, item->start, item->end, facts);
    describe_heads(d->tokens, d->heads[own] = head, *object, facts);
    facts[FACT_LABEL] = item->label;
    if (*object > item->start) facts[FACT_WORD_BEFORE_OBJECT] = d->tokens[*object - 1].word;
    if (d->categorized)
        facts[FACT_CATEGORY] = d->categorized->first_category[item->label] + (d->noted ? d->noted[item->number] : node->category);
    return head;
}

/* Here siblings and children are those of the unbinarized tree, and the two children are the first and the last. */
static void relate_examples(Describer *d) {
    phrasal_example *examples = d->examples.at;
    int *last_child = NEW(d->workspace, int, d->examples.count);
    for (int i = 0; i < d->examples.count; i++) {
        int32_t *facts = examples[i].facts;
        int parent = d->parents[i];
        facts[FACT_HEAD_CATEGORY] = examples[d->leaves[d->heads[i]]].facts[FACT_CATEGORY];
        if (parent < 0) continue;
        int32_t *above = examples[parent].facts;
        int head = d->heads[parent];
        facts[FACT_PARENT] = above[FACT_LABEL];
        facts[FACT_PARENT_CATEGORY] = above[FACT_CATEGORY];
        facts[FACT_PARENT_HEAD_TAG] = above[FACT_HEAD_TAG];
        facts[FACT_PARENT_HEAD_WORD] = above[FACT_HEAD_WORD];
        facts[FACT_GRANDPARENT] = above[FACT_PARENT];
        facts[FACT_LENGTH_FROM_HEAD] = head < examples[i].start  ? rounded(examples[i].start - head)
                                          : head >= examples[i].end ? -rounded(head + 1 - examples[i].end) : 0;
        above[FACT_RIGHT_CHILD] = facts[FACT_LABEL];
        above[FACT_RIGHT_OBJECT_WORD] = facts[FACT_OBJECT_WORD];
        above[FACT_WORD_AFTER_SPLIT] = facts[FACT_FIRST_WORD];
        if (last_child[parent]) {
            int32_t *before = examples[last_child[parent]].facts;
            facts[FACT_LEFT_SIBLING] = before[FACT_LABEL];
            facts[FACT_LEFT_SIBLING_CATEGORY] = before[FACT_CATEGORY];
            before[FACT_RIGHT_SIBLING] = facts[FACT_LABEL];
            before[FACT_RIGHT_SIBLING_CATEGORY] = facts[FACT_CATEGORY];
        } else {
            above[FACT_LEFT_CHILD] = facts[FACT_LABEL];
            above[FACT_LEFT_CHILD_CATEGORY] = facts[FACT_CATEGORY];
        }
        last_child[parent] = i;
    }
}

static int count_visible(const Grammar *g, const Derivation *node) {
    return node ? !g->hidden[node->item->label] + count_visible(g, node->left) + count_visible(g, node->right) : 0;
}

static void list_tags(const Derivation *node, int *tags) {
    if (node->left) list_tags(node->left, tags);
    else tags[node->item->start] = node->item->label;
    if (node->right) list_tags(node->right, tags);
}

Examples describe_tree(Workspace *workspace, const Derivation *root, const phrasal_sentence *sentence, const Grammar *grammar,
                       const Grammar *categorized, const int *noted) {
    int count = count_visible(grammar, root), length = sentence->length, object;
    int *tags = NEW(workspace, int, length);
    list_tags(root, tags);
    Describer d = {workspace, tagged_tokens(workspace, grammar, sentence, tags), length, grammar, categorized, noted,
                   {NEW(workspace, phrasal_example, count), 0, count},
                   NEW(workspace, int, count), NEW(workspace, int, count), NEW(workspace, int, length)};
    add_examples(&d, root, -1, &object);
    relate_examples(&d);
    return d.examples;
}

/* The place of the label's likeliest marking, or -1 if it has none. */
static int best_marking(const phrasal_plan *plan, const SpanScorer *scorer, const int32_t *facts) {
    float log_odds[PHRASAL_MOST_OUTCOMES] = {0}, top = -INFINITY;
    int best = -1;
    for (int i = 0; i < plan->marking_count; i++) {
        if (plan->markings[i].label != facts[FACT_LABEL]) continue;
        if (best < 0) add_weights(plan->functions, facts, log_odds);
        float sum = 0;
        for (uint64_t tags = plan->markings[i].tags; tags; tags &= tags - 1) sum += log_odds[__builtin_ctzll(tags)] - TAG_COST;
        if (plan->judge) sum = plan->judge->function_cue_share * sum + log_odds_of(scorer, FIRST_LABEL + plan->markings[i].name);
        if (best >= 0 && !(sum > top)) continue;
        top = sum;
        best = i;
    }
    return best;
}

void choose_functions(Workspace *workspace, const phrasal_plan *plan, const phrasal_sentence *sentence, const Examples *examples,
                      phrasal_node *nodes, int node_count) {
    const Grammar *g = plan->passes[0].grammar;
    const phrasal_example *example = examples->at;
    SpanScorer scorer = plan->judge ? new_span_scorer(workspace, plan->judge, sentence) : (SpanScorer){0};
    for (phrasal_node *node = nodes; node < nodes + node_count; node++) {
        if (g->hidden[node->label]) continue;
        require(workspace, example < examples->at + examples->count);
        if (plan->judge) look_at(&scorer, node->start, node->end);
        int marking = node->child_count ? best_marking(plan, &scorer, example->facts) : -1;
        if (marking >= 0) node->name = plan->markings[marking].name;
        example++;
    }
}
