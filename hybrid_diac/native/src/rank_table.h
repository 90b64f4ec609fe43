// Sets of small numbers that tell a member's place in one step. scoring/katz.py has the layout.
#pragma once

#include "bits.h"

namespace hybrid_diac {

// 0 for an item that is not a member.
ALWAYS_INLINE uint32_t rank_in(const Array<uint64_t>& table, size_t item) {
  if (item >> 5 >= table.size()) return 0;
  const uint64_t element = table[item >> 5];
  const uint32_t bit = 1u << (item & 31), bits = uint32_t(element);
  return (uint32_t(element >> 32) + count_ones(bits & (bit - 1))) & -uint32_t((bits & bit) != 0);
}

// Appends the table of `width` elements for `count` members, whose places start at `first`.
template <class MemberAt>
void add_rank_table(std::vector<uint64_t>& tables, size_t width, uint64_t first, size_t count,
                    MemberAt member) {
  const size_t start = tables.size();
  tables.resize(start + width);
  for (size_t i = 0; i < count; ++i) {
    const uint32_t item = member(i);
    require(item / 32 < width, "a sorted list is out of order, or out of range");
    tables[start + item / 32] |= uint32_t(1) << item % 32;
  }
  for (size_t at = start; at < start + width; ++at) {
    tables[at] |= first << 32;
    first += count_ones(uint32_t(tables[at]));
  }
}

}  // namespace hybrid_diac
