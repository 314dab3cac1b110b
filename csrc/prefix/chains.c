/* Gaussian elimination on sparse rows. Every number in it is positive, so it needs no pivoting. */
#include "prefix/chains.h"

#include <stdlib.h>

typedef LIST(phrasal_rule) Steps;

typedef struct { int64_t cost; int place; } Turn;

typedef struct {
    Workspace *scratch;
    int size;
    Turn *turns;
    int *turn_of;     /* [place] */
    Steps *rows;      /* [place]: its links, and after its turn only those to later places */
    double *weights;  /* [turn]: of the row at hand */
    uint64_t *filled; /* a bit for each of those that is not 0 */
    Steps steps;
} Elimination;

static int by_cost(const void *first, const void *second) {
    const Turn *a = first, *b = second;
    return a->cost != b->cost ? (a->cost < b->cost ? -1 : 1) : a->place - b->place;
}

/* Taking a place out links all that lead to it with all that it leads to, so the cheapest go first. */
static void choose_turns(Elimination *e, Unaries links) {
    for (const phrasal_rule *link = links.rules; link < links.rules + links.count; link++) {
        PUSH(e->scratch, e->rows[link->parent]) = *link;
        e->turns[link->left].cost++;
    }
    for (int place = 0; place < e->size; place++) e->turns[place] = (Turn){e->turns[place].cost * e->rows[place].count, place};
    qsort(e->turns, (size_t)e->size, sizeof *e->turns, by_cost);
    for (int turn = 0; turn < e->size; turn++) e->turn_of[e->turns[turn].place] = turn;
}

static void add_row(Elimination *e, int place, double factor) {
    for (const phrasal_rule *link = e->rows[place].at; link && link < e->rows[place].at + e->rows[place].count; link++) {
        int turn = e->turn_of[link->left];
        e->weights[turn] += factor * link->probability;
        e->filled[turn / 64] |= (uint64_t)1 << turn % 64;
    }
}

/* The first filled turn from the given one on, or `size`. */
static int next_filled(const Elimination *e, int turn) {
    for (; turn < e->size; turn = (turn / 64 + 1) * 64) {
        uint64_t rest = e->filled[turn / 64] >> turn % 64;
        if (rest) return turn + __builtin_ctzll(rest);
    }
    return e->size;
}

static void eliminate(Elimination *e, int own) {
    int place = e->turns[own].place;
    add_row(e, place, 1);
    for (int turn = next_filled(e, 0); turn < own; turn = next_filled(e, turn + 1)) add_row(e, e->turns[turn].place, e->weights[turn]);
    /* A cycle that is certain never reaches a word, so what it holds does not matter. */
    double cycle = e->weights[own] < 1 ? e->weights[own] : 0;
    e->rows[place].count = 0;
    for (int turn = next_filled(e, 0); turn < e->size; turn = next_filled(e, turn + 1)) {
        phrasal_rule step = {place, e->turns[turn].place, PHRASAL_UNARY, (float)((turn == own ? cycle : e->weights[turn]) / (1 - cycle))};
        if (turn <= own) PUSH(e->scratch, e->steps) = step;
        else PUSH(e->scratch, e->rows[place]) = step;
        e->weights[turn] = 0;
        e->filled[turn / 64] ^= (uint64_t)1 << turn % 64;
    }
}

static Elimination solved(Workspace *scratch, Unaries links, int size) {
    Elimination e = {scratch, size, NEW(scratch, Turn, size), NEW(scratch, int, size), NEW(scratch, Steps, size),
                     NEW(scratch, double, size), NEW(scratch, uint64_t, size / 64 + 1), {0}};
    choose_turns(&e, links);
    for (int turn = 0; turn < size; turn++) eliminate(&e, turn);
    for (int turn = size - 1; turn >= 0; turn--) {
        const Steps *row = &e.rows[e.turns[turn].place];
        for (int i = 0; i < row->count; i++) PUSH(scratch, e.steps) = row->at[i];
    }
    return e;
}

Unaries solve_chains(Workspace *memory, Workspace *scratch, Unaries links, int size) {
    Steps steps = solved(scratch, links, size).steps;
    return (Unaries){steps.count, workspace_copy(memory, steps.at, (size_t)steps.count, sizeof *steps.at), true};
}

LeftCorners solve_in_strips(Workspace *memory, Workspace *scratch, Unaries links, int size) {
    Elimination e = solved(scratch, links, size);
    LIST(StripRun) runs = {0};
    LIST(Strip) strips = {0};
    for (int i = 0; i < e.steps.count; i++) { /* within a run they ascend by turn */
        int parent = e.turn_of[e.steps.at[i].parent], turn = e.turn_of[e.steps.at[i].left];
        bool begins_run = !runs.count || runs.at[runs.count - 1].parent != parent;
        if (begins_run) PUSH(scratch, runs) = (StripRun){parent, 0};
        if (begins_run || turn >= strips.at[strips.count - 1].first + STRIP_SIZE) {
            PUSH(scratch, strips) = (Strip){.first = turn};
            runs.at[runs.count - 1].strip_count++;
        }
        Strip *strip = &strips.at[strips.count - 1];
        strip->probabilities[turn - strip->first] = e.steps.at[i].probability;
    }
    return (LeftCorners){workspace_copy(memory, e.turn_of, (size_t)size, sizeof *e.turn_of), runs.count,
                         workspace_copy(memory, runs.at, (size_t)runs.count, sizeof *runs.at),
                         workspace_copy(memory, strips.at, (size_t)strips.count, sizeof *strips.at)};
}
