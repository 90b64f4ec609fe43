// Vowels a skeleton from its letters alone. It mirrors morphology/letter_model.py.
#pragma once

#include <algorithm>
#include <cmath>

#include "constants.h"
#include "powers.h"

namespace hybrid_diac {

struct Guess {
  Marks marks;
  double probability;
};

// Rows of weights, found by hashing the columns of a letter's context.
class HashedWeights {
 public:
  HashedWeights(const Section& section, size_t columns, size_t width)
      : weights_(section.array<int8_t>("weights")), width_(width) {
    const Array<uint64_t> hashes = section.array<uint64_t>("hashes");
    features_ = section.width("hashes");
    require(weights_.size() >= 2 * width && features_ < 128, "the letter model has a wrong size");
    for (uint32_t column = 0; column < columns; ++column)
      for (uint32_t feature = 0; feature < features_; ++feature)
        if (const uint64_t factor = hashes[column * features_ + feature])
          terms_.push_back({column, feature, factor});
    for (size_t rows = weights_.size() / width; rows > 1; rows /= 2) --shift_;
  }

  // Writes each feature's row, and starts to fetch it. Returns the place after the last.
  const int8_t** find_rows(const uint8_t* context, const int8_t** rows) const {
    uint64_t hashes[128];
    std::fill_n(hashes, features_, 0);
    for (const Term& term : terms_) hashes[term.feature] += context[term.column] * term.factor;
    for (size_t feature = 0; feature < features_; ++feature)
      prefetch(*rows++ = weights_.row(size_t(hashes[feature] >> shift_), width_).begin());
    return rows;
  }

  size_t features() const { return features_; }

 private:
  struct Term {
    uint32_t column, feature;
    uint64_t factor;
  };

  Array<int8_t> weights_;
  size_t width_, features_;
  std::vector<Term> terms_;
  unsigned shift_ = 64;
};

class LetterModel {
 public:
  LetterModel(const Section& section, const Constants& constants)
      : reach_(constants.whole("REACH")),
        labels_(section.within("label_"), columns(), LABELS),
        pairs_(section.within("pair_"), columns(), STATES * LABELS),
        unit_(section.array<float>("unit")[0]),
        powers_(unit_),
        ids_(constants.byte_table("LETTER_IDS")),
        shapes_(constants.byte_table("LETTER_SHAPES")),
        followers_(constants.byte_table("FOLLOWER_CLASSES")),
        marks_(constants.bytes("LABEL_MARKS")),
        state_after_(constants.bytes("STATE_AFTER")),
        legal_(constants.bytes("LEGAL_PAIRS")) {
    if (marks_.size() != LABELS || state_after_.size() != LABELS || columns() > MOST_COLUMNS)
      throw Unsupported("the letter model has other labels");
    follower_classes_ = 1 + *std::max_element(followers_.begin(), followers_.end());
  }

  // The `n` likeliest well-formed marks, best first. `n` is at least 1.
  std::vector<Guess> guesses(const Word& skeleton, size_t n) const {
    Table table[MAX_LETTERS];
    score(skeleton, table);
    const double total = log_total(table, skeleton.size());
    std::vector<Guess> guesses = best_paths(table, skeleton.size(), n);
    for (Guess& guess : guesses)
      guess.probability = std::exp(std::min(guess.probability * unit_ - total, 0.0));
    return guesses;
  }

 private:
  static constexpr size_t STATES = 5, LABELS = 9, MOST_COLUMNS = 64;
  static constexpr int32_t ILLEGAL = -(1 << 24);
  using Row = std::array<int32_t, LABELS>;
  using Table = std::array<Row, STATES>;

  size_t columns() const { return 4 * reach_ + 7; }
  static int32_t best(const Row& row) { return *std::max_element(row.begin(), row.end()); }

  void fill_context(const Word& word, size_t at, uint8_t* context) const {
    const size_t width = 2 * reach_ + 1;
    for (size_t i = 0; i < width; ++i) {
      const Letter letter = word.at(at + i - reach_);  // wraps round before the first
      context[i] = ids_[letter];
      context[width + i] = shapes_[letter];
    }
    const uint8_t rest[] = {uint8_t(at), uint8_t(word.size() - 1 - at), ids_[word[0]],
                            ids_[word.back()], 1};
    std::memcpy(context + 2 * width, rest, sizeof rest);
  }

  Bytes legal_pairs(const Word& word, size_t at) const {
    const size_t pair = (ids_[word[at]] - 1) * follower_classes_ + followers_[word.at(at + 1)];
    return Bytes(legal_.data(), legal_.size()).row(2 * pair + (at == 0), STATES * LABELS);
  }

  void score(const Word& word, Table* tables) const {
    std::vector<const int8_t*> rows(word.size() * (labels_.features() + pairs_.features()));
    const int8_t** next = rows.data();
    for (size_t at = 0; at < word.size(); ++at) {
      uint8_t context[MOST_COLUMNS];
      fill_context(word, at, context);
      next = pairs_.find_rows(context, labels_.find_rows(context, next));
    }
    auto row = rows.begin();
    for (size_t at = 0; at < word.size(); ++at) {
      int16_t alone[LABELS] = {}, paired[STATES * LABELS] = {};
      for (size_t n = labels_.features(); n--; ++row)
        for (size_t i = 0; i < LABELS; ++i) alone[i] += (*row)[i];
      for (size_t n = pairs_.features(); n--; ++row)
        for (size_t i = 0; i < STATES * LABELS; ++i) paired[i] += (*row)[i];
      const uint8_t* legal = legal_pairs(word, at).begin();
      for (size_t state = 0, i = 0; state < STATES; ++state)
        for (size_t label = 0; label < LABELS; ++label, ++i)
          tables[at][state][label] = legal[i] ? alone[label] + paired[i] : ILLEGAL;
    }
  }

  // Forward, so that states which no path reaches cost nothing.
  double log_total(const Table* tables, size_t size) const {
    std::array<double, STATES> mass{1};
    double log_scale = 0, scale = 1;
    for (size_t at = 0; at < size; ++at) {
      std::array<double, STATES> next{};
      for (size_t state = 0; state < STATES; ++state)
        for (size_t label = 0; mass[state] && label < LABELS; ++label)
          if (const int32_t score = tables[at][state][label]; score != ILLEGAL)
            next[state_after_[label]] += mass[state] * powers_(score);
      double sum = 0;
      for (double part : next) sum += part;
      for (size_t state = 0; state < STATES; ++state) mass[state] = next[state] / sum;
      scale *= sum;
      if (scale > 1e50 || scale < 1e-50) log_scale += std::log(scale), scale = 1;
    }
    return log_scale + std::log(scale);
  }

  struct Partial {
    int32_t cost;
    uint8_t size, state;
    Marks marks;

    bool operator<(const Partial& other) const {
      return cost != other.cost ? cost < other.cost : marks < other.marks;
    }
  };

  // Keeps the `most` best, in order.
  static void offer(const Partial& path, size_t most, std::vector<Partial>& queue) {
    queue.insert(std::upper_bound(queue.begin(), queue.end(), path), path);
    if (queue.size() > most) queue.pop_back();
  }

  Partial extended(Partial path, size_t label, int32_t cost) const {
    path.marks.add(path.size, marks_[label]);
    return {cost, uint8_t(path.size + 1), state_after_[label], path.marks};
  }

  // A*, with Viterbi scores from the end as its bounds. The guesses hold raw scores.
  std::vector<Guess> best_paths(Table* bounds, size_t size, size_t n) const {
    for (size_t at = size - 1; at > 0; --at) {
      int32_t rest[STATES];
      for (size_t state = 0; state < STATES; ++state) rest[state] = best(bounds[at][state]);
      for (Row& row : bounds[at - 1])
        for (size_t label = 0; label < LABELS; ++label) row[label] += rest[state_after_[label]];
    }
    // The bounds are exact. So a path runs straight to its end, and each that waits will give one.
    std::vector<Guess> paths;
    std::vector<Partial> queue;
    paths.reserve(n), queue.reserve(n + 1);
    queue.push_back({-best(bounds[0][0]), 0, 0, {}});
    while (!queue.empty()) {
      Partial path = queue.front();
      queue.erase(queue.begin());
      const size_t wanted = n - paths.size() - 1;
      while (path.size < size) {
        const Row& options = bounds[path.size][path.state];
        const size_t first =
            size_t(std::max_element(options.begin(), options.end()) - options.begin());
        for (size_t label = 0; wanted && label < LABELS; ++label) {
          const int32_t cost = path.cost + options[first] - options[label];
          const bool has_room = queue.size() < wanted || cost <= queue.back().cost;
          if (has_room && label != first && options[label] > ILLEGAL / 2)
            offer(extended(path, label, cost), wanted, queue);
        }
        path = extended(path, first, path.cost);
      }
      paths.push_back({path.marks, double(-path.cost)});
    }
    return paths;
  }

  size_t reach_;
  HashedWeights labels_, pairs_;
  double unit_;
  Powers powers_;
  std::array<uint8_t, 256> ids_, shapes_, followers_;
  std::vector<uint8_t> marks_, state_after_, legal_;
  size_t follower_classes_;
};

}  // namespace hybrid_diac
