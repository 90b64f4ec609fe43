// A trie that remembers its answers for short keys, since the same few are asked for all the time.
#pragma once

#include <atomic>

#include "trie.h"

namespace hybrid_diac {

class RecallingTrie {
 public:
  RecallingTrie(Bytes bytes, unsigned slot_bits)
      : trie_(bytes), slot_bits_(slot_bits), slots_(size_t(1) << slot_bits) {}

  void expect(Bytes key) const { prefetch(&slots_[scrambled(key) >> (64 - slot_bits_)]); }

  // A slot's place and its upper bits name a key exactly. The number is in the same word, so
  // threads need no lock.
  uint32_t find(Bytes key) const {
    if (key.size() > LONGEST) return trie_.find(key);
    const uint64_t mixed = scrambled(key), tag = mixed << slot_bits_;
    const uint64_t number_mask = (uint64_t(1) << (64 - KEY_BITS + slot_bits_)) - 1;
    std::atomic<uint64_t>& slot = slots_[mixed >> (64 - slot_bits_)];
    // It is stored plus 2, so that ABSENT is 1 and an empty slot is 0.
    const uint64_t stored = slot.load(std::memory_order_relaxed) ^ tag;
    if (stored - 1 < number_mask) return uint32_t(stored - 2);
    const uint32_t number = trie_.find(key);
    if (number + 2 <= number_mask) slot.store(tag | (number + 2), std::memory_order_relaxed);
    return number;
  }

 private:
  static constexpr unsigned LONGEST = 7, KEY_BITS = 8 * LONGEST + 1;

  // An odd factor loses nothing, so no two short keys come out alike.
  static uint64_t scrambled(Bytes key) {
    uint64_t packed = 1;
    for (uint8_t byte : key) packed = packed << 8 | byte;
    return packed * 0x9E3779B97F4A7C15 << (64 - KEY_BITS);
  }

  Trie trie_;
  unsigned slot_bits_;
  mutable std::vector<std::atomic<uint64_t>> slots_;
};

}  // namespace hybrid_diac
