// Sums of products, in tiles that stay in registers. The kernel that includes this
// defines `Vector`, its number of int32 `LANES`, the operations on it, and the tiles' shape.
#pragma once

#include "kernel_loops.h"

namespace hybrid_diac {
namespace {

// The sums of VECTORS * LANES rows from `row` on, for COUNT inputs from `first` on.
template <size_t VECTORS, size_t COUNT>
KERNEL_TARGET inline void multiply_tile(const Product& p, size_t row, size_t first,
                                        const int32_t* starts) {
  const size_t columns = p.columns, rows = p.rows;
  const int8_t* weights = p.weights + row / PANEL * PANEL * columns + row % PANEL * GROUP;
  const int8_t* inputs = p.inputs + first * columns;
  int32_t* to = p.sums + first * rows + row;
  Vector sums[COUNT][VECTORS];
#pragma GCC unroll 8
  for (size_t n = 0; n < COUNT; ++n)
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; ++v) sums[n][v] = broadcast(starts[n]);
  for (size_t column = 0; column < columns; column += GROUP, weights += PANEL * GROUP) {
#pragma GCC unroll 8
    for (size_t n = 0; n < COUNT; ++n) {
      int32_t group;
      memcpy(&group, inputs + n * columns + column, sizeof group);
#pragma GCC unroll 8
      for (size_t v = 0; v < VECTORS; ++v)
        add_products(sums[n][v], load(weights + v * LANES * GROUP), broadcast(group));
    }
  }
#pragma GCC unroll 8
  for (size_t n = 0; n < COUNT; ++n)
#pragma GCC unroll 8
    for (size_t v = 0; v < VECTORS; ++v) store(to + n * rows + v * LANES, sums[n][v]);
}

// One panel, for up to COUNT inputs.
template <size_t COUNT>
KERNEL_TARGET inline void multiply_panel(const Product& p, size_t row, size_t first, size_t count,
                                         const int32_t* starts) {
  if constexpr (COUNT > 1)
    if (count < COUNT) return multiply_panel<COUNT - 1>(p, row, first, count, starts);
  constexpr size_t VECTORS = COUNT > 1 ? TILE_VECTORS : PANEL / LANES;
  for (size_t part = 0; part < PANEL; part += VECTORS * LANES)
    multiply_tile<VECTORS, COUNT>(p, row + part, first, starts);
}

KERNEL_TARGET void multiply(const Product& p) {
  constexpr size_t BLOCK = 8 * TILE_INPUTS;  // these inputs and a panel fit the L1 cache
  for (size_t block = 0; block < p.count; block += BLOCK) {
    const size_t count = p.count - block < BLOCK ? p.count - block : BLOCK;
    int32_t starts[BLOCK];  // they cancel the weights' offset
    for (size_t n = 0; n < count; ++n) {
      const int8_t* input = p.inputs + (block + n) * p.columns;
      int32_t sum = 0;
      for (size_t i = 0; WEIGHT_OFFSET && i < p.columns; ++i) sum += input[i];
      starts[n] = -WEIGHT_OFFSET * sum;
    }
    for (size_t done = 0; done < p.rows; done += PANEL)
      for (size_t n = 0; n < count; n += TILE_INPUTS)
        multiply_panel<TILE_INPUTS>(p, p.from_the_end ? p.rows - PANEL - done : done, block + n,
                                    count - n, starts + n);
  }
}

using Floats = float __attribute__((vector_size(sizeof(Vector))));
using Integers = int32_t __attribute__((vector_size(sizeof(Vector))));

KERNEL_TARGET void sum_rows(const ScaledRow* rows, size_t count, float* sums, size_t width) {
  for (size_t at = 0; at < width / 2; at += LANES) {
    Floats low = {}, high = {};
    for (size_t n = 0; n < count; ++n) {
      const Integers pairs = Integers(widen(rows[n].codes + at));
      low += __builtin_convertvector(((pairs & 15) ^ 8) - 8, Floats) * *rows[n].scale;
      high += __builtin_convertvector(pairs >> 4, Floats) * *rows[n].scale;
    }
    memcpy(sums + at, &low, sizeof low);
    memcpy(sums + width / 2 + at, &high, sizeof high);
  }
}

KERNEL_TARGET void relu_layer(const float* weights, const float* inputs, size_t count,
                              float* outputs, size_t width) {
  for (size_t at = 0; at < width; at += LANES) {
    Floats sums, row;
    memcpy(&sums, weights + count * width + at, sizeof sums);
    for (size_t n = 0; n < count; ++n) {
      memcpy(&row, weights + n * width + at, sizeof row);
      sums += row * inputs[n];
    }
    sums = sums > 0 ? sums : Floats{};
    memcpy(outputs + at, &sums, sizeof sums);
  }
}

}  // namespace
}  // namespace hybrid_diac
