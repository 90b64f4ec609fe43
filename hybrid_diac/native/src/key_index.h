// A hash table from each of a list's keys to its place in the list.
#pragma once

#include "arrays.h"

namespace hybrid_diac {

class KeyIndex {
 public:
  explicit KeyIndex(const Numbers& keys) {
    while (size_t(1) << (32 - shift_) < 3 * keys.size() && shift_) --shift_;
    entries_.resize(size_t(1) << (32 - shift_));
    for (uint32_t at = 0; at < keys.size(); ++at) entries_[slot(keys[at])] = {keys[at], at + 1};
  }

  // Places count from 1; 0 is for a key that is not listed.
  uint32_t find(uint32_t key) const { return entries_[slot(key)].place; }

 private:
  struct Entry {
    uint32_t key, place;
  };

  size_t slot(uint32_t key) const {
    size_t at = key * 0x9E3779B1 >> shift_;
    while (entries_[at].place && entries_[at].key != key) at = (at + 1) & (entries_.size() - 1);
    return at;
  }

  unsigned shift_ = 28;
  std::vector<Entry> entries_;
};

}  // namespace hybrid_diac
