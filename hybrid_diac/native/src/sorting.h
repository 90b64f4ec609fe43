// A stable sort for short lists.
#pragma once

#include <cstddef>
#include <vector>

namespace hybrid_diac {

// Insertion allocates nothing, and stays in range even if a damaged model's NaN breaks the order.
template <class T, class Before>
void sort_stably(T* items, size_t count, Before before) {
  for (size_t next = 1; next < count; ++next) {
    const T item = items[next];
    size_t at = next;
    for (; at > 0 && before(item, items[at - 1]); --at) items[at] = items[at - 1];
    items[at] = item;
  }
}

template <class T, class Before>
void sort_stably(std::vector<T>& items, Before before) {
  sort_stably(items.data(), items.size(), before);
}

}  // namespace hybrid_diac
