#include "votes.h"

/* So that one voter alone cannot forbid an edge. */
static const float LEAST_POSTERIOR = 1e-8f;
static const float CYCLE_COST = 1000; /* more than the brackets along any cycle can earn */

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

void prune(Graph *graph, const Votes *votes, float threshold) {
    for (int i = 0; i < graph->items.count; i++) graph->items.at[i]->reached = i == 0;
    int item_count = 0;
    for (int i = 0; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        if (!item->reached) continue;
        graph->items.at[item_count++] = item;
        int edge_count = 0;
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            float posterior = votes->voter_count ? edge->vote_sum / (float)votes->voter_count : edge->posterior;
            if (posterior < threshold) continue;
            if (edge->left) edge->left->reached = true;
            if (edge->right) edge->right->reached = true;
            item->edges[edge_count++] = *edge;
        }
        item->edge_count = edge_count;
    }
    graph->items.count = item_count;
}

/* Whether the best unary chain under the edge already has the label, which must not earn twice. */
static bool repeats_label(const Edge *edge, int label) {
    for (; edge && edge->left && !edge->right; edge = edge->left->best_edge)
        if (edge->left->label == label) return true;
    return false;
}

static float edge_score(const Item *item, const Edge *edge, const Votes *votes, const phrasal_plan *plan, const Grammar *g) {
    if (edge->vote_sum == 0) return -INFINITY;
    float log_posterior = edge->log_sum / (float)votes->voter_count;
    if (plan->decoder == PHRASAL_MAX_RULE) return log_posterior;
    /* Rule posteriors choose the tags, and break ties between binarizations. */
    float score = plan->rule_weight * log_posterior;
    if (g->hidden[item->label] || !edge->left) return score;
    if (!repeats_label(edge, item->label)) return score + item->belief - plan->bracket_cost;
    /* A label with one category that comes back has gone round a cycle, and the tree is likelier without it. */
    if (label_size(g, item->label) == 1) return score - CYCLE_COST;
    return score + edge->vote_sum / (float)votes->voter_count - plan->bracket_cost;
}

void score_edges(Graph *graph, const Votes *votes, const phrasal_plan *plan, const Grammar *grammar,
                 const phrasal_sentence *sentence) {
    for (int i = graph->items.count; i-- > 0;) {
        Item *item = graph->items.at[i];
        item->best = -INFINITY;
        for (Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            edge->score = edge_score(item, edge, votes, plan, grammar);
            if (plan->judge && !edge->left)
                edge->score += plan->judge->tag_gain * sentence->tag_shares[item->start * grammar->label_count + item->label];
            double score = edge->score + (edge->left ? edge->left->best : 0) + (edge->right ? edge->right->best : 0);
            if (score > item->best) {
                item->best = score;
                item->best_edge = edge;
            }
        }
    }
}
