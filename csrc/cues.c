#include "cues.h"

static const float LEAST_BELIEF = 0.002f; /* no cue would save a less likely bracket */
static const float LEAST_KEY_COUNT = 2.5f;
/* Posteriors are too sure of themselves, so their log odds are bounded and scaled down. */
static const float DOUBT = 0.004f, TRUST = 0.55f;

/* The low bits of a cue's hash give its slot, and the high ones tell it from others. 0 is an empty slot. */
typedef struct { uint32_t check; float weight; } Slot;

struct phrasal_cues {
    Workspace *memory;
    LIST(uint32_t) kinds; /* the sets of facts that are tested */
    Slot *slots;
    size_t mask;
};

static uint32_t check_of(uint64_t hash) { return (uint32_t)(hash >> 32) | 1; }

static Slot *slot_of(const phrasal_cues *cues, uint64_t hash) {
    size_t at = hash & cues->mask;
    while (cues->slots[at].check && cues->slots[at].check != check_of(hash)) at = (at + 1) & cues->mask;
    return &cues->slots[at];
}

static phrasal_status build(Workspace *memory, const phrasal_cue *list, int count, phrasal_cues **out) {
    ENTER(memory);
    require(memory, count >= 0);
    phrasal_cues *cues = NEW(memory, phrasal_cues, 1);
    cues->memory = memory;
    while (cues->mask < 2 * (size_t)count) cues->mask = 2 * cues->mask + 1;
    cues->slots = NEW(memory, Slot, cues->mask + 1);
    for (const phrasal_cue *cue = list; cue < list + count; cue++) {
        int fact_count = __builtin_popcount(cue->facts);
        require(memory, fact_count <= PHRASAL_FACTS_IN_A_CUE && !(cue->facts >> PHRASAL_FACT_COUNT) && isfinite(cue->weight));
        if (cue == list || cue->facts != cue[-1].facts) PUSH(memory, cues->kinds) = cue->facts;
        uint64_t hash = scramble(cue->facts);
        for (int i = 0; i < fact_count; i++) hash = hash_of(hash, cue->values[i]);
        *slot_of(cues, hash) = (Slot){check_of(hash), cue->weight};
    }
    *out = cues;
    return PHRASAL_OK;
}

phrasal_status phrasal_cues_new(const phrasal_cue *list, int32_t count, phrasal_cues **cues) {
    Workspace *memory = phrasal_workspace_new(SIZE_MAX);
    phrasal_status status = memory ? build(memory, list, count, cues) : PHRASAL_NO_MEMORY;
    if (status != PHRASAL_OK) phrasal_workspace_free(memory);
    return status;
}

void phrasal_cues_free(phrasal_cues *cues) {
    if (cues) phrasal_workspace_free(cues->memory);
}

/* All the hashes come first, so that the misses of the cache overlap. */
static float total_weight(const phrasal_cues *cues, const int32_t *facts, uint64_t *hashes) {
    for (int kind = 0; kind < cues->kinds.count; kind++) {
        uint64_t hash = scramble(cues->kinds.at[kind]);
        for (uint32_t left = cues->kinds.at[kind]; left; left &= left - 1) hash = hash_of(hash, facts[__builtin_ctz(left)]);
        __builtin_prefetch(&cues->slots[hash & cues->mask]);
        hashes[kind] = hash;
    }
    float total = 0;
    for (int kind = 0; kind < cues->kinds.count; kind++) total += slot_of(cues, hashes[kind])->weight;
    return total;
}

typedef struct {
    int tag, word;
    float tag_posterior;
} Token;

enum { MARGIN = 2 }; /* the tokens that do not exist, on each side */

static Token *read_tokens(Workspace *workspace, const Graph *graph, const Votes *votes, const Grammar *g,
                          const phrasal_sentence *sentence) {
    Token *tokens = NEW(workspace, Token, sentence->length + 2 * MARGIN) + MARGIN;
    for (int i = -MARGIN; i < sentence->length + MARGIN; i++) tokens[i] = (Token){-1, -1, 0};
    for (int i = 0; i < sentence->length; i++)
        for (int k = sentence->key_starts[i]; k < sentence->key_starts[i + 1]; k++)
            if (g->key_total[sentence->keys[k]] >= LEAST_KEY_COUNT) tokens[i].word = sentence->keys[k];
    for (int i = 0; i < graph->items.count; i++) {
        const Item *item = graph->items.at[i];
        Token *token = &tokens[item->start];
        if (item->end - item->start > 1 || !(g->label_words[item->label] > 0)) continue;
        float posterior = bracket_posterior(votes, item);
        if (posterior > token->tag_posterior) *token = (Token){item->label, token->word, posterior};
    }
    return tokens;
}

static int rounded(int length) {
    int dropped = 0;
    while (length >> dropped > 3) dropped++;
    return length >> dropped << dropped;
}

static phrasal_bracket describe(const Item *item, const Edge *edge, const Token *tokens) {
    int start = item->start, split = edge->left->end, end = item->end;
    return (phrasal_bracket){start, end, TRUST * logf((item->belief + DOUBT) / (1 - item->belief + DOUBT)), {
        [PHRASAL_LABEL] = item->label,
        [PHRASAL_LEFT_CHILD] = edge->left->label,
        [PHRASAL_RIGHT_CHILD] = edge->right ? edge->right->label : -1,
        [PHRASAL_SECOND_TAG_BEFORE] = tokens[start - 2].tag,
        [PHRASAL_TAG_BEFORE] = tokens[start - 1].tag,       [PHRASAL_WORD_BEFORE] = tokens[start - 1].word,
        [PHRASAL_FIRST_TAG] = tokens[start].tag,            [PHRASAL_FIRST_WORD] = tokens[start].word,
        [PHRASAL_TAG_BEFORE_SPLIT] = tokens[split - 1].tag, [PHRASAL_WORD_BEFORE_SPLIT] = tokens[split - 1].word,
        [PHRASAL_TAG_AFTER_SPLIT] = tokens[split].tag,      [PHRASAL_WORD_AFTER_SPLIT] = tokens[split].word,
        [PHRASAL_LAST_TAG] = tokens[end - 1].tag,           [PHRASAL_LAST_WORD] = tokens[end - 1].word,
        [PHRASAL_TAG_AFTER] = tokens[end].tag,              [PHRASAL_WORD_AFTER] = tokens[end].word,
        [PHRASAL_SECOND_TAG_AFTER] = tokens[end + 1].tag,
        [PHRASAL_LENGTH] = rounded(end - start),
        [PHRASAL_LEFT_LENGTH] = rounded(split - start),
        [PHRASAL_RIGHT_LENGTH] = rounded(end - split),
    }};
}

Brackets apply_cues(Workspace *workspace, const phrasal_cues *cues, Graph *graph, const Votes *votes,
                    const Grammar *grammar, const phrasal_sentence *sentence) {
    const Token *tokens = read_tokens(workspace, graph, votes, grammar, sentence);
    uint64_t *hashes = NEW(workspace, uint64_t, cues->kinds.count);
    Brackets brackets = {0};
    for (int i = 1; i < graph->items.count; i++) {
        Item *item = graph->items.at[i];
        if (grammar->hidden[item->label] || !item->edge_count) continue;
        const Edge *likeliest = item->edges;
        for (const Edge *edge = item->edges; edge < item->edges + item->edge_count; edge++)
            if (edge->vote_sum > likeliest->vote_sum) likeliest = edge;
        if (!likeliest->left || likeliest->vote_sum < LEAST_BELIEF * (float)votes->voter_count) continue;
        phrasal_bracket bracket = describe(item, likeliest, tokens);
        item->belief = 1 / (1 + expf(-bracket.log_odds - total_weight(cues, bracket.facts, hashes)));
        PUSH(workspace, brackets) = bracket;
    }
    return brackets;
}
