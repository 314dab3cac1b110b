#include "beliefs.h"

static const float LEAST_BELIEF = 0.002f; /* no cue would save a less likely bracket */
/* Posteriors are too sure of themselves, so their log odds are bounded and scaled down. */
static const float DOUBT = 0.004f, TRUST = 0.55f;

static float log_odds_of_belief(float belief) { return logf((belief + DOUBT) / (1 - belief + DOUBT)); }

static void choose_likeliest_edges(Graph *graph) {
    for (int i = 0; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        item->chosen = NULL;
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++)
            if (!item->chosen || edge->vote_sum > item->chosen->vote_sum) item->chosen = edge;
    }
}

void correct_beliefs(Workspace *workspace, const phrasal_cues *cues, Graph *graph, const Votes *votes,
                     const Grammar *grammar, const Token *tokens, Examples *examples) {
    require(workspace, cues->outcome_count <= 1);
    choose_likeliest_edges(graph);
    link_items(graph, grammar);
    for (int i = 1; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        if (grammar->hidden[item->label] || !item->chosen || !item->chosen->left) continue;
        if (item->chosen->vote_sum < LEAST_BELIEF * (float)votes->voter_count) continue;
        phrasal_example example;
        float log_odds = TRUST * log_odds_of_belief(item->belief);
        describe_item(tokens, graph->items.at[0]->end, item, grammar, example.facts);
        example.facts[PHRASAL_CONFIDENCE] = (int)floorf(log_odds);
        example.start = item->start;
        example.end = item->end;
        example.log_odds = log_odds;
        if (examples) PUSH(workspace, *examples) = example;
        add_weights(cues, example.facts, &log_odds);
        item->belief = 1 / (1 + expf(-log_odds));
    }
}

static bool has_children(const Item *item) {
    for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++)
        if (edge->left) return true;
    return false;
}

void judge_beliefs(SpanScorer *scorer, Graph *graph, Votes *votes, const Grammar *grammar) {
    const phrasal_judge *judge = scorer->judge;
    for (int i = 1; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        if (grammar->hidden[item->label] || !has_children(item)) continue;
        look_at(scorer, item->start, item->end);
        float log_odds = judge->own_share * log_odds_of(scorer, FIRST_LABEL + item->label) +
                         judge->grammar_share * log_odds_of_belief(item->belief);
        item->belief = 1 / (1 + expf(-log_odds));
        votes->brackets[span_index(item->start, item->end)][item->label] = item->belief * (float)votes->voter_count;
    }
}
