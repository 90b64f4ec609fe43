// The scorer's arithmetic, with one implementation for each kind of processor.
//
// Weights and activations are int8, so the sums are exact. The float loops are the same
// source in each kernel, with no fused or reordered operations. All kernels give the same bits.
#pragma once

#include <cstddef>
#include <cstdint>

#if defined(__GNUC__) && defined(__x86_64__)
#define HYBRID_DIAC_X86 1
#endif

namespace hybrid_diac {

// A packed matrix is a run of panels. A panel holds, for each GROUP of inputs, that group's
// weights in each of PANEL rows. The rows are padded to whole panels.
constexpr size_t PANEL = 64, GROUP = 4;
constexpr size_t WIDEST_ROW = 512;
constexpr size_t WIDEST_VECTOR = 16;  // of floats; `sum_rows` and `relu_layer` take whole ones
constexpr float CODE_LIMIT = 127;

struct Product {
  const int8_t* weights;
  size_t rows, columns;
  const int8_t* inputs;  // `count` vectors of `columns`
  size_t count;
  int32_t* sums;      // `count` vectors of `rows`
  bool from_the_end;  // by turning round, a product starts on the rows still in the cache
};

// The gates lie in the order input, forget, cell, output, `size` of each. The scales and the bias
// are halved for the three that take a sigmoid, and `state_scales` include the state's unit.
struct LstmStep {
  size_t size;
  const int32_t *input_sums, *state_sums;
  const float *input_scales, *state_scales, *bias;
  float input_unit;
  float* cell;
  int8_t* state;  // 1 is CODE_LIMIT
};

// Codes of four bits: the first half of the vector in the bytes' low halves, the rest in the high.
struct ScaledRow {
  const int8_t* codes;
  const float* scale;
};

struct Kernel {
  const char* name;
  bool (*is_supported)();
  bool packs_weights;  // else they stay row by row
  int weight_offset;   // added to each, where the instructions take them unsigned
  void (*multiply)(const Product&);
  void (*lstm_step)(const LstmStep&);
  int32_t (*dot_codes)(const int8_t*, const int8_t*, size_t);
  float (*dot_floats)(const int16_t*, const float*, size_t);
  void (*sum_rows)(const ScaledRow*, size_t count, float* sums, size_t width);
  // `weights` has a row for each input, and then the bias.
  void (*relu_layer)(const float* weights, const float* inputs, size_t count, float*, size_t width);
  // These return the codes' unit.
  float (*to_bytes)(const float*, int8_t*, size_t);
  float (*to_shorts)(const float*, int16_t*, size_t);
};

extern const Kernel PORTABLE_KERNEL;
#ifdef HYBRID_DIAC_X86
extern const Kernel AVX2_KERNEL, VNNI_KERNEL;
#endif

}  // namespace hybrid_diac
