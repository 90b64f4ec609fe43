// The kernel for any processor. Compilers turn its loops into NEON on ARM and SSE2 on x86-64.
#define KERNEL_TARGET
#include "kernel_loops.h"

namespace hybrid_diac {
namespace {

// Four rows share each load of the input.
void multiply_rows(const int8_t* weights, const int16_t* input, size_t size, int32_t* sums) {
  int32_t a = 0, b = 0, c = 0, d = 0;
  for (size_t i = 0; i < size; ++i) {
    a += int16_t(weights[i]) * input[i];
    b += int16_t(weights[size + i]) * input[i];
    c += int16_t(weights[2 * size + i]) * input[i];
    d += int16_t(weights[3 * size + i]) * input[i];
  }
  sums[0] = a, sums[1] = b, sums[2] = c, sums[3] = d;
}

void multiply(const Product& p) {
  int16_t input[WIDEST_ROW];
  for (size_t n = 0; n < p.count; ++n) {
    for (size_t i = 0; i < p.columns; ++i) input[i] = p.inputs[n * p.columns + i];
    for (size_t row = 0; row < p.rows; row += 4)
      multiply_rows(p.weights + row * p.columns, input, p.columns, p.sums + n * p.rows + row);
  }
}

void sum_rows(const ScaledRow* rows, size_t count, float* __restrict sums, size_t width) {
  memset(sums, 0, width * sizeof *sums);
  for (const ScaledRow* row = rows; row != rows + count; ++row) {
    const int8_t* pairs = row->codes;
    const float scale = *row->scale;
    for (size_t i = 0; i < width / 2; ++i) sums[i] += float(((pairs[i] & 15) ^ 8) - 8) * scale;
    for (size_t i = 0; i < width / 2; ++i) sums[width / 2 + i] += float(pairs[i] >> 4) * scale;
  }
}

void relu_layer(const float* weights, const float* inputs, size_t count, float* __restrict outputs,
                size_t width) {
  memcpy(outputs, weights + count * width, width * sizeof *outputs);
  for (size_t n = 0; n < count; ++n)
    for (size_t i = 0; i < width; ++i) outputs[i] += weights[n * width + i] * inputs[n];
  for (size_t i = 0; i < width; ++i) outputs[i] = outputs[i] > 0 ? outputs[i] : 0;
}

bool is_supported() { return true; }

}  // namespace

const Kernel PORTABLE_KERNEL = {
    "portable", is_supported, false,    0,          multiply,         lstm_step,
    dot_codes,  dot_floats,   sum_rows, relu_layer, quantize<int8_t>, quantize<int16_t>};

}  // namespace hybrid_diac
