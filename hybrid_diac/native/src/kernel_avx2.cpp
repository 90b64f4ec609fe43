// The kernel for x86-64 processors with AVX2.
#include "kernel.h"

#ifdef HYBRID_DIAC_X86
#include <immintrin.h>
#define KERNEL_TARGET __attribute__((target("avx2")))

namespace hybrid_diac {
namespace {

using Vector = int32_t __attribute__((vector_size(32)));
constexpr size_t LANES = 8, TILE_VECTORS = 4, TILE_INPUTS = 2;
constexpr int WEIGHT_OFFSET = 0;

KERNEL_TARGET inline Vector load(const int8_t* codes) {
  return Vector(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(codes)));
}

KERNEL_TARGET inline Vector broadcast(int32_t group) { return Vector(_mm256_set1_epi32(group)); }

KERNEL_TARGET inline Vector widen(const int8_t* codes) {
  return Vector(_mm256_cvtepi8_epi32(_mm_loadl_epi64(reinterpret_cast<const __m128i*>(codes))));
}

// One factor must be unsigned, so the inputs hand their signs to the weights.
KERNEL_TARGET inline void add_products(Vector& sums, Vector weights, Vector inputs) {
  const __m256i pairs = _mm256_maddubs_epi16(_mm256_abs_epi8(__m256i(inputs)),
                                             _mm256_sign_epi8(__m256i(weights), __m256i(inputs)));
  sums += Vector(_mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
  asm("" : "+x"(sums));  // or GCC puts the additions last, and runs out of registers
}

KERNEL_TARGET inline void store(int32_t* to, Vector sums) {
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), __m256i(sums));
}

bool is_supported() { return __builtin_cpu_supports("avx2"); }

}  // namespace
}  // namespace hybrid_diac

#include "kernel_tiles.h"

const hybrid_diac::Kernel hybrid_diac::AVX2_KERNEL = {
    "avx2",    is_supported, true,     WEIGHT_OFFSET, multiply,         lstm_step,
    dot_codes, dot_floats,   sum_rows, relu_layer,    quantize<int8_t>, quantize<int16_t>};
#endif
