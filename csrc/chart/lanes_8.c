#define LANES 8
#include "chart/recurrence.h"

static void fill_portably(Filler *f, const Lane *lanes, int count, int width) { fill(f, lanes, count, width); }
const Vectors PORTABLE_8 = {LANES, new_filler, fill_portably};

#if defined(__x86_64__)
__attribute__((target("avx2,fma"))) static void fill_with_avx2(Filler *f, const Lane *lanes, int count, int width) {
    fill(f, lanes, count, width);
}
const Vectors AVX_2 = {LANES, new_filler, fill_with_avx2};
#endif
