/* A grammar, with its rules indexed in the three orders that the passes read them in. */
#ifndef PHRASAL_GRAMMAR_H
#define PHRASAL_GRAMMAR_H

#include "base/workspace.h"

/* A rule between labels. The rules between categories that refine it are its block. */
typedef struct {
    int parent, left, right; /* right is a label, or PHRASAL_UNARY */
} LabelRule;

/* Passes over a graph count categories within their labels. Many rules of a block have the same children, so those
 * are multiplied first. A tile is one left child with a vector of the block's right ones, which begins at `first_right`. */
typedef struct { int left, first_right; } Tile;

/* Four rules with one parent. Their children are places among the products of the tiles. A spare one has probability 0. */
typedef struct { int products[4]; float probabilities[4]; } Bundle;

/* The rules of one block that have the same parent. */
typedef struct { int parent, first_bundle; } Run;

/* Where a block's parts begin. They end where those of the next begin. */
typedef struct { int first_run, first_tile, first_right; } Parts;

/* A rule under its parent. Its children are places. */
typedef struct { int left, right, block; float probability; } Expansion;

/* A category is wide if it can cover several words; tags are not. A rule with a narrow child has only one
 * split to try, and is filed under that child, its anchor. Any other is filed under its left child. */
typedef enum { BOTH_NARROW, LEFT_NARROW, RIGHT_NARROW, BOTH_WIDE, SHAPES } Shape;

/* A binary rule between places, under its anchor. `other` is its other child, or with BOTH_WIDE the number of the pair. */
typedef struct { int parent, other; float probability; } Completion;

typedef struct {
    int count;
    phrasal_rule *rules; /* ascending by parent, unless they are solved */
    bool solved;         /* as `chains.h` says */
} Unaries;

/* The binary rules with one left child, and their distinct parents. A rule's `parent` counts among those, and its
 * `other` is its right child's turn. */
typedef struct {
    int parent_count, rule_count;
    const int *parents;
    const Completion *rules;
} LeftChild;

/* Steps that are solved as `chains.h` says, between turns. The last turns are nearly all linked, so a step
 * reads a strip of neighbouring ones. */
enum { STRIP_SIZE = 8 };
typedef struct { int first; float probabilities[STRIP_SIZE]; } Strip;
typedef struct { int parent, strip_count; } StripRun;
typedef struct {
    const int *turn_of; /* by place */
    int run_count;
    const StripRun *runs;
    const Strip *strips;
} LeftCorners;

typedef enum { SILENT_RULES, UNARY_RULES, BINARY_RULES, RULE_KINDS } RuleKind;

/* A node of a tag's tree of splits: a range of its categories, and its share of its parent's words. */
typedef struct { int first, end, parent; float share; } Branch;

/* A smoothed label has `count` categories with rules of their own, then their average, and then `count` more
 * that each mix one of the first with the average. */
typedef struct {
    int count; /* 0 if the label is not smoothed */
    float own_weight, average_weight;
    float *shares; /* of the average, with zeros up to a whole vector */
} Smoothing;

/* The tag that a key has most often, and another that it has often or else -1. */
typedef struct { int likeliest, second; } KeyTags;

enum { MOST_LANES = 16, ITEM_LANES = 8 }; /* of the vectors over a chart's spans, and over an item's categories */

/* Each `first_x` array has one more element than there are things that it is indexed by. */
typedef struct phrasal_grammar {
    Workspace *memory;
    int label_count, category_count, key_count, start;
    uint64_t serial; /* no other grammar of this process has had it */
    const uint8_t *hidden, *label_kinds;
    const phrasal_category *categories;
    int *first_category; /* by label */

    /* By block, for passes over a graph. Blocks are sorted, so equal projections number them alike. */
    int block_count;
    LabelRule *blocks;
    uint64_t blocks_hash;
    uint8_t *heir_on_right; /* by block */
    int *first_block; /* by label */
    Parts *parts;     /* by block, and one more */
    Run *runs;        /* and one more */
    Bundle *bundles;
    Tile *tiles;
    int *rights;                 /* a block's commonest come first, and 0 fills up its last vector, also if it is unary */
    int most_tiles, most_rights; /* of one block */
    int *first_silent; /* by label; ascending by parent, which is the order to apply them in */
    phrasal_rule *silents;
    Smoothing *smoothings; /* by label: the same rules, as vectors */

    /* A category's place in a cell of the dense chart. The wide ones come first, and sizes are whole vectors. */
    bool *wide;
    int *place, *category_at;
    int wide_count, wide_place_count, place_count;
    int left_end, right_first, right_end; /* the places of the children of rules with two wide ones */
    int child_end;                        /* of the start, and of the wide children of any binary rule */
    int cell_size;                        /* the places that a span of several words keeps */
    double span_work, split_work;

    /* By parent, for reading a dense chart from the top down. */
    int *first_expansion; /* by category * RULE_KINDS + kind */
    Expansion *expansions;
    int most_expansions; /* of one category and kind */

    /* By children, for filling a dense chart. All are between places. */
    int *first_completion; /* by anchor * SHAPES + shape */
    Completion *completions;
    int *first_pair; /* by left child */
    int *pair_right;
    Unaries unaries, wide_unaries; /* silent rules too */

    /* Only in a grammar that predicts words, whose unaries are solved. All are between places. */
    LeftChild *left_children; /* by place */
    LeftCorners left_corners;

    /* The lexicon. */
    const phrasal_key *keys;
    const phrasal_entry *entries;
    int *first_entry; /* by key */
    float *key_total;
    KeyTags *key_tags;
    float *label_words; /* how many words each label has over it */
    Branch *branches;   /* each tag's tree, from twice its first category on */
    int *branch_count;  /* by label */
    int most_branches;
    float category_prior, least_tag_share;
} Grammar;

static inline int whole_vectors(int count) { return (count + MOST_LANES - 1) / MOST_LANES * MOST_LANES; }

static inline int label_of(const Grammar *grammar, int category) { return grammar->categories[category].label; }

static inline int label_size(const Grammar *grammar, int label) {
    return grammar->first_category[label + 1] - grammar->first_category[label];
}

static inline int whole_item_vectors(int count) { return (count + ITEM_LANES - 1) / ITEM_LANES * ITEM_LANES; }

/* Turns counts kept at [i + 1] into the position of the first element with index i. */
static inline void accumulate(int *first, int count) {
    for (int i = 0; i < count; i++) first[i + 1] += first[i];
}

/* Fills the grammar's lexicon, once its categories are there. */
void index_lexicon(Grammar *grammar, const phrasal_arrays *arrays);

/* A rule of a block, between categories within their labels. */
typedef struct { int parent, left, right; float probability; } Term;

/* Fills the parts of the blocks. The terms of each are sorted by parent. */
void bundle_terms(Grammar *grammar, Workspace *scratch, const Term *terms, const int *first_term);

bool grammars_share_blocks(const Grammar *a, const Grammar *b);

#endif
