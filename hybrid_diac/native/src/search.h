// The sweep that finds a lattice's best path, and its posteriors. It mirrors decoding/viterbi.py
// and `marginals` in decoding/search.py, ties included.
//
// A state is a pair, one of each chain. Many pairs share a half, so each half is stepped once.
#pragma once

#include <algorithm>
#include <limits>

#include "lattice.h"
#include "sorting.h"

namespace hybrid_diac {

// One chain's steps through a column, from each of its states with each node.
template <class Chain>
class Steps {
 public:
  struct Step {
    double score;
    uint32_t next;
  };

  void begin(const Chain& chain) { reached_.assign(1, chain.start()); }

  void enter(size_t nodes) {
    states_.swap(reached_);
    reached_.clear();
    is_taken_.assign(states_.size(), false);
    if (steps_.size() < states_.size() * nodes) steps_.resize(states_.size() * nodes);
  }

  void take(const Chain& chain, uint32_t from, Array<Node> nodes) {
    if (is_taken_[from]) return;
    is_taken_[from] = true;
    Step* step = &steps_[from * nodes.size()];
    for (const Node& node : nodes) {
      typename Chain::State state = states_[from];
      const double score = chain.step(state, node);
      const size_t next = std::find(reached_.begin(), reached_.end(), state) - reached_.begin();
      if (next == reached_.size()) reached_.push_back(state);
      *step++ = {score, uint32_t(next)};
    }
  }

  const Step* from(uint32_t state, size_t nodes) const { return &steps_[state * nodes]; }
  size_t reached() const { return reached_.size(); }
  double finish(const Chain& chain, uint32_t state) const { return chain.finish(reached_[state]); }

 private:
  std::vector<typename Chain::State> states_, reached_;
  std::vector<uint8_t> is_taken_;
  std::vector<Step> steps_;
};

template <class First, class Second>
class Search {
 public:
  // Sets the reading of each column. A `width` of 0 is the exact search.
  void best_path(const Lattice& lattice, const First& first, const Second& second, size_t width,
                 std::vector<int>& picks) {
    sweep<false>(lattice, first, second, width);
    uint32_t best = frontier_[0];
    double best_score = -INFINITE;
    for (uint32_t at : frontier_) {
      const double score = arrivals_[at].score + finish(first, second, arrivals_[at]);
      if (score > best_score) best = at, best_score = score;
    }
    picks.resize(lattice.size());
    for (size_t column = lattice.size(); column--; best = arrivals_[best].previous)
      picks[column] = lattice[column][arrivals_[best].pick].reading;
  }

  // The posterior probability of each of the lattice's nodes.
  std::vector<double> marginals(const Lattice& lattice, const First& first, const Second& second) {
    sweep<true>(lattice, first, second, 0);
    std::vector<double> ahead(arrivals_.size(), -INFINITE), mass(arrivals_.size());
    for (uint32_t at : frontier_) ahead[at] = finish(first, second, arrivals_[at]);
    for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge)
      ahead[edge->from] = log_sum(ahead[edge->from], edge->score + ahead[edge->to]);
    std::vector<double> posteriors(lattice.nodes.size());
    mass[0] = 1;
    for (const Edge& edge : edges_) {
      const double share =
          mass[edge.from] * std::exp(edge.score + ahead[edge.to] - ahead[edge.from]);
      posteriors[edge.node] += share;
      mass[edge.to] += share;
    }
    return posteriors;
  }

 private:
  static constexpr double INFINITE = std::numeric_limits<double>::infinity();

  // The best way into a state.
  struct Arrival {
    double score;
    uint32_t first, second, previous, pick;
    uint32_t turn;  // when it was found: states are expanded in this order
  };

  struct Edge {
    double score;
    uint32_t from, to;
    size_t node;
  };

  static double log_sum(double a, double b) {
    if (a < b) std::swap(a, b);
    return b == -INFINITE ? a : a + std::log(1 + std::exp(b - a));
  }

  double finish(const First& first, const Second& second, const Arrival& arrival) const {
    return first_.finish(first, arrival.first) + second_.finish(second, arrival.second);
  }

  template <bool KEEP_EDGES>
  void sweep(const Lattice& lattice, const First& first, const Second& second, size_t width) {
    first_.begin(first);
    second_.begin(second);
    arrivals_.assign(1, {});
    frontier_.assign(1, 0);
    edges_.clear();
    for (size_t column = 0; column < lattice.size(); ++column) {
      const Array<Node> nodes = lattice[column];
      require(nodes.size() > 0, "a column of the lattice is empty");
      if (width && frontier_.size() > width) narrow(width);
      first_.enter(nodes.size());
      second_.enter(nodes.size());
      for (uint32_t at : frontier_) {
        first_.take(first, arrivals_[at].first, nodes);
        second_.take(second, arrivals_[at].second, nodes);
      }
      expand<KEEP_EDGES>(nodes.size(), lattice.starts[column]);
    }
  }

  template <bool KEEP_EDGES>
  void expand(size_t nodes, size_t first_node) {
    const uint32_t first_new = uint32_t(arrivals_.size());
    places_.assign(first_.reached() * second_.reached(), 0);
    uint32_t turn = 0;
    for (uint32_t from : frontier_) {
      const double so_far = arrivals_[from].score;
      const auto* a = first_.from(arrivals_[from].first, nodes);
      const auto* b = second_.from(arrivals_[from].second, nodes);
      for (uint32_t pick = 0; pick < nodes; ++pick, ++a, ++b, ++turn) {
        const double score = a->score + b->score;
        const Arrival arrival{score + so_far, a->next, b->next, from, pick, turn};
        uint32_t& place = places_[a->next * second_.reached() + b->next];
        if (!place) {
          place = uint32_t(arrivals_.size());
          arrivals_.push_back(arrival);
        } else if (arrival.score > arrivals_[place].score) {
          arrivals_[place] = arrival;
        }
        if (KEEP_EDGES) edges_.push_back({score, from, place, first_node + pick});
      }
    }
    frontier_.clear();
    for (uint32_t at = first_new; at < arrivals_.size(); ++at) frontier_.push_back(at);
    sort_by_turn();
  }

  void sort_by_turn() {
    sort_stably(frontier_,
                [&](uint32_t a, uint32_t b) { return arrivals_[a].turn < arrivals_[b].turn; });
  }

  void narrow(size_t width) {
    sort_stably(frontier_,
                [&](uint32_t a, uint32_t b) { return arrivals_[a].score > arrivals_[b].score; });
    frontier_.resize(width);
    sort_by_turn();
  }

  Steps<First> first_;
  Steps<Second> second_;
  std::vector<Arrival> arrivals_;
  std::vector<uint32_t> frontier_, places_;
  std::vector<Edge> edges_;
};

}  // namespace hybrid_diac
