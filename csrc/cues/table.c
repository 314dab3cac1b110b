#include "cues/table.h"

enum { MEAN_BUCKET = 3, AHEAD = 16 };

static void add_facts(Workspace *workspace, phrasal_template *template, int first, uint64_t bits) {
    for (int size = template_size(*template); bits; bits &= bits - 1) {
        require(workspace, size < PHRASAL_FACTS_IN_A_CUE && first + __builtin_ctzll(bits) < PHRASAL_FACT_COUNT);
        template->facts[size++] = (uint8_t)(first + __builtin_ctzll(bits));
    }
}

static size_t home_of(const phrasal_cues *cues, uint64_t hash) { return (size_t)((hash & UINT32_MAX) * cues->bucket_count >> 32); }

static bool begins_row(const phrasal_packed_cue *cue) { return cue->outcome >= 0 && (cue[-1].outcome < 0 || cue->key != cue[-1].key); }

/* Returns the number of rows. */
static size_t read_templates(phrasal_cues *cues, const phrasal_packed_cue *list, int count) {
    Workspace *memory = cues->memory;
    size_t row_count = 0;
    int outcome_count = 0;
    require(memory, count <= 0 || list->outcome == -1);
    for (const phrasal_packed_cue *cue = list; cue < list + count; cue++) {
        require(memory, cue->outcome >= -1 - PHRASAL_FACT_COUNT / 64 && cue->outcome < PHRASAL_MOST_OUTCOMES && isfinite(cue->weight));
        if (cue->outcome == -1) PUSH(memory, cues->templates) = empty_template();
        if (cue->outcome < 0) add_facts(memory, &cues->templates.at[cues->templates.count - 1], 64 * (-1 - cue->outcome), cue->key);
        if (cue->outcome >= outcome_count) outcome_count = cue->outcome + 1;
        row_count += begins_row(cue);
    }
    require(memory, cues->templates.count <= MOST_TEMPLATES);
    cues->outcome_count = outcome_count;
    cues->fact_count = facts_tested(cues->templates.at, cues->templates.count);
    return row_count;
}

static __attribute__((noinline)) phrasal_cues *new_table(Workspace *memory, const phrasal_packed_cue *list, int count) {
    phrasal_cues *cues = NEW(memory, phrasal_cues, 1);
    cues->memory = memory;
    size_t row_count = read_templates(cues, list, count), outcome_count = (size_t)cues->outcome_count;
    size_t bucket_count = cues->bucket_count = row_count / MEAN_BUCKET + 1;
    cues->buckets = NEW(memory, Bucket, bucket_count);
    cues->last_row = (uint32_t)row_count;
    if (outcome_count > 1) cues->weights = NEW(memory, float, (row_count + 1) * outcome_count + 4);
    uint8_t *sizes = NEW(memory, uint8_t, bucket_count);
    uint32_t row = 0;
    for (const phrasal_packed_cue *cue = list; cue < list + count; cue++) {
        if (list + count - cue > AHEAD) __builtin_prefetch(&cues->buckets[home_of(cues, cue[AHEAD].key)]);
        if (begins_row(cue)) {
            size_t at = home_of(cues, cue->key);
            while (sizes[at] == BUCKET_SIZE) at = (at + 1) % bucket_count;
            cues->buckets[at].checks[sizes[at]] = check_of(cue->key);
            row++;
            memcpy(&cues->buckets[at].values[sizes[at]++], cues->weights ? (const void *)&row : &cue->weight, sizeof row);
        }
        if (cues->weights && cue->outcome >= 0) cues->weights[row * outcome_count + (size_t)cue->outcome] = cue->weight;
    }
    return cues;
}

static phrasal_status build(Workspace *memory, const phrasal_packed_cue *list, int count, phrasal_cues **out) {
    ENTER(memory);
    *out = new_table(memory, list, count);
    return PHRASAL_OK;
}

phrasal_status phrasal_cues_new(const phrasal_packed_cue *list, int32_t count, phrasal_cues **cues) {
    Workspace *memory = phrasal_workspace_new(SIZE_MAX);
    phrasal_status status = memory ? build(memory, list, count, cues) : PHRASAL_NO_MEMORY;
    if (status != PHRASAL_OK) phrasal_workspace_free(memory);
    return status;
}

void phrasal_cues_free(phrasal_cues *cues) {
    if (cues) phrasal_workspace_free(cues->memory);
}

static QuadMask mask_at(const uint32_t *address) {
    QuadMask quad;
    memcpy(&quad, address, sizeof quad);
    return quad;
}

/* One lane has the cue's value if there is such a cue, and the others are 0. Whether there is cannot be
 * foreseen, so nothing branches on it. */
INLINE QuadMask look_up(const phrasal_cues *cues, uint64_t hash) {
    QuadMask found = {0}, check = found + (int)check_of(hash);
    for (size_t at = home_of(cues, hash);; at = (at + 1) % cues->bucket_count) {
        const Bucket *bucket = &cues->buckets[at];
        for (int i = 0; i < BUCKET_SIZE; i += 4) {
            QuadMask fits = mask_at(bucket->checks + i) == check;
            found = (fits & mask_at(bucket->values + i)) | (~fits & found);
        }
        if (!bucket->checks[BUCKET_SIZE - 1]) return found;
    }
}

/* Each step is taken for all the templates before the next, so that the misses of the cache overlap. */
void add_weights(const phrasal_cues *cues, const int32_t *facts, float *totals) {
    uint64_t hashes[MOST_TEMPLATES];
    const float *rows[MOST_TEMPLATES];
    int template_count = cues->templates.count, outcome_count = cues->outcome_count;
    hash_cues(cues->templates.at, template_count, cues->fact_count, facts, hashes);
    for (int template = 0; template < template_count; template++) __builtin_prefetch(&cues->buckets[home_of(cues, hashes[template])]);
    if (!cues->weights) {
        Quad sum = {0};
        for (int template = 0; template < template_count; template++) sum += (Quad)look_up(cues, hashes[template]);
        *totals += quad_total(PHRASAL_SUM, sum);
        return;
    }
    int row_count = 0;
    for (int template = 0; template < template_count; template++) {
        QuadMask found = look_up(cues, hashes[template]);
        uint32_t row = (uint32_t)(found[0] | found[1] | found[2] | found[3]);
        row = row <= cues->last_row ? row : 0; /* two cues had one check */
        __builtin_prefetch(rows[row_count] = cues->weights + row * (size_t)outcome_count);
        row_count += row != 0;
    }
    /* Four outcomes at a time. Those past the last are another row's, and are not kept. */
    for (int first = 0; first < outcome_count; first += 4) {
        Quad sum = {0};
        for (int row = 0; row < row_count; row++) sum += quad_at(rows[row] + first);
        for (int i = 0; i < 4 && first + i < outcome_count; i++) totals[first + i] += sum[i];
    }
}
