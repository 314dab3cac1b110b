/* What an encoder does between its large products, for each kind of vector. */
#ifndef PHRASAL_STEPS_H
#define PHRASAL_STEPS_H

#include "base/workspace.h"

typedef struct {
    void (*quantize)(const float *rows, const float *smoothing, const phrasal_bytes *bytes);
    void (*activate)(const phrasal_product *product, const phrasal_bytes *bytes);
    void (*add_and_normalize)(const phrasal_product *product, const phrasal_norm *norm, float *rows);
    void (*attend)(Workspace *workspace, const phrasal_product *product, int first, int length, int heads, float *mixed);
} Steps;

extern const Steps PORTABLE_STEPS, AVX_2_STEPS, AVX_512_STEPS;

/* The functions of rows.h and attention.h, compiled for a target. */
#define DEFINE_STEPS(name, target)                                                                                     \
    target static void name##_quantize(const float *rows, const float *smoothing, const phrasal_bytes *bytes) {        \
        quantize(rows, smoothing, bytes);                                                                              \
    }                                                                                                                  \
    target static void name##_activate(const phrasal_product *product, const phrasal_bytes *bytes) {                   \
        activate(product, bytes);                                                                                      \
    }                                                                                                                  \
    target static void name##_normalize(const phrasal_product *product, const phrasal_norm *norm, float *rows) {       \
        add_and_normalize(product, norm, rows);                                                                        \
    }                                                                                                                  \
    target static void name##_attend(Workspace *workspace, const phrasal_product *product, int first, int length,      \
                                     int heads, float *mixed) {                                                        \
        attend(workspace, product, first, length, heads, mixed);                                                       \
    }                                                                                                                  \
    const Steps name = {name##_quantize, name##_activate, name##_normalize, name##_attend}

#endif
