/* A table of cues: weights that are looked up by the facts that they test. */
#ifndef PHRASAL_TABLE_H
#define PHRASAL_TABLE_H

#include "cues/tokens.h"

enum { MOST_TEMPLATES = 128 };

/* The low bits of a cue's hash give its slot, and the high ones tell it from others. 0 is an empty slot. */
typedef struct { uint32_t check, row; } Slot;

static inline uint32_t check_of(uint64_t hash) { return (uint32_t)(hash >> 32) | 1; }

/* One line of the cache. It fills from the front, and what a full one cannot take goes to the next. A value is
 * the cue's row, or where there is only one outcome the bits of its weight. */
enum { BUCKET_SIZE = 8 };
typedef struct { uint32_t checks[BUCKET_SIZE], values[BUCKET_SIZE]; } Bucket;

struct phrasal_cues {
    Workspace *memory;
    LIST(phrasal_template) templates;
    Bucket *buckets;
    size_t bucket_count;
    uint32_t last_row;
    int outcome_count, fact_count;
    float *weights; /* [row * outcome_count + outcome]; NULL if there is only one outcome */
};

typedef LIST(phrasal_example) Examples;

/* A cue's hash is the sum of these over the facts that it tests. */
static inline uint64_t hash_of_fact(int fact, int32_t value) { return scramble((uint64_t)(fact + 1) << 32 | (uint32_t)value); }

/* Writes the hash of the cue that fits the facts, for each template. Those test only the first `fact_count`. */
INLINE void hash_cues(const phrasal_template *templates, int count, int fact_count, const int32_t *facts, uint64_t *hashes) {
    uint64_t of_fact[PHRASAL_FACT_COUNT + 1];
    for (int fact = 0; fact < fact_count; fact++) of_fact[fact] = hash_of_fact(fact, facts[fact]);
    of_fact[PHRASAL_FACT_COUNT] = 0;
    for (int template = 0; template < count; template++) {
        const uint8_t *tested = templates[template].facts;
        hashes[template] = of_fact[tested[0]] + of_fact[tested[1]] + of_fact[tested[2]] + of_fact[tested[3]];
        if (tested[4] < PHRASAL_FACT_COUNT) hashes[template] += of_fact[tested[4]] + of_fact[tested[5]];
    }
}

/* The cue's slot, or the empty one where it would be. `mask` is one less than the number of slots. */
INLINE Slot *slot_of(Slot *slots, size_t mask, uint64_t hash) {
    size_t at = hash & mask;
    while (slots[at].check && slots[at].check != check_of(hash)) at = (at + 1) & mask;
    return &slots[at];
}

static inline int template_size(phrasal_template template) {
    int size = 0;
    while (size < PHRASAL_FACTS_IN_A_CUE && template.facts[size] < PHRASAL_FACT_COUNT) size++;
    return size;
}

/* One more than the last fact that they test. */
static inline int facts_tested(const phrasal_template *templates, int count) {
    int end = 0;
    for (const phrasal_template *template = templates; template < templates + count; template++)
        for (int i = 0; i < template_size(*template); i++)
            if (template->facts[i] >= end) end = template->facts[i] + 1;
    return end;
}

static inline uint64_t hash_of_cue(phrasal_template template, const int32_t *values) {
    uint64_t hash = 0;
    for (int i = 0; i < template_size(template); i++) hash += hash_of_fact(template.facts[i], values[i]);
    return hash;
}

static inline phrasal_template empty_template(void) {
    phrasal_template template;
    memset(template.facts, PHRASAL_FACT_COUNT, sizeof template.facts);
    return template;
}


/* Adds the weights of all the cues that fit the facts to the totals of their outcomes. */
void add_weights(const phrasal_cues *cues, const int32_t *facts, float *totals);

#endif
