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

KERNEL_TARGET inline int16_t rounded(float x) {
  return int16_t(int32_t(x + 32768.5f) - 32768);  // what is truncated is positive
}

// Lambert's continued fraction, cut after nine terms: within 1e-5 of tanh.
KERNEL_TARGET inline float fast_tanh(float x) {
  x = clamped(x, 6.3f);
  const float s = x * x;
  const float above = (((s + 990) * s + 135135) * s + 4729725) * s + 34459425;
  const float below = (((45 * s + 13860) * s + 945945) * s + 16216200) * s + 34459425;
  return x * above / below;
}

KERNEL_TARGET inline float sigmoid(float x) { return 0.5f * fast_tanh(0.5f * x) + 0.5f; }

KERNEL_TARGET inline float gate(const LstmStep& step, size_t at) {
  return float(step.input_sums[at]) * step.input_scales[at] * step.input_unit + step.bias[at] +
         float(step.state_sums[at]) * step.state_scales[at] * step.state_unit;
}

KERNEL_TARGET inline void update(const LstmStep step, float* __restrict cell,
                                 int16_t* __restrict state) {
  const size_t size = step.size;
  const float limit = 1 / step.state_unit;
  for (size_t i = 0; i < size; ++i)
    cell[i] = sigmoid(gate(step, size + i)) * cell[i] +
              sigmoid(gate(step, i)) * fast_tanh(gate(step, 2 * size + i));
  for (size_t i = 0; i < size; ++i)
    state[i] = rounded(clamped(sigmoid(gate(step, 3 * size + i)) * fast_tanh(cell[i]), 1) * limit);
}

KERNEL_TARGET void lstm_step(const LstmStep& step) { update(step, step.cell, step.state); }

KERNEL_TARGET int32_t dot_codes(const int8_t* weights, const int16_t* inputs, size_t size) {
  int32_t sum = 0;
  for (size_t i = 0; i < size; ++i) sum += int16_t(weights[i]) * inputs[i];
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

// This and the next are for one block of a vector, whose sums can stay in registers.
template <size_t WIDTH>
KERNEL_TARGET inline void sum_block(const ScaledRow* rows, size_t count, size_t at, float* sums) {
  float block[WIDTH] = {};
  for (size_t n = 0; n < count; ++n)
#pragma GCC unroll 1
    for (size_t i = 0; i < WIDTH; ++i) block[i] += float(rows[n].codes[at + i]) * rows[n].scale;
  memcpy(sums + at, block, sizeof block);
}

template <size_t WIDTH>
KERNEL_TARGET inline void relu_block(const float* weights, const float* inputs, size_t count,
                                     float* outputs, size_t width) {
  float block[WIDTH];
  memcpy(block, weights + count * width, sizeof block);
  for (size_t n = 0; n < count; ++n)
#pragma GCC unroll 1
    for (size_t i = 0; i < WIDTH; ++i) block[i] += inputs[n] * weights[n * width + i];
  for (size_t i = 0; i < WIDTH; ++i) outputs[i] = block[i] > 0 ? block[i] : 0;
}

KERNEL_TARGET void sum_rows(const ScaledRow* rows, size_t count, float* sums, size_t width) {
  size_t at = 0;
  for (; at + 32 <= width; at += 32) sum_block<32>(rows, count, at, sums);
  for (; at < width; ++at) sum_block<1>(rows, count, at, sums);
}

KERNEL_TARGET void relu_layer(const float* weights, const float* inputs, size_t count,
                              float* outputs, size_t width) {
  size_t at = 0;
  for (; at + 16 <= width; at += 16)
    relu_block<16>(weights + at, inputs, count, outputs + at, width);
  for (; at < width; ++at) relu_block<1>(weights + at, inputs, count, outputs + at, width);
}

KERNEL_TARGET float quantize(const float* values, float limit, int16_t* codes, size_t size) {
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
  for (size_t i = 0; i < size; ++i) codes[i] = rounded(clamped(values[i] * scale, limit));
  return most / limit;
}

}  // namespace
}  // namespace hybrid_diac
