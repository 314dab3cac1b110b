/* What a grammar needs in order to predict words. */
#include "prefix/chains.h"

static const Expansion *expansions_of(const Grammar *g, int category, int kind) {
    return g->expansions + g->first_expansion[category * RULE_KINDS + kind];
}

static void index_by_left(Grammar *g, Workspace *scratch) {
    int count = g->category_count;
    LIST(int) *parents = workspace_allocate(scratch, (size_t)count, sizeof *parents);
    LIST(Completion) *rules = workspace_allocate(scratch, (size_t)count, sizeof *rules);
    for (int category = 0; category < count; category++)
        for (const Expansion *rule = expansions_of(g, category, BINARY_RULES); rule < expansions_of(g, category, RULE_KINDS); rule++) {
            int parent = g->place[category], left = rule->left;
            if (!parents[left].count || parents[left].at[parents[left].count - 1] != parent) PUSH(scratch, parents[left]) = parent;
            PUSH(scratch, rules[left]) = (Completion){parents[left].count - 1, g->left_corners.turn_of[rule->right], rule->probability};
        }
    g->left_children = NEW(g->memory, LeftChild, count);
    for (int left = 0; left < count; left++)
        g->left_children[left] = (LeftChild){
            parents[left].count, rules[left].count,
            workspace_copy(g->memory, parents[left].at, (size_t)parents[left].count, sizeof(int)),
            workspace_copy(g->memory, rules[left].at, (size_t)rules[left].count, sizeof(Completion)),
        };
}

/* Expectations flow down, from every rule's parent to its first child. */
static Unaries left_corner_links(const Grammar *g, Workspace *scratch) {
    Unaries links = {.rules = NEW(scratch, phrasal_rule, g->first_expansion[g->category_count * RULE_KINDS])};
    for (int parent = 0; parent < g->category_count; parent++)
        for (const Expansion *rule = expansions_of(g, parent, 0); rule < expansions_of(g, parent, RULE_KINDS); rule++)
            links.rules[links.count++] = (phrasal_rule){rule->left, g->place[parent], PHRASAL_UNARY, rule->probability};
    return links;
}

static phrasal_status index_predictions(Grammar *g, Workspace *scratch) {
    ENTER(scratch);
    if (setjmp(g->memory->escape)) return g->memory->failure;
    g->left_corners = solve_in_strips(g->memory, scratch, left_corner_links(g, scratch), g->category_count);
    index_by_left(g, scratch);
    g->cell_size = whole_vectors(g->child_end); /* no graph will be made from the rest */
    g->unaries = solve_chains(g->memory, scratch, g->unaries, g->category_count);
    g->wide_unaries = solve_chains(g->memory, scratch, g->wide_unaries, g->category_count);
    return PHRASAL_OK;
}

phrasal_status phrasal_grammar_to_predict(Grammar *grammar) {
    Workspace *scratch = phrasal_workspace_new(SIZE_MAX);
    phrasal_status status = scratch ? index_predictions(grammar, scratch) : PHRASAL_NO_MEMORY;
    phrasal_workspace_free(scratch);
    return status;
}
