/* What differs between processors. */
#ifndef PHRASAL_PROCESSOR_H
#define PHRASAL_PROCESSOR_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { PLAIN_VECTORS = 1, AVX_2_VECTORS, AVX_512_VECTORS } VectorKind;

/* The widest that both the processor and the system allow. */
VectorKind vector_kind(void);

/* For a second copy of an inlined function, which may be called if the processor `has_avx_2`. */
#if defined(__x86_64__) && !defined(PHRASAL_PORTABLE)
#define FOR_AVX_2 __attribute__((target("avx2,fma")))
static inline bool has_avx_2(void) { return vector_kind() >= AVX_2_VECTORS; }
#else
#define FOR_AVX_2
static inline bool has_avx_2(void) { return false; }
#endif

/* Scores that far below their neighbours never matter, and denormal floats are very slow.
 * Returns the thread's mode as it was. */
uint64_t flush_denormals(void);
void restore_denormals(uint64_t mode);

#endif
