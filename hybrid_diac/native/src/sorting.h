// A stable sort for short lists.
#pragma once

#include <cstddef>
#include <vector>

namespace hybrid_diac {

// Insertion allocates nothing, and stays in range even if a damaged model's NaN breaks the order.
template <class T, class Before>
void sort_stably(std::vector<T>& items, Before before) {
  for (size_t next = 1; next < items.size(); ++next) {
    const T item = items[next];
    size_t at = next;
    for (; at > 0 && before(item, items[at - 1]); --at) items[at] = items[at - 1];
    items[at] = item;
  }
}

}  // namespace hybrid_diac
