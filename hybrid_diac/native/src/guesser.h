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
      : morphemes_(morphemes),
        factorizer_(factorizer),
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
    for (uint32_t id = stems.start; id < stems.end; ++id) stems_.push_back(morphemes.stem(id));
    if (stems_.size() > MOST_STEMS) throw Unsupported("there are too many stems for names");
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

  double probability_of(const Analyses& word, const Split& split) const {
    const bool too_short = split.size() < std::min(shortest_stem_, word.skeleton.size());
    if (too_short || word.skeleton[split.end - 1] == TA_MARBUTA) return 0;
    double total = 0;
    for (size_t i = 0; i + 1 < stems_.size(); ++i) {
      const double weight = morphemes_.families.weight[stems_[i].family];
      find_affixes(word, split, stems_[i], word.skeleton[split.start], [&](const Affixes& affixes) {
        total += factorizer_.probability(weight, affixes) * affixes.slip;
      });
    }
    return total * spelling_probability(word.skeleton.slice(split.start, split.end));
  }

  template <class Visit>
  void find_affixes(const Analyses& word, const Split& split, const Stem& stem, Letter initial,
                    Visit visit) const {
    factorizer_.find_affixes(word, split, stem, initial, factorizer_.entries(split, stem.id),
                             visit);
  }

  void read(Analyses& word, const Split& split, size_t n) const {
    Word letters(word.skeleton.slice(split.start, split.end));
    if (letters[0] == ALIF && lost_hamzas_[letters.at(1)]) letters[0] = lost_hamzas_[letters[1]];
    const double slip = morphemes_.slip(letters.bytes(), word.skeleton, split.start);
    if (!slip) return;
    // The affixes are the same for every guess.
    size_t starts[MOST_STEMS + 1] = {};
    word.affixes.clear();
    for (size_t i = 0; i < stems_.size(); starts[++i] = word.affixes.size())
      find_affixes(word, split, stems_[i], letters[0],
                   [&](const Affixes& affixes) { word.affixes.push_back(affixes); });
    const size_t last = letters.size() - 1;
    const double scale = spelling_probability(letters.bytes());
    for (const auto& [marks, probability] : letter_model_.guesses(letters, n)) {
      Marks body;
      for (size_t i = 0; i <= last; ++i)
        body.add(split.start + i, i < last ? marks[i] : marks[i] & SHADDA);
      for (size_t i = 0; i < stems_.size(); ++i) {
        if ((marks[last] == BARE) != (i + 1 == stems_.size())) continue;
        const uint32_t family = stems_[i].family;
        const double weight = morphemes_.families.weight[family] * scale;
        const PlacedStem stem{stems_[i].id, family, letters.bytes(), body,
                              weight,       slip,   probability};
        for (size_t at = starts[i]; at < starts[i + 1]; ++at)
          factorizer_.add(word, split, stem, word.affixes[at]);
      }
    }
  }

  static constexpr size_t MOST_STEMS = 16;

  const Morphemes& morphemes_;
  const Factorizer& factorizer_;
  LetterModel letter_model_;
  std::vector<uint8_t> guesses_;
  double least_share_;
  size_t shortest_stem_;
  std::array<Letter, 256> lost_hamzas_;                                // by the second letter
  double consonants_[MAX_LETTERS + 1], long_vowels_[MAX_LETTERS + 1];  // by their number
  std::vector<Stem> stems_;                                            // the last takes no endings
};

}  // namespace hybrid_diac
