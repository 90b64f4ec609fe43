// Each reading's probability in its sentence. It mirrors `Decoder.alternatives` in
// decoding/decoder.py.
#pragma once

#include "decoder.h"

namespace hybrid_diac {

struct Alternative {
  Choice choice;
  double probability, score;
  Source source;
  Marks own_marks;  // the reading's, before the user's are written over them
};

class Weigher {
 public:
  explicit Weigher(const Constants& constants)
      : unsearched_(constants.number("UNSEARCHED")),
        sharpness_(constants.number("weights.sharpness")),
        offered_(constants.number("weights.offered")),
        is_dictionary_only_(constants.whole("DICTIONARY_ONLY")) {}

  // For a sentence that was decoded with `is_weighed` set. The chosen reading comes first.
  std::vector<std::vector<Alternative>> weigh(const Sentence& s) const {
    std::vector<std::vector<Alternative>> columns(s.size());
    const double* own_scores = s.own_scores.data();
    for (size_t at = 0; at < s.size(); ++at) {
      if (s.picks[at] == UNREAD) continue;
      const Slot& slot = s.slots[at];
      std::vector<double> scores;
      for (const Reading& reading : slot.readings())
        scores.push_back(s.own_scores.empty() ? reading.priors[s.register_] : *own_scores++);
      columns[at] = alternatives(slot, s.picks[at], masses(s, at, scores), scores);
    }
    return columns;
  }

 private:
  using Masses = std::vector<std::pair<int, double>>;  // by reading

  Masses masses(const Sentence& s, size_t at, const std::vector<double>& scores) const {
    Masses searched, all;
    for (size_t i = s.lattice.starts[at]; i < s.lattice.starts[at + 1]; ++i)
      searched.emplace_back(s.lattice.nodes[i].reading, s.posteriors[i]);
    if (is_dictionary_only_) return searched;
    const Slot& slot = s.slots[at];
    double total = 0, own = 0;
    for (size_t i = 0; i < slot.allowed_count(); ++i)
      total += all.emplace_back(slot.allowed(i), std::exp(scores[slot.allowed(i)])).second;
    for (const auto& node : searched) own += std::exp(scores[node.first]);
    const bool by_priors = s.own_scores.empty();
    for (auto& [reading, mass] : all) {
      if (!by_priors) mass *= unsearched_;
      for (const auto& [index, posterior] : searched)
        if (index == reading) mass = by_priors ? std::max(own, total - own) * posterior : posterior;
    }
    return all;
  }

  std::vector<Alternative> alternatives(const Slot& slot, int pick, Masses masses,
                                        const std::vector<double>& scores) const {
    sort_stably(masses, [&](const auto& a, const auto&) { return a.first == pick; });
    const bool is_settled = slot.is_constrained && slot.fit.settled;
    std::vector<Alternative> found;
    for (const auto& [index, mass] : masses) {
      const Choice choice = Decoder::choice(slot, index);
      const Reading& reading = slot.readings()[index];
      auto alike = found.begin();  // readings that are written alike are one to the user
      while (alike != found.end() && !(alike->choice.marks == choice.marks)) ++alike;
      if (alike != found.end())
        alike->probability += mass;
      else
        found.push_back({choice, mass, scores[index], is_settled ? Source::GIVEN : reading.source,
                         reading.marks});
    }
    double total = 0;
    for (Alternative& each : found)
      total += each.probability = std::pow(each.probability, sharpness_);
    const double scale = (is_settled ? 1 : offered_) / total;
    for (Alternative& each : found) each.probability = std::min(scale * each.probability, 1.0);
    const Marks chosen = slot.written(pick);
    sort_stably(found, [&](const Alternative& a, const Alternative& b) {
      return !(b.choice.marks == chosen) && a.probability > b.probability;
    });
    return found;
  }

  double unsearched_, sharpness_, offered_;
  bool is_dictionary_only_;
};

}  // namespace hybrid_diac
