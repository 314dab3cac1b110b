/* P(word | category), by Bayes' rule from P(tag | word) and P(category | tag, word). Both are estimated
 * key by key, from the most general to the word itself, each estimate being the prior of the next. */
#include "grammar.h"

enum { MOST_KEYS = 16 }; /* for one token */

void check_sentence(Workspace *workspace, const Grammar *g, const phrasal_sentence *sentence) {
    require(workspace, sentence->length > 0 && sentence->key_starts[0] == 0);
    for (int i = 0; i < sentence->length; i++) {
        int64_t key_count = (int64_t)sentence->key_starts[i + 1] - sentence->key_starts[i];
        require(workspace, key_count >= 0 && key_count <= MOST_KEYS);
    }
    for (int i = 0; i < sentence->key_starts[sentence->length]; i++)
        require(workspace, sentence->keys[i] >= 0 && sentence->keys[i] < g->key_count);
}

/* The key's first entry whose category is at least the given one. */
static const phrasal_entry *seek(const Grammar *g, int key, int category) {
    const phrasal_entry *entry = g->entries + g->first_entry[key];
    for (int count = g->first_entry[key + 1] - g->first_entry[key]; count > 0;) {
        int half = count / 2;
        bool before = entry[half].category < category;
        entry += before ? half + 1 : 0;
        count = before ? count - half - 1 : half;
    }
    return entry;
}

/* The entries of one of a token's keys that are still to be read. */
typedef struct {
    const phrasal_entry *next, *end;
    float total, prior;
} Cursor;

/* Moves a range of categories, which is one node of the tree of splits, towards a key's counts. Each split is
 * estimated by itself, so a word that is seen on one side gains in every category of that side. `scale`
 * is what the splits above have done to the node's share. */
static void update_shares(const Grammar *g, int first, int end, const phrasal_entry *entry,
                          const phrasal_entry *end_entry, float prior, float scale, float *shares) {
    if (entry == end_entry || end - first == 1) {
        for (int c = 0; c < end - first; c++) shares[c] *= scale;
        return;
    }
    int fork = INT32_MAX;
    float share = shares[0], seen = 0;
    for (int c = first + 1; c < end; c++) {
        share += shares[c - first];
        if (g->categories[c].fork < fork) fork = g->categories[c].fork;
    }
    for (const phrasal_entry *each = entry; each < end_entry; each++) seen += each->count;
    for (int begin = first, stop = first; begin < end; begin = stop) {
        float branch_share = 0, branch_seen = 0;
        do branch_share += shares[stop++ - first];
        while (stop < end && g->categories[stop].fork > fork);
        const phrasal_entry *branch_entries = entry;
        for (; entry < end_entry && entry->category < stop; entry++) branch_seen += entry->count;
        float gain = branch_share > 0 ? (branch_seen * share / branch_share + prior) / (seen + prior) : 0;
        update_shares(g, begin, stop, branch_entries, entry, prior, scale * gain, shares + (begin - first));
    }
}

static void emit_label(const Grammar *g, Cursor *keys, int key_count, int label, bool required, float frequency,
                       float *scores) {
    int first = g->first_category[label], size = label_size(g, label);
    const phrasal_category *categories = g->categories + first;
    for (int c = 0; c < size; c++) scores[c] = categories[c].count * categories[c].word_share / g->label_words[label];
    float tag_share = 0;
    for (Cursor *key = keys; key < keys + key_count; key++) {
        while (key->next < key->end && key->next->category < first) key->next++;
        const phrasal_entry *begin = key->next;
        float seen = 0, tag_prior = key->prior * tag_share;
        for (; key->next < key->end && key->next->category < first + size; key->next++) seen += key->next->count;
        if (key->total > 0) tag_share = (seen + tag_prior) / (key->total + key->prior);
        if (seen > 0) update_shares(g, first, first + size, begin, key->next, tag_prior + g->category_prior, 1, scores);
    }
    /* A tag that the user requires is unlikely, never impossible. */
    if (tag_share == 0 || tag_share < g->least_tag_share) tag_share = required ? 1e-6f : 0;
    for (int c = 0; c < size; c++)
        scores[c] = categories[c].word_total > 0 ? scores[c] * tag_share * frequency / categories[c].word_total : 0;
}

void emit(const Grammar *g, const phrasal_sentence *sentence, int position, int first_label, int end_label,
          float *scores) {
    const int32_t *keys = sentence->keys + sentence->key_starts[position];
    int key_count = sentence->key_starts[position + 1] - sentence->key_starts[position];
    Cursor cursors[MOST_KEYS];
    for (int k = 0; k < key_count; k++)
        cursors[k] = (Cursor){seek(g, keys[k], g->first_category[first_label]), g->entries + g->first_entry[keys[k] + 1],
                              g->key_total[keys[k]], k ? g->keys[keys[k]].prior_weight : 0};
    int required = sentence->tags ? sentence->tags[position] : -1;
    for (int label = first_label; label < end_label; scores += label_size(g, label++)) {
        bool allowed = g->label_words[label] > 0 && (required < 0 || required == label);
        if (allowed && key_count)
            emit_label(g, cursors, key_count, label, required >= 0, g->keys[keys[key_count - 1]].frequency, scores);
        else
            for (int c = 0; c < label_size(g, label); c++)
                scores[c] = allowed ? g->categories[g->first_category[label] + c].word_share : 0;
    }
}

void emit_all(const Grammar *g, const phrasal_sentence *sentence, float *scores) {
    for (int position = 0; position < sentence->length; position++)
        emit(g, sentence, position, 0, g->label_count, scores + (size_t)position * (size_t)g->category_count);
}

phrasal_status phrasal_emit(Workspace *workspace, const Grammar *g, const phrasal_sentence *sentence, float *scores) {
    ENTER(workspace);
    check_sentence(workspace, g, sentence);
    emit_all(g, sentence, scores);
    return PHRASAL_OK;
}
