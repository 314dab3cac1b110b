#define LANES 16
#include "encoder/attention.h"
#include "encoder/steps.h"

#if defined(__x86_64__)
DEFINE_STEPS(AVX_512_STEPS, __attribute__((target("avx512f,avx512dq,fma"))));
#endif
