/* Checks the arrays of a grammar and indexes them. */
#include "grammar/grammar.h"

#include "base/numbers.h"

enum { DEEPEST_FORK = 2000 }; /* which bounds the recursion over a tree of splits */

static bool within(int index, int count) { return index >= 0 && index < count; }
static bool is_amount(float value) { return isfinite(value) && value >= 0; }
static bool is_probability(float value) { return value >= 0 && value <= 1.0001f; }

static void check(Workspace *memory, const phrasal_arrays *in) {
    int count = in->category_count;
    require(memory, within(in->start, count) && count < INT32_MAX / 8);
    require(memory, within(in->rule_count, INT32_MAX / ITEM_LANES) && in->key_count >= 0 && in->entry_count >= 0);
    require(memory, is_amount(in->category_prior) && is_probability(in->least_tag_share));
    int label = -1;
    for (const phrasal_category *category = in->categories; category < in->categories + count; category++) {
        require(memory, category->label == label + 1 || (label >= 0 && category->label == label));
        require(memory, is_amount(category->count) && is_amount(category->word_total) && is_probability(category->word_share));
        require(memory, within(category->fork, DEEPEST_FORK));
        label = category->label;
    }
    require(memory, label + 1 == in->label_count);
    for (int i = 0; i < in->rule_count; i++) {
        phrasal_rule rule = in->rules[i];
        require(memory, within(rule.parent, count) && within(rule.left, count));
        require(memory, rule.right >= PHRASAL_SILENT && rule.right < count && is_probability(rule.probability));
        if (rule.right == PHRASAL_SILENT)
            require(memory, rule.left < rule.parent &&
                                in->categories[rule.left].label == in->categories[rule.parent].label);
    }
    for (int i = 0; i < in->key_count; i++)
        require(memory, is_amount(in->keys[i].prior_weight) && is_amount(in->keys[i].frequency));
    phrasal_entry last = {.key = -1};
    for (int i = 0; i < in->entry_count; last = in->entries[i++]) {
        phrasal_entry entry = in->entries[i];
        require(memory, within(entry.key, in->key_count) && within(entry.category, count));
        require(memory, entry.key > last.key || (entry.key == last.key && entry.category > last.category));
        require(memory, is_amount(entry.count));
    }
}

typedef struct {
    phrasal_rule rule;
    int block;
} Row;

typedef struct {
    Grammar *grammar;
    Row *rows, *spare;
    int count;
    int *positions;
} Table;

typedef enum { PARENT, RIGHT, PARENT_LABEL, LEFT_LABEL, RIGHT_LABEL, KIND, SHAPE, ANCHOR, MIX } Column;

static RuleKind kind_of(phrasal_rule rule) {
    return rule.right == PHRASAL_SILENT ? SILENT_RULES : rule.right == PHRASAL_UNARY ? UNARY_RULES : BINARY_RULES;
}

static LabelRule project(const Grammar *g, phrasal_rule rule) {
    return (LabelRule){label_of(g, rule.parent), label_of(g, rule.left),
                       rule.right < 0 ? rule.right : label_of(g, rule.right)};
}

static Shape shape_of(const Grammar *g, phrasal_rule rule) {
    return (Shape)(2 * g->wide[rule.left] + (rule.right >= 0 && g->wide[rule.right]));
}

static int anchor_of(const Grammar *g, phrasal_rule rule) {
    return g->place[rule.right >= 0 && shape_of(g, rule) == RIGHT_NARROW ? rule.right : rule.left];
}

static inline int sort_key(const Grammar *g, phrasal_rule rule, Column column) {
    switch (column) {
    case PARENT: return rule.parent;
    case ANCHOR: return anchor_of(g, rule);
    case MIX: return (rule.left + rule.right + 2) % (g->category_count < 32 ? 1 : 32);
    case SHAPE: return (int)shape_of(g, rule);
    case RIGHT: return rule.right - PHRASAL_SILENT;
    case PARENT_LABEL: return label_of(g, rule.parent);
    case LEFT_LABEL: return label_of(g, rule.left);
    case RIGHT_LABEL: return project(g, rule).right - PHRASAL_SILENT;
    default: return (int)kind_of(rule);
    }
}

/* A stable counting sort: sort by the least significant column first. */
static inline void sort_by(Table *table, Column column) {
    int key_count = table->grammar->category_count + SHAPES;
    memset(table->positions, 0, (size_t)(key_count + 1) * sizeof(int));
    Row *rows = table->rows, *sorted = table->spare;
    for (int i = 0; i < table->count; i++) table->positions[sort_key(table->grammar, rows[i].rule, column) + 1]++;
    accumulate(table->positions, key_count);
    for (int i = 0; i < table->count; i++)
        sorted[table->positions[sort_key(table->grammar, rows[i].rule, column)]++] = rows[i];
    table->rows = sorted;
    table->spare = rows;
}

static int within_label(const Grammar *g, int category) { return category - g->first_category[label_of(g, category)]; }

static void index_by_block(Grammar *g, Table *table, Workspace *scratch) {
    sort_by(table, MIX);
    sort_by(table, PARENT);
    sort_by(table, RIGHT_LABEL);
    sort_by(table, LEFT_LABEL);
    sort_by(table, PARENT_LABEL);
    LIST(LabelRule) blocks = {0};
    LIST(int) first_term = {0};
    LIST(phrasal_rule) silents = {0};
    Term *terms = UNFILLED(scratch, Term, table->count);
    int term_count = 0;
    g->first_block = NEW(g->memory, int, g->label_count + 1);
    g->first_silent = NEW(g->memory, int, g->label_count + 1);
    for (int i = 0; i < table->count; i++) {
        phrasal_rule rule = table->rows[i].rule;
        LabelRule block = project(g, rule);
        int parent = within_label(g, rule.parent), left = within_label(g, rule.left);
        if (rule.right == PHRASAL_SILENT) {
            PUSH(g->memory, silents) = (phrasal_rule){parent, left, PHRASAL_SILENT, rule.probability};
            g->first_silent[block.parent + 1]++;
            continue;
        }
        if (!blocks.count || memcmp(&block, &blocks.at[blocks.count - 1], sizeof block)) {
            PUSH(g->memory, blocks) = block;
            PUSH(scratch, first_term) = term_count;
            g->first_block[block.parent + 1]++;
            g->blocks_hash = hash_of(hash_of(hash_of(g->blocks_hash, block.parent), block.left), block.right);
        }
        terms[term_count++] = (Term){parent, left, rule.right < 0 ? 0 : within_label(g, rule.right), rule.probability};
        table->rows[i].block = blocks.count - 1;
    }
    PUSH(scratch, first_term) = term_count;
    accumulate(g->first_block, g->label_count);
    accumulate(g->first_silent, g->label_count);
    g->block_count = blocks.count;
    g->blocks = blocks.at;
    g->silents = silents.at;
    bundle_terms(g, scratch, terms, first_term.at);
}

static Smoothing smoothing_of(Grammar *g, int label) {
    const phrasal_rule *rules = g->silents + g->first_silent[label];
    int rule_count = g->first_silent[label + 1] - g->first_silent[label], count = rule_count / 3;
    if (!rule_count) return (Smoothing){0};
    require(g->memory, rule_count == 3 * count && label_size(g, label) == 2 * count + 1);
    Smoothing smoothing = {count, 0, 0, NEW(g->memory, float, whole_item_vectors(count))};
    for (const phrasal_rule *rule = rules; rule < rules + rule_count; rule++) {
        require(g->memory, rule->parent >= count && (rule->parent == count || rule->left == count || rule->left == rule->parent - count - 1));
        if (rule->parent == count) smoothing.shares[rule->left] = rule->probability;
        else *(rule->left == count ? &smoothing.average_weight : &smoothing.own_weight) = rule->probability;
    }
    return smoothing;
}

static void assign_places(Grammar *g, const Table *table) {
    g->wide = NEW(g->memory, bool, g->category_count);
    for (bool grew = true; grew;) {
        grew = false;
        for (const Row *row = table->rows; row < table->rows + table->count; row++)
            if (!g->wide[row->rule.parent] && (kind_of(row->rule) == BINARY_RULES || g->wide[row->rule.left]))
                grew = g->wide[row->rule.parent] = true;
    }
    g->place = NEW(g->memory, int, g->category_count);
    g->category_at = NEW(g->memory, int, g->category_count);
    /* Those that are read together stand together. */
    enum { AS_LEFT = 1, AS_RIGHT = 2, BOTH = 3, OTHER_CHILD = 4, NO_CHILD = 0, NARROW = 5 };
    uint8_t *roles = NEW(g->memory, uint8_t, g->category_count);
    for (const Row *row = table->rows; row < table->rows + table->count; row++)
        if (shape_of(g, row->rule) == BOTH_WIDE) roles[row->rule.left] |= AS_LEFT, roles[row->rule.right] |= AS_RIGHT;
    for (const Row *row = table->rows; row < table->rows + table->count; row++) {
        if (kind_of(row->rule) != BINARY_RULES) continue;
        int child = g->wide[row->rule.left] ? row->rule.left : row->rule.right;
        if (!roles[child]) roles[child] = OTHER_CHILD;
    }
    if (!roles[g->start]) roles[g->start] = OTHER_CHILD;
    int next = 0, *ends[] = {&g->right_first, &g->left_end, &g->right_end, &g->child_end, &g->wide_count, &next};
    const int order[] = {AS_LEFT, BOTH, AS_RIGHT, OTHER_CHILD, NO_CHILD, NARROW};
    for (int i = 0; i <= NARROW; i++) {
        for (int category = 0; category < g->category_count; category++)
            if ((g->wide[category] ? roles[category] : NARROW) == order[i]) g->category_at[g->place[category] = next++] = category;
        *ends[i] = next;
    }
    g->cell_size = g->wide_place_count = whole_vectors(g->wide_count);
    g->place_count = whole_vectors(g->category_count);
}

static phrasal_rule placed(const Grammar *g, phrasal_rule rule) {
    return (phrasal_rule){g->place[rule.parent], g->place[rule.left], rule.right < 0 ? rule.right : g->place[rule.right], rule.probability};
}

static void index_by_parent(Grammar *g, Table *table) {
    sort_by(table, KIND);
    sort_by(table, PARENT);
    g->expansions = NEW(g->memory, Expansion, table->count);
    g->first_expansion = NEW(g->memory, int, g->category_count * RULE_KINDS + 1);
    for (int i = 0; i < table->count; i++) {
        phrasal_rule rule = table->rows[i].rule;
        int count = ++g->first_expansion[rule.parent * RULE_KINDS + (int)kind_of(rule) + 1];
        if (count > g->most_expansions) g->most_expansions = count;
        g->expansions[i] = (Expansion){g->place[rule.left], placed(g, rule).right, table->rows[i].block, rule.probability};
        g->unaries.count += kind_of(rule) != BINARY_RULES;
    }
    accumulate(g->first_expansion, g->category_count * RULE_KINDS);
}

/* Expects the rows sorted by parent. */
static void index_unaries(Grammar *g, const Table *table) {
    phrasal_rule *all = g->unaries.rules = NEW(g->memory, phrasal_rule, g->unaries.count), *end = all;
    for (int i = 0; i < table->count; i++)
        if (kind_of(table->rows[i].rule) != BINARY_RULES) *end++ = placed(g, table->rows[i].rule);
    g->wide_unaries.rules = NEW(g->memory, phrasal_rule, g->unaries.count);
    for (const phrasal_rule *rule = all; rule < end; rule++)
        if (rule->left < g->wide_count) g->wide_unaries.rules[g->wide_unaries.count++] = *rule;
}

static void index_by_children(Grammar *g, Table *table) {
    sort_by(table, RIGHT);
    sort_by(table, SHAPE);
    sort_by(table, ANCHOR);
    LIST(int) pair_right = {0};
    g->completions = NEW(g->memory, Completion, table->count);
    g->first_pair = NEW(g->memory, int, g->category_count + 1);
    g->first_completion = NEW(g->memory, int, g->category_count * SHAPES + 1);
    for (int i = 0, count = 0; i < table->count; i++) {
        phrasal_rule rule = table->rows[i].rule;
        if (kind_of(rule) != BINARY_RULES) continue;
        Shape shape = shape_of(g, rule);
        int anchor = anchor_of(g, rule);
        rule = placed(g, rule);
        int other = shape == RIGHT_NARROW ? rule.left : rule.right, *pairs = &g->first_pair[rule.left + 1];
        if (shape == BOTH_WIDE) {
            if (!*pairs || pair_right.at[pair_right.count - 1] != rule.right) {
                PUSH(g->memory, pair_right) = rule.right;
                ++*pairs;
            }
            other = *pairs - 1;
        }
        g->completions[count++] = (Completion){rule.parent, other, rule.probability};
        g->first_completion[anchor * SHAPES + (int)shape + 1]++;
    }
    accumulate(g->first_pair, g->category_count);
    accumulate(g->first_completion, g->category_count * SHAPES);
    g->pair_right = pair_right.at;
    /* Turning a cell on its side costs about as much as eight pairs. */
    g->split_work = pair_right.count + 8.0 * (g->left_end + g->right_end - g->right_first);
    g->span_work = 2.0 * table->count + 32.0 * g->place_count;
}

/* A rule of probability 0 keeps its block, so that this grammar can prune for others, and costs nothing. */
static void drop_impossible_rules(Table *table) {
    int kept = 0;
    for (int i = 0; i < table->count; i++)
        if (table->rows[i].rule.probability > 0) table->rows[kept++] = table->rows[i];
    table->count = kept;
}

static atomic_uint_least64_t grammars_made;

static phrasal_status build(Workspace *memory, Workspace *scratch, const phrasal_arrays *in, Grammar **out) {
    ENTER(memory);
    ENTER(scratch);
    check(memory, in);
    Grammar *g = NEW(memory, Grammar, 1);
    *g = (Grammar){
        .memory = memory,
        .label_count = in->label_count,
        .category_count = in->category_count,
        .key_count = in->key_count,
        .start = in->start,
        .hidden = workspace_copy(memory, in->hidden, (size_t)in->label_count, 1),
        .label_kinds = workspace_copy(memory, in->label_kinds, (size_t)in->label_count, 1),
        .serial = atomic_fetch_add(&grammars_made, 1),
        .categories = workspace_copy(memory, in->categories, (size_t)in->category_count, sizeof *in->categories),
        .first_category = NEW(memory, int, in->label_count + 1),
        .category_prior = in->category_prior,
        .least_tag_share = in->least_tag_share,
    };
    for (int i = 0; i < g->category_count; i++) g->first_category[label_of(g, i) + 1]++;
    accumulate(g->first_category, g->label_count);
    Table table = {g, NEW(scratch, Row, in->rule_count), NEW(scratch, Row, in->rule_count), in->rule_count,
                   NEW(scratch, int, g->category_count + SHAPES + 1)};
    for (int i = 0; i < table.count; i++) table.rows[i].rule = in->rules[i];
    index_by_block(g, &table, scratch);
    require(memory, in->heir_count >= 0);
    g->heir_on_right = NEW(memory, uint8_t, g->block_count);
    if (in->heir_count == g->block_count && in->heir_count) memcpy(g->heir_on_right, in->heir_on_right, (size_t)g->block_count);
    g->smoothings = NEW(memory, Smoothing, g->label_count);
    for (int label = 0; label < g->label_count; label++) g->smoothings[label] = smoothing_of(g, label);
    drop_impossible_rules(&table);
    assign_places(g, &table);
    index_by_parent(g, &table);
    index_unaries(g, &table);
    index_by_children(g, &table);
    index_lexicon(g, in);
    *out = g;
    return PHRASAL_OK;
}

phrasal_status phrasal_grammar_new(const phrasal_arrays *arrays, Grammar **grammar) {
    Workspace *memory = phrasal_workspace_new(SIZE_MAX), *scratch = phrasal_workspace_new(SIZE_MAX);
    phrasal_status status = memory && scratch ? build(memory, scratch, arrays, grammar) : PHRASAL_NO_MEMORY;
    phrasal_workspace_free(scratch);
    if (status != PHRASAL_OK) phrasal_workspace_free(memory);
    return status;
}

void phrasal_grammar_free(Grammar *grammar) {
    if (grammar) phrasal_workspace_free(grammar->memory);
}

bool grammars_share_blocks(const Grammar *a, const Grammar *b) {
    return a->label_count == b->label_count && a->block_count == b->block_count &&
           label_of(a, a->start) == label_of(b, b->start) && a->blocks_hash == b->blocks_hash;
}
