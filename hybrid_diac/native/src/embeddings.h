// A table of the scorer's vectors, found by feature.
#pragma once

#include <algorithm>
#include <atomic>
#include <memory>

#include "file_reader.h"
#include "matrices.h"
#include "sorted_hashes.h"

namespace hybrid_diac {

// Copies of the rows that were used first, which the common ones are among. Nothing is ever
// evicted, so threads share it without a lock.
class RowStore {
 public:
  RowStore(const Rows& rows, const FileReader& file, size_t bytes)
      : rows_(rows),
        file_(file),
        capacity_(std::clamp<size_t>(bytes / rows.width, 1, UINT16_MAX)),
        places_(rows.size()),
        codes_(new int8_t[capacity_ * rows.width]) {
    if (file.is_open()) read(0, true, nullptr);  // the row of all unknown features
  }

  // Null if it has to be read.
  const int8_t* find(size_t row) const {
    if (!file_.is_open()) return rows_[row];
    const size_t place = places_[row].load(std::memory_order_acquire);
    return place ? at(place) : nullptr;
  }

  // Into the store, if it is worth keeping and there is room; else into `spare`.
  const int8_t* read(size_t row, bool is_worth_keeping, int8_t* spare) {
    const bool has_room = used_.load(std::memory_order_relaxed) < capacity_;
    const size_t place = is_worth_keeping && has_room ? ++used_ : SIZE_MAX;
    int8_t* codes = place <= capacity_ ? at(place) : spare;
    file_.copy(rows_[row], rows_.width, codes);
    if (codes != spare) places_[row].store(uint16_t(place), std::memory_order_release);
    return codes;
  }

  void expect(size_t row) const { prefetch(&places_[row]); }

 private:
  int8_t* at(size_t place) const { return codes_.get() + (place - 1) * rows_.width; }

  const Rows& rows_;
  const FileReader& file_;
  size_t capacity_;
  std::vector<std::atomic<uint16_t>> places_;  // from 1
  std::unique_ptr<int8_t[]> codes_;
  std::atomic<size_t> used_{0};
};

// Vectors on their way from features to sums. Each has the same features in the same order, and
// the first is the word's own, which no other word shares.
struct Bags {
  size_t features = 1;
  std::vector<uint32_t> keys;  // features, which then give way to their rows
  std::vector<ScaledRow> rows;
  std::vector<int8_t> spare;
};

class Embeddings {
 public:
  Embeddings(const Section& section, size_t stored_bytes)
      : rows_(section),
        keys_(section.array<uint32_t>("keys")),
        store_(rows_, section.file, stored_bytes) {
    require(keys_.size() == rows_.size(), "an embedding table does not match its keys");
  }

  size_t width() const { return rows_.width; }

  // It goes in stages, so that the cache misses of each overlap.
  void fetch(Bags& bags) const {
    for (uint32_t key : bags.keys) keys_.expect_bucket(key);
    for (uint32_t key : bags.keys) keys_.expect(key);
    for (uint32_t& key : bags.keys) {
      key = keys_.find(key);
      key &= -uint32_t(key != SortedHashes::ABSENT);
      prefetch(&rows_.scales[key]);
      store_.expect(key);
    }
    ScaledRow* rows = room_for(bags.keys.size(), bags.rows);
    int8_t* spare = room_for(bags.keys.size() * width(), bags.spare);
    for (size_t i = 0; i < bags.keys.size(); ++i) {
      const int8_t* codes = store_.find(bags.keys[i]);
      if (!codes) codes = read(bags, i, spare + i * width());
      rows[i] = {codes, rows_.scales[bags.keys[i]]};
      prefetch(codes), prefetch(codes + width() - 1);
    }
  }

  void sum(const Kernel& kernel, const Bags& bags, size_t bag, float* sums) const {
    kernel.sum_rows(&bags.rows[bag * bags.features], bags.features, sums, width());
  }

 private:
  const int8_t* read(const Bags& bags, size_t at, int8_t* spare) const {
    const size_t feature = at % bags.features;
    for (size_t earlier = feature; earlier < at; earlier += bags.features)
      if (bags.keys[earlier] == bags.keys[at]) return bags.rows[earlier].codes;
    return store_.read(bags.keys[at], feature > 0, spare);
  }

  Rows rows_;
  SortedHashes keys_;
  mutable RowStore store_;
};

}  // namespace hybrid_diac
