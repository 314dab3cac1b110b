#ifndef PHRASAL_LEXICON_H
#define PHRASAL_LEXICON_H

#include "grammar.h"

/* Fills the grammar's `branches`. */
void index_splits(Grammar *grammar);

void check_sentence(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence);

/* A grammar, a sentence and room to work in. */
typedef struct {
    const Grammar *grammar;
    const phrasal_sentence *sentence;
    double *before;       /* [category]: a key's counts in the categories before it */
    float *seen, *shares; /* [branch] */
} Emitter;

Emitter new_emitter(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence);

/* Writes P(token | category) for the categories of a range of labels, over scores that are 0. */
void emit(const Emitter *emitter, int position, int first_label, int end_label, float *scores);
void emit_all(Workspace *workspace, const Grammar *grammar, const phrasal_sentence *sentence, float *scores);

#endif
