// A packed matrix product, in tiles whose sums stay in registers. The kernel that includes this
// defines `Vector`, its number of int32 `LANES`, and the operations on it.
#pragma once

#include "kernel_loops.h"

namespace hybrid_diac {
namespace {

// The sums of VECTORS * LANES rows from `row` on, for COUNT inputs from `first` on.
template <size_t VECTORS, size_t COUNT>
KERNEL_TARGET inline void multiply_tile(const Product& p, size_t row, size_t first) {
  const size_t columns = p.columns;
  const int8_t* panels = p.weights + row * columns;
  const int16_t* inputs = p.inputs + first * columns;
  Vector sums[COUNT][VECTORS] = {};
  for (size_t column = 0; column < columns; column += 2) {
#pragma GCC unroll 8
    for (size_t n = 0; n < COUNT; ++n) {
      int32_t pair;
      memcpy(&pair, inputs + n * columns + column, sizeof pair);
#pragma GCC unroll 8
      for (size_t v = 0; v < VECTORS; ++v) {
        const size_t panel = v * LANES / PANEL, within = v * LANES % PANEL;
        const Vector weights = widen(panels + (panel * columns + column) * PANEL + 2 * within);
        sums[n][v] = add_products(sums[n][v], weights, broadcast(pair));
      }
    }
  }
#pragma GCC unroll 8
  for (size_t n = 0; n < COUNT; ++n)
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; ++v)
      store(p.sums + (first + n) * p.rows + row + v * LANES, sums[n][v]);
}

KERNEL_TARGET void multiply(const Product& p) {
  const size_t tiled = p.count - p.count % 4;
  for (size_t row = 0; row < p.rows; row += ROW_MULTIPLE) {
    for (size_t part = row; part < row + ROW_MULTIPLE; part += 2 * LANES)
      for (size_t first = 0; first < tiled; first += 4) multiply_tile<2, 4>(p, part, first);
    for (size_t first = tiled; first < p.count; ++first)
      multiply_tile<ROW_MULTIPLE / LANES, 1>(p, row, first);
  }
}

}  // namespace
}  // namespace hybrid_diac
