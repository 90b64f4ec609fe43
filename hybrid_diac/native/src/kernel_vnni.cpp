// The kernel for x86-64 processors with AVX-512 VNNI. With HYBRID_DIAC_EMULATE_VNNI, the SIMDe
// headers stand in for the instructions, so that it can be tested on other processors.
#include "kernel.h"

#ifdef HYBRID_DIAC_X86
#ifdef HYBRID_DIAC_EMULATE_VNNI
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#define KERNEL_TARGET
#else
#include <immintrin.h>
#define KERNEL_TARGET __attribute__((target("avx512f,avx512bw,avx512vl,avx512vnni")))
#endif

namespace hybrid_diac {
namespace {

using Vector = __m512i;
constexpr size_t LANES = 16;

KERNEL_TARGET inline Vector widen(const int8_t* codes) {
  return _mm512_cvtepi8_epi16(_mm256_loadu_si256(reinterpret_cast<const __m256i*>(codes)));
}

KERNEL_TARGET inline Vector broadcast(int32_t pair) { return _mm512_set1_epi32(pair); }

KERNEL_TARGET inline Vector add_products(Vector sums, Vector a, Vector b) {
  return _mm512_dpwssd_epi32(sums, a, b);
}

KERNEL_TARGET inline void store(int32_t* to, Vector sums) { _mm512_storeu_si512(to, sums); }

bool is_supported() {
#ifdef HYBRID_DIAC_EMULATE_VNNI
  return true;
#else
  return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
         __builtin_cpu_supports("avx512vnni");
#endif
}

}  // namespace
}  // namespace hybrid_diac

#include "kernel_tiles.h"

const hybrid_diac::Kernel hybrid_diac::VNNI_KERNEL = {
    "avx512-vnni", is_supported, true,     multiply,   lstm_step,
    dot_codes,     dot_floats,   sum_rows, relu_layer, quantize};
#endif
