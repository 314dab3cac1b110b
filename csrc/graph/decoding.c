/* The labelled recall algorithm of Goodman (1996), with a cost for each bracket, and the max-rule-product decoder of
 * Petrov and Klein (2007). */
#include "graph/decoding.h"

static const float CYCLE_COST = 1000; /* more than the brackets along any cycle can earn */

typedef struct {
    const phrasal_plan *plan;
    const Grammar *grammar;
    float voter_count;
    const float *beliefs;
    const Edge **best_edges; /* by item */
} Decoder;

/* Whether the best unary chain under the edge already has the label, which must not earn twice. */
static bool repeats_label(const Decoder *d, const Edge *edge, int label) {
    for (; edge && edge->left && !edge->right; edge = d->best_edges[edge->left->number])
        if (edge->left->label == label) return true;
    return false;
}

static float edge_score(const Decoder *d, const Item *item, const Edge *edge) {
    const phrasal_plan *plan = d->plan;
    const Grammar *g = d->grammar;
    if (edge->vote_sum == 0) return -INFINITY;
    float log_posterior = edge->log_sum / d->voter_count;
    if (plan->decoder == PHRASAL_MAX_RULE) return log_posterior;
    /* Rule posteriors choose the tags, and break ties between binarizations. */
    float score = plan->rule_weight * log_posterior;
    if (g->hidden[item->label] || !edge->left) return score;
    if (!repeats_label(d, edge, item->label)) return score + d->beliefs[item->number] - plan->bracket_cost;
    /* A label with one category that comes back has gone round a cycle, and the tree is likelier without it. */
    if (label_size(g, item->label) == 1) return score - CYCLE_COST;
    return score + edge->vote_sum / d->voter_count - plan->bracket_cost;
}

const double *score_edges(Workspace *workspace, Graph *graph, const Votes *votes, const float *beliefs, const phrasal_plan *plan,
                          const phrasal_sentence *sentence) {
    const Grammar *g = plan->passes[plan->pass_count - 1].grammar;
    Decoder d = {plan, g, (float)votes->voter_count, beliefs, NEW(workspace, const Edge *, graph->item_total)};
    double *best = UNFILLED(workspace, double, graph->item_total);
    for (int i = graph->items.count; i-- > 0;) {
        Item *item = graph->items.at[i];
        best[item->number] = -INFINITY;
        for (Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++) {
            edge->score = edge_score(&d, item, edge);
            if (plan->judge && !edge->left)
                edge->score += plan->judge->tag_gain * sentence->tag_shares[item->start * g->label_count + item->label];
            if (plan->tag_cues && !edge->left) edge->score += plan->tag_gain * beliefs[item->number];
            double score = edge->score + (edge->left ? best[edge->left->number] : 0) + (edge->right ? best[edge->right->number] : 0);
            if (score > best[item->number]) {
                best[item->number] = score;
                d.best_edges[item->number] = edge;
            }
        }
    }
    return best;
}
