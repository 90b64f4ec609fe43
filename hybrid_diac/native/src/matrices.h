// The scorer's int8 matrices, and their layout for a kernel.
#pragma once

#include <cstring>
#include <new>

#include "arrays.h"
#include "kernel.h"

namespace hybrid_diac {

// Starts a vector on a cache line, so that no load of a kernel straddles two.
template <class T>
struct LineAllocator {
  using value_type = T;
  static constexpr std::align_val_t LINE{64};

  LineAllocator() = default;
  template <class Other>
  LineAllocator(const LineAllocator<Other>&) {}

  T* allocate(size_t count) { return static_cast<T*>(operator new(count * sizeof(T), LINE)); }
  void deallocate(T* items, size_t) { operator delete(items, LINE); }
  bool operator==(const LineAllocator&) const { return true; }
  bool operator!=(const LineAllocator&) const { return false; }
};

template <class T>
using Aligned = std::vector<T, LineAllocator<T>>;

// Rows of int8 codes, with a scale for each.
struct Rows {
  explicit Rows(const Section& section, const char* name = "weights")
      : codes(section.array<int8_t>(name)),
        scales(section.array<float>("scales")),
        width(section.width(name)) {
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
      : stride((rows + PANEL - 1) / PANEL * PANEL),
        columns(source.width),
        kernel_(kernel),
        panels_(stride * columns) {
    if (columns % GROUP) throw Unsupported("the scorer has an odd width");
    const Array<float> own = source.scales.slice(first, first + rows);
    scales.assign(own.begin(), own.end());
    for (size_t row = 0; row < rows; ++row) {
      const int8_t* codes = source[first + row];
      const size_t lane = kernel.packs_weights ? row % PANEL : 0;
      int8_t* to = &panels_[(row - lane) * columns + GROUP * lane];
      const size_t step = kernel.packs_weights ? PANEL : 1;
      for (size_t column = 0; column < columns; column += GROUP)
        std::memcpy(to + column * step, codes + column, GROUP);
    }
    const int offset = kernel.weight_offset;
    for (int8_t& weight : panels_) weight = int8_t(weight + offset);
  }

  // `sums` gets `stride` numbers for each input.
  void multiply(const int8_t* inputs, size_t count, Aligned<int32_t>& sums,
                bool from_the_end = false) const {
    if (sums.size() < count * stride) sums.resize(count * stride);
    kernel_.multiply({panels_.data(), stride, columns, inputs, count, sums.data(), from_the_end});
  }

  Aligned<float> scales;
  const size_t stride, columns;

 private:
  const Kernel& kernel_;
  Aligned<int8_t> panels_;
};

}  // namespace hybrid_diac
