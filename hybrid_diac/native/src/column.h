// A token's readings, cut down to what the passes need, and their place in a sentence.
#pragma once

#include <memory>

#include "constraints.h"
#include "encoder.h"

namespace hybrid_diac {

constexpr size_t MODERN = 0, CLASSICAL = 1, REGISTERS = 2;

// In the order of `_SOURCES` in decoding/native_decoder.py.
enum class Source : uint8_t { DICTIONARY, FACTORIZER, LETTERS, GIVEN };

struct Reading {
  Marks marks;
  double priors[REGISTERS];  // these and the next three are set only for the trigram methods
  uint32_t tag, stem_token;
  uint16_t prefix_token, suffix_token;  // 0 for the empty prefix
  uint32_t token;
  uint16_t core;  // the first reading that has the same
  int8_t ending;
  uint8_t agreement;
  bool is_name;
  Source source;
};

struct Column {
  uint32_t kind = WORD;
  bool analyzable = true;
  bool may_be_users = false;  // the user's lexicon may have a say in this word
  double classical_odds = 0;
  std::vector<Reading> readings;
  Encoded encoded;

  // Starts to fetch the likeliest readings.
  void expect() const {
    for (size_t i = 0; i < 4; ++i) Array(readings.data(), readings.size()).expect(i);
    prefetch(encoded.word.data());
  }

  size_t bytes() const {
    return sizeof(Column) + readings.size() * sizeof(Reading) + encoded.word.size() +
           2 * encoded.candidates.size();
  }
};

struct Slot {
  std::shared_ptr<const Column> column;
  bool is_constrained = false;
  Fit fit;  // it holds only if the slot is constrained

  const std::vector<Reading>& readings() const { return column->readings; }
  size_t allowed_count() const { return is_constrained ? fit.places.size() : readings().size(); }
  int allowed(size_t i) const { return int(is_constrained ? fit.places[i] : i); }

  const Marks& written(int reading) const {
    for (size_t i = 0; is_constrained && i < fit.places.size(); ++i)
      if (allowed(i) == reading) return fit.written[i];
    return readings()[reading].marks;
  }
};

}  // namespace hybrid_diac
