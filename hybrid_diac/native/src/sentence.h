// A sentence while it is decoded, with all the scratch memory that takes. One for each thread.
#pragma once

#include "chains.h"
#include "columns.h"
#include "network.h"
#include "search.h"

namespace hybrid_diac {

struct Sentence {
  std::vector<Token> tokens;
  std::vector<Slot> slots;  // at least one for each token
  size_t register_ = MODERN;
  std::vector<int> picks;  // for each token, the reading chosen so far, or UNREAD
  std::vector<Choice> choices;

  // If it is to be weighed, the last pass leaves each node's posterior, and the context scorer
  // the score of every reading of every slot.
  bool is_weighed = false;
  std::vector<double> posteriors, own_scores;

  Lattice lattice;
  Columns::Scratch columns;
  Network::Activations activations;
  std::vector<std::pair<double, int>> likely;
  std::vector<float> scores;
  Search<WordChain, TagChain> word_search;
  Search<MorphemeChain, TagChain> morpheme_search;
  Search<WordChain, AgreementChain> agreement_search;

  size_t size() const { return tokens.size(); }

  template <class First, class Second>
  void solve(Search<First, Second>& search, const First& first, const Second& second, size_t width,
             bool is_last) {
    search.best_path(lattice, first, second, width, picks);
    if (is_last && is_weighed) posteriors = search.marginals(lattice, first, second);
  }
};

// The word trigrams, mixed for each register.
class WordModels {
 public:
  WordModels(const Section& model, const Constants& constants)
      : classical_(model.within("classical words/")),
        modern_(model.within("modern words/")),
        shares_(constants.list("CLASSICAL_SHARES", REGISTERS)) {}

  WordChain chain(const Sentence& sentence, double weight) const {
    return {classical_, modern_, shares_[sentence.register_], weight};
  }

 private:
  Katz classical_, modern_;
  std::vector<double> shares_;
};

}  // namespace hybrid_diac
