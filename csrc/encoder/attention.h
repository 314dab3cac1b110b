/* Attention within one sentence (Vaswani et al., 2017). Each lane has a query, so no sum runs across lanes. */
#ifndef PHRASAL_ATTENTION_H
#define PHRASAL_ATTENTION_H

#include "encoder/rows.h"

enum { SUMS_AT_ONCE = LANES / 2 }; /* they stay in registers */

typedef struct {
    const float *at;
    int rows, columns;
    ptrdiff_t row_step, column_step;
} Matrix;

/* `products` has room for SUMS_AT_ONCE more than the matrix has rows. */
INLINE void multiply(Matrix matrix, const Floats *vectors, Floats *products) {
    for (int first = 0; first < matrix.rows; first += SUMS_AT_ONCE) {
        Floats sums[SUMS_AT_ONCE];
        const float *rows[SUMS_AT_ONCE];
        _Pragma("GCC unroll 8") for (int i = 0; i < SUMS_AT_ONCE; i++) {
            sums[i] = (Floats){0};
            rows[i] = matrix.at + (first + i < matrix.rows ? first + i : first) * matrix.row_step;
        }
        for (int column = 0; column < matrix.columns; column++) {
            _Pragma("GCC unroll 8") for (int i = 0; i < SUMS_AT_ONCE; i++) sums[i] += rows[i][column * matrix.column_step] * vectors[column];
        }
        _Pragma("GCC unroll 8") for (int i = 0; i < SUMS_AT_ONCE; i++) products[first + i] = sums[i];
    }
}

/* The scores are logarithms to the base 2. */
INLINE void softmax(Floats *scores, int count) {
    const Floats least = {EACH_LANE(SAME, -60.0f)}; /* denormal floats are slow */
    Floats best = scores[0], total = {0};
    for (int i = 1; i < count; i++) best = (Floats)SELECT(scores[i] > best, scores[i], best);
    for (int i = 0; i < count; i++) {
        Floats score = scores[i] - best;
        score = (Floats)SELECT(score > least, score, least);
        Floats rounded = score + ROUNDER, x = (score - (rounded - ROUNDER)) * 0.69314718f;
        Floats series = 1 + x * (1 + x * (1 / 2.0f + x * (1 / 6.0f + x * (1 / 24.0f + x * (1 / 120.0f + x * (1 / 720.0f))))));
        Ints exponents = (Ints)rounded - bits_of(ROUNDER);
        total += scores[i] = series * POWERS_OF_TWO(exponents);
    }
    total = 1 / total;
    for (int i = 0; i < count; i++) scores[i] *= total;
}

INLINE void attend(Workspace *workspace, const phrasal_product *product, int first, int length, int heads, float *mixed) {
    int width = product->width / 3, size = width / heads;
    ptrdiff_t step = product->width;
    Floats *queries = NEW(workspace, Floats, size), *scores = UNFILLED(workspace, Floats, length + SUMS_AT_ONCE);
    Floats *answers = UNFILLED(workspace, Floats, size + SUMS_AT_ONCE);
    float scale = 1.44269504f / sqrtf((float)size);
    for (int row = first; row < first + length; row++) finished_row(product, row);
    for (int head = 0; head < heads; head++) {
        const float *own = product->values + first * step + head * size;
        Matrix keys = {own + width, length, size, step, 1}, values = {own + 2 * width, size, length, 1, step};
        for (int query = 0; query < length; query += LANES) {
            int lanes = length - query < LANES ? length - query : LANES;
            for (int lane = 0; lane < lanes; lane++)
                for (int i = 0; i < size; i++) queries[i][lane] = own[(query + lane) * step + i];
            multiply(keys, queries, scores);
            for (int i = 0; i < length; i++) scores[i] *= scale;
            softmax(scores, length);
            multiply(values, scores, answers);
            for (int lane = 0; lane < lanes; lane++)
                for (int i = 0; i < size; i++) mixed[(ptrdiff_t)(first + query + lane) * width + head * size + i] = answers[i][lane];
        }
    }
}

#endif
