// The sweep that finds a lattice's best path, and its posteriors. It mirrors decoding/viterbi.py
// and `marginals` in decoding/search.py. A tie goes to the earlier candidate, as there.
//
// A state is a pair, one of each chain. Many pairs share a half, so each half is stepped once.
#pragma once

#include <limits>

#include "sorting.h"
#include "steps.h"

namespace hybrid_diac {

template <class First, class Second>
class Search {
 public:
  // Sets the reading of each column. A `width` of 0 is the exact search.
  void best_path(const Lattice& lattice, const First& first, const Second& second, size_t width,
                 std::vector<int>& picks) {
    sweep<false>(lattice, first, second, width);
    Arrival* best = &arrivals_[frontier_];
    for (Arrival* arrival = best; arrival != arrivals_.data() + end_; ++arrival) {
      arrival->score += finish(first, second, *arrival);
      if (is_better(*arrival, *best)) best = arrival;
    }
    picks.resize(lattice.size());
    for (size_t column = lattice.size(); column--; best = &arrivals_[best->way >> 32])
      picks[column] = lattice[column].first[uint32_t(best->way)].reading;
  }

  // The posterior probability of each of the lattice's nodes.
  std::vector<double> marginals(const Lattice& lattice, const First& first, const Second& second) {
    sweep<true>(lattice, first, second, 0);
    std::vector<double> ahead(end_, -INFINITE), mass(end_);
    for (size_t at = frontier_; at < end_; ++at) ahead[at] = finish(first, second, arrivals_[at]);
    for (auto edge = edges_.rbegin(); edge != edges_.rend(); ++edge)
      ahead[edge->from] = log_sum(ahead[edge->from], edge->score + ahead[edge->to]);
    std::vector<double> posteriors(lattice.nodes.size());
    mass[0] = 1;
    for (const auto& [score, from, to, node] : edges_) {
      const double share = mass[from] * std::exp(score + ahead[to] - ahead[from]);
      posteriors[node] += share;
      mass[to] += share;
    }
    return posteriors;
  }

 private:
  static constexpr double INFINITE = std::numeric_limits<double>::infinity();

  // The best way into a state.
  struct Arrival {
    double score;
    uint64_t way;  // the arrival that it extends << 32 | its pick
    uint32_t first, second;
  };

  struct Edge {
    double score;
    size_t from, to, node;
  };

  static double log_sum(double a, double b) {
    if (a < b) std::swap(a, b);
    return b == -INFINITE ? a : a + std::log(1 + std::exp(b - a));
  }

  // Whether one path has the earlier pick where the two part.
  bool is_earlier(uint64_t way, uint64_t other) const {
    while (way >> 32 != other >> 32)
      way = arrivals_[way >> 32].way, other = arrivals_[other >> 32].way;
    return way < other;
  }

  bool is_better(const Arrival& a, const Arrival& b) const {
    return a.score == b.score ? is_earlier(a.way, b.way) : a.score > b.score;
  }

  double finish(const First& first, const Second& second, const Arrival& arrival) const {
    return first_.finish(first, arrival.first) + second_.finish(second, arrival.second);
  }

  template <bool KEEP_EDGES>
  void sweep(const Lattice& lattice, const First& first, const Second& second, size_t width) {
    if (is_sweeping_) first_.recover(), second_.recover();
    is_sweeping_ = true;
    first_.begin(first, lattice);
    second_.begin(second, lattice);
    room_for(end_ = 1, arrivals_)[frontier_ = 0] = {};
    edges_.clear();
    for (size_t column = 0; column < lattice.size(); ++column) {
      const NodeRun nodes = lattice[column];
      if (width && end_ - frontier_ > width) narrow(width);
      first_.enter(first, nodes);
      second_.enter(second, nodes);
      expand<KEEP_EDGES>(nodes.count, nodes.start);
    }
    is_sweeping_ = false;
  }

  // Which way wins cannot be predicted, so nothing but a tie branches.
  template <bool KEEP_EDGES>
  void expand(size_t nodes, size_t first_node) {
    const size_t seconds = second_.reached(), pairs = first_.reached() * seconds;
    uint32_t* places = room_for(pairs, places_);
    std::fill_n(places, pairs, 0);
    Arrival* arrivals = room_for(end_ + 1 + (end_ - frontier_) * nodes, arrivals_);
    uint32_t end = uint32_t(end_);
    for (size_t from = frontier_; from < end_; ++from) {
      const double so_far = arrivals[from].score;
      const auto* a = first_.from(arrivals[from].first, nodes);
      const auto* b = second_.from(arrivals[from].second, nodes);
      for (size_t pick = 0; pick < nodes; ++pick, ++a, ++b) {
        const double step = a->score + b->score, score = step + so_far;
        const uint64_t way = uint64_t(from) << 32 | pick;
        uint32_t& place = places[a->next * seconds + b->next];
        const uint32_t is_new = !place;
        arrivals[end] = {-INFINITE, way, a->next, b->next};
        Arrival& known = arrivals[place += end & -is_new];
        end += is_new;
        if (score == known.score && is_earlier(way, known.way)) known.way = way;
        known.way ^= (known.way ^ way) & -uint64_t(score > known.score);
        known.score = std::max(known.score, score);
        if (KEEP_EDGES) edges_.push_back({step, from, place, first_node + pick});
      }
    }
    frontier_ = end_;
    end_ = end;
  }

  void narrow(size_t width) {
    sort_stably(&arrivals_[frontier_], end_ - frontier_,
                [&](const Arrival& a, const Arrival& b) { return is_better(a, b); });
    end_ = frontier_ + width;
  }

  Steps<First> first_;
  Steps<Second> second_;
  std::vector<Arrival> arrivals_;
  size_t frontier_ = 0, end_ = 0;  // the arrivals before the next column
  std::vector<uint32_t> places_;   // in `arrivals_`, by pair of states
  std::vector<Edge> edges_;
  bool is_sweeping_ = false;
};

}  // namespace hybrid_diac
