// Picks the readings of a sentence's words. It mirrors the best path of decoding/decoder.py.
#pragma once

#include <functional>

#include "rescoring.h"
#include "trigram_passes.h"

namespace hybrid_diac {

// Only its cache changes, so threads share it. The arrays must outlive it.
class Decoder {
 public:
  // The passes are named as their functions in decoding/passes.py.
  Decoder(const Section& model, const Constants& constants, const std::vector<std::string>& passes,
          const Kernel& kernel)
      : convention(constants), proposer(model, constants) {
    if (passes == std::vector<std::string>{"rescore"}) {
      rescoring_.emplace(model, constants, proposer, kernel);
    } else {
      trigrams_.emplace(model, constants);
      for (const std::string& name : passes) passes_.push_back(trigram_pass(name));
    }
    columns_.emplace(model, constants, proposer, convention,
                     rescoring_ ? &rescoring_->encoder : nullptr);
  }

  // Fills the sentence's choices. False if the user's lexicon may touch it, which takes the
  // reference.
  bool decode(Sentence& s) const {
    if (!fill_slots(s)) return false;
    s.picks.assign(s.size(), UNREAD);
    s.own_scores.clear();
    if (rescoring_) rescoring_->rescore(s, true);
    for (size_t i = 0; i < passes_.size(); ++i)
      std::invoke(passes_[i], *trigrams_, s, i + 1 == passes_.size());
    s.choices.assign(s.size(), {});
    for (size_t at = 0; at < s.size(); ++at)
      if (s.picks[at] != UNREAD) s.choices[at] = choice(s.slots[at], s.picks[at]);
    return true;
  }

  static Choice choice(const Slot& slot, int index) {
    const Reading& reading = slot.readings()[index];
    return {slot.written(index), reading.ending, reading.is_name, true};
  }

  const Convention convention;
  const Proposer proposer;

 private:
  using TrigramPass = void (TrigramPasses::*)(Sentence&, bool) const;

  static TrigramPass trigram_pass(const std::string& name) {
    if (name == "commonest") return &TrigramPasses::commonest;
    if (name == "full_forms") return &TrigramPasses::full_forms;
    if (name == "layer_one") return &TrigramPasses::layer_one;
    if (name == "layer_two") return &TrigramPasses::layer_two;
    if (name == "endings") return &TrigramPasses::endings;
    if (name == "endings_by_tags_alone") return &TrigramPasses::endings_by_tags_alone;
    throw Unsupported("there is no native pass named " + name);
  }

  bool fill_slots(Sentence& s) const {
    if (s.slots.size() < s.size()) s.slots.resize(s.size());
    for (const Token& token : s.tokens) columns_->expect(token);
    double odds = 0;
    for (size_t at = 0; at < s.size(); ++at) {
      const bool before_wasl = at + 1 < s.size() && s.tokens[at + 1].skeleton.at(0) == ALIF;
      columns_->fill(s.slots[at], s.tokens[at], before_wasl, s.columns);
      if (s.slots[at].column->may_be_users) return false;
      s.slots[at].column->expect();
      odds += s.slots[at].column->classical_odds;
    }
    s.register_ = odds > 0 ? CLASSICAL : MODERN;
    return true;
  }

  std::optional<Rescoring> rescoring_;
  std::optional<TrigramPasses> trigrams_;
  std::vector<TrigramPass> passes_;
  std::optional<Columns> columns_;
};

}  // namespace hybrid_diac
