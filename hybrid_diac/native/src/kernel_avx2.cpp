// The kernel for x86-64 processors with AVX2.
#include "kernel.h"

#ifdef HYBRID_DIAC_X86
#include <immintrin.h>
#define KERNEL_TARGET __attribute__((target("avx2")))

namespace hybrid_diac {
namespace {

using Vector = int32_t __attribute__((vector_size(32)));
constexpr size_t LANES = 8;

KERNEL_TARGET inline Vector widen(const int8_t* codes) {
  return Vector(_mm256_cvtepi8_epi16(_mm_loadu_si128(reinterpret_cast<const __m128i*>(codes))));
}

KERNEL_TARGET inline Vector broadcast(int32_t pair) { return Vector(_mm256_set1_epi32(pair)); }

KERNEL_TARGET inline Vector add_products(Vector sums, Vector a, Vector b) {
  sums += Vector(_mm256_madd_epi16(__m256i(a), __m256i(b)));
  asm("" : "+x"(sums));  // or GCC puts the additions last, and runs out of registers
  return sums;
}

KERNEL_TARGET inline void store(int32_t* to, Vector sums) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), __m256i(sums));
}

bool is_supported() { return __builtin_cpu_supports("avx2"); }

}  // namespace
}  // namespace hybrid_diac

#include "kernel_tiles.h"

const hybrid_diac::Kernel hybrid_diac::AVX2_KERNEL = {
    "avx2",    is_supported, true,     multiply,   lstm_step,
    dot_codes, dot_floats,   sum_rows, relu_layer, quantize};
#endif
