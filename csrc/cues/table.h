/* A table of cues: weights that are looked up by the facts that they test. */
#ifndef PHRASAL_TABLE_H
#define PHRASAL_TABLE_H

#include "cues/tokens.h"

enum { MOST_TEMPLATES = 128 };

/* The low bits of a cue's hash give its slot, and the high ones tell it from others. 0 is an empty slot. */
typedef struct { uint32_t check, row; } Slot;

static inline uint32_t check_of(uint64_t hash) { return (uint32_t)(hash >> 32) | 1; }

struct phrasal_cues {
    Workspace *memory;
    LIST(phrasal_template) templates;
    Slot *slots;
    size_t mask;
    int outcome_count;
    float *weights; /* [row * outcome_count + outcome]; row 0 is zeros */
};

typedef LIST(phrasal_example) Examples;

/* A cue's hash is the sum of these over the facts that it tests. */
static inline uint64_t hash_of_fact(int fact, int32_t value) { return scramble((uint64_t)(fact + 1) << 32 | (uint32_t)value); }

static inline int template_size(phrasal_template template) {
    int size = 0;
    while (size < PHRASAL_FACTS_IN_A_CUE && template.facts[size] < PHRASAL_FACT_COUNT) size++;
    return size;
}

static inline phrasal_template empty_template(void) {
    phrasal_template template;
    memset(template.facts, PHRASAL_FACT_COUNT, sizeof template.facts);
    return template;
}

/* Adds the facts from `first` on that have a bit, which must all be later than those that it has. */
void add_facts(Workspace *workspace, phrasal_template *template, int first, uint64_t bits);

/* Adds the weights of all the cues that fit the facts to the totals of their outcomes. */
void add_weights(const phrasal_cues *cues, const int32_t *facts, float *totals);

#endif
