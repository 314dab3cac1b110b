/* Vectors of LANES floats, which the compiler lowers to whatever the target has. They go by pointer, since
 * passing them by value would tie the calling convention to the instruction set. */
#ifndef PHRASAL_VECTORS_H
#define PHRASAL_VECTORS_H

#include "base/numbers.h"
#include "base/workspace.h"

typedef float Floats __attribute__((vector_size(LANES * sizeof(float))));
typedef int Ints __attribute__((vector_size(LANES * sizeof(int))));

#define LOAD(vector, address) memcpy(&(vector), address, sizeof(vector))
#define STORE(address, vector) memcpy(address, &(vector), sizeof(vector))
#define SELECT(mask, a, b) (((mask) & (Ints)(a)) | (~(mask) & (Ints)(b)))
#define POWERS_OF_TWO(exponents) \
    ((Floats)(((exponents) > -FLOAT_BIAS) & (((exponents) + FLOAT_BIAS) & 0xFF) << FLOAT_MANTISSA_BITS))

#define EIGHT(f, x, n) f(x, n), f(x, n + 1), f(x, n + 2), f(x, n + 3), f(x, n + 4), f(x, n + 5), f(x, n + 6), f(x, n + 7)
#if LANES == 8
#define EACH_LANE(f, x) EIGHT(f, x, 0)
#else
#define EACH_LANE(f, x) EIGHT(f, x, 0), EIGHT(f, x, 8)
#endif
#define SAME(x, lane) x

#if defined(__clang__)
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (Ints){__VA_ARGS__})
#endif

INLINE void add_product(phrasal_semiring semiring, Floats *total, const Floats *a, const Floats *b) {
    Floats product = *a * *b;
    *total = semiring == PHRASAL_SUM ? *total + product : (Floats)SELECT(product > *total, product, *total);
}

INLINE void add_scaled(phrasal_semiring semiring, Floats *total, float factor, const Floats *scores) {
    Floats factors = {EACH_LANE(SAME, factor)};
    add_product(semiring, total, &factors, scores);
}

INLINE float total_of(phrasal_semiring semiring, const Floats *vector) {
    Quad quads[LANES / 4], total = {0};
    memcpy(quads, vector, sizeof quads);
    for (int i = 0; i < LANES / 4; i++) total = quad_plus(semiring, total, quads[i]);
    return quad_total(semiring, total);
}

INLINE bool any(const Ints *mask) {
    uint64_t parts[sizeof *mask / sizeof(uint64_t)], all = 0;
    memcpy(parts, mask, sizeof parts);
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) all |= parts[i];
    return all;
}

/* Rows that lie `distance` apart trade the blocks of that many lanes that are off their diagonal. */
#define UPPER(distance, lane) ((lane) & (distance) ? LANES + (lane) - (distance) : (lane))
#define LOWER(distance, lane) ((lane) & (distance) ? LANES + (lane) : (lane) + (distance))
#define TRADE_BLOCKS(rows, distance)                                                                   \
    _Pragma("GCC unroll 16") for (int row = 0; row < LANES; row++) {                                   \
        if (row & (distance)) continue;                                                                \
        Floats upper = rows[row], lower = rows[row + (distance)];                                      \
        rows[row] = SHUFFLE(upper, lower, EACH_LANE(UPPER, distance));                                 \
        rows[row + (distance)] = SHUFFLE(upper, lower, EACH_LANE(LOWER, distance));                    \
    }

INLINE void transpose(Floats rows[LANES]) {
#if LANES == 16
    TRADE_BLOCKS(rows, 8)
#endif
    TRADE_BLOCKS(rows, 4)
    TRADE_BLOCKS(rows, 2)
    TRADE_BLOCKS(rows, 1)
}

#endif
