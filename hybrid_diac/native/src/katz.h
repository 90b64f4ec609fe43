// Katz back-off trigrams. It mirrors scoring/katz.py, which has the layout.
#pragma once

#include <algorithm>

#include "powers.h"
#include "rank_table.h"

namespace hybrid_diac {

constexpr uint32_t BOUNDARY = 0;

class Katz {
 public:
  struct State {
    uint32_t token_row = 0, pair_row = 0;
    uint64_t hash() const { return uint64_t(pair_row) << 32 | token_row; }
    bool operator==(const State& other) const { return hash() == other.hash(); }
  };

  // What is known of a token before its context is.
  struct Probe {
    uint32_t key, row, level;
  };

  struct Step {
    State next;
    uint32_t level;
    int backoff;
  };

  explicit Katz(const Section& section)
      : vocabulary_size_(section.array<uint32_t>("vocabulary_size")[0]),
        unigrams_(section.array<uint8_t>("unigrams")),
        successors_(section.array<uint32_t>("successors")),
        offsets_(section.array<uint32_t>("offsets")),
        backoffs_(section.array<int16_t>("backoffs")),
        token_rows_(section.array<uint64_t>("token_rows")),
        pair_rows_(section.array<uint64_t>("pair_rows")),
        backoff_unit_(section.array<double>("backoff_unit")[0]),
        backoff_factors_(backoff_unit_) {
    const auto levels = section.array<double>("levels");
    const auto unigram_levels = section.array<double>("unigram_levels");
    if (levels.size() > CODES || unigram_levels.size() > CODES || vocabulary_size_ >= 1 << 24)
      throw Unsupported("a trigram model is not quantized to a byte");
    while (codes_ < levels.size()) codes_ *= 2;
    std::copy(levels.begin(), levels.end(), levels_);
    std::copy(unigram_levels.begin(), unigram_levels.end(), levels_ + CODES);
    for (size_t i = 0; i < 2 * CODES; ++i) probabilities_[i] = std::exp(levels_[i]);
    if (vocabulary_size_ <= SMALL_VOCABULARY) rank_bigrams();
  }

  State start() const { return {rank_in(token_rows_, BOUNDARY), 0}; }

  Probe probe(uint32_t token) const {
    require(token < vocabulary_size_, "a token is outside its vocabulary");
    const uint32_t code = unigrams_[std::min<size_t>(token, unigrams_.size() - 1)];
    return {token * codes_, rank_in(token_rows_, token), CODES + code};
  }

  // The two stages of fetching what follows a token.
  void expect_row(const Probe& probe) const {
    offsets_.expect(probe.row), backoffs_.expect(probe.row);
  }

  void expect_successors(const Probe& probe) const {
    successors_.expect((size_t(offsets_[probe.row]) + offsets_[probe.row + 1]) / 2);
  }

  void expect_trigrams(State state) const {
    const size_t start = offsets_[state.pair_row], end = offsets_[state.pair_row + 1];
    successors_.expect(start), successors_.expect((start + end) / 2);
  }

  // Steps from one state with each of `count` tokens.
  void step(State state, const Probe* probes, size_t count, Step* steps) const {
    for (; count > 4; count -= 3, probes += 3, steps += 3) step<3>(state, probes, steps);
    if (count == 4) return step<4>(state, probes, steps);
    if (count == 3) return step<3>(state, probes, steps);
    count == 2 ? step<2>(state, probes, steps) : step<1>(state, probes, steps);
  }

  double log_probability(const Probe& probe) const { return levels_[probe.level]; }
  double probability(const Probe& probe) const { return probabilities_[probe.level]; }

  double log_probability(const Step& step) const {
    return levels_[step.level] + step.backoff * backoff_unit_;
  }

  double probability(const Step& step) const {
    return probabilities_[step.level] * backoff_factors_(step.backoff);
  }

  // The token's log probability. The state moves on past it.
  double advance(State& state, uint32_t token) const {
    const Probe found = probe(token);
    Step taken;
    step<1>(state, &found, &taken);
    state = taken.next;
    return log_probability(taken);
  }

 private:
  static constexpr uint32_t CODES = 256, NO_SUCCESSOR = UINT32_MAX;
  static constexpr size_t FAR_APART = 16;  // successors, which fill a cache line
  static constexpr uint32_t SMALL_VOCABULARY = 8192, LONG_ROW = 64, MOST_RANKED = 1024;

  // The long rows of bigrams get a rank table each, which takes one step in place of a search.
  void rank_bigrams() {
    const size_t width = vocabulary_size_ / 32 + 1;
    rank_starts_.assign(vocabulary_size_ + 1, 0);
    ranks_.resize(1);
    for (size_t context = 1; context < rank_starts_.size() && context + 1 < offsets_.size();
         ++context) {
      const Array<uint32_t> own = successors_of(context);
      if (own.size() < LONG_ROW || ranks_.size() > MOST_RANKED * width) continue;
      rank_starts_[context] = uint32_t(ranks_.size());
      add_rank_table(ranks_, width, 0, own.size(),
                     [&](size_t i) { return own[i] >> lowest_one(codes_); });
    }
  }

  ALWAYS_INLINE Array<uint32_t> successors_of(size_t context) const {
    return successors_.slice(offsets_[context], offsets_[context + 1]);
  }

  ALWAYS_INLINE uint32_t pair_row(size_t bigram) const {
    const uint32_t found = rank_in(pair_rows_, bigram);
    offsets_.expect(found), backoffs_.expect(found);
    return found;
  }

  // For each token, the last of the context's successors that is not after it. The searches go
  // side by side and without branches, so that their cache misses overlap.
  template <size_t COUNT>
  ALWAYS_INLINE void search(size_t context, const Probe* probes, const uint32_t** found) const {
    const Array<uint32_t> own = successors_of(context);
    for (size_t i = 0; i < COUNT; ++i) found[i] = own.size() ? own.begin() : &NO_SUCCESSOR;
    size_t size = own.size(), half;
    for (; (half = size / 2) >= FAR_APART; size -= half)
      for (size_t i = 0; i < COUNT; ++i) {
        prefetch(found[i] + half / 2), prefetch(found[i] + half + half / 2);
        found[i] = found[i][half] <= probes[i].key + (codes_ - 1) ? found[i] + half : found[i];
      }
    for (; (half = size / 2); size -= half)
      for (size_t i = 0; i < COUNT; ++i)
        found[i] = found[i][half] <= probes[i].key + (codes_ - 1) ? found[i] + half : found[i];
  }

  // Like `search`, but a token that is absent gets the first successor.
  template <size_t COUNT>
  ALWAYS_INLINE void look_up(size_t context, const Probe* probes, const uint32_t** found) const {
    const Array<uint64_t> table(&ranks_[rank_starts_[context]], vocabulary_size_ / 32 + 1);
    const uint32_t* first = &successors_[offsets_[context]];
    for (size_t i = 0; i < COUNT; ++i)
      found[i] = first + rank_in(table, probes[i].key >> lowest_one(codes_));
  }

  // Whether the successor is the token. If so the step takes its level, and else it backs off.
  ALWAYS_INLINE bool take(uint32_t successor, const Probe& probe, int backoff, Step& step) const {
    const uint32_t code = successor - probe.key, missed = -uint32_t(code >= codes_);
    step.level = (step.level & missed) | (code & ~missed);
    step.backoff = (step.backoff + backoff) & int(missed);
    return !missed;
  }

  template <size_t COUNT>
  void step(State state, const Probe* probes, Step* __restrict steps) const {
    const uint32_t* found[COUNT];
    for (size_t i = 0; i < COUNT; ++i) steps[i] = {{probes[i].row, 0}, probes[i].level, 0};
    if (state.token_row) {
      const int backoff = backoffs_[state.token_row];
      if (state.token_row < rank_starts_.size() && rank_starts_[state.token_row])
        look_up<COUNT>(state.token_row, probes, found);
      else
        search<COUNT>(state.token_row, probes, found);
      for (size_t i = 0; i < COUNT; ++i)
        if (take(*found[i], probes[i], backoff, steps[i]))
          steps[i].next.pair_row = pair_row(size_t(found[i] - successors_.begin()));
    }
    if (state.pair_row) {
      const int backoff = backoffs_[state.pair_row];
      search<COUNT>(state.pair_row, probes, found);
      for (size_t i = 0; i < COUNT; ++i) take(*found[i], probes[i], backoff, steps[i]);
    }
  }

  uint32_t vocabulary_size_, codes_ = 1;
  Bytes unigrams_;
  Array<uint32_t> successors_, offsets_;
  Array<int16_t> backoffs_;
  Array<uint64_t> token_rows_, pair_rows_;
  std::vector<uint32_t> rank_starts_;  // by row: its table in `ranks_`, or 0
  std::vector<uint64_t> ranks_;
  double backoff_unit_;
  Powers backoff_factors_;
  double levels_[2 * CODES] = {}, probabilities_[2 * CODES];  // of successors, then of unigrams
};

}  // namespace hybrid_diac
