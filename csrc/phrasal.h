/* The inner loops of phrasal-db: reading trees, parsing, and learning splits and cues.
 *
 * Between the two `cdef` marks only plain declarations may stand, because cffi reads them.
 * No function keeps a pointer to its arguments. Grammars are immutable and may be shared between
 * threads; a workspace belongs to one thread at a time. */
#ifndef PHRASAL_H
#define PHRASAL_H

#include <stddef.h>
#include <stdint.h>

enum {
#define FACT(name, type) FACT_##name,
#include "cues/facts.def"
#undef FACT
    PHRASAL_FACT_COUNT
};
_Static_assert(PHRASAL_FACT_COUNT <= UINT8_MAX, "a template keeps each of its facts in a byte");

/* cdef begin */

typedef enum {
    PHRASAL_OK,
    PHRASAL_NO_PARSE,
    PHRASAL_OVER_LIMIT, /* of memory or of work */
    PHRASAL_NO_MEMORY,
    PHRASAL_INVALID, /* an array holds an index or a number out of range */
    PHRASAL_STOPPED
} phrasal_status;

/* ---- Workspaces: the memory that one call works in, and that its results live in until the next. */

typedef struct phrasal_workspace phrasal_workspace;

phrasal_workspace *phrasal_workspace_new(size_t memory_limit);
void phrasal_workspace_free(phrasal_workspace *workspace);
/* Makes the running parse, and every later one, return PHRASAL_STOPPED. Safe from any thread. */
void phrasal_workspace_stop(phrasal_workspace *workspace);

/* ---- Reading trees: from their text, in UTF-8, to a table of their nodes */

/* Writes one tree on one line, with one space before each bracket, into at most twice the text's size. Returns
 * the size. It is 0 if the text is broken or unusual in any way, and so is left to a reader that can explain. */
size_t phrasal_tidy_tree(const char *text, size_t size, int32_t max_depth, char *line);

/* Strings are numbered from 0 in the order of their first use. Each ends with a byte that UTF-8 never has. */
enum { PHRASAL_END_OF_NAME = 0xFF };
typedef struct {
    const char *text;
    int32_t size;
} phrasal_names;

typedef struct {
    uint64_t subtree;     /* a hash of all its labels, and of their places */
    int32_t label, whole; /* without and with its function tags and indices, in `labels` */
    int32_t word;         /* -1 for a phrase */
    int32_t rule;         /* its label and its children's, apart by spaces; -1 for a word */
    int32_t gapped;       /* whether its subject was an empty element */
    int32_t parent, position, child_count; /* a root's parent is -1 */
    int32_t first, last;                   /* the nodes of its first and last words */
} phrasal_row;

typedef struct {
    const phrasal_row *rows; /* each before its children */
    int32_t row_count;
    phrasal_names labels, words, rules;
} phrasal_rows;

/* The rows live in the workspace, until it is used for anything but adding to them. */
phrasal_status phrasal_new_rows(phrasal_workspace *workspace, phrasal_rows **rows);
/* Adds a tree that is written as `phrasal_tidy_tree` writes it, pruned as phrasal/trees/normalize.py prunes.
 * `words` may be NULL, or else has its leaves' words as they are to be spelled, apart by spaces. */
phrasal_status phrasal_add_tree(phrasal_workspace *workspace, phrasal_rows *rows, const char *line, size_t size,
                                const char *words, size_t words_size);

/* ---- Grammars */

enum {
    PHRASAL_UNARY = -1,
    /* A silent rule passes probability to a lower-numbered category of the same label and adds no
     * node to the tree. Smoothing is written with them, in the one form that `Smoothing` describes. */
    PHRASAL_SILENT = -2
};

typedef struct {
    int32_t parent, left;
    int32_t right; /* a category, PHRASAL_UNARY or PHRASAL_SILENT */
    float probability;
} phrasal_rule;

typedef struct {
    int32_t label; /* categories are sorted by label, and every label has one */
    float count;
    float word_share; /* the part of the count that rewrites as a word */
    float word_total; /* the divisor in Bayes' rule: the count, or what makes its words sum to word_share */
    /* A label's categories are the leaves of a tree of splits, in order. This is the depth at which
     * the category's path leaves that of the one before it. */
    int32_t fork;
} phrasal_category;

/* A key is a word, or a class of words such as "ends in -ed". */
typedef struct {
    float prior_weight; /* how many counts the more general key before it is worth */
    float frequency;    /* the count that stands for P(word) when this key is the most specific */
} phrasal_key;

typedef struct {
    int32_t key, category; /* sorted by both */
    float count;
} phrasal_entry;

enum { PHRASAL_MARK = 1, PHRASAL_VERB = 2, PHRASAL_MARKER = 4 };

typedef struct {
    const phrasal_category *categories;
    const phrasal_rule *rules;
    const phrasal_key *keys;
    const phrasal_entry *entries;
    const uint8_t *hidden; /* for each label: 1 if it is no bracket of the finished tree */
    const uint8_t *label_kinds;   /* for each label: whether it is the tag of a mark or of a verb, or the relation of a marker */
    const uint8_t *heir_on_right; /* for each rule between labels, in order: 1 if its head is in its right child */
    int32_t category_count, rule_count, key_count, entry_count, label_count, heir_count;
    int32_t start;         /* the category at the root */
    float category_prior;  /* extra weight of a more general key in choosing among a tag's categories */
    float least_tag_share; /* tags less likely than this, given the word, are not tried */
} phrasal_arrays;

typedef struct phrasal_grammar phrasal_grammar;

phrasal_status phrasal_grammar_new(const phrasal_arrays *arrays, phrasal_grammar **grammar);
void phrasal_grammar_free(phrasal_grammar *grammar);
/* Makes a new grammar, before any other thread has it, one that predicts words and does not parse. */
phrasal_status phrasal_grammar_to_predict(phrasal_grammar *grammar);

/* ---- Cues: what the surroundings of a bracket or a token add to the log odds of some outcome */

typedef enum { PHRASAL_A_LABEL, PHRASAL_A_CATEGORY, PHRASAL_A_WORD, PHRASAL_A_NUMBER } phrasal_fact_type;

typedef struct {
    const char *name;
    phrasal_fact_type type;
} phrasal_fact;

/* As cues/facts.def lists them. */
extern const phrasal_fact phrasal_facts[PHRASAL_FACT_COUNT];

enum { PHRASAL_FACTS_IN_A_CUE = 6, PHRASAL_MOST_OUTCOMES = 64 };

/* A token's outcomes: that a node of at least 2, 4, 8 or 16 tokens begins with it, and then that one ends. */
enum { PHRASAL_BOUNDARY_SIZES = 4, PHRASAL_BOUNDARY_COUNT = 8 };

/* The facts that some cues test together, ascending. Unused places hold PHRASAL_FACT_COUNT. */
typedef struct {
    uint8_t facts[PHRASAL_FACTS_IN_A_CUE];
} phrasal_template;

typedef struct {
    phrasal_template tested;
    int32_t values[PHRASAL_FACTS_IN_A_CUE]; /* what those must be, in order */
    int32_t outcome;
    float weight;
} phrasal_cue;

typedef struct {
    int32_t start, end;
    float log_odds; /* before any cue */
    int32_t facts[PHRASAL_FACT_COUNT];
} phrasal_example;

/* A cue as a compiled grammar keeps it. One with a negative outcome is no cue, but says which facts those after it test: its
 * key has a bit for each of the first 64 facts if the outcome is -1, which begins a template, for the next 64 if it is -2, and so on. */
typedef struct {
    uint64_t key; /* a hash of its facts' values */
    int32_t outcome;
    float weight;
} phrasal_packed_cue;

/* Cues that test the same facts must stand together. */
phrasal_status phrasal_pack_cues(phrasal_workspace *workspace, const phrasal_cue *list, int32_t count,
                                 const phrasal_packed_cue **packed, int32_t *packed_count);

typedef struct phrasal_cues phrasal_cues;

phrasal_status phrasal_cues_new(const phrasal_packed_cue *list, int32_t count, phrasal_cues **cues);
void phrasal_cues_free(phrasal_cues *cues);

/* ---- Cues in raw text, whose facts are cells of a table */

/* Writes the log odds of `count` examples. Fact k of example i is cells[i * row_size + places[k]]. */
phrasal_status phrasal_weigh_rows(const phrasal_cues *cues, const int32_t *cells, int32_t cell_count, int32_t row_size,
                                  const int32_t *places, int32_t place_count, float *log_odds, int32_t count);

/* A piece of text that no token ends within. Texts and tags are hashes, and counts their numbers of binary digits. */
typedef struct {
    int32_t space; /* 1 if one precedes it */
    int32_t text, shape, size, beginning, ending;
    /* What known tokens say of it, and of the place after it: the likeliest that ends there, begins there, and lies across. */
    int32_t count;
    int32_t margin; /* by how much the likeliest row of tokens with a cut there beats that without */
    int32_t left, left_tag, left_size, left_count;
    int32_t right, right_tag, right_size, right_count;
    int32_t across, across_tag, across_size, across_count;
} phrasal_atom;

/* A trie of known tokens, whose root comes first. */
typedef struct {
    int32_t key; /* an atom's text; after a token's first, xor its space */
    int32_t first_child, child_count; /* sorted by key */
    int32_t text, tag, count;         /* of the token that ends here; the root has the count of all */
} phrasal_branch;

phrasal_status phrasal_match_tokens(phrasal_workspace *workspace, const phrasal_branch *trie, int32_t branch_count,
                                    phrasal_atom *atoms, int32_t count);

/* ---- Judges: the last layer of a network. The layers below it have read each sentence beforehand. */

/* A span is the positive part of the sum of three vectors: for its start, its end and its width. Its outcomes are that
 * it is any bracket, and then one for each of a plan's `label_names`. Each has a row of weights and a bias. */
typedef struct {
    const float *by_width; /* the last serves for all greater widths */
    const float *weights, *biases;
    int32_t size; /* of a vector; a multiple of 4 */
    int32_t width_count, outcome_count;
    /* What a bracket's log odds are made of, what a right tag earns, and what cues add to a marking's log odds. */
    float own_share, grammar_share, tag_gain, function_cue_share;
    float head_share; /* of the belief in an arc */
} phrasal_judge;

/* ---- Parsing */

typedef struct {
    int32_t length;
    /* Token i has the keys from key_starts[i] up to key_starts[i + 1], the most general first.
     * A token with no keys stands for any word. */
    const int32_t *key_starts, *keys;
    const int32_t *tags; /* the label that each token must have, or -1; NULL leaves all free */
    const int32_t *graph; /* one that an earlier parse saved, for a plan that has no dense pass */
    int32_t graph_size;
    /* What a judge's network made of it, or NULL. */
    const float *span_ends;  /* for each of the length + 1 places between words: its vector as a span's start, and then as a span's end */
    const float *tag_shares; /* [position * label_count + label]: the probability of each tag */
    const float *head_shares; /* in a dependency tree, [position * (length + 1) + 1 + head]: the probability of each head, or NULL */
    int32_t span_end_size;   /* of one place */
} phrasal_sentence;

/* Writes P(token | category) to scores[position * category_count + category]. */
phrasal_status phrasal_emit(phrasal_workspace *workspace, const phrasal_grammar *grammar,
                            const phrasal_sentence *sentence, float *scores);

/* Adds P(token | category) over all the tokens to totals[category]. */
phrasal_status phrasal_sum_emissions(phrasal_workspace *workspace, const phrasal_grammar *grammar,
                                     const phrasal_sentence *sentence, double *totals);

typedef enum { PHRASAL_SUM, PHRASAL_MAX } phrasal_semiring;

/* Ties make a pass sum as the grammar would if some categories were merged, with nothing rebuilt: each
 * member of a group gets the weighted mean of the group's inside scores. They are sorted by group. */
typedef struct {
    int32_t group, category; /* a group is named by one of its categories */
    float weight;
} phrasal_tie;

/* A parse is a series of passes, whose grammars must have the same rules between labels. A dense
 * pass fills a whole chart and keeps its likely part as a graph; any other pass scores that graph.
 * A grammar that predicts words has a plan to itself, of one dense pass. */
typedef struct {
    const phrasal_grammar *grammar;
    phrasal_semiring semiring;
    int32_t dense;
    int32_t votes;   /* whether its posteriors count in the answer */
    float threshold; /* edges with a smaller posterior are dropped afterwards */
    const phrasal_tie *ties; /* for a PHRASAL_SUM pass over a graph */
    int32_t tie_count;
    /* A dense pass looks only at the spans whose boundaries are this likely, or with no cues at all spans. */
    const phrasal_cues *boundaries;
    float span_threshold;
    int32_t narrows; /* whether it drops more of them if the work is too much, or fails */
    int32_t doubts_tags; /* whether tags other than the given ones are unlikely, and not impossible */
    /* If there is one, it says how likely each tag is in place of the lexicon, and each span in place of `boundaries`. */
    const phrasal_judge *judge;
} phrasal_pass;

typedef enum {
    PHRASAL_VITERBI,  /* the best derivation in the last pass, which must be a PHRASAL_MAX one */
    PHRASAL_MAX_RULE, /* the greatest product of rule posteriors (Petrov and Klein, 2007) */
    PHRASAL_BRACKETS  /* the most expected correct brackets, less a cost for each (Goodman, 1996) */
} phrasal_decoder;

/* Function tags that a label may have together. */
typedef struct {
    int32_t label, name; /* a place among `label_names` */
    uint64_t tags;       /* a bit for each function tag, by its outcome */
} phrasal_marking;

typedef struct {
    const phrasal_pass *passes;
    int32_t pass_count;
    phrasal_decoder decoder;
    float bracket_cost, rule_weight;
    int32_t tree_count; /* how many distinct trees are wanted */
    int32_t annotate;   /* whether a posterior decoder also finds its trees' categories and probability */
    const phrasal_cues *cues; /* for PHRASAL_BRACKETS, or NULL */
    int32_t gives_examples;   /* whether what cues are consulted on is wanted */
    /* For one sentence, in multiplications in a vector's lane or what takes as long. It is counted and not
     * timed, so that output repeats. */
    double most_work;
    const char *const *label_names; /* for writing trees, or NULL; one that is NULL is not written */
    const phrasal_cues *functions;  /* or NULL */
    const phrasal_marking *markings;
    int32_t marking_count;
    const phrasal_grammar *categorized; /* whose categories those cues speak of */
    const phrasal_judge *judge;         /* for PHRASAL_BRACKETS and for markings, or NULL */
    /* With these, trees are of dependencies, and PHRASAL_BRACKETS seeks the most expected correct arcs. For each label, they have
     * the one that stands for all the subtypes of its relation. */
    const int32_t *relations;
    const phrasal_cues *arc_cues, *tag_cues; /* or NULL */
    float bracket_share, tag_gain;           /* what a right bracket earns beside a right arc's 1, and a right tag beside that bracket */
} phrasal_plan;

typedef struct {
    int32_t label, category; /* category is -1 where unknown */
    int32_t start, end;
    int32_t child_count; /* 0 over a word */
    float posterior;
    int32_t name; /* its label, or that of its marking */
} phrasal_node;

typedef struct {
    const phrasal_node *nodes; /* binarized, each before its children */
    int32_t node_count;
    double score; /* what the decoder maximized */
    double log_probability;
    float expected_f1; /* by the decoder's beliefs in brackets, or else in arcs; 0 if no pass votes */
    const char *text; /* in brackets, with %s for each word */
    int32_t text_size;
} phrasal_tree;

/* Given the words before it, the probability that a token has some tag, and that it is also the word that it is. */
typedef struct {
    double of_tag, with_word;
} phrasal_chance;

typedef struct {
    phrasal_status status; /* the rest is empty after PHRASAL_NO_PARSE or PHRASAL_OVER_LIMIT */
    const phrasal_tree *trees;
    int32_t tree_count;
    double log_probability; /* of the sentence: the mean probability over the passes that vote */
    const phrasal_example *brackets, *arcs, *tags, *tree_nodes; /* those that are worth a look, and those of the best tree */
    int32_t bracket_count, arc_count, tag_count, tree_node_count;
    const int32_t *graph; /* what the passes left, if no tree was wanted */
    int32_t graph_size;
    /* [position * label_count + label], if the grammar predicts. The end of the sentence counts as one more token,
     * with the label 0. After a word of probability 0, all are 0. */
    const phrasal_chance *chances;
    int32_t chance_count;
} phrasal_result;

/* The results live in `output`. None depends on the other sentences. */
phrasal_status phrasal_parse(phrasal_workspace *workspace, phrasal_workspace *output, const phrasal_plan *plan,
                             const phrasal_sentence *const *sentences, int32_t count, phrasal_result *results);

/* ---- Learning cues */

/* Writes an example for each token. */
phrasal_status phrasal_describe_tokens(phrasal_workspace *workspace, const phrasal_grammar *grammar,
                                       const phrasal_sentence *sentence, phrasal_example *examples);

typedef struct {
    uint64_t asked, truths; /* a bit for each outcome: whether the example could have it, and has */
    phrasal_example example;
} phrasal_lesson;

typedef struct {
    const phrasal_template *templates;
    int32_t template_count, outcome_count;
    int64_t lesson_count; /* of all batches */
    int32_t least_count;  /* of the lessons that a cue fits; those that are nearly right without cues count less */
    int32_t most_cues;    /* that are weighed, which bounds the memory; the first to reach that count are */
    float rate, l1_penalty;
} phrasal_training;

/* A fit lives in its workspace, until that is used for anything else. It first counts every batch of lessons
 * once, and then learns from each as often as is wanted. */
typedef struct phrasal_fit phrasal_fit;

phrasal_status phrasal_fit_begin(phrasal_workspace *workspace, const phrasal_training *training, phrasal_fit **fit);
phrasal_status phrasal_fit_count(phrasal_fit *fit, const phrasal_lesson *lessons, int32_t count);
/* `order` has the place of each lesson in turn. */
phrasal_status phrasal_fit_learn(phrasal_fit *fit, const phrasal_lesson *lessons, const int32_t *order, int32_t count);
phrasal_status phrasal_fit_cues(phrasal_fit *fit, const phrasal_cue **cues, int32_t *count);

/* ---- Splitting a category */

/* One row for each way in which the category's symbols occur in a rule. */
typedef struct {
    int32_t row_count;
    const int64_t *rule;               /* equal for rows that are now the same rule */
    const int32_t *lhs, *left, *right; /* the category's symbol in that place, or -1 */
    const int32_t *count;
} phrasal_evidence;

typedef struct {
    const void *value_of_symbol; /* unsigned, of `width` bytes each: 1, 2 or 4 */
    int32_t symbol_count, value_count, width;
} phrasal_feature;

typedef struct {
    double gain; /* in log likelihood */
    int32_t added_rules;
    int32_t value_count;
    const int32_t *values; /* those that occur in the category, ascending */
    const uint8_t *sides;  /* the bucket of each, 0 or 1 */
} phrasal_split;

/* For each feature, deals its values into two random buckets, then moves one value at a time while
 * that raises the likelihood. The result does not depend on the order of the rows. */
phrasal_status phrasal_search_splits(phrasal_workspace *workspace, const phrasal_evidence *evidence,
                                     const phrasal_feature *features, int32_t feature_count,
                                     uint64_t seed, phrasal_split *splits);

/* Scores the given buckets, one for each value of the feature, and moves nothing. */
phrasal_status phrasal_score_split(phrasal_workspace *workspace, const phrasal_evidence *evidence,
                                   const phrasal_feature *feature, const uint8_t *side_of_value,
                                   phrasal_split *split);

/* ---- Encoders: the steps between their large products. Tables have `count` rows of `width` values. */

/* A number is its byte less PHRASAL_ZERO_BYTE, times the step of its row. */
enum { PHRASAL_ZERO_BYTE = 128 };
typedef struct {
    uint8_t *values;
    float *steps;
    int32_t count, width;
} phrasal_bytes;

/* A number is its value times the step of its row, plus the bias of its column. Using it spoils the values. */
typedef struct {
    float *values;
    const float *steps, *biases;
    int32_t count, width;
} phrasal_product;

typedef struct {
    const float *gains, *biases;
    float epsilon;
} phrasal_norm;

/* `smoothing` is a factor for each column, or NULL. */
void phrasal_quantize(const float *rows, const float *smoothing, const phrasal_bytes *bytes);
/* GELU (Hendrycks and Gimpel, 2016). */
void phrasal_activate(const phrasal_product *product, const phrasal_bytes *bytes);
/* Adds the product to the rows, and normalizes each (Ba, Kiros and Hinton, 2016). */
void phrasal_add_and_normalize(const phrasal_product *product, const phrasal_norm *norm, float *rows);
/* A row of the product is a query, a key and a value, and one of `mixed` is a third as wide. The rows of
 * the sentences follow each other. */
phrasal_status phrasal_attend(phrasal_workspace *workspace, const phrasal_product *product, const int32_t *lengths,
                              int32_t sentence_count, int32_t heads, float *mixed);

/* cdef end */

#endif
