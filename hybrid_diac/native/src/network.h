// The BiLSTM over a sentence, and its head. It mirrors `ContextScorer.score` in
// scoring/context.py, but works out only those scores of agreement that are asked for.
#pragma once

#include "encoder.h"

namespace hybrid_diac {

class Network {
 public:
  // A sentence on its way through.
  struct Activations {
    Aligned<int8_t> inputs, outputs;  // of a layer, a vector for each token
    std::vector<float> units;         // of `inputs`
    Aligned<int32_t> sums, state_sums;
    Aligned<float> cell;
  };

  Network(const Section& scorer, const Constants& constants, const Kernel& kernel,
          const Encoder& encoder)
      : classes(constants.whole("CLASSES")),
        kernel_(kernel),
        word_width_(encoder.word_width()),
        embedded_width_(encoder.embedded_width()),
        query_width_(encoder.vector_width()),
        head_(scorer.within("head.")),
        head_bias_(scorer.array<float>("head.bias")),
        queries_(kernel, head_, 0, query_width_) {
    size_t width = word_width_;
    for (size_t layer = 0; layer < constants.whole("LAYERS"); ++layer)
      width = add_layer(scorer.within("lstm" + std::to_string(layer) + "."), width);
    require(head_.width == width && head_.size() == query_width_ + classes * classes &&
                head_bias_.size() == head_.size(),
            "the scorer's head has a wrong size");
  }

  // `encoded(i)` gives the vectors of each of `length` tokens.
  template <class EncodedAt>
  void run(size_t length, EncodedAt encoded, Activations& a) const {
    a.inputs.resize(length * word_width_);
    a.units.resize(length);
    for (size_t at = 0; at < length; ++at) {
      std::copy_n(encoded(at).word.data(), word_width_, &a.inputs[at * word_width_]);
      a.units[at] = encoded(at).units[0];
    }
    for (size_t way = 0; way < ways_.size(); way += 2) {
      a.outputs.resize(length * 2 * ways_[way].state.columns);
      run_one_way(ways_[way], false, length, a);
      run_one_way(ways_[way + 1], true, length, a);
      a.inputs.swap(a.outputs);
      a.units.assign(length, STATE_UNIT);
    }
    queries_.multiply(a.inputs.data(), length, a.sums);
  }

  // Each candidate's score when nothing is assumed of the word before.
  void score_alone(const Activations& a, size_t at, const Encoded& encoded, float* scores) const {
    float query[WIDEST_ROW];
    const int32_t* sums = &a.sums[at * queries_.stride];
    const float* bias = head_bias_.begin();
    for (size_t i = 0; i < query_width_; ++i)
      query[i] = float(sums[i]) * queries_.scales[i] * STATE_UNIT + bias[i];
    const int16_t* codes = encoded.candidates.data();
    const size_t part = embedded_width_, rest = query_width_ - part;
    *scores++ = 0;
    for (size_t i = 1; i < encoded.units.size(); i += 2, codes += query_width_)
      *scores++ = kernel_.dot_floats(codes, query, part) * encoded.units[i] +
                  kernel_.dot_floats(codes + part, query + part, rest) * encoded.units[i + 1];
  }

  // What is added for a candidate of one agreement class, after a word of another.
  float score_following(const Activations& a, size_t at, size_t before, size_t own) const {
    const size_t row = query_width_ + before * classes + own;
    const int32_t sum = kernel_.dot_codes(head_[row], &a.inputs[at * head_.width], head_.width);
    return float(sum) * head_.scales[row] * STATE_UNIT + head_bias_[row];
  }

  const size_t classes;

 private:
  static constexpr float STATE_UNIT = 1 / CODE_LIMIT;
  static constexpr size_t CELL_GATE = 2;

  struct Way {
    Matrix input, state;
    Aligned<float> bias;
  };

  // Returns the width of its output.
  size_t add_layer(const Section& layer, size_t width) {
    const Rows input(layer.within("input.")), state(layer.within("state."));
    const Array<float> bias = layer.array<float>("input.bias");
    const size_t gates = 4 * state.width;
    require(input.width == width && input.size() == 2 * gates && state.size() == 2 * gates,
            "a layer of the scorer has a wrong size");
    for (size_t number = 0; number < 2; ++number) {
      const Array<float> own = bias.row(number, gates);
      Way& way = ways_.emplace_back(Way{Matrix(kernel_, input, number * gates, gates),
                                        Matrix(kernel_, state, number * gates, gates),
                                        {own.begin(), own.end()}});
      for (size_t at = 0; at < gates; ++at) {
        const float factor = at / state.width == CELL_GATE ? 1 : 0.5f;
        way.input.scales[at] *= factor;
        way.state.scales[at] *= factor * STATE_UNIT;
        way.bias[at] *= factor;
      }
    }
    return 2 * state.width;
  }

  void run_one_way(const Way& way, bool backward, size_t length, Activations& a) const {
    const size_t size = way.state.columns;
    way.input.multiply(a.inputs.data(), length, a.sums);
    a.cell.assign(size, 0);
    a.state_sums.assign(way.state.stride, 0);
    for (size_t step = 0; step < length; ++step) {
      const size_t at = backward ? length - 1 - step : step;
      int8_t* state = &a.outputs[(2 * at + backward) * size];
      kernel_.lstm_step({size, &a.sums[at * way.input.stride], a.state_sums.data(),
                         way.input.scales.data(), way.state.scales.data(), way.bias.data(),
                         a.units[at], a.cell.data(), state});
      if (step + 1 < length) way.state.multiply(state, 1, a.state_sums, step % 2);
    }
  }

  const Kernel& kernel_;
  size_t word_width_, embedded_width_, query_width_;
  Rows head_;
  Array<float> head_bias_;
  Matrix queries_;
  std::vector<Way> ways_;  // forward, then backward, for each layer
};

}  // namespace hybrid_diac
