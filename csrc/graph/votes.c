#include "graph/votes.h"

/* So that one voter alone cannot forbid an edge. */
static const float LEAST_POSTERIOR = 1e-8f;

void add_votes(Workspace *workspace, Votes *votes, Graph *graph, double log_probability) {
    votes->voter_count++;
    votes->log_probability = log_of_sum(votes->log_probability, log_probability);
    for (int i = 0; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        float **brackets = &votes->brackets[span_index(item->start, item->end)];
        if (!*brackets) *brackets = NEW(workspace, float, votes->label_count);
        for (Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            (*brackets)[item->label] += edge->posterior;
            edge->vote_sum += edge->posterior;
            edge->log_sum += logf(edge->posterior > LEAST_POSTERIOR ? edge->posterior : LEAST_POSTERIOR);
        }
    }
}

float bracket_posterior(const Votes *votes, const Item *item) {
    const float *brackets = votes->brackets[span_index(item->start, item->end)];
    return brackets ? fminf(1, brackets[item->label] / (float)votes->voter_count) : 0;
}

float *bracket_posteriors(Workspace *workspace, const Graph *graph, const Votes *votes) {
    float *posteriors = UNFILLED(workspace, float, graph->item_total);
    for (int i = 0; i < graph->items.count; i++) posteriors[graph->items.at[i]->number] = bracket_posterior(votes, graph->items.at[i]);
    return posteriors;
}

void prune(Workspace *workspace, Graph *graph, const Votes *votes, float threshold) {
    bool *reached = NEW(workspace, bool, graph->item_total);
    reached[graph->items.at[0]->number] = true;
    int item_count = 0;
    for (int i = 0; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        if (!reached[item->number]) continue;
        graph->items.at[item_count++] = item;
        int edge_count = 0;
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            float posterior = votes->voter_count ? edge->vote_sum / (float)votes->voter_count : edge->posterior;
            if (posterior < threshold) continue;
            if (edge->left) reached[edge->left->number] = true;
            if (edge->right) reached[edge->right->number] = true;
            item->edges[edge_count++] = *edge;
        }
        item->edge_count = edge_count;
    }
    graph->items.count = item_count;
}
