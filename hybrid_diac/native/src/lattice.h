// A lattice, and the chains that score its nodes. It mirrors decoding/scorers.py.
//
// Each of the reference's scorers is the sum of two chains with separate states: the trigrams of
// words or morphemes, and either the trigrams of tags or the agreement with the word before.
#pragma once

#include "katz.h"

namespace hybrid_diac {

constexpr int UNREAD = -1;

struct Node {
  int reading = UNREAD;
  uint32_t tag = BOUNDARY;  // or its agreement class
  double score = 0;
  uint32_t tokens[3] = {};
  uint32_t token_count = 0;  // with none it is a break, which makes both chains forget
  uint32_t following = 0;    // where its scores after each class are, in `Lattice::following`

  void add(uint32_t token) { tokens[token_count++] = token; }
};

struct Lattice {
  std::vector<Node> nodes;
  std::vector<size_t> starts;  // of each column, and of the one after the last
  std::vector<float> following;

  void clear() { nodes.clear(), following.clear(), starts.assign(1, 0); }
  void end_column() { starts.push_back(nodes.size()); }
  size_t size() const { return starts.size() - 1; }
  Array<Node> operator[](size_t at) const {
    return {nodes.data() + starts[at], starts[at + 1] - starts[at]};
  }
};

template <class LanguageModel>
struct TokenChain {
  using State = typename LanguageModel::State;
  const LanguageModel& model;
  double weight;

  State start() const { return model.start(); }
  double finish(State state) const { return weight * model.step(state, BOUNDARY); }

  double step(State& state, const Node& node) const {
    if (!node.token_count) state = {};
    double score = node.score;
    for (size_t i = 0; i < node.token_count; ++i)
      score += weight * model.step(state, node.tokens[i]);
    return score;
  }

  double without_context(const Node& node) const {
    double sum = 0;
    for (size_t i = 0; i < node.token_count; ++i) sum += model.unigram(node.tokens[i]);
    return weight * sum;
  }
};

struct TagChain {
  using State = Katz::State;
  const Katz& model;
  double weight;

  State start() const { return weight ? model.start() : State{}; }
  double finish(State state) const { return weight ? weight * model.step(state, BOUNDARY) : 0; }

  double step(State& state, const Node& node) const {
    if (!node.token_count) state = {};
    return weight && node.token_count ? weight * model.step(state, node.tag) : 0;
  }

  double without_context(const Node& node) const {
    return weight ? weight * model.unigram(node.tag) : 0;
  }
};

struct AgreementChain {
  using State = uint32_t;
  const Lattice& lattice;

  State start() const { return 0; }
  double finish(State) const { return 0; }

  double step(State& state, const Node& node) const {
    const float score = lattice.following[node.following + state];
    state = node.tag;
    return score;
  }
};

}  // namespace hybrid_diac
