// The scorer's int8 tables: matrices laid out for a kernel, and embeddings found by feature.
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

class Embeddings {
 public:
  explicit Embeddings(const Section& section)
      : rows(section), keys_(section.array<uint32_t>("keys")) {
    require(keys_.size() == rows.size(), "an embedding table does not match its keys");
    while (shift_ > 12 && keys_.size() >> (32 - shift_) > 8) --shift_;
    starts_.assign((size_t(1) << (32 - shift_)) + 1, 0);
    for (uint32_t key : keys_) ++starts_[(key >> shift_) + 1];
    for (size_t i = 1; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
  }

  // Turns features into their rows, in stages, so that their cache misses overlap.
  void find_rows(std::vector<uint32_t>& features) const {
    for (uint32_t feature : features) prefetch(keys_.begin() + starts_[feature >> shift_]);
    for (uint32_t& feature : features) {
      const size_t bucket = feature >> shift_, end = starts_[bucket + 1];
      const size_t at = first_not_below(keys_.begin(), starts_[bucket], end, feature);
      feature = at < end && keys_[at] == feature ? uint32_t(at) : 0;
      prefetch(&rows.scales[feature]);
      for (size_t byte = 0; byte < rows.width; byte += 64) prefetch(rows[feature] + byte);
    }
  }

  void add(const Kernel& kernel, const uint32_t* found, size_t count, float* sums) const {
    for (size_t i = 0; i < count; ++i)
      if (const float scale = rows.scales[found[i]])
        kernel.add_scaled(rows[found[i]], scale, sums, rows.width);
  }

  const Rows rows;

 private:
  Array<uint32_t> keys_;
  unsigned shift_ = 31;
  std::vector<uint32_t> starts_;  // of the keys that share their top bits; hashes spread evenly
};

}  // namespace hybrid_diac
