// One chain's steps through a column: from each of its states, with each node.
#pragma once

#include "lattice.h"

namespace hybrid_diac {

template <class Chain>
class Steps {
 public:
  using State = typename Chain::State;

  struct Step {
    double score;
    uint32_t next;  // states are numbered from 0 in each column
  };

  void begin(const Chain& chain, const Lattice& lattice) {
    chain.prepare(lattice, scratch_);
    room_for(count_ = 1, reached_)[0] = chain.start();
  }

  void enter(const Chain& chain, NodeRun nodes) {
    states_.swap(reached_);
    const size_t sources = count_, most = sources * nodes.count;
    Step* step = room_for(most, steps_);
    room_for(most, reached_);
    if (!nodes.first->token_count) {  // a break makes the chain forget
      std::fill_n(step, sources, Step{0, 0});
      reached_[0] = {};
      count_ = 1;
      return;
    }
    count_ = 0;
    if (numbers_.size() < 8 * most) grow(8 * most);
    for (size_t from = 0; from < sources; ++from)
      chain.step(states_[from], nodes, scratch_, [&](double score, const State& next) {
        *step++ = {score, number(next)};
      });
    for (size_t i = 0; i < count_; ++i) {
      numbers_[places_[i]] = 0;
      chain.expect(reached_[i]);
    }
  }

  const Step* from(uint32_t state, size_t nodes) const { return &steps_[state * nodes]; }
  size_t reached() const { return count_; }
  double finish(const Chain& chain, uint32_t state) const { return chain.finish(reached_[state]); }

  // Empties the table of numbers, which an exception may have left in use.
  void recover() { numbers_.clear(); }

 private:
  void grow(size_t least) {
    size_t size = 512;
    while (size < least) size *= 2;
    numbers_.assign(size, 0);
    places_.resize(size);
  }

  // Only a collision branches: whether a state is new cannot be predicted.
  uint32_t number(const State& state) {
    reached_[count_] = state;
    for (size_t at = size_t(state.hash() * 0x9E3779B97F4A7C15 >> 40);; ++at) {
      at &= numbers_.size() - 1;
      const uint32_t is_new = !numbers_[at],
                     found = numbers_[at] + (-is_new & uint32_t(count_ + 1));
      if (!(reached_[found - 1] == state)) continue;
      numbers_[at] = found;
      places_[count_] = uint32_t(at);
      count_ += is_new;
      return found - 1;
    }
  }

  typename Chain::Scratch scratch_;
  std::vector<State> states_, reached_;
  size_t count_ = 0;               // of `reached_`
  std::vector<uint32_t> numbers_;  // a hash table of their numbers, from 1
  std::vector<uint32_t> places_;   // where each is in that table
  std::vector<Step> steps_;
};

}  // namespace hybrid_diac
