#define LANES 8
#include "encoder/attention.h"
#include "encoder/steps.h"

DEFINE_STEPS(PORTABLE_STEPS, );

#if defined(__x86_64__)
DEFINE_STEPS(AVX_2_STEPS, __attribute__((target("avx2,fma"))));
#endif
