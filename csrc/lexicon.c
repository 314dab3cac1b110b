/* P(word | category), by Bayes' rule from P(tag | word) and P(category | tag, word). Both are estimated
 * key by key, from the most general to the word itself, each estimate being the prior of the next. */
#include "grammar.h"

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

bool emit(const Grammar *g, const phrasal_sentence *sentence, int position, int label, float *scores) {
    int required = sentence->tags ? sentence->tags[position] : -1;
    if (g->label_words[label] == 0 || (required >= 0 && required != label)) return false;
    int first = g->first_category[label], size = label_size(g, label);
    const phrasal_category *categories = g->categories + first;
    const int32_t *keys = sentence->keys + sentence->key_starts[position];
    int key_count = sentence->key_starts[position + 1] - sentence->key_starts[position];
    if (key_count == 0) {
        for (int c = 0; c < size; c++) scores[c] = categories[c].word_share;
        return true;
    }

    for (int c = 0; c < size; c++) scores[c] = categories[c].count * categories[c].word_share / g->label_words[label];
    float tag_share = 0;
    for (int k = 0; k < key_count; k++) {
        int key = keys[k];
        const phrasal_entry *begin = seek(g, key, first), *end = begin;
        float seen = 0;
        for (; end < g->entries + g->first_entry[key + 1] && end->category < first + size; end++) seen += end->count;
        float key_prior = k ? g->keys[key].prior_weight : 0, tag_prior = key_prior * tag_share;
        if (g->key_total[key] > 0) tag_share = (seen + tag_prior) / (g->key_total[key] + key_prior);
        if (seen == 0) continue;
        float prior = tag_prior + g->category_prior, total = seen + prior;
        for (int c = 0; c < size; c++) scores[c] *= prior / total;
        for (const phrasal_entry *entry = begin; entry < end; entry++)
            scores[entry->category - first] += entry->count / total;
    }

    if (tag_share == 0 || tag_share < g->least_tag_share) {
        if (required < 0) return false;
        tag_share = 1e-6f; /* a tag that the user requires is unlikely, never impossible */
    }
    float scale = tag_share * g->keys[keys[key_count - 1]].frequency;
    for (int c = 0; c < size; c++) scores[c] = categories[c].count > 0 ? scores[c] * scale / categories[c].count : 0;
    return true;
}
