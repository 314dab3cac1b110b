/* Cues in raw text. Known tokens are facts of the places between atoms, as in Neubig, Nakata and Mori (2011). */
#include "cues/table.h"

phrasal_status phrasal_weigh_rows(const phrasal_cues *cues, const int32_t *cells, int32_t cell_count, int32_t row_size,
                                  const int32_t *places, int32_t place_count, float *log_odds, int32_t count) {
    if (cues->outcome_count > 1 || place_count > PHRASAL_FACT_COUNT || row_size < 0) return PHRASAL_INVALID;
    for (int k = 0; k < place_count && count; k++)
        if (places[k] < 0 || (int64_t)(count - 1) * row_size + places[k] >= cell_count) return PHRASAL_INVALID;
    int32_t facts[PHRASAL_FACT_COUNT] = {0};
    for (int i = 0; i < count; i++, cells += row_size) {
        for (int k = 0; k < place_count; k++) facts[k] = cells[places[k]];
        log_odds[i] = 0;
        add_weights(cues, facts, &log_odds[i]);
    }
    return PHRASAL_OK;
}

/* A token that the atoms from `start` up to `end` could be. */
typedef struct {
    int start, end;
    const phrasal_branch *token;
    double log_probability;
} Match;

typedef LIST(Match) Matches;
typedef struct { double log_probability; const Match *match; } Best;

static const phrasal_branch UNKNOWN = {0};
static const double UNKNOWN_COUNT = 0.3;
enum { LONGEST = 5, WIDEST_MARGIN = 8 };

static const phrasal_branch *child_of(Workspace *workspace, const phrasal_branch *trie, int branch_count, const phrasal_branch *parent, int32_t key) {
    require(workspace, parent->first_child >= 0 && parent->child_count >= 0 && parent->child_count <= branch_count - parent->first_child);
    const phrasal_branch *first = trie + parent->first_child;
    for (int count = parent->child_count; count > 1; count -= count / 2) first += first[count / 2].key <= key ? count / 2 : 0;
    return parent->child_count && first->key == key ? first : NULL;
}

static int digits_of(int32_t count) { return count > 0 ? 32 - __builtin_clz((unsigned)count) : 0; }

/* In the order of their starts. Any one atom may be a token. */
static Matches matches_in(Workspace *workspace, const phrasal_branch *trie, int branch_count, phrasal_atom *atoms, int count) {
    Matches matches = {0};
    double log_total = log(fmax(trie->count, 1));
    for (int start = 0; start < count; start++) {
        const phrasal_branch *branch = child_of(workspace, trie, branch_count, trie, atoms[start].text);
        const phrasal_branch *alone = branch && branch->count > 0 ? branch : &UNKNOWN;
        PUSH(workspace, matches) = (Match){start, start + 1, alone, log(fmax(alone->count, UNKNOWN_COUNT)) - log_total};
        atoms[start].count = digits_of(alone->count);
        for (int last = start + 1; branch && last < count; last++) {
            branch = child_of(workspace, trie, branch_count, branch, atoms[last].text ^ atoms[last].space);
            if (branch && branch->count > 0) PUSH(workspace, matches) = (Match){start, last + 1, branch, log(branch->count) - log_total};
        }
    }
    return matches;
}

static void offer(Best *best, double log_probability, const Match *match) {
    if (!best->match || log_probability > best->log_probability) *best = (Best){log_probability, match};
}

static void describe(const Match *match, int32_t *text, int32_t *tag, int32_t *size, int32_t *count) {
    if (!match) return;
    *text = match->token->text;
    *tag = match->token->tag;
    *size = match->end - match->start < LONGEST ? match->end - match->start : LONGEST;
    *count = digits_of(match->token->count);
}

/* The likeliest rows of tokens are those of a unigram model, found from both ends. */
static __attribute__((noinline)) void match_tokens(Workspace *workspace, const phrasal_branch *trie, int branch_count, phrasal_atom *atoms, int count) {
    Matches matches = matches_in(workspace, trie, branch_count, atoms, count);
    Best *left = NEW(workspace, Best, count + 1), *right = NEW(workspace, Best, count + 1), *across = NEW(workspace, Best, count + 1);
    for (int i = 0; i < matches.count; i++) {
        const Match *match = &matches.at[i];
        offer(&left[match->end], left[match->start].log_probability + match->log_probability, match);
    }
    for (int i = matches.count; i-- > 0;) {
        const Match *match = &matches.at[i];
        double rest = match->log_probability + right[match->end].log_probability;
        offer(&right[match->start], rest, match);
        for (int place = match->start + 1; place < match->end; place++) offer(&across[place], left[match->start].log_probability + rest, match);
    }
    for (int place = 1; place <= count; place++) {
        phrasal_atom *atom = &atoms[place - 1];
        double margin = (left[place].log_probability + right[place].log_probability - across[place].log_probability) / 2;
        atom->margin = across[place].match ? (int32_t)lround(fmax(-WIDEST_MARGIN, fmin(margin, WIDEST_MARGIN - 1))) : WIDEST_MARGIN;
        describe(left[place].match, &atom->left, &atom->left_tag, &atom->left_size, &atom->left_count);
        describe(right[place].match, &atom->right, &atom->right_tag, &atom->right_size, &atom->right_count);
        describe(across[place].match, &atom->across, &atom->across_tag, &atom->across_size, &atom->across_count);
    }
}

phrasal_status phrasal_match_tokens(Workspace *workspace, const phrasal_branch *trie, int32_t branch_count, phrasal_atom *atoms, int32_t count) {
    ENTER(workspace);
    require(workspace, branch_count > 0);
    match_tokens(workspace, trie, branch_count, atoms, count);
    return PHRASAL_OK;
}
