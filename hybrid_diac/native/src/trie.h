// Looks keys up in a trie that the marisa library wrote.
//
// Marisa keeps a tree in level order, as bits (LOUDS). An edge of several bytes is a link: to a
// string in a tail, or to a node of a further tree, which spells it on the way up to the root.
// The file's own indexes are ignored. Plainer and faster ones are built while it is checked.
#pragma once

#include <cstring>
#include <memory>

#include "arrays.h"
#include "bits.h"

namespace hybrid_diac {

class Trie {
 public:
  static constexpr uint32_t ABSENT = UINT32_MAX;

  explicit Trie(Bytes bytes) : Trie(after_magic(bytes), 0) {}

  // The key's number, or ABSENT.
  uint32_t find(Bytes key) const {
    size_t node = 0;
    for (const uint8_t* next = key.begin(); next != key.end();) {
      const size_t end = first_child(node + 1);
      for (node = first_child(node); node < end && labels_[node] != *next;) ++node;
      if (node >= end || !follow_edge(node, next, key.end())) return ABSENT;
    }
    return terminals_[node] ? terminals_.rank(node) : ABSENT;
  }

 private:
  static constexpr int MOST_TREES = 16;
  static constexpr size_t GROUP = 128;  // nodes, whose children can be counted in 16 bits

  struct Reader {
    Bytes rest;

    Bytes take(uint64_t size) {
      require(size <= rest.size(), "a trie is truncated");
      const Bytes taken = rest.slice(0, size_t(size));
      rest = rest.slice(size_t(size), rest.size());
      return taken;
    }

    template <class T>
    T number() {
      T value;
      std::memcpy(&value, take(sizeof value).begin(), sizeof value);
      return value;
    }

    Bytes vector() {
      const Bytes items = take(number<uint64_t>());
      take((8 - items.size() % 8) % 8);
      return items;
    }

    Bits bits() {
      const Bytes units = vector();
      const uint32_t size = number<uint32_t>();
      number<uint32_t>();
      for (int index = 0; index < 3; ++index) vector();
      return Bits(units, size);
    }
  };

  static Reader after_magic(Bytes bytes) {
    Reader reader{bytes};
    require(!std::memcmp(reader.take(16).begin(), "We love Marisa.", 16), "a trie is not one");
    return reader;
  }

  Trie(Reader reader, int depth) {
    require(depth < MOST_TREES, "a trie is nested too deeply");
    const Bits tree = reader.bits();
    terminals_ = reader.bits();
    links_ = reader.bits();
    bases_ = reader.vector();
    extras_ = reader.vector();
    extra_bits_ = reader.number<uint32_t>();
    reader.take(12);
    tail_ = reader.vector();
    tail_ends_ = reader.bits();
    require(bases_.size() > 0 && extra_bits_ <= 24, "a trie has impossible sizes");
    if (links_.count() && !tail_.size()) next_.reset(new Trie(reader, depth + 1));
    depth ? index_parents(tree) : index_children(tree);
    index_labels();
  }

  // After the bits 1 and 0, each node has a 1 for each child, and then a 0.
  void index_children(const Bits& tree) {
    child_offsets_.reserve(bases_.size() + 1);
    tree.for_each(false, [&](size_t position, size_t node) {
      const size_t child = position - node;
      if (node % GROUP == 0) child_groups_.push_back(uint32_t(child));
      require(child <= bases_.size(), "a trie has children that are not nodes");
      require(child - child_groups_.back() <= UINT16_MAX, "a trie's node has too many children");
      child_offsets_.push_back(uint16_t(child - child_groups_.back()));
    });
    require(child_offsets_.size() > bases_.size(), "a trie lacks nodes");
  }

  void index_parents(const Bits& tree) {
    tree.for_each(true, [&](size_t position, size_t node) {
      const size_t parent = node ? position - node - 1 : 0;
      require(parent < node || !node, "a trie loops");
      parents_.push_back(uint32_t(parent));
    });
    require(parents_.size() == bases_.size(), "a trie lacks nodes");
  }

  // The first byte of each edge.
  void index_labels() {
    labels_.assign(bases_.begin(), bases_.end());
    const Bytes targets = next_ ? Bytes(next_->labels_.data(), next_->labels_.size()) : tail_;
    links_.for_each(true, [&](size_t node, size_t rank) {
      const uint8_t label = targets[link(node, rank)];
      labels_[node] = label;
    });
  }

  size_t first_child(size_t node) const {
    return size_t(child_groups_[node / GROUP]) + child_offsets_[node];
  }

  size_t link(size_t node, size_t rank) const {
    const size_t bit = rank * extra_bits_;
    uint32_t extra = 0;
    for (size_t byte = bit / 8; byte * 8 < bit + extra_bits_; ++byte)
      extra |= uint32_t(extras_[byte]) << 8 * (byte - bit / 8);
    return bases_[node] | (extra >> bit % 8 & ((1u << extra_bits_) - 1)) << 8;
  }

  // Each of these moves `next` past the bytes that it matches, and takes at least one.
  bool follow_edge(size_t node, const uint8_t*& next, const uint8_t* end) const {
    if (!links_[node]) return next != end && *next++ == labels_[node];
    const size_t target = link(node, links_.rank(node));
    return next_ ? next_->climb(target, next, end) : follow_tail(target, next, end);
  }

  bool climb(size_t node, const uint8_t*& next, const uint8_t* end) const {
    do {
      if (!follow_edge(node, next, end)) return false;
    } while ((node = parents_[node]));
    return true;
  }

  bool follow_tail(size_t at, const uint8_t*& next, const uint8_t* end) const {
    for (; next != end && *next++ == tail_[at]; ++at)
      if (tail_ends_.size() ? tail_ends_[at] : !tail_[at + 1]) return true;
    return false;
  }

  Bits terminals_, links_, tail_ends_;
  Bytes bases_, extras_, tail_;  // a link's low byte is its base, and the rest its extra
  uint32_t extra_bits_;
  std::unique_ptr<Trie> next_;
  std::vector<uint8_t> labels_;
  std::vector<uint32_t> child_groups_, parents_;
  std::vector<uint16_t> child_offsets_;
};

}  // namespace hybrid_diac
