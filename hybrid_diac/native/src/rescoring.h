// The pass that uses the context scorer. It mirrors `rescore` in decoding/passes.py.
#pragma once

#include "sentence.h"

namespace hybrid_diac {

class Rescoring {
 public:
  Rescoring(const Section& model, const Constants& constants, const Proposer& proposer,
            const Kernel& kernel)
      : encoder(proposer, model.within("scorer/"), constants, kernel),
        network_(model.within("scorer/"), constants, kernel, encoder),
        words_(model, constants),
        asked_class_(constants.list("ASKED_CLASS", constants.whole("KINDS"))),
        government_(constants.list("GOVERNMENT", constants.whole("KINDS") * network_.classes)),
        beam_width_(constants.whole("BEAM_WIDTH")),
        first_case_(constants.whole("FIRST_CASE")),
        least_(constants.number("LEAST_RESCORED")),
        given_agreement_(constants.number("GIVEN_AGREEMENT")),
        word_weight_(constants.number("weights.rescored_words")) {
    if (network_.classes > MOST_CLASSES) throw Unsupported("the scorer has too many classes");
  }

  void rescore(Sentence& s, bool is_last) const {
    const auto encoded = [&](size_t at) -> const Encoded& { return s.slots[at].column->encoded; };
    network_.run(s.size(), encoded, s.activations);
    const WordChain words = words_.chain(s, word_weight_);
    s.lattice.clear();
    s.lattice.following.assign(network_.classes, 0);  // for the nodes that have no rival
    Classes before = 1;
    for (size_t at = 0; at < s.size(); ++at) {
      add_column(s, at, before);
      before = 0;
      for (size_t i = s.lattice.starts.back(); i < s.lattice.nodes.size(); ++i)
        before |= Classes(1) << s.lattice.nodes[i].tag;
      s.lattice.end_column();
    }
    s.solve(s.agreement_search, words, AgreementChain{s.lattice}, beam_width_, is_last);
  }

  const Encoder encoder;

 private:
  using Classes = uint32_t;  // a bit for each
  static constexpr size_t MOST_CLASSES = 32;

  static void log_softmax(float* scores, size_t count) {
    const float most = *std::max_element(scores, scores + count);
    float total = 0;
    for (size_t i = 0; i < count; ++i) total += std::exp(scores[i] -= most);
    const float logarithm = std::log(total);
    for (size_t i = 0; i < count; ++i) scores[i] -= logarithm;
  }

  void add_column(Sentence& s, size_t at, Classes before) const {
    const Slot& slot = s.slots[at];
    const auto& readings = slot.readings();
    if (readings.empty()) {
      s.lattice.nodes.push_back({UNREAD, 0, 0, {slot.column->kind}, 1});
    } else if (readings.size() == 1) {
      s.lattice.nodes.push_back({0, readings[0].agreement, 0, {readings[0].token}, 1});
      if (s.is_weighed) s.own_scores.push_back(0);
    } else {
      score(s, at, before);
      add_reachable(s, at, before);
    }
  }

  bool has_given_case(const Slot& slot) const {
    if (!slot.is_constrained) return false;
    Classes classes = 0;
    for (size_t i = 0; i < slot.allowed_count(); ++i)
      classes |= Classes(1) << slot.readings()[slot.allowed(i)].agreement;
    return count_ones(classes) == 1 && lowest_one(classes) >= first_case_;
  }

  // See scoring/counted_nouns.py.
  void govern(uint32_t kind, const std::vector<Reading>& readings, float* scores) const {
    const auto is_asked = [&](const Reading& each) { return each.agreement == asked_class_[kind]; };
    if (std::none_of(readings.begin(), readings.end(), is_asked)) return;
    for (const Reading& reading : readings)
      *scores++ += float(government_[kind * network_.classes + reading.agreement]);
  }

  // Fills `scores` with a row for each class in `before`, and last their maximum.
  void score(Sentence& s, size_t at, Classes before) const {
    const auto& readings = s.slots[at].readings();
    const size_t count = readings.size();
    s.scores.resize((network_.classes + 2) * count);
    float *alone = &s.scores[network_.classes * count], *most = alone + count;
    network_.score_alone(s.activations, at, s.slots[at].column->encoded, alone);
    if (at && s.slots[at - 1].column->kind != WORD)
      govern(s.slots[at - 1].column->kind, readings, alone);
    const float weight = at && has_given_case(s.slots[at - 1]) ? float(given_agreement_) : 1;
    std::fill_n(most, count, -std::numeric_limits<float>::infinity());
    for (; before; before &= before - 1) {
      float *row = &s.scores[lowest_one(before) * count], following[MOST_CLASSES];
      Classes known = 0;
      for (size_t i = 0; i < count; ++i) {
        const size_t own = readings[i].agreement;
        if (!(known >> own & 1))
          following[own] = network_.score_following(s.activations, at, lowest_one(before), own);
        known |= Classes(1) << own;
        row[i] = weight * following[own] + alone[i];
      }
      log_softmax(row, count);
      for (size_t i = 0; i < count; ++i) most[i] = std::max(most[i], row[i]);
    }
    if (!s.is_weighed) return;
    log_softmax(alone, count);
    s.own_scores.insert(s.own_scores.end(), alone, alone + count);
  }

  void add_reachable(Sentence& s, size_t at, Classes before) const {
    const Slot& slot = s.slots[at];
    const size_t count = slot.readings().size();
    const float* reachable = &s.scores[(network_.classes + 1) * count];
    float best = reachable[slot.allowed(0)];
    for (size_t i = 1; i < slot.allowed_count(); ++i)
      best = std::max(best, reachable[slot.allowed(i)]);
    const bool steered = at + 1 < s.size() && s.slots[at + 1].is_constrained;
    for (size_t i = 0; i < slot.allowed_count(); ++i) {
      const int index = slot.allowed(i);
      if (reachable[index] < best + least_ * (1 + steered)) continue;
      const Reading& reading = slot.readings()[index];
      auto& following = s.lattice.following;
      const uint32_t start = uint32_t(following.size());
      following.resize(start + network_.classes);
      for (Classes rest = before; rest; rest &= rest - 1)
        following[start + lowest_one(rest)] = s.scores[lowest_one(rest) * count + index];
      s.lattice.nodes.push_back({index, reading.agreement, 0, {reading.token}, 1, start});
    }
  }

  Network network_;
  WordModels words_;
  std::vector<double> asked_class_, government_;
  size_t beam_width_, first_case_;
  double least_, given_agreement_, word_weight_;
};

}  // namespace hybrid_diac
