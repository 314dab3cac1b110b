#define _DEFAULT_SOURCE /* for madvise */
#include "base/workspace.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

#ifdef _WIN32
#include <malloc.h>
#define aligned_alloc(alignment, size) _aligned_malloc(size, alignment)
#define aligned_free _aligned_free
#else
#define aligned_free free
#endif

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
enum { RED_ZONE = 32 }; /* so that the sanitizer sees an overrun inside a chunk */
#else
#define ASAN_POISON_MEMORY_REGION(address, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(address, size) ((void)0)
enum { RED_ZONE = 0 };
#endif

enum { ALIGNMENT = 64, HUGE_PAGE = 2 << 20, CHUNK_SIZE = 8 << 20, MOST_SPARES = 2 };

struct Chunk {
    Chunk *older;
    size_t size;
    _Alignas(ALIGNMENT) char bytes[];
};

static Chunk *pop(Chunk **list) {
    Chunk *chunk = *list;
    *list = chunk->older;
    return chunk;
}

static void push(Chunk **list, Chunk *chunk) {
    chunk->older = *list;
    *list = chunk;
}

phrasal_workspace *phrasal_workspace_new(size_t memory_limit) {
    Workspace *workspace = calloc(1, sizeof *workspace);
    if (!workspace) return NULL;
    workspace->limit = memory_limit < SIZE_MAX / 2 ? memory_limit : SIZE_MAX / 2;
    return workspace->owner = workspace;
}

Workspace *workspace_for_charts(Workspace *workspace) {
    if (!workspace->chart_memory && (workspace->chart_memory = phrasal_workspace_new(workspace->limit)))
        workspace->chart_memory->owner = workspace;
    return workspace->chart_memory;
}

void phrasal_workspace_free(Workspace *workspace) {
    if (!workspace) return;
    workspace_clear(workspace);
    phrasal_workspace_free(workspace->chart_memory);
    free(workspace->memo);
    while (workspace->spares) aligned_free(pop(&workspace->spares));
    free(workspace);
}

void phrasal_workspace_stop(Workspace *workspace) { atomic_store(&workspace->stopped, true); }

_Noreturn void workspace_fail(Workspace *workspace, phrasal_status status) {
    workspace->failure = status;
    longjmp(workspace->escape, 1);
}

/* A few ordinary chunks stay, since fresh pages cost more than a short sentence does. What a call may
 * allocate must not depend on the calls before it, or results would depend on the thread. */
void workspace_clear(Workspace *workspace) {
    while (workspace->chunks) {
        Chunk *chunk = pop(&workspace->chunks);
        if (chunk->size > CHUNK_SIZE || workspace->spare_count == MOST_SPARES) aligned_free(chunk);
        else push(&workspace->spares, chunk), workspace->spare_count++;
    }
    workspace->next = workspace->end = NULL;
    workspace->reserved = 0;
    workspace->work_left = INFINITY;
}

void ask_for_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    size_t skipped = -(uintptr_t)memory % HUGE_PAGE;
    madvise((char *)memory + skipped, size - skipped, MADV_HUGEPAGE);
#else
    (void)memory, (void)size;
#endif
}

static Chunk *new_chunk(Workspace *workspace, size_t least_size) {
    if (least_size <= CHUNK_SIZE && workspace->spares) return workspace->spare_count--, pop(&workspace->spares);
    size_t size = least_size > CHUNK_SIZE ? (least_size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT : CHUNK_SIZE;
    Chunk *chunk = aligned_alloc(ALIGNMENT, sizeof(Chunk) + size);
    if (!chunk) workspace_fail(workspace, PHRASAL_NO_MEMORY);
    chunk->size = size;
    ask_for_huge_pages(chunk->bytes, size);
    return chunk;
}

void *workspace_reserve(Workspace *workspace, size_t count, size_t size) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > workspace->limit - workspace->reserved)
        workspace_fail(workspace, PHRASAL_OVER_LIMIT);
    workspace->reserved += bytes;
    /* Only whole vectors need their alignment, and small things are quicker close together. */
    size_t alignment = size % 32 ? 8 : ALIGNMENT, padded = (bytes + RED_ZONE + 7) / 8 * 8;
    size_t skipped = -(uintptr_t)workspace->next % alignment;
    if (!workspace->chunks || skipped + padded > (size_t)(workspace->end - workspace->next)) {
        Chunk *chunk = new_chunk(workspace, padded);
        push(&workspace->chunks, chunk);
        workspace->next = chunk->bytes;
        workspace->end = chunk->bytes + chunk->size;
        ASAN_POISON_MEMORY_REGION(chunk->bytes, chunk->size);
        skipped = 0;
    }
    void *memory = workspace->next + skipped;
    workspace->next += skipped + padded;
    ASAN_UNPOISON_MEMORY_REGION(memory, bytes);
    return memory;
}

void *workspace_allocate(Workspace *workspace, size_t count, size_t size) {
    return memset(workspace_reserve(workspace, count, size), 0, count * size);
}

void *workspace_copy(Workspace *workspace, const void *source, size_t count, size_t size) {
    void *copy = workspace_reserve(workspace, count, size);
    return count ? memcpy(copy, source, count * size) : copy;
}

void *workspace_grow(Workspace *workspace, void *array, int *capacity, size_t size) {
    if (*capacity > INT_MAX / 2) workspace_fail(workspace, PHRASAL_OVER_LIMIT);
    int old_capacity = *capacity;
    *capacity = old_capacity ? 2 * old_capacity : 4;
    void *grown = workspace_allocate(workspace, (size_t)*capacity, size);
    return old_capacity ? memcpy(grown, array, (size_t)old_capacity * size) : grown;
}
