// A table of the scorer's vectors, found by feature.
#pragma once

#include "matrices.h"
#include "sorted_hashes.h"

namespace hybrid_diac {

// Vectors on their way from features to sums. Each has the same number of features.
struct Bags {
  size_t features = 1;
  std::vector<uint32_t> keys;  // features, which then give way to their rows
  std::vector<ScaledRow> rows;
};

class Embeddings {
 public:
  explicit Embeddings(const Section& section)
      : rows_(section, "nibbles"), keys_(section.array<uint32_t>("keys")) {
    require(keys_.size() == rows_.size(), "an embedding table does not match its keys");
    if (rows_.width % WIDEST_VECTOR || width() > WIDEST_ROW)
      throw Unsupported("the scorer has an odd width");
  }

  size_t width() const { return 2 * rows_.width; }

  // It goes in stages, so that the cache misses of each overlap.
  void fetch(Bags& bags) const {
    for (uint32_t key : bags.keys) keys_.expect_bucket(key);
    for (uint32_t key : bags.keys) keys_.expect(key);
    ScaledRow* row = room_for(bags.keys.size(), bags.rows);
    for (uint32_t key : bags.keys) {
      uint32_t at = keys_.find(key);
      at &= -uint32_t(at != SortedHashes::ABSENT);
      *row = {rows_[at], &rows_.scales[at]};
      prefetch(row->scale), prefetch(row->codes), prefetch(row->codes + rows_.width - 1);
      ++row;
    }
  }

  void sum(const Kernel& kernel, const Bags& bags, size_t bag, float* sums) const {
    kernel.sum_rows(&bags.rows[bag * bags.features], bags.features, sums, width());
  }

 private:
  Rows rows_;
  SortedHashes keys_;
};

}  // namespace hybrid_diac
