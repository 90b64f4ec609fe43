// Reads a word as a name or loan. It mirrors morphology/guesser.py.
#pragma once

#include "factorizer.h"
#include "letter_model.h"
#include "sorting.h"

namespace hybrid_diac {

class Guesser {
 public:
  Guesser(const Morphemes& morphemes, const Factorizer& factorizer, const Section& letters,
          const Constants& constants)
      : factorizer_(factorizer),
        letter_model_(letters, constants),
        guesses_(constants.bytes("GUESSES")),
        least_share_(constants.number("LEAST_STEM_SHARE")),
        shortest_stem_(constants.whole("SHORTEST_STEM")),
        lost_hamzas_(constants.byte_table("LOST_HAMZAS")) {
    for (size_t size = 0; size <= MAX_LETTERS; ++size) {
      consonants_[size] = std::pow(constants.number("CONSONANT"), double(size));
      long_vowels_[size] = std::pow(constants.number("LONG_VOWEL"), double(size));
    }
    const Letter key = Letter(constants.whole("GUESSED"));
    const Range stems = morphemes.find_stems({&key, 1});
    require(!stems.empty(), "the stems for names are missing");
    for (uint32_t id = stems.start; id + 1 < stems.end; ++id)
      declinable_.push_back(morphemes.stem(id));
    indeclinable_.push_back(morphemes.stem(stems.end - 1));
  }

  // Only a stem whose readings together reach the probability `least` is tried.
  void add_guesses(Analyses& word, double least) const {
    std::vector<std::pair<double, const Split*>> ranked;
    for (const Split& split : word.splits)
      if (spelling_probability(word.skeleton.slice(split.start, split.end)) > least)
        if (const double probability = probability_of(word, split); probability > least)
          ranked.emplace_back(probability, &split);
    sort_stably(ranked, [](const auto& a, const auto& b) { return a.first > b.first; });
    for (size_t rank = 0; rank < ranked.size() && rank < guesses_.size(); ++rank)
      if (ranked[rank].first >= least_share_ * ranked[0].first)
        read(word, *ranked[rank].second, guesses_[rank]);
  }

  Analysis whole(const Word& skeleton) const {
    return as_whole(skeleton, letter_model_.guesses(skeleton, 1).at(0).marks);
  }

  Analysis as_whole(const Word& skeleton, const Marks& marks) const {
    Analysis analysis = factorizer_.whole(skeleton, marks);
    analysis.probability = spelling_probability(skeleton.bytes());
    return analysis;
  }

 private:
  double spelling_probability(Bytes letters) const {
    size_t vowels = 0;
    for (Letter letter : letters) vowels += letter == ALIF || letter == WAW || letter == YA;
    return long_vowels_[vowels] * consonants_[letters.size() - vowels];
  }

  double probability_of(Analyses& word, const Split& split) const {
    const bool too_short = split.size() < std::min(shortest_stem_, word.skeleton.size());
    if (too_short || word.skeleton[split.end - 1] == TA_MARBUTA) return 0;
    const size_t known = word.found.size();
    double total = 0;
    for (Stem stem : declinable_) {
      stem.letters = word.skeleton.slice(split.start, split.end);
      stem.marks = {};
      factorizer_.attach(word, split, stem);
      double sum = 0;
      for (size_t i = known; i < word.found.size(); ++i) sum += word.found[i].probability;
      total += sum;
      word.found.resize(known);
    }
    return total * spelling_probability(word.skeleton.slice(split.start, split.end));
  }

  void read(Analyses& word, const Split& split, size_t n) const {
    Word letters(word.skeleton.slice(split.start, split.end));
    if (letters[0] == ALIF && lost_hamzas_[letters.at(1)]) letters[0] = lost_hamzas_[letters[1]];
    const size_t last = letters.size() - 1;
    for (const auto& [marks, log_probability] : letter_model_.guesses(letters, n)) {
      uint8_t body[MAX_LETTERS];
      for (size_t i = 0; i <= last; ++i) body[i] = uint8_t(i < last ? marks[i] : marks[i] & SHADDA);
      for (Stem stem : marks[last] == BARE ? indeclinable_ : declinable_) {
        stem.letters = letters.bytes();
        stem.marks = {body, letters.size()};
        stem.weight_scale = spelling_probability(letters.bytes());
        factorizer_.attach(word, split, stem, std::exp(log_probability));
      }
    }
  }

  const Factorizer& factorizer_;
  LetterModel letter_model_;
  std::vector<uint8_t> guesses_;
  double least_share_;
  size_t shortest_stem_;
  std::array<Letter, 256> lost_hamzas_;                                // by the second letter
  double consonants_[MAX_LETTERS + 1], long_vowels_[MAX_LETTERS + 1];  // by their number
  std::vector<Stem> declinable_, indeclinable_;
};

}  // namespace hybrid_diac
