// Finds a hash in a sorted array of them, in one or two cache misses.
#pragma once

#include "arrays.h"

namespace hybrid_diac {

class SortedHashes {
 public:
  static constexpr uint32_t ABSENT = UINT32_MAX;

  explicit SortedHashes(Array<uint32_t> hashes) : hashes_(hashes) {
    while (shift_ > 12 && hashes.size() >> (32 - shift_) > 4) --shift_;
    starts_.assign((size_t(1) << (32 - shift_)) + 1, 0);
    for (uint32_t hash : hashes) ++starts_[(hash >> shift_) + 1];
    for (size_t i = 1; i < starts_.size(); ++i) starts_[i] += starts_[i - 1];
  }

  size_t size() const { return hashes_.size(); }

  // The two stages of fetching what `find` will read.
  void expect_bucket(uint32_t hash) const { prefetch(&starts_[hash >> shift_]); }
  void expect(uint32_t hash) const { prefetch(hashes_.begin() + starts_[hash >> shift_]); }

  // Nearly every bucket fits a window of fixed size, which is searched without a branch.
  uint32_t find(uint32_t hash) const {
    constexpr size_t WINDOW = 8;
    const size_t start = starts_[hash >> shift_], end = starts_[(hash >> shift_) + 1];
    const uint32_t* hashes = hashes_.begin();
    size_t at = start;
    if (end - start <= WINDOW && start + WINDOW < size()) {
      uint32_t below = 0;
#pragma GCC unroll 1
      for (size_t i = 0; i < WINDOW; ++i) below += hashes[start + i] < hash;
      at += below;
    } else if ((at = first_not_below(hashes, start, end, hash)) == end) {
      return ABSENT;
    }
    return uint32_t(at) | -uint32_t(hashes[at] != hash);
  }

 private:
  Array<uint32_t> hashes_;
  unsigned shift_ = 31;
  std::vector<uint32_t> starts_;  // of the hashes that share their top bits
};

}  // namespace hybrid_diac
