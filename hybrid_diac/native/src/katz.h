// Katz back-off trigrams, alone or two mixed. It mirrors scoring/katz.py, which has the layout.
#pragma once

#include <cmath>

#include "bits.h"

namespace hybrid_diac {

constexpr uint32_t BOUNDARY = 0;

class Katz {
 public:
  struct State {
    uint32_t token_row = 0, pair_row = 0;
    bool operator==(const State& other) const {
      return token_row == other.token_row && pair_row == other.pair_row;
    }
  };

  explicit Katz(const Section& section)
      : vocabulary_size_(section.array<uint32_t>("vocabulary_size")[0]),
        unigrams_(section.array<uint8_t>("unigrams")),
        unigram_levels_(section.array<double>("unigram_levels")),
        levels_(section.array<double>("levels")),
        successors_(section.array<uint32_t>("successors")),
        offsets_(section.array<uint32_t>("offsets")),
        backoffs_(section.array<int16_t>("backoffs")),
        backoff_unit_(section.array<double>("backoff_unit")[0]),
        token_rows_(section.array<uint64_t>("token_rows")),
        pair_rows_(section.array<uint64_t>("pair_rows")) {
    require(levels_.size() > 0 && levels_.size() <= 1 << 24, "a trigram model has no levels");
    while ((levels_.size() - 1) >> code_bits_) ++code_bits_;
    if (uint64_t(vocabulary_size_) << code_bits_ > uint64_t(1) << 32)
      throw Unsupported("a trigram model has too many tokens");
  }

  State start() const { return {row(token_rows_, BOUNDARY), 0}; }

  double unigram(uint32_t token) const {
    require(token < vocabulary_size_, "a token is outside its vocabulary");
    return unigram_levels_[unigrams_[std::min<size_t>(token, unigrams_.size() - 1)]];
  }

  // The token's log probability. The state moves on past it.
  double step(State& state, uint32_t token) const {
    const State before = state;
    state = {row(token_rows_, token), 0};
    int backoff = 0;
    const size_t bigram = find(before.token_row, token);
    if (bigram != NONE)
      state.pair_row = row(pair_rows_, bigram);
    else if (before.token_row)
      backoff = backoffs_[before.token_row];
    if (before.pair_row) {
      if (const size_t trigram = find(before.pair_row, token); trigram != NONE)
        return level(trigram);
      backoff += backoffs_[before.pair_row];
    }
    return (bigram != NONE ? level(bigram) : unigram(token)) + backoff * backoff_unit_;
  }

 private:
  static constexpr size_t NONE = SIZE_MAX;

  static uint32_t row(const Array<uint64_t>& table, size_t item) {
    if (item >> 5 >= table.size()) return 0;
    const uint64_t element = table[item >> 5];
    const uint32_t bit = 1u << (item & 31);
    return element & bit ? uint32_t(element >> 32) + count_ones(uint32_t(element) & (bit - 1)) : 0;
  }

  size_t find(size_t context, uint32_t token) const {
    if (!context) return NONE;
    const size_t start = offsets_[context];
    const Array<uint32_t> own = successors_.slice(start, offsets_[context + 1]);
    const size_t at = first_not_below(own.begin(), 0, own.size(), token << code_bits_);
    return at < own.size() && own[at] >> code_bits_ == token ? start + at : NONE;
  }

  double level(size_t at) const { return levels_[successors_[at] & ((1u << code_bits_) - 1)]; }

  uint32_t vocabulary_size_;
  Bytes unigrams_;
  Array<double> unigram_levels_, levels_;
  Array<uint32_t> successors_, offsets_;
  Array<int16_t> backoffs_;
  double backoff_unit_;
  Array<uint64_t> token_rows_, pair_rows_;
  unsigned code_bits_ = 0;
};

class Interpolated {
 public:
  struct State {
    Katz::State first, second;
    bool operator==(const State& other) const {
      return first == other.first && second == other.second;
    }
  };

  Interpolated(const Katz& first, const Katz& second, double share)
      : first_(first), second_(second), first_weight_(share), second_weight_(1 - share) {}

  State start() const { return {first_.start(), second_.start()}; }
  double unigram(uint32_t token) const {
    return mix(first_.unigram(token), second_.unigram(token));
  }

  double step(State& state, uint32_t token) const {
    return mix(first_.step(state.first, token), second_.step(state.second, token));
  }

 private:
  double mix(double first, double second) const {
    return std::log(first_weight_ * std::exp(first) + second_weight_ * std::exp(second));
  }

  const Katz &first_, &second_;
  double first_weight_, second_weight_;
};

}  // namespace hybrid_diac
