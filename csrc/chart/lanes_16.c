#define LANES 16
#include "chart/recurrence.h"

#if defined(PHRASAL_PORTABLE) /* so that any processor can test this width */
static void fill_portably(Filler *f, const Lane *lanes, int count, int width) { fill(f, lanes, count, width); }
const Vectors PORTABLE_16 = {LANES, new_filler, fill_portably};
#elif defined(__x86_64__)
__attribute__((target("avx512f,avx512dq,fma"))) static void fill_with_avx512(Filler *f, const Lane *lanes, int count, int width) {
    fill(f, lanes, count, width);
}
const Vectors AVX_512 = {LANES, new_filler, fill_with_avx512};
#endif
