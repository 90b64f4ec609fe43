// A column of nodes for each token of a sentence.
#pragma once

#include "katz.h"

namespace hybrid_diac {

constexpr int UNREAD = -1;

struct Node {
  int reading = UNREAD;
  uint32_t tag = BOUNDARY;  // or its agreement class
  double score = 0;         // with no context
  uint32_t tokens[3] = {};
  uint32_t token_count = 0;  // with none it is a break, which is alone in its column
  uint32_t following = 0;    // where its scores after each class are, in `Lattice::following`

  void add(uint32_t token) { tokens[token_count++] = token; }
};

// A column's nodes, and their place among all of the lattice's.
struct NodeRun {
  const Node* first;
  size_t start, count;
};

struct Lattice {
  std::vector<Node> nodes;
  std::vector<size_t> starts;  // of each column, and of the one after the last
  std::vector<float> following;

  void clear() { nodes.clear(), following.clear(), starts.assign(1, 0); }
  void end_column() { starts.push_back(nodes.size()); }
  size_t size() const { return starts.size() - 1; }
  NodeRun operator[](size_t at) const {
    require(starts[at] < starts[at + 1], "a column of the lattice is empty");
    return {&nodes[starts[at]], starts[at], starts[at + 1] - starts[at]};
  }
};

}  // namespace hybrid_diac
