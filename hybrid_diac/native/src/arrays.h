// Views of a model's arrays. Every read is checked, so no offset in a file is trusted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace hybrid_diac {

// The arrays contradict one another.
struct Damaged : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// An array or a constant is missing, or of a kind that only the reference reads.
struct Unsupported : std::runtime_error {
  using std::runtime_error::runtime_error;
};

#ifdef __GNUC__
#define ALWAYS_INLINE __attribute__((always_inline)) inline
#define RARELY_CALLED __attribute__((noinline, cold)) inline
#else
#define ALWAYS_INLINE inline
#define RARELY_CALLED inline
#endif

[[noreturn]] RARELY_CALLED void damaged(const char* fault) { throw Damaged(fault); }

ALWAYS_INLINE void require(bool holds, const char* fault) {
  if (!holds) damaged(fault);
}

ALWAYS_INLINE void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

template <class T>
class Array {
 public:
  Array() = default;
  Array(const T* data, size_t size) : data_(data), size_(size) {}

  size_t size() const { return size_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }

  // Starts to fetch an item, which need not exist.
  ALWAYS_INLINE void expect(size_t index) const {
    prefetch(reinterpret_cast<const void*>(uintptr_t(data_) + index * sizeof(T)));
  }

  ALWAYS_INLINE const T& operator[](size_t index) const {
    require(index < size_, "an index is past the end of its array");
    return data_[index];
  }

  ALWAYS_INLINE Array slice(size_t start, size_t end) const {
    require(start <= end && end <= size_, "a range is past the end of its array");
    return {data_ + start, end - start};
  }

  Array row(size_t index, size_t width) const { return slice(index * width, (index + 1) * width); }

 private:
  const T* data_ = nullptr;
  size_t size_ = 0;
};

using Bytes = Array<uint8_t>;

// Unsigned numbers of whatever width training found enough.
class Numbers {
 public:
  Numbers(const void* data, size_t size, size_t width) : data_(data), size_(size), width_(width) {}

  size_t size() const { return size_; }

  // Starts to fetch an item, which need not exist.
  ALWAYS_INLINE void expect(size_t index) const {
    prefetch(reinterpret_cast<const void*>(uintptr_t(data_) + index * width_));
  }

  ALWAYS_INLINE uint32_t operator[](size_t index) const {
    require(index < size_, "an index is past the end of its array");
    if (width_ == 4) return static_cast<const uint32_t*>(data_)[index];
    if (width_ == 2) return static_cast<const uint16_t*>(data_)[index];
    return static_cast<const uint8_t*>(data_)[index];
  }

 private:
  const void* data_;
  size_t size_, width_;
};

// The first index in [start, end) whose item is not below `key`, else `end`. It has no branch
// to mispredict, and stays in range even if the items are not sorted.
template <class Items, class Key>
size_t first_not_below(const Items& items, size_t start, size_t end, Key key) {
  if (start >= end) return end;
  for (size_t size = end - start; size > 1; size -= size / 2)
    start += size / 2 & -size_t(items[start + size / 2 - 1] < key);
  return start + (items[start] < key);
}

// Scratch memory only grows, and its old content is left as it is.
template <class T>
ALWAYS_INLINE T* room_for(size_t count, std::vector<T>& items) {
  if (items.size() < count) items.resize(count + count / 2);
  return items.data();
}

// Unlike `push_back`, this lets an item go from registers to its place. A copy through the stack
// stalls, since it reads in wide loads what was just written in narrow stores.
template <class T>
ALWAYS_INLINE T& append(std::vector<T>& items, T item) {
  return items.emplace_back() = item;
}

struct RawArray {
  const void* data;
  char kind;  // as in numpy: 'u', 'i' or 'f'
  size_t item_size, size;
  std::vector<size_t> shape;
};

using RawArrays = std::map<std::string, RawArray>;

// The arrays whose names start alike.
class Section {
 public:
  Section(const RawArrays& arrays, std::string prefix = "") : arrays_(arrays), prefix_(prefix) {}

  Section within(const std::string& prefix) const { return {arrays_, prefix_ + prefix}; }

  template <class T>
  Array<T> array(const std::string& name) const {
    const RawArray& raw = find(name);
    const char kind = std::is_floating_point_v<T> ? 'f' : std::is_signed_v<T> ? 'i' : 'u';
    if (raw.kind != kind || raw.item_size != sizeof(T)) refuse(name, " is of another type");
    return {static_cast<const T*>(raw.data), raw.size};
  }

  Numbers numbers(const std::string& name) const {
    const RawArray& raw = find(name);
    if (raw.kind != 'u' || raw.item_size > 4) refuse(name, " is of another type");
    return {raw.data, raw.size, raw.item_size};
  }

  // The length of the last axis.
  size_t width(const std::string& name) const {
    const RawArray& raw = find(name);
    require(raw.shape.size() > 1 && raw.size > 0, "a table is empty or flat");
    return raw.shape.back();
  }

 private:
  const RawArray& find(const std::string& name) const {
    const auto found = arrays_.find(prefix_ + name);
    if (found == arrays_.end()) refuse(name, " is missing");
    const RawArray& raw = found->second;
    if (reinterpret_cast<uintptr_t>(raw.data) % raw.item_size) refuse(name, " is not aligned");
    return raw;
  }

  [[noreturn]] void refuse(const std::string& name, const char* fault) const {
    throw Unsupported("the array " + prefix_ + name + fault);
  }

  const RawArrays& arrays_;
  std::string prefix_;
};

// Byte strings stored end to end, found by number.
class Pool {
 public:
  explicit Pool(const Section& section)
      : bytes_(section.array<uint8_t>("bytes")), starts_(section.numbers("starts")) {}

  ALWAYS_INLINE Bytes operator[](size_t index) const {
    return bytes_.slice(starts_[index], starts_[index + 1]);
  }

  // The two stages of fetching a string.
  void expect_start(size_t index) const { starts_.expect(index); }
  void expect(size_t index) const { bytes_.expect(starts_[index]); }

 private:
  Bytes bytes_;
  Numbers starts_;
};

}  // namespace hybrid_diac
