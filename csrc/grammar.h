/* A grammar, with its rules indexed in the three orders that the passes read them in. */
#ifndef PHRASAL_GRAMMAR_H
#define PHRASAL_GRAMMAR_H

#include "workspace.h"

/* A rule between labels. The rules between categories that refine it are its block. */
typedef struct {
    int parent, left, right; /* right is PHRASAL_UNARY or PHRASAL_SILENT as in phrasal_rule */
} LabelRule;

/* Rules of one block with the same parent. Runs and terms count categories within their labels. */
typedef struct { int parent, first_term, end_term; } Run;
typedef struct { int left, right; float probability; } Term;

/* The rules of one parent with the same left child, and the same kind. */
typedef struct { int left, first, end; float best_probability; } Group;
typedef struct { int right, block; float probability; } Expansion;

/* A binary rule under its left child; `pair` counts within that child's pairs. */
typedef struct { int parent, pair; float probability; } Completion;

typedef enum { SILENT_RULES, UNARY_RULES, BINARY_RULES, RULE_KINDS } RuleKind;

/* Each `first_x` array has one more element than there are things that it is indexed by. */
typedef struct phrasal_grammar {
    Workspace *memory;
    int label_count, category_count, key_count, start;
    const uint8_t *hidden;
    const phrasal_category *categories;
    int *first_category; /* by label */

    /* By block, for passes over a graph. Blocks are sorted, so equal projections number them alike. */
    int block_count;
    LabelRule *blocks;
    uint64_t blocks_hash;
    int *first_block; /* by label */
    int *first_run;   /* by block */
    Run *runs;
    Term *terms;
    int *first_silent; /* by label; ascending by parent, which is the order to apply them in */
    phrasal_rule *silents;

    /* By parent, for reading a dense chart from the top down. */
    int *first_group; /* by category * RULE_KINDS + kind */
    Group *groups;
    Expansion *expansions;

    /* By children, for filling a dense chart. */
    int *first_pair, *first_completion; /* by left child */
    int *pair_right;
    Completion *completions;
    int unary_count; /* silent rules too */
    phrasal_rule *unaries;

    /* The lexicon. */
    const phrasal_key *keys;
    const phrasal_entry *entries;
    int *first_entry; /* by key */
    float *key_total;
    float *label_words; /* how many words each label has over it */
    float category_prior, least_tag_share;
} Grammar;

static inline int label_of(const Grammar *grammar, int category) { return grammar->categories[category].label; }

static inline int label_size(const Grammar *grammar, int label) {
    return grammar->first_category[label + 1] - grammar->first_category[label];
}

bool grammars_share_blocks(const Grammar *a, const Grammar *b);

/* Writes P(token | category) for each category of the label; false if all are zero. */
bool emit(const Grammar *grammar, const phrasal_sentence *sentence, int position, int label, float *scores);

#endif
