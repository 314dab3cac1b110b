/* An arena. Allocation never returns NULL: it jumps back to the public function that is running,
 * so the code between needs no error paths and frees nothing. */
#ifndef PHRASAL_WORKSPACE_H
#define PHRASAL_WORKSPACE_H

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>

#include "phrasal.h"

typedef struct Chunk Chunk;

typedef struct phrasal_workspace {
    Chunk *chunks, *spares;
    int spare_count;
    char *next, *end;
    size_t reserved, limit;
    double work_left;
    struct phrasal_workspace *chart_memory, *owner; /* the memory for charts has an owner; any other workspace is its own */
    struct Memo *memo;
    atomic_bool stopped;
    phrasal_status failure;
    jmp_buf escape;
} Workspace;

/* Opens a public function: frees the last call's memory, and returns the status of any failure. */
#define ENTER(workspace)                                                                           \
    workspace_clear(workspace);                                                                    \
    if (setjmp((workspace)->escape)) return (workspace)->failure

/* Zeroed. A type whose size is a multiple of 32 is aligned for vectors. */
#define NEW(workspace, type, count) ((type *)workspace_allocate(workspace, (size_t)(count), sizeof(type)))

#define UNFILLED(workspace, type, count) ((type *)workspace_reserve(workspace, (size_t)(count), sizeof(type)))

/* A growing array is a struct of `at`, `count` and `capacity`. PUSH gives the place of a new element. */
#define LIST(type) struct { type *at; int count, capacity; }
#define PUSH(workspace, list)                                                                      \
    (*((list).count == (list).capacity                                                             \
           ? (void)((list).at = workspace_grow(workspace, (list).at, &(list).capacity, sizeof *(list).at)) \
           : (void)0,                                                                              \
       &(list).at[(list).count++]))

void *workspace_reserve(Workspace *workspace, size_t count, size_t size);
void *workspace_allocate(Workspace *workspace, size_t count, size_t size);
void *workspace_copy(Workspace *workspace, const void *source, size_t count, size_t size);
void *workspace_grow(Workspace *workspace, void *array, int *capacity, size_t size);
void workspace_clear(Workspace *workspace);
/* A second arena with the same limit, which outlives the clearing of the first. NULL without memory. */
Workspace *workspace_for_charts(Workspace *workspace);
/* For several megabytes that have not been touched. Small pages take longer to get, and to find when they are read at random. */
void ask_for_huge_pages(void *memory, size_t size);
_Noreturn void workspace_fail(Workspace *workspace, phrasal_status status);

static inline void require(Workspace *workspace, bool valid) {
    if (!valid) workspace_fail(workspace, PHRASAL_INVALID);
}

static inline void stop_if_asked(Workspace *workspace) {
    if (atomic_load_explicit(&workspace->owner->stopped, memory_order_relaxed))
        workspace_fail(workspace, PHRASAL_STOPPED);
}

/* The work of a step outside a vector, and of making or visiting an edge. */
enum { SCALAR_WORK = 12, EDGE_WORK = 600 };

static inline void spend(Workspace *workspace, double work) {
    stop_if_asked(workspace);
    if ((workspace->work_left -= work) < 0) workspace_fail(workspace, PHRASAL_OVER_LIMIT);
}

#endif
