/* Runs a plan's passes over one sentence, and writes out its best trees. */
#include "parse/parse.h"

#include "cues/arcs.h"
#include "cues/boundaries.h"
#include "cues/brackets.h"
#include "cues/functions.h"
#include "cues/tags.h"
#include "grammar/lexicon.h"
#include "graph/binarizations.h"
#include "graph/confidence.h"
#include "graph/decoding.h"
#include "judge/judge.h"
#include "parse/writing.h"
#include "prefix/prediction.h"

typedef struct {
    Workspace *workspace;
    const phrasal_plan *plan;
    const phrasal_sentence *sentence;
    Graph graph;
    Votes votes;
    const int *noted_categories; /* by item, or NULL */
} Parse;

void check_plan(Workspace *workspace, const phrasal_plan *plan, const phrasal_sentence *sentence) {
    require(workspace, plan->pass_count > 0 && plan->tree_count >= 0);
    const Grammar *first = plan->passes[0].grammar;
    for (const phrasal_pass *pass = plan->passes; pass < plan->passes + plan->pass_count; pass++) {
        require(workspace, grammars_share_blocks(first, pass->grammar) && first->key_count == pass->grammar->key_count);
        require(workspace, !(pass->votes && pass->semiring == PHRASAL_MAX) && (!pass->dense || pass->threshold > 0));
    }
    const phrasal_pass *last = &plan->passes[plan->pass_count - 1];
    if (plan->tree_count)
        require(workspace, !last->dense && (plan->decoder == PHRASAL_VITERBI ? last->semiring == PHRASAL_MAX : last->votes));
    check_sentence(workspace, first, sentence);
    if (!plan->judge) return;
    require(workspace, sentence->tag_shares && plan->judge->outcome_count >= FIRST_LABEL + first->label_count);
    for (int i = 0; i < plan->marking_count; i++) require(workspace, FIRST_LABEL + plan->markings[i].name < plan->judge->outcome_count);
}

Chart open_pruned_chart(Workspace *workspace, const phrasal_pass *pass, const phrasal_sentence *sentence, double most_work) {
    const float *log_chances = pass->judge        ? log_chances_by_judge(workspace, pass->judge, sentence)
                               : pass->boundaries ? log_chances_by_boundaries(workspace, pass->boundaries, pass->grammar, sentence)
                                                  : NULL;
    return open_chart(workspace, pass, sentence, log_chances, most_work);
}

static void read_chart(Parse *p, const phrasal_pass *pass, const Chart *chart) {
    spend(p->workspace, chart->spans.work);
    p->graph = graph_from_chart(p->workspace, chart, pass->threshold);
}

static void run_dense_pass(Parse *p, const phrasal_pass *pass) {
    Chart chart = open_pruned_chart(p->workspace, pass, p->sentence, p->workspace->work_left);
    fill_charts(p->workspace, pass, &chart, 1);
    read_chart(p, pass, &chart);
}

static void run_graph_pass(Parse *p, const phrasal_pass *pass) {
    double log_probability = compute_inside(p->workspace, &p->graph, pass, p->sentence);
    if (log_probability == -INFINITY) workspace_fail(p->workspace, PHRASAL_NO_PARSE);
    if (pass->semiring == PHRASAL_MAX) return;
    compute_posteriors(&p->graph, pass);
    if (pass->votes) add_votes(p->workspace, &p->votes, &p->graph, log_probability);
    if (pass->threshold > 0) prune(p->workspace, &p->graph, &p->votes, pass->threshold);
    if (pass->grammar == p->plan->categorized) p->noted_categories = note_categories(p->workspace, &p->graph, pass->grammar);
}

/* The mean over the voters, as they are without a judge. */
static double own_log_probability(Parse *p, Graph *graph) {
    double total = -INFINITY;
    for (int i = p->plan->pass_count; i-- > 0;) {
        phrasal_pass voter = p->plan->passes[i];
        voter.judge = NULL;
        if (voter.votes) total = log_of_sum(total, compute_inside(p->workspace, graph, &voter, p->sentence));
    }
    return total - log(p->votes.voter_count);
}

/* A posterior decoder's tree has labels only. This finds its probability, summed over all the ways to
 * binarize it and give it categories, and returns the best way under the first voter, or NULL if there is none. */
static const Derivation *annotate(Parse *p, const Derivation *derivation, const Grammar **annotator, double *log_probability) {
    Graph graph = all_binarizations(p->workspace, p->plan->passes[0].grammar, derivation);
    *log_probability = own_log_probability(p, &graph);
    const phrasal_pass *voter = p->plan->passes;
    while (!voter->votes) voter++;
    *annotator = voter->grammar;
    compute_inside(p->workspace, &graph, &(phrasal_pass){.grammar = voter->grammar, .semiring = PHRASAL_MAX}, p->sentence);
    Derivations best = best_derivations(p->workspace, &graph, *annotator, NULL, 1);
    return best.count ? best.at[0] : NULL;
}

typedef LIST(phrasal_node) Nodes;

static void write_nodes(Parse *p, Nodes *nodes, const Derivation *derivation, const Grammar *annotator) {
    if (!derivation) return;
    const Item *item = derivation->item;
    PUSH(p->workspace, *nodes) = (phrasal_node){
        .label = item->label,
        .category = annotator ? annotator->first_category[item->label] + derivation->category : -1,
        .start = item->start,
        .end = item->end,
        .child_count = (derivation->left != NULL) + (derivation->right != NULL),
        .posterior = bracket_posterior(&p->votes, item),
        .name = item->label,
    };
    write_nodes(p, nodes, derivation->left, annotator);
    write_nodes(p, nodes, derivation->right, annotator);
}

/* Cues and a judge first correct the beliefs. */
static const double *score_by_beliefs(Parse *p, const Grammar *grammar, const Token *tokens, float *beliefs, phrasal_result *result) {
    if (p->plan->cues) {
        Examples examples = {0};
        /* Pruning has left no tree without a bracket that is this likely, so its belief decides nothing. */
        float certain = 1 - p->plan->passes[p->plan->pass_count - 1].threshold / 2;
        correct_beliefs(p->workspace, p->plan->cues, &p->graph, &p->votes, grammar, tokens, beliefs, certain,
                        p->plan->gives_examples ? &examples : NULL);
        result->brackets = examples.at;
        result->bracket_count = examples.count;
    }
    if (p->plan->judge) {
        SpanScorer scorer = new_span_scorer(p->workspace, p->plan->judge, p->sentence);
        judge_beliefs(&scorer, &p->graph, &p->votes, grammar, beliefs);
        if (p->plan->annotate) result->log_probability = own_log_probability(p, &p->graph);
    }
    return score_edges(p->workspace, &p->graph, &p->votes, beliefs, p->plan, p->sentence);
}

static Arcs believed_arcs(Parse *p, const Grammar *grammar, const Token *tokens, phrasal_result *result) {
    Arcs arcs = find_arcs(p->workspace, &p->graph, &p->votes, grammar, p->plan->relations);
    if (p->plan->arc_cues) {
        Examples examples = {0};
        correct_arcs(p->workspace, p->plan->arc_cues, &arcs, tokens, p->plan->gives_examples ? &examples : NULL);
        result->arcs = examples.at;
        result->arc_count = examples.count;
    }
    if (p->plan->judge && p->sentence->head_shares) judge_arcs(p->plan->judge, p->sentence, &arcs);
    return arcs;
}

/* For the cues of brackets and arcs, or NULL if there are none. Those of tags are asked first. */
static const Token *tokens_for_cues(Parse *p, const Grammar *grammar, float *beliefs, phrasal_result *result) {
    const phrasal_plan *plan = p->plan;
    if (!plan->cues && !plan->arc_cues) return NULL;
    if (plan->tag_cues) {
        Examples examples = {0};
        const Token *tokens = read_tokens(p->workspace, &p->graph, beliefs, grammar, p->sentence, NULL);
        correct_tags(p->workspace, plan->tag_cues, &p->graph, grammar, tokens, beliefs, plan->gives_examples ? &examples : NULL);
        result->tags = examples.at;
        result->tag_count = examples.count;
    }
    const int *noted = plan->arc_cues ? p->noted_categories : NULL;
    return read_tokens(p->workspace, &p->graph, beliefs, noted ? plan->categorized : grammar, p->sentence, noted);
}

static Examples describe_nodes(Parse *p, const Derivation *derivation, const Grammar *grammar) {
    bool viterbi = p->plan->decoder == PHRASAL_VITERBI;
    bool has_categories = viterbi ? grammar == p->plan->categorized : p->noted_categories != NULL;
    return describe_tree(p->workspace, derivation, p->sentence, grammar, has_categories ? p->plan->categorized : NULL,
                         viterbi ? NULL : p->noted_categories);
}

static void decode(Parse *p, phrasal_result *result) {
    const phrasal_plan *plan = p->plan;
    const Grammar *grammar = plan->passes[plan->pass_count - 1].grammar;
    bool viterbi = plan->decoder == PHRASAL_VITERBI;
    float *beliefs = bracket_posteriors(p->workspace, &p->graph, &p->votes);
    const Token *tokens = tokens_for_cues(p, grammar, beliefs, result);
    const double *totals = viterbi ? NULL : score_by_beliefs(p, grammar, tokens, beliefs, result);
    float expected = expected_brackets(&p->graph, grammar, beliefs);
    bool by_arcs = plan->relations && plan->decoder == PHRASAL_BRACKETS;
    Arcs arcs = by_arcs ? believed_arcs(p, grammar, tokens, result) : (Arcs){0};
    Derivations best = by_arcs ? best_by_arcs(p->workspace, &arcs, plan->bracket_share, plan->tree_count)
                               : best_derivations(p->workspace, &p->graph, grammar, totals, plan->tree_count);
    if (!best.count) workspace_fail(p->workspace, PHRASAL_NO_PARSE);
    phrasal_tree *trees = NEW(p->workspace, phrasal_tree, best.count);
    for (int i = 0; i < best.count; i++) {
        const Derivation *derivation = best.at[i], *annotated = viterbi ? derivation : NULL;
        const Grammar *annotator = grammar;
        double log_probability = viterbi ? derivation->score : NAN;
        if (!viterbi && plan->annotate) annotated = annotate(p, derivation, &annotator, &log_probability);
        Nodes nodes = {0};
        write_nodes(p, &nodes, annotated ? annotated : derivation, annotated ? annotator : NULL);
        Examples examples = plan->categorized ? describe_nodes(p, derivation, grammar) : (Examples){0};
        if (plan->functions) choose_functions(p->workspace, plan, p->sentence, &examples, nodes.at, nodes.count);
        if (plan->gives_examples && i == 0) {
            result->tree_nodes = examples.at;
            result->tree_node_count = examples.count;
        }
        float f1 = by_arcs ? expected_attachment(&arcs, derivation) : p->votes.voter_count ? expected_f1(derivation, grammar, beliefs, expected) : 0;
        trees[i] = (phrasal_tree){nodes.at, nodes.count, derivation->score, log_probability, f1, NULL, 0};
        if (plan->label_names) write_text(p->workspace, plan->label_names, &trees[i]);
    }
    result->trees = trees;
    result->tree_count = best.count;
}

phrasal_status parse_one(Workspace *workspace, const phrasal_plan *plan, const phrasal_sentence *sentence,
                         const Chart *chart, phrasal_result *result) {
    ENTER(workspace);
    workspace->work_left = plan->most_work;
    workspace->reserved = chart ? chart->bytes : 0;
    check_plan(workspace, plan, sentence);
    if (chart && chart->grammar->left_children) return predict(workspace, chart, result);
    Parse p = {.workspace = workspace, .plan = plan, .sentence = sentence};
    p.votes = (Votes){0, plan->passes[0].grammar->label_count,
                      NEW(workspace, float *, span_index(0, sentence->length + 1)), -INFINITY};
    if (chart) read_chart(&p, plan->passes, chart);
    else p.graph = load_graph(workspace, plan->passes[0].grammar, sentence);
    for (int i = chart != NULL; i < plan->pass_count; i++) {
        if (plan->passes[i].dense) run_dense_pass(&p, &plan->passes[i]);
        else run_graph_pass(&p, &plan->passes[i]);
    }
    int voters = p.votes.voter_count;
    *result = (phrasal_result){.log_probability = voters ? p.votes.log_probability - log(voters) : NAN};
    workspace->work_left = INFINITY; /* what follows is in proportion to the graph, and to the trees asked for */
    if (plan->tree_count) decode(&p, result);
    else save_graph(workspace, &p.graph, result);
    return PHRASAL_OK;
}
