// Plain loops that the compiler vectorizes. Each kernel includes them once, after defining
// KERNEL_TARGET, and so gets its own copy for its own instructions.
#pragma once

#include <string.h>

#include "kernel.h"

namespace hybrid_diac {
namespace {

// A NaN comes out as a bound.
KERNEL_TARGET inline float clamped(float x, float bound) {
  x = x < bound ? x : bound;
  return x > -bound ? x : -bound;
}

KERNEL_TARGET inline int32_t rounded(float x) {
  constexpr float WHOLE = 3 << 22;  // a sum with this has no fraction
  return int32_t(x + WHOLE - WHOLE);
}

KERNEL_TARGET inline float rough_tanh(float x) {
  x = clamped(x, 3.64f);
  const float s = x * x;
  return x * ((s + 105) * s + 945) / ((15 * s + 420) * s + 945);
}

// Each loop is short, so that the processor can overlap its divisions.
KERNEL_TARGET inline void update(const LstmStep step, float* __restrict cell,
                                 int8_t* __restrict state) {
  const size_t size = step.size;
  alignas(64) float gates[4 * WIDEST_ROW];
  for (size_t i = 0; i < 4 * size; ++i)
    gates[i] = float(step.input_sums[i]) * step.input_scales[i] * step.input_unit + step.bias[i] +
               float(step.state_sums[i]) * step.state_scales[i];
  for (size_t i = 0; i < 4 * size; ++i) gates[i] = rough_tanh(gates[i]);
  const float *taken = gates, *kept = taken + size, *offered = kept + size, *shown = offered + size;
  for (size_t i = 0; i < size; ++i)
    cell[i] = ((kept[i] + 1) * cell[i] + (taken[i] + 1) * offered[i]) / 2;
  for (size_t i = 0; i < size; ++i) gates[i] = rough_tanh(cell[i]);
  for (size_t i = 0; i < size; ++i)
    state[i] = int8_t(rounded((shown[i] + 1) * gates[i] * (CODE_LIMIT / 2)));
}

KERNEL_TARGET void lstm_step(const LstmStep& step) { update(step, step.cell, step.state); }

KERNEL_TARGET int32_t dot_codes(const int8_t* weights, const int8_t* inputs, size_t size) {
  int32_t sum = 0;
  for (size_t i = 0; i < size; ++i) sum += int16_t(weights[i]) * int16_t(inputs[i]);
  return sum;
}

KERNEL_TARGET float dot_floats(const int16_t* codes, const float* values, size_t size) {
  constexpr size_t LANES = 16;
  float lanes[LANES] = {}, sum = 0;
  size_t at = 0;
  for (; at + LANES <= size; at += LANES)
#pragma GCC unroll 1
    for (size_t i = 0; i < LANES; ++i) lanes[i] += float(codes[at + i]) * values[at + i];
  for (; at < size; ++at) sum += float(codes[at]) * values[at];
  for (size_t i = 0; i < 4; ++i) sum += (lanes[i] + lanes[i + 8]) + (lanes[i + 4] + lanes[i + 12]);
  return sum;
}

template <class Code>
KERNEL_TARGET float quantize(const float* values, Code* codes, size_t size) {
  constexpr float limit = (1 << (8 * sizeof(Code) - 1)) - 1;
  // Magnitudes compare as their bits do, and a maximum of integers is vectorized.
  int32_t most_bits = 0;
  for (size_t i = 0; i < size; ++i) {
    int32_t bits;
    memcpy(&bits, values + i, sizeof bits);
    bits &= INT32_MAX;
    most_bits = bits > most_bits ? bits : most_bits;
  }
  float most;
  memcpy(&most, &most_bits, sizeof most);
  const float scale = most > 0 ? limit / most : 0;
  for (size_t i = 0; i < size; ++i) codes[i] = Code(rounded(clamped(values[i] * scale, limit)));
  return most / limit;
}

}  // namespace
}  // namespace hybrid_diac
