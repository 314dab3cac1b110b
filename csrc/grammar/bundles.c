/* The rules of each block, in the form that passes over a graph read. */
#include <stdlib.h>

#include "base/numbers.h"
#include "grammar/grammar.h"

typedef struct { int category, uses; } Child;

typedef struct {
    Grammar *grammar;
    Parts next; /* how many there are so far */
    int bundle_count;
    /* Of the block at hand. */
    Parts first;
    Child *children;
    int *ranks; /* [category]: its place among the right children; 0 between blocks */
    int *slots; /* a table of the tiles, with one more than the number of each; those of earlier blocks count as free */
    size_t slot_count;
} Bundler;

static int commonest_first(const void *one, const void *other) {
    const Child *a = one, *b = other;
    return a->uses != b->uses ? b->uses - a->uses : a->category - b->category;
}

/* The commonest stand together, so that few tiles hold them. */
static void rank_rights(Bundler *b, const Term *first, const Term *end) {
    int count = 0;
    for (const Term *term = first; term < end; term++)
        if (!b->ranks[term->right]++) b->children[count++].category = term->right;
    for (int i = 0; i < count; i++) b->children[i].uses = b->ranks[b->children[i].category];
    qsort(b->children, (size_t)count, sizeof *b->children, commonest_first);
    for (int i = 0; i < count; i++) b->ranks[b->grammar->rights[b->next.first_right++] = b->children[i].category] = i;
    while (b->next.first_right % ITEM_LANES) b->grammar->rights[b->next.first_right++] = 0;
}

static int product_of(Bundler *b, const Term *term) {
    int rank = b->ranks[term->right], first = b->first.first_tile;
    Tile *tiles = b->grammar->tiles, wanted = {term->left, rank / ITEM_LANES * ITEM_LANES};
    size_t at = (hash_of((uint64_t)wanted.left << 32, wanted.first_right) & UINT32_MAX) * b->slot_count >> 32;
    while (b->slots[at] > first && memcmp(&tiles[b->slots[at] - 1], &wanted, sizeof wanted)) at = at + 1 < b->slot_count ? at + 1 : 0;
    if (b->slots[at] <= first) {
        tiles[b->next.first_tile++] = wanted;
        b->slots[at] = b->next.first_tile;
    }
    return ITEM_LANES * (b->slots[at] - 1 - first) + rank % ITEM_LANES;
}

static bool begins_run(const Term *term, const Term *first) { return term == first || term->parent != term[-1].parent; }

static void bundle_block(Bundler *b, const Term *first, const Term *end) {
    Grammar *g = b->grammar;
    b->first = b->next;
    b->slot_count = 2 * (size_t)(end - first);
    rank_rights(b, first, end);
    int lane = 0;
    for (const Term *term = first; term < end; term++, lane = (lane + 1) % 4) {
        if (begins_run(term, first)) lane = 0, g->runs[b->next.first_run++] = (Run){term->parent, b->bundle_count};
        if (!lane) g->bundles[b->bundle_count++] = (Bundle){{0, 1, 2, 3}, {0}};
        g->bundles[b->bundle_count - 1].products[lane] = product_of(b, term);
        g->bundles[b->bundle_count - 1].probabilities[lane] = term->probability;
    }
    int tile_count = b->next.first_tile - b->first.first_tile, right_count = b->next.first_right - b->first.first_right;
    for (int i = 0; i < right_count; i++) b->ranks[g->rights[b->first.first_right + i]] = 0;
    if (tile_count > g->most_tiles) g->most_tiles = tile_count;
    if (right_count > g->most_rights) g->most_rights = right_count;
}

void bundle_terms(Grammar *g, Workspace *scratch, const Term *terms, const int *first_term) {
    int term_count = first_term[g->block_count], run_count = 0;
    for (int block = 0; block < g->block_count; block++)
        for (int i = first_term[block]; i < first_term[block + 1]; i++) run_count += begins_run(terms + i, terms + first_term[block]);
    g->parts = UNFILLED(g->memory, Parts, g->block_count + 1);
    g->runs = UNFILLED(g->memory, Run, run_count + 1);
    g->bundles = UNFILLED(g->memory, Bundle, (term_count + 3 * run_count) / 4);
    g->tiles = UNFILLED(scratch, Tile, term_count);
    g->rights = UNFILLED(scratch, int, (size_t)term_count + (size_t)ITEM_LANES * (size_t)g->block_count);
    Bundler b = {.grammar = g,
                 .children = UNFILLED(scratch, Child, g->category_count),
                 .ranks = NEW(scratch, int, g->category_count),
                 .slots = NEW(scratch, int, 2 * term_count)};
    for (int block = 0; block < g->block_count; block++) {
        g->parts[block] = b.next;
        bundle_block(&b, terms + first_term[block], terms + first_term[block + 1]);
    }
    g->parts[g->block_count] = b.next;
    g->runs[run_count] = (Run){0, b.bundle_count};
    g->tiles = workspace_copy(g->memory, g->tiles, (size_t)b.next.first_tile, sizeof *g->tiles);
    g->rights = workspace_copy(g->memory, g->rights, (size_t)b.next.first_right, sizeof *g->rights);
}
