#include "encoder/steps.h"

#include "base/processor.h"

static const Steps *widest_steps(void) {
#if defined(__x86_64__) && !defined(PHRASAL_PORTABLE)
    VectorKind kind = vector_kind();
    return kind == AVX_512_VECTORS ? &AVX_512_STEPS : kind == AVX_2_VECTORS ? &AVX_2_STEPS : &PORTABLE_STEPS;
#else
    return &PORTABLE_STEPS;
#endif
}

void phrasal_quantize(const float *rows, const float *smoothing, const phrasal_bytes *bytes) {
    widest_steps()->quantize(rows, smoothing, bytes);
}

void phrasal_activate(const phrasal_product *product, const phrasal_bytes *bytes) { widest_steps()->activate(product, bytes); }

void phrasal_add_and_normalize(const phrasal_product *product, const phrasal_norm *norm, float *rows) {
    widest_steps()->add_and_normalize(product, norm, rows);
}

static void attend_to_each(Workspace *workspace, const phrasal_product *product, const int32_t *lengths, int count, int heads, float *mixed) {
    require(workspace, heads > 0 && product->width % (3 * (int64_t)heads) == 0);
    for (int i = 0, first = 0; i < count; first += lengths[i++]) {
        require(workspace, lengths[i] > 0 && lengths[i] <= product->count - first);
        widest_steps()->attend(workspace, product, first, lengths[i], heads, mixed);
    }
}

phrasal_status phrasal_attend(Workspace *workspace, const phrasal_product *product, const int32_t *lengths,
                              int32_t sentence_count, int32_t heads, float *mixed) {
    ENTER(workspace);
    attend_to_each(workspace, product, lengths, sentence_count, heads, mixed);
    return PHRASAL_OK;
}
