// The vectors of a word and of its candidates, which do not depend on the sentence. It mirrors
// `ContextScorer.encode` in scoring/context.py.
#pragma once

#include "matrices.h"
#include "scorer_features.h"

namespace hybrid_diac {

struct Encoded {
  // The word's vector, then each candidate's. A lone candidate needs none.
  std::vector<int16_t> codes;
  std::vector<float> units;
};

class Encoder {
 public:
  struct Scratch {
    std::vector<uint32_t> word_rows, candidate_rows;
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
    const double log_scale = constants.number("LOG_SCALE");
    for (size_t input = 0; input < INPUTS; ++input)
      for (size_t row = 0; row < rows.size(); ++row)
        weights_.push_back(float(rows[row][input] * rows.scales[row] * log_scale));
  }

  size_t word_width() const { return words_.rows.width; }
  size_t vector_width() const { return candidates_.rows.width + bias_.size(); }

  Encoded encode_class(uint32_t kind) const {
    std::vector<uint32_t> rows;
    features_.of_class(kind, rows);
    words_.find_rows(rows);
    return with_word(rows, 0);
  }

  // The word's own features come from the first `own` of its kept candidates.
  Encoded encode(const Proposal& word, size_t own, Scratch& scratch) const {
    const size_t count = word.kept.size() > 1 ? word.kept.size() : 0;
    features_.of_word(word, own, scratch.word_rows);
    words_.find_rows(scratch.word_rows);
    scratch.candidate_rows.clear();
    for (size_t i = 0; i < count; ++i)
      features_.add_candidate(word, *word.kept[i].analysis, scratch.candidate_rows);
    candidates_.find_rows(scratch.candidate_rows);
    measure(word, count, scratch.measures);
    Encoded encoded = with_word(scratch.word_rows, count);
    for (size_t i = 0; i < count; ++i) {
      float vector[WIDEST_ROW];
      std::fill_n(vector, candidates_.rows.width, 0.0f);
      candidates_.add(kernel_, &scratch.candidate_rows[i * CANDIDATE_FEATURES], CANDIDATE_FEATURES,
                      vector);
      hidden_layer(&scratch.measures[i * INPUTS], vector + candidates_.rows.width);
      int16_t* codes = &encoded.codes[word_width() + i * vector_width()];
      encoded.units[1 + i] = kernel_.quantize(vector, ACTIVATION_LIMIT, codes, vector_width());
    }
    return encoded;
  }

 private:
  static constexpr size_t INPUTS = MEASURES + GENRES;

  Encoded with_word(const std::vector<uint32_t>& rows, size_t candidates) const {
    Encoded encoded{std::vector<int16_t>(word_width() + candidates * vector_width()),
                    std::vector<float>(1 + candidates)};
    float vector[WIDEST_ROW];
    std::fill_n(vector, word_width(), 0.0f);
    words_.add(kernel_, rows.data(), rows.size(), vector);
    encoded.units[0] =
        kernel_.quantize(vector, ACTIVATION_LIMIT, encoded.codes.data(), word_width());
    return encoded;
  }

  void measure(const Proposal& word, size_t count, std::vector<float>& measures) const {
    measures.resize(count * INPUTS);
    for (size_t i = 0; i < count; ++i) features_.measure(word.kept[i], &measures[i * INPUTS]);
    for (size_t genre = 0; genre < GENRES; ++genre) {
      double total = 1;
      for (size_t i = 0; i < count; ++i) total += dictionary_.count(*word.kept[i].form, genre);
      const float logarithm = std::log(float(total));
      for (size_t i = 0; i < count; ++i) measures[i * INPUTS + MEASURES + genre] = logarithm;
    }
  }

  void hidden_layer(const float* inputs, float* __restrict hidden) const {
    const size_t size = bias_.size();
    std::copy(bias_.begin(), bias_.end(), hidden);
    for (size_t input = 0; input < INPUTS; ++input)
      if (const float value = inputs[input])
        for (size_t i = 0; i < size; ++i) hidden[i] += value * weights_[input * size + i];
    for (size_t i = 0; i < size; ++i) hidden[i] = hidden[i] > 0 ? hidden[i] : 0;
  }

  const Kernel& kernel_;
  const Dictionary& dictionary_;
  Features features_;
  Embeddings words_, candidates_;
  Array<float> bias_;
  std::vector<float> weights_;  // by input, with LOG_SCALE folded in
};

}  // namespace hybrid_diac
