// The vectors of a word and of its candidates, which do not depend on the sentence. It mirrors
// `ContextScorer.encode` in scoring/context.py.
#pragma once

#include "embeddings.h"
#include "scorer_features.h"

namespace hybrid_diac {

// The word's vector, then each later candidate's less the first's: only differences between
// scores matter. A candidate's two parts differ in scale, so each has its own unit.
struct Encoded {
  std::vector<int8_t> word;
  std::vector<int16_t> candidates;
  std::vector<float> units;
};

class Encoder {
 public:
  struct Scratch {
    Bags word{WORD_FEATURES, {}, {}}, candidates{CANDIDATE_FEATURES, {}, {}};
    std::vector<Counts> counts;
    std::vector<float> measures;
  };

  Encoder(const Proposer& proposer, const Section& scorer, const Constants& constants,
          const Kernel& kernel)
      : kernel_(kernel),
        dictionary_(proposer.dictionary),
        features_(proposer, scorer, constants),
        words_(scorer.within("word.")),
        candidates_(scorer.within("candidate.")),
        bias_(scorer.array<float>("measures.bias")) {
    const Rows rows(scorer.within("measures."));
    require(rows.width == INPUTS && rows.size() == bias_.size() && vector_width() <= WIDEST_ROW,
            "the scorer's measures have a wrong size");
    if (rows.size() % WIDEST_VECTOR) throw Unsupported("the scorer has an odd width");
    const double log_scale = constants.number("LOG_SCALE");
    for (size_t input = 0; input < INPUTS; ++input)
      for (size_t row = 0; row < rows.size(); ++row)
        weights_.push_back(float(rows[row][input] * rows.scales[row] * log_scale));
    weights_.insert(weights_.end(), bias_.begin(), bias_.end());
  }

  size_t word_width() const { return words_.width(); }
  size_t embedded_width() const { return candidates_.width(); }
  size_t vector_width() const { return candidates_.width() + bias_.size(); }

  Encoded encode_class(uint32_t kind) const {
    Bags word = Scratch().word;
    features_.of_class(kind, word.keys);
    words_.fetch(word);
    return with_word(word, 0);
  }

  // The word's own features come from the first `own` of its kept candidates.
  Encoded encode(const Proposal& word, size_t own, Scratch& scratch) const {
    const size_t count = word.kept.size() > 1 ? word.kept.size() : 0;
    features_.count(word, scratch.counts);
    features_.of_word(word, own, scratch.counts, scratch.word.keys);
    words_.fetch(scratch.word);
    scratch.candidates.keys.clear();
    for (size_t i = 0; i < count; ++i)
      features_.add_candidate(word, *word.kept[i].analysis, scratch.candidates.keys);
    candidates_.fetch(scratch.candidates);
    measure(word, count, scratch.counts, scratch.measures);
    Encoded encoded = with_word(scratch.word, word.kept.size() - 1);
    const size_t embedded = embedded_width(), width = vector_width();
    float first[WIDEST_ROW], later[WIDEST_ROW];
    for (size_t i = 0; i < count; ++i) {
      float* vector = i ? later : first;
      candidates_.sum(kernel_, scratch.candidates, i, vector);
      kernel_.relu_layer(weights_.data(), &scratch.measures[i * INPUTS], INPUTS, vector + embedded,
                         width - embedded);
      if (!i) continue;
      for (size_t n = 0; n < width; ++n) later[n] -= first[n];
      int16_t* codes = &encoded.candidates[(i - 1) * width];
      encoded.units[2 * i - 1] = kernel_.to_shorts(later, codes, embedded);
      encoded.units[2 * i] =
          kernel_.to_shorts(later + embedded, codes + embedded, width - embedded);
    }
    return encoded;
  }

 private:
  static constexpr size_t INPUTS = MEASURES + GENRES;

  Encoded with_word(const Bags& word, size_t candidates) const {
    Encoded encoded{std::vector<int8_t>(word_width()),
                    std::vector<int16_t>(candidates * vector_width()),
                    std::vector<float>(1 + 2 * candidates)};
    float vector[WIDEST_ROW];
    words_.sum(kernel_, word, 0, vector);
    encoded.units[0] = kernel_.to_bytes(vector, encoded.word.data(), word_width());
    return encoded;
  }

  void measure(const Proposal& word, size_t count, const std::vector<Counts>& counts,
               std::vector<float>& measures) const {
    measures.resize(count * INPUTS);
    for (size_t i = 0; i < count; ++i)
      features_.measure(word.kept[i], counts[i], &measures[i * INPUTS]);
    for (size_t genre = 0; genre < GENRES; ++genre) {
      double total = 1;
      for (size_t i = 0; i < count; ++i) total += dictionary_.count(*word.kept[i].form, genre);
      const float logarithm = std::log(float(total));
      for (size_t i = 0; i < count; ++i) measures[i * INPUTS + MEASURES + genre] = logarithm;
    }
  }

  const Kernel& kernel_;
  const Dictionary& dictionary_;
  Features features_;
  Embeddings words_, candidates_;
  Array<float> bias_;
  Aligned<float> weights_;  // by input, with LOG_SCALE folded in; then the bias
};

}  // namespace hybrid_diac
