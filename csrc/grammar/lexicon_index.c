/* The part of a grammar that says which words its tags have. */
#include "grammar/grammar.h"

static const float LEAST_SECOND_SHARE = 0.05f;

/* Adds the node over a range of categories and all those below it, each before its children. */
static void add_branches(Grammar *g, int label, int first, int end, int parent, int *count) {
    const phrasal_category *categories = g->categories + g->first_category[label];
    Branch *tree = g->branches + 2 * g->first_category[label];
    float words = 0;
    int fork = INT32_MAX, own = (*count)++;
    for (int c = first; c < end; c++) {
        words += categories[c].count * categories[c].word_share;
        if (c > first && categories[c].fork < fork) fork = categories[c].fork;
    }
    tree[own] = (Branch){first, end, parent, words};
    for (int begin = first, stop = first; begin < end && end - first > 1; begin = stop) {
        do stop++;
        while (stop < end && categories[stop].fork > fork);
        int child = *count;
        add_branches(g, label, begin, stop, own, count);
        tree[child].share = words > 0 ? tree[child].share / words : 0;
    }
}

static void index_splits(Grammar *g) {
    g->branches = NEW(g->memory, Branch, 2 * g->category_count);
    g->branch_count = NEW(g->memory, int, g->label_count);
    for (int label = 0; label < g->label_count; label++) {
        if (g->label_words[label] > 0) add_branches(g, label, 0, label_size(g, label), 0, &g->branch_count[label]);
        if (g->branch_count[label] > g->most_branches) g->most_branches = g->branch_count[label];
    }
}

static KeyTags commonest_tags(const Grammar *g, int key) {
    KeyTags tags = {-1, -1};
    float most = 0, second = LEAST_SECOND_SHARE * g->key_total[key];
    for (const phrasal_entry *entry = g->entries + g->first_entry[key], *end = g->entries + g->first_entry[key + 1]; entry < end;) {
        int label = label_of(g, entry->category);
        float count = 0;
        for (; entry < end && entry->category < g->first_category[label + 1]; entry++) count += entry->count;
        if (count > most) {
            if (most > second) second = most, tags.second = tags.likeliest;
            most = count, tags.likeliest = label;
        } else if (count > second) {
            second = count, tags.second = label;
        }
    }
    return tags;
}

void index_lexicon(Grammar *g, const phrasal_arrays *in) {
    g->keys = workspace_copy(g->memory, in->keys, (size_t)in->key_count, sizeof *in->keys);
    g->entries = workspace_copy(g->memory, in->entries, (size_t)in->entry_count, sizeof *in->entries);
    g->first_entry = NEW(g->memory, int, g->key_count + 1);
    g->key_total = NEW(g->memory, float, g->key_count);
    for (int i = 0; i < in->entry_count; i++) {
        g->first_entry[in->entries[i].key + 1]++;
        g->key_total[in->entries[i].key] += in->entries[i].count;
    }
    accumulate(g->first_entry, g->key_count);
    g->label_words = NEW(g->memory, float, g->label_count);
    for (int i = 0; i < g->category_count; i++)
        g->label_words[label_of(g, i)] += g->categories[i].count * g->categories[i].word_share;
    g->key_tags = NEW(g->memory, KeyTags, g->key_count);
    for (int key = 0; key < g->key_count; key++) g->key_tags[key] = commonest_tags(g, key);
    index_splits(g);
}
