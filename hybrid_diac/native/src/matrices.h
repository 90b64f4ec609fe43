// The scorer's int8 matrices, and their layout for a kernel.
#pragma once

#include <cstring>

#include "arrays.h"
#include "kernel.h"

namespace hybrid_diac {

// Activations go up to this, and a row is at most this long, so that no sum overflows.
constexpr float ACTIVATION_LIMIT = 32000;
constexpr size_t WIDEST_ROW = 512;

// Rows of int8 codes, with a scale for each.
struct Rows {
  explicit Rows(const Section& section)
      : codes(section.array<int8_t>("weights")),
        scales(section.array<float>("scales")),
        width(section.width("weights")) {
    require(codes.size() == size() * width, "a matrix does not match its scales");
    if (width > WIDEST_ROW) throw Unsupported("the scorer is too wide");
  }

  size_t size() const { return scales.size(); }
  const int8_t* operator[](size_t row) const { return codes.row(row, width).begin(); }

  Array<int8_t> codes;
  Array<float> scales;
  size_t width;
};

class Matrix {
 public:
  Matrix(const Kernel& kernel, const Rows& source, size_t first, size_t rows)
      : scales(source.scales.slice(first, first + rows).begin()),
        stride((rows + ROW_MULTIPLE - 1) / ROW_MULTIPLE * ROW_MULTIPLE),
        columns(source.width),
        kernel_(kernel),
        panels_(stride * columns / sizeof(Line) + 1) {
    if (columns % 2) throw Unsupported("the scorer has an odd width");
    int8_t* weights = reinterpret_cast<int8_t*>(panels_.data());
    for (size_t row = 0; row < rows; ++row) {
      const int8_t* codes = source[first + row];
      const size_t lane = kernel.packs_weights ? row % PANEL : 0;
      int8_t* to = weights + (row - lane) * columns + 2 * lane;
      const size_t step = kernel.packs_weights ? PANEL : 1;
      for (size_t column = 0; column < columns; column += 2)
        std::memcpy(to + column * step, codes + column, 2);
    }
  }

  // `sums` gets `stride` numbers for each input.
  void multiply(const int16_t* inputs, size_t count, std::vector<int32_t>& sums) const {
    if (sums.size() < count * stride) sums.resize(count * stride);
    const int8_t* weights = reinterpret_cast<const int8_t*>(panels_.data());
    kernel_.multiply({weights, stride, columns, inputs, count, sums.data()});
  }

  const float* const scales;
  const size_t stride, columns;

 private:
  struct alignas(64) Line {
    int8_t codes[64];
  };

  const Kernel& kernel_;
  std::vector<Line> panels_;
};

}  // namespace hybrid_diac
