// What scores a lattice's nodes. It mirrors decoding/scorers.py.
//
// Each of the reference's scorers is the sum of two chains with separate states: the trigrams of
// words or morphemes, and either the trigrams of tags or the agreement with the word before.
// A chain prepares for a lattice, and then steps from any state with a column's nodes, calling
// `reach(score, next state)` for each. Trigrams add what the context changes in a node's score.
#pragma once

#include "lattice.h"

namespace hybrid_diac {

// One trigram model's tokens for a whole lattice, and its steps in a column.
struct Probes {
  std::vector<Katz::Probe> tokens;
  std::vector<Katz::Step> steps;

  template <class TokenOf>
  void prepare(const Katz& model, const Lattice& lattice, TokenOf token_of) {
    const size_t count = lattice.nodes.size();
    Katz::Probe* probes = room_for(count, tokens);
    for (size_t i = 0; i < count; ++i)
      model.expect_row(probes[i] = model.probe(token_of(lattice.nodes[i])));
    for (size_t i = 0; i < count; ++i) model.expect_successors(probes[i]);
  }

  const Katz::Step* step(const Katz& model, Katz::State state, NodeRun nodes) {
    model.step(state, &tokens[nodes.start], nodes.count, room_for(nodes.count, steps));
    return steps.data();
  }
};

// Two models of words, mixed. The node's own score comes with this chain, or with the next.
struct WordChain {
  struct State {
    Katz::State first, second;
    uint64_t hash() const { return first.hash() + second.hash() * 0x10001; }
    bool operator==(const State& other) const {
      return (first == other.first) & (second == other.second);
    }
  };

  struct Scratch {
    Probes first, second;
    std::vector<double> own;
  };

  const Katz &first, &second;
  double first_share, weight;

  State start() const { return {first.start(), second.start()}; }
  void expect(State state) const {
    first.expect_trigrams(state.first), second.expect_trigrams(state.second);
  }

  double finish(State state) const {
    return weight * mix(std::exp(first.advance(state.first, BOUNDARY)),
                        std::exp(second.advance(state.second, BOUNDARY)));
  }

  void prepare(const Lattice& lattice, Scratch& scratch) const {
    const auto token_of = [](const Node& node) { return node.tokens[0]; };
    scratch.first.prepare(first, lattice, token_of);
    scratch.second.prepare(second, lattice, token_of);
    double* own = room_for(lattice.nodes.size(), scratch.own);
    for (size_t i = 0; i < lattice.nodes.size(); ++i)
      own[i] = lattice.nodes[i].score - weight * mix(first.probability(scratch.first.tokens[i]),
                                                     second.probability(scratch.second.tokens[i]));
  }

  template <class Reach>
  void step(State state, NodeRun nodes, Scratch& scratch, Reach reach) const {
    const Katz::Step* a = scratch.first.step(first, state.first, nodes);
    const Katz::Step* b = scratch.second.step(second, state.second, nodes);
    for (size_t i = nodes.start; i < nodes.start + nodes.count; ++i, ++a, ++b)
      reach(scratch.own[i] + weight * mix(first.probability(*a), second.probability(*b)),
            State{a->next, b->next});
  }

  double mix(double a, double b) const {
    return std::log(float(first_share * a + (1 - first_share) * b));
  }
};

struct MorphemeChain {
  using State = Katz::State;
  using Scratch = std::vector<double>;

  const Katz& model;
  double weight;

  State start() const { return model.start(); }
  void expect(State state) const { model.expect_trigrams(state); }
  double finish(State state) const { return weight * model.advance(state, BOUNDARY); }

  void prepare(const Lattice& lattice, Scratch& own) const {
    own.clear();
    for (const Node& node : lattice.nodes) {
      double sum = 0;
      for (size_t i = 0; i < node.token_count; ++i)
        sum += model.log_probability(model.probe(node.tokens[i]));
      own.push_back(node.score - weight * sum);
    }
  }

  template <class Reach>
  void step(State state, NodeRun nodes, Scratch& own, Reach reach) const {
    for (size_t n = 0; n < nodes.count; ++n) {
      State next = state;
      double score = own[nodes.start + n];
      for (size_t i = 0; i < nodes.first[n].token_count; ++i)
        score += weight * model.advance(next, nodes.first[n].tokens[i]);
      reach(score, next);
    }
  }
};

struct TagChain {
  using State = Katz::State;
  using Scratch = Probes;

  const Katz& model;
  double weight;

  State start() const { return weight ? model.start() : State{}; }
  void expect(State state) const { model.expect_trigrams(state); }
  double finish(State state) const { return weight * model.advance(state, BOUNDARY); }

  void prepare(const Lattice& lattice, Scratch& probes) const {
    probes.prepare(model, lattice, [](const Node& node) { return node.tag; });
  }

  template <class Reach>
  void step(State state, NodeRun nodes, Scratch& probes, Reach reach) const {
    const Katz::Step* step = probes.step(model, state, nodes);
    for (size_t i = nodes.start; i < nodes.start + nodes.count; ++i, ++step)
      reach(weight * (model.log_probability(*step) - model.log_probability(probes.tokens[i])),
            weight ? step->next : State{});
  }
};

struct AgreementChain {
  struct State {
    uint32_t agreement = 0;
    uint64_t hash() const { return agreement; }
    bool operator==(const State& other) const { return agreement == other.agreement; }
  };

  struct Scratch {};

  const Lattice& lattice;

  State start() const { return {}; }
  void expect(State) const {}
  double finish(State) const { return 0; }
  void prepare(const Lattice&, Scratch&) const {}

  template <class Reach>
  void step(State state, NodeRun nodes, Scratch&, Reach reach) const {
    for (const Node* node = nodes.first; node != nodes.first + nodes.count; ++node)
      reach(lattice.following[node->following + state.agreement], State{node->tag});
  }
};

}  // namespace hybrid_diac
