// The columns of recent words, shared by all threads and bounded in bytes.
//
// No thread ever waits: a set that is in use counts as a miss. So a fork cannot deadlock either.
#pragma once

#include <atomic>

#include "column.h"

namespace hybrid_diac {

class ColumnCache {
 public:
  using Shared = std::shared_ptr<const Column>;

  // The budget is split evenly between the sets, so that they need no common counter.
  ColumnCache(size_t bytes, size_t typical_column)
      : sets_(std::max<size_t>(1, bytes / (WAYS * typical_column))),
        set_budget_(bytes / sets_.size()) {}

  void expect(const Word& skeleton) { prefetch(&set_of(skeleton.hash())); }

  Shared find(const Word& skeleton) {
    const uint64_t hash = skeleton.hash();
    Set& set = set_of(hash);
    const Lock lock(set);
    for (size_t way = 0; lock.is_held && way < WAYS; ++way) {
      if (set.hashes[way] != uint16_t(hash) || !(set.entries[way].skeleton == skeleton)) continue;
      set.uses[way] += set.uses[way] < MOST_USES;
      return set.entries[way].column;
    }
    return nullptr;
  }

  void add(const Word& skeleton, const Shared& column) {
    const uint64_t hash = skeleton.hash();
    Set& set = set_of(hash);
    const Lock lock(set);
    if (!lock.is_held || column->bytes() > set_budget_) return;
    while (set.count == WAYS || set.bytes + column->bytes() > set_budget_) evict(set);
    size_t way = 0;
    while (set.uses[way]) ++way;
    set.entries[way] = {skeleton, column};
    set.hashes[way] = uint16_t(hash);
    set.uses[way] = 1;
    set.bytes += column->bytes();
    ++set.count;
  }

 private:
  static constexpr size_t WAYS = 16;
  static constexpr uint8_t MOST_USES = 8;

  struct Entry {
    Word skeleton;
    Shared column;
  };

  struct alignas(64) Set {
    std::atomic<bool> is_busy{false};
    uint8_t count = 0, hand = 0;
    uint8_t uses[WAYS] = {};  // 0 for an empty way
    uint16_t hashes[WAYS] = {};
    size_t bytes = 0;
    Entry entries[WAYS];
  };

  struct Lock {
    explicit Lock(Set& locked)
        : set(locked), is_held(!set.is_busy.exchange(true, std::memory_order_acquire)) {}
    ~Lock() {
      if (is_held) set.is_busy.store(false, std::memory_order_release);
    }
    Set& set;
    const bool is_held;
  };

  Set& set_of(uint64_t hash) { return sets_[(hash >> 32) * sets_.size() >> 32]; }

  // A clock: each word that the hand passes loses a use, until one has none left.
  static void evict(Set& set) {
    do set.hand = (set.hand + 1) % WAYS;
    while (!set.uses[set.hand] || --set.uses[set.hand]);
    set.bytes -= set.entries[set.hand].column->bytes();
    set.entries[set.hand] = {};
    --set.count;
  }

  std::vector<Set> sets_;
  size_t set_budget_;
};

}  // namespace hybrid_diac
