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
  for (size_t row = 0; row < p.rows; row += 4)
    for (size_t n = 0; n < p.count; ++n)
      multiply_rows(p.weights + row * p.columns, p.inputs + n * p.columns, p.columns,
                    p.sums + n * p.rows + row);
}

bool is_supported() { return true; }

}  // namespace

const Kernel PORTABLE_KERNEL = {"portable", is_supported, false,    multiply,   lstm_step,
                                dot_codes,  dot_floats,   sum_rows, relu_layer, quantize};

}  // namespace hybrid_diac
