/* Parses several sentences, filling their first charts together. */
#include "base/processor.h"
#include "grammar/lexicon.h"
#include "parse/parse.h"

/* More would leave the cache. The whole charts that predicting needs do so anyway, and gain by fuller vectors. */
enum { MOST_CHARTS = 64, BATCH_BYTES = 4 << 20, PREDICTING_BYTES = 14 << 20 };

/* A chart that would go over a limit is left with no cells. */
static phrasal_status try_to_open(Workspace *chart_memory, const phrasal_plan *plan, const phrasal_sentence *sentence, Chart *chart) {
    *chart = (Chart){0};
    chart_memory->reserved = 0; /* the limit is for each sentence, so that none depends on its neighbours */
    if (setjmp(chart_memory->escape)) return chart_memory->failure == PHRASAL_OVER_LIMIT ? PHRASAL_OK : chart_memory->failure;
    check_plan(chart_memory, plan, sentence);
    *chart = open_pruned_chart(chart_memory, plan->passes, sentence, chart_work(plan));
    return PHRASAL_OK;
}

static phrasal_status fill(Workspace *chart_memory, const phrasal_plan *plan, Chart *charts, int count) {
    size_t limit = chart_memory->limit;
    chart_memory->limit = SIZE_MAX / 2; /* what filling needs depends on the processor, and is no sentence's own */
    bool failed = setjmp(chart_memory->escape);
    if (!failed) fill_charts(chart_memory, plan->passes, charts, count);
    chart_memory->limit = limit;
    return failed ? chart_memory->failure : PHRASAL_OK;
}

static void keep(Workspace *output, phrasal_result *result) {
    phrasal_tree *trees = workspace_copy(output, result->trees, (size_t)result->tree_count, sizeof *trees);
    for (phrasal_tree *tree = trees; tree < trees + result->tree_count; tree++) {
        tree->nodes = workspace_copy(output, tree->nodes, (size_t)tree->node_count, sizeof *tree->nodes);
        tree->text = workspace_copy(output, tree->text, (size_t)tree->text_size, 1);
    }
    result->trees = trees;
    result->brackets = workspace_copy(output, result->brackets, (size_t)result->bracket_count, sizeof *result->brackets);
    result->arcs = workspace_copy(output, result->arcs, (size_t)result->arc_count, sizeof *result->arcs);
    result->tags = workspace_copy(output, result->tags, (size_t)result->tag_count, sizeof *result->tags);
    result->tree_nodes = workspace_copy(output, result->tree_nodes, (size_t)result->tree_node_count, sizeof *result->tree_nodes);
    result->graph = workspace_copy(output, result->graph, (size_t)result->graph_size, sizeof *result->graph);
    result->chances = workspace_copy(output, result->chances, (size_t)result->chance_count, sizeof *result->chances);
}

static phrasal_status parse_all(Workspace *workspace, Workspace *output, const phrasal_plan *plan,
                                const phrasal_sentence *const *sentences, int count, phrasal_result *results) {
    ENTER(output);
    Workspace *chart_memory = workspace_for_charts(workspace);
    if (!chart_memory) return PHRASAL_NO_MEMORY;
    require(output, plan->pass_count > 0);
    bool dense = plan->passes[0].dense;
    size_t most_bytes = plan->passes[0].grammar->left_children ? PREDICTING_BYTES : BATCH_BYTES;
    phrasal_status status;
    for (int first = 0, taken; first < count; first += taken) {
        Chart charts[MOST_CHARTS];
        size_t bytes = 0;
        workspace_clear(chart_memory);
        for (taken = 0; first + taken < count && taken < MOST_CHARTS && bytes < most_bytes; taken++) {
            if (!dense) continue;
            if ((status = try_to_open(chart_memory, plan, sentences[first + taken], &charts[taken]))) return status;
            bytes += chart_memory->reserved;
        }
        if (dense && (status = fill(chart_memory, plan, charts, taken))) return status;
        for (int i = 0; i < taken; i++) {
            phrasal_result *result = &results[first + i];
            status = dense && !charts[i].cells ? PHRASAL_OVER_LIMIT
                                               : parse_one(workspace, plan, sentences[first + i], dense ? &charts[i] : NULL, result);
            if (status == PHRASAL_OK) keep(output, result);
            else if (status == PHRASAL_NO_PARSE || status == PHRASAL_OVER_LIMIT) *result = (phrasal_result){.status = status};
            else return status;
        }
    }
    workspace_clear(chart_memory);
    return PHRASAL_OK;
}

phrasal_status phrasal_parse(Workspace *workspace, Workspace *output, const phrasal_plan *plan,
                             const phrasal_sentence *const *sentences, int32_t count, phrasal_result *results) {
    uint64_t callers_mode = flush_denormals();
    phrasal_status status = parse_all(workspace, output, plan, sentences, count, results);
    restore_denormals(callers_mode);
    return status;
}
