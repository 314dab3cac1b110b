/* Steps that take one row at a time, while it is in the nearest cache. */
#ifndef PHRASAL_ENCODER_ROWS_H
#define PHRASAL_ENCODER_ROWS_H

#include "base/vectors.h"

/* Adding this rounds a small float, and leaves the whole number in the low bits. */
#define ROUNDER 0x1.8p23f

INLINE int32_t bits_of(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

INLINE float *finished_row(const phrasal_product *product, int row) {
    int width = product->width;
    float *restrict values = product->values + (ptrdiff_t)row * width, step = product->steps[row];
    const float *restrict biases = product->biases;
    for (int i = 0; i < width; i++) values[i] = values[i] * step + biases[i];
    return values;
}

INLINE void quantize_row(const float *restrict values, const float *restrict smoothing, const phrasal_bytes *bytes, int row) {
    int width = bytes->width;
    int32_t most = bits_of(1e-12f); /* positive floats are ordered as their bits are, and compilers vectorize that */
    for (int i = 0; i < width; i++) {
        int32_t size = bits_of(smoothing ? values[i] * smoothing[i] : values[i]) & INT32_MAX;
        most = size > most ? size : most;
    }
    float largest;
    memcpy(&largest, &most, sizeof largest);
    bytes->steps[row] = largest / 127;
    float scale = 127 / largest;
    uint8_t *restrict whole = bytes->values + (ptrdiff_t)row * width;
    for (int i = 0; i < width; i++)
        whole[i] = (uint8_t)bits_of((smoothing ? values[i] * smoothing[i] : values[i]) * scale + (ROUNDER + PHRASAL_ZERO_BYTE));
}

INLINE void quantize(const float *rows, const float *smoothing, const phrasal_bytes *bytes) {
    for (int row = 0; row < bytes->count; row++) quantize_row(rows + (ptrdiff_t)row * bytes->width, smoothing, bytes, row);
}

/* The error function is formula 7.1.28 of Abramowitz and Stegun (1964), which is right to six places. */
INLINE float gelu(float x) {
    float size = fabsf(x), z = size * 0.70710678f;
    float power = 1 + z * (0.0705230784f + z * (0.0422820123f + z * (0.0092705272f + z * (0.0001520143f + z * (0.0002765672f + z * 0.0000430638f)))));
    power *= power, power *= power, power *= power, power *= power;
    return 0.5f * (x + size - size / power);
}

INLINE void activate(const phrasal_product *product, const phrasal_bytes *bytes) {
    int width = product->width;
    for (int row = 0; row < product->count; row++) {
        float *values = finished_row(product, row);
        for (int i = 0; i < width; i++) values[i] = gelu(values[i]);
        quantize_row(values, NULL, bytes, row);
    }
}

/* Of the values, or of their squares. */
INLINE float mean_of(const float *values, int count, bool squared) {
    Floats sums = {0}, some;
    int i = 0;
    for (; i + LANES <= count; i += LANES) {
        LOAD(some, values + i);
        sums += squared ? some * some : some;
    }
    float sum = 0;
    for (; i < count; i++) sum += squared ? values[i] * values[i] : values[i];
    for (int lane = 0; lane < LANES; lane++) sum += sums[lane];
    return sum / (float)count;
}

INLINE void add_and_normalize(const phrasal_product *product, const phrasal_norm *norm, float *rows) {
    int width = product->width;
    const float *restrict gains = norm->gains, *restrict biases = norm->biases;
    for (int row = 0; row < product->count; row++) {
        const float *restrict change = finished_row(product, row);
        float *restrict values = rows + (ptrdiff_t)row * width;
        for (int i = 0; i < width; i++) values[i] += change[i];
        float mean = mean_of(values, width, false);
        for (int i = 0; i < width; i++) values[i] -= mean;
        float scale = 1 / sqrtf(mean_of(values, width, true) + norm->epsilon);
        for (int i = 0; i < width; i++) values[i] = values[i] * scale * gains[i] + biases[i];
    }
}

#endif
