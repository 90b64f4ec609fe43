// The scorer's arithmetic, with one implementation for each kind of processor.
//
// Weights are int8 and activations int16, so the sums are exact. The float loops are the same
// source in each kernel, with no fused or reordered operations. All kernels give the same bits.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) && defined(__x86_64__)
#define HYBRID_DIAC_X86 1
#endif

namespace hybrid_diac {

// A packed matrix is a run of panels. A panel holds, for each pair of inputs, that pair's
// weights in each of PANEL rows. The rows are padded to a multiple of ROW_MULTIPLE.
constexpr size_t PANEL = 16, ROW_MULTIPLE = 4 * PANEL;

struct Product {
  const int8_t* weights;
  size_t rows, columns;
  const int16_t* inputs;  // `count` vectors of `columns`
  size_t count;
  int32_t* sums;  // `count` vectors of `rows`
};

// The gates lie in the order input, forget, cell, output, `size` of each.
struct LstmStep {
  size_t size;
  const int32_t *input_sums, *state_sums;
  const float *input_scales, *state_scales, *bias;
  float input_unit, state_unit;
  float* cell;
  int16_t* state;  // in units of `state_unit`
};

struct ScaledRow {
  const int8_t* codes;
  float scale;
};

struct Kernel {
  const char* name;
  bool (*is_supported)();
  bool packs_weights;  // else they stay row by row
  void (*multiply)(const Product&);
  void (*lstm_step)(const LstmStep&);
  int32_t (*dot_codes)(const int8_t*, const int16_t*, size_t);
  float (*dot_floats)(const int16_t*, const float*, size_t);
  void (*sum_rows)(const ScaledRow*, size_t count, float* sums, size_t width);
  // `weights` has a row for each input, and then the bias.
  void (*relu_layer)(const float* weights, const float* inputs, size_t count, float*, size_t width);
  float (*quantize)(const float*, float limit, int16_t*, size_t);  // returns the codes' unit
};

extern const Kernel PORTABLE_KERNEL;
#ifdef HYBRID_DIAC_X86
extern const Kernel AVX2_KERNEL, VNNI_KERNEL;
#endif

}  // namespace hybrid_diac
