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
constexpr size_t LANES = 16, TILE_VECTORS = 4, TILE_INPUTS = 6;
constexpr int WEIGHT_OFFSET = 128;

KERNEL_TARGET inline Vector load(const int8_t* codes) { return _mm512_loadu_si512(codes); }
KERNEL_TARGET inline Vector broadcast(int32_t group) { return _mm512_set1_epi32(group); }

KERNEL_TARGET inline Vector widen(const int8_t* codes) {
#ifdef HYBRID_DIAC_EMULATE_VNNI
  int32_t wide[LANES];
  for (size_t i = 0; i < LANES; ++i) wide[i] = codes[i];
  return _mm512_loadu_si512(wide);
#else
  return _mm512_maskz_cvtepi8_epi32(0xFFFF,
                                    _mm_loadu_si128(reinterpret_cast<const __m128i*>(codes)));
#endif
}

KERNEL_TARGET inline void add_products(Vector& sums, Vector weights, Vector inputs) {
#ifdef HYBRID_DIAC_EMULATE_VNNI
  sums = _mm512_dpbusd_epi32(sums, weights, inputs);
#else
  // With the intrinsic, GCC 12 copies the sums between registers at every step.
  asm("vpdpbusd %2, %1, %0" : "+v"(sums) : "v"(weights), "v"(inputs));
#endif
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
    "avx512-vnni", is_supported, true,     WEIGHT_OFFSET, multiply,         lstm_step,
    dot_codes,     dot_floats,   sum_rows, relu_layer,    quantize<int8_t>, quantize<int16_t>};
#endif
