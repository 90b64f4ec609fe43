// A vector of bits that can count the ones before any position.
#pragma once

#include "arrays.h"

namespace hybrid_diac {

// Baseline x86-64 has no instruction for this, and the compiler's fallback is a slow call.
inline uint32_t count_ones(uint32_t bits) {
  bits -= bits >> 1 & 0x55555555;
  bits = (bits & 0x33333333) + (bits >> 2 & 0x33333333);
  return ((bits + (bits >> 4)) & 0x0F0F0F0F) * 0x01010101 >> 24;
}

inline uint32_t lowest_one(uint32_t bits) {
#ifdef __GNUC__
  return uint32_t(__builtin_ctz(bits));
#else
  return count_ones(~bits & (bits - 1));
#endif
}

class Bits {
 public:
  Bits() = default;

  Bits(Bytes bytes, size_t size) : size_(size) {
    require(size <= bytes.size() * 8, "a trie's bits are truncated");
    units_.reserve(size / 32 + 1);
    for (size_t start = 0; start < size; start += 32) {
      uint32_t bits = 0;
      for (size_t bit = start; bit < size && bit < start + 32; bit += 8)
        bits |= uint32_t(bytes[bit / 8]) << (bit - start);
      units_.push_back({bits & mask(start), count_});
      count_ += count_ones(units_.back().bits);
    }
  }

  size_t size() const { return size_; }
  size_t count() const { return count_; }

  bool operator[](size_t index) const {
    require(index < size_, "a trie lacks bits");
    return units_[index / 32].bits >> index % 32 & 1;
  }

  // The index must be one that `[]` has accepted.
  uint32_t rank(size_t index) const {
    const Unit unit = units_[index / 32];
    return unit.before + count_ones(unit.bits & ((1u << index % 32) - 1));
  }

  // Calls `visit(position, rank)` for each bit that has this value.
  template <class Visit>
  void for_each(bool value, Visit visit) const {
    for (size_t start = 0, rank = 0; start < size_; start += 32) {
      const uint32_t unit = units_[start / 32].bits;
      for (uint32_t bits = value ? unit : ~unit & mask(start); bits; bits &= bits - 1)
        visit(start + lowest_one(bits), rank++);
    }
  }

 private:
  struct Unit {
    uint32_t bits, before;
  };

  uint32_t mask(size_t start) const {
    return size_ - start < 32 ? (1u << (size_ - start)) - 1 : ~0u;
  }

  std::vector<Unit> units_;
  size_t size_ = 0;
  uint32_t count_ = 0;
};

}  // namespace hybrid_diac
