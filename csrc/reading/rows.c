/* Pruning the text of a tree, and giving each node that is left a row. */
#include <string.h>

#include "base/numbers.h"
#include "reading/names.h"

#define TEXT(literal) ((Text){literal, sizeof literal - 1})

typedef struct {
    Text label, word; /* a phrase's word is at NULL */
    int parent, end;  /* `end` is the node after all those below it */
    bool gapped;
} Bracket;

typedef struct {
    phrasal_rows shown;
    LIST(phrasal_row) rows;
    Names labels, words, rules;
    LIST(Bracket) tree; /* the one that is being added */
    LIST(char) rule;
} Table;

static bool is(Text text, Text other) { return text.size == other.size && !memcmp(text.at, other.at, text.size); }

static bool is_root_label(Text label) { return !label.size || is(label, TEXT("ROOT")) || is(label, TEXT("TOP")); }

/* Cuts off all that comes before the first of two marks. */
static Text take_until(Text *text, char one, char other) {
    Text taken = {text->at, 0};
    while (taken.size < text->size && text->at[taken.size] != one && text->at[taken.size] != other) taken.size++;
    *text = (Text){text->at + taken.size, text->size - taken.size};
    return taken;
}

static char take_one(Text *text) {
    if (!text->size) return 0;
    text->size--;
    return *text->at++;
}

/* As `split_label` in phrasal/trees/normalize.py. */
static Text category_of(Text label) {
    Text rest = label;
    if (take_one(&rest) != '-' || !take_until(&rest, '-', '-').size || !take_one(&rest)) {
        rest = label;
        take_one(&rest);
        take_until(&rest, '-', '=');
    }
    return (Text){label.at, label.size - rest.size};
}

static bool is_subject(Text label) {
    size_t category = category_of(label).size;
    for (Text rest = {label.at + category, label.size - category}; rest.size; take_one(&rest))
        if (is(take_until(&rest, '-', '='), TEXT("SBJ"))) return true;
    return false;
}

/* Under one more root, and without empty elements or the phrases that they leave empty. */
static void read_pruned(Workspace *workspace, Table *table, Text line, Text words) {
    table->tree.count = 0;
    PUSH(workspace, table->tree) = (Bracket){.label = TEXT("")};
    int open = 0;
    while (line.size) {
        char mark = take_one(&line);
        if (mark == '(') {
            Bracket bracket = {.label = take_until(&line, ' ', ')'), .parent = open, .end = table->tree.count + 1};
            if (line.size > 1 && line.at[0] == ' ' && line.at[1] != '(') {
                take_one(&line);
                bracket.word = take_until(&line, ')', ')');
                take_one(&line);
                if (words.at) bracket.word = take_until(&words, ' ', ' ');
                take_one(&words);
                if (is(bracket.label, TEXT("-NONE-"))) continue;
            } else {
                open = table->tree.count;
            }
            PUSH(workspace, table->tree) = bracket;
        } else if (mark == ')') {
            require(workspace, open > 0);
            Bracket *closed = &table->tree.at[open], *above = &table->tree.at[closed->parent];
            closed->end = table->tree.count;
            if (closed->end == open + 1) {
                table->tree.count--;
                above->gapped |= is_subject(closed->label) && !is_root_label(above->label);
            }
            open = closed->parent;
        }
    }
    require(workspace, open == 0);
    table->tree.at[0].end = table->tree.count;
}

/* The innermost of the roots that hold nothing but one another. */
static int find_root(const Table *table) {
    int root = 0;
    for (const Bracket *below = table->tree.at + 1; !below->word.at; below++, root++)
        if (below->end != table->tree.count || !is_root_label(below->label)) break;
    return root;
}

static void add_to_rule(Workspace *workspace, Table *table, int32_t label) {
    Name name = table->labels.names.at[label];
    for (int at = 0; at < name.size; at++) PUSH(workspace, table->rule) = table->labels.text.at[name.start + at];
    PUSH(workspace, table->rule) = ' ';
}

/* Once its children have theirs. A bracket's row is its number plus `shift`. */
static void inherit(Workspace *workspace, Table *table, int phrase, int shift) {
    const Bracket *tree = table->tree.at;
    phrasal_row *row = &table->rows.at[phrase + shift];
    table->rule.count = 0;
    add_to_rule(workspace, table, row->label);
    for (int below = phrase + 1; below < tree[phrase].end; below = tree[below].end) {
        phrasal_row *child = &table->rows.at[below + shift];
        child->parent = phrase + shift;
        child->position = row->child_count++;
        if (!child->position) row->first = child->first;
        row->last = child->last;
        row->subtree = scramble(hash_of(row->subtree, child->position) + child->subtree);
        add_to_rule(workspace, table, child->label);
    }
    row->rule = number_of_name(workspace, &table->rules, (Text){table->rule.at, (size_t)table->rule.count - 1});
}

static void add_rows(Workspace *workspace, Table *table, int root) {
    int shift = table->rows.count - root;
    table->tree.at[root].label = TEXT("ROOT");
    for (int at = root; at < table->tree.count; at++) {
        Bracket bracket = table->tree.at[at];
        phrasal_row row = {.word = -1, .rule = -1, .parent = -1, .first = at + shift, .last = at + shift};
        row.label = row.whole = number_of_name(workspace, &table->labels, bracket.label);
        if (bracket.word.at) row.word = number_of_name(workspace, &table->words, bracket.word);
        else row.label = number_of_name(workspace, &table->labels, category_of(bracket.label));
        row.gapped = bracket.gapped;
        row.subtree = table->labels.names.at[row.label].hash;
        PUSH(workspace, table->rows) = row;
    }
    for (int at = table->tree.count - 1; at >= root; at--)
        if (!table->tree.at[at].word.at) inherit(workspace, table, at, shift);
}

static phrasal_names shown_names(const Names *names) { return (phrasal_names){names->text.at, names->text.count}; }

phrasal_status phrasal_new_rows(phrasal_workspace *workspace, phrasal_rows **rows) {
    ENTER(workspace);
    *rows = &NEW(workspace, Table, 1)->shown;
    return PHRASAL_OK;
}

phrasal_status phrasal_add_tree(phrasal_workspace *workspace, phrasal_rows *rows, const char *line, size_t size,
                                const char *words, size_t words_size) {
    if (setjmp(workspace->escape)) return workspace->failure;
    Table *table = (Table *)rows;
    read_pruned(workspace, table, (Text){line, size}, (Text){words, words_size});
    if (table->tree.count > 1) add_rows(workspace, table, find_root(table));
    *rows = (phrasal_rows){table->rows.at, table->rows.count, shown_names(&table->labels), shown_names(&table->words),
                           shown_names(&table->rules)};
    return PHRASAL_OK;
}
