/* What cues may test of a token or a span. */
#ifndef PHRASAL_TOKENS_H
#define PHRASAL_TOKENS_H

#include "base/numbers.h"
#include "grammar/grammar.h"

/* A sentence has this many absent tokens on each side, so a fact may look that far without a test. */
enum { MARGIN = 8 };

typedef struct {
    int word, ending, tag, other_tag, category;
    int marks_before, verbs_before;
    int previous_mark, next_mark, previous_verb; /* positions; the next mark may be the token itself */
} Token;

/* With the tags that the words have most often. */
const Token *guess_tokens(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence);

Token *tagged_tokens(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence, const int *tags);

static inline int at_most(int count, int most) { return count < most ? count : most; }

static inline int rounded(int length) {
    int dropped = 0;
    while (length >> dropped > 3) dropped++;
    return length >> dropped << dropped;
}

/* Sets every fact: those that need more than the tokens to -1. */
void describe_span(const Token *tokens, int length, int start, int end, int32_t *facts);

void describe_heads(const Token *tokens, int head, int object, int32_t *facts);

#endif
