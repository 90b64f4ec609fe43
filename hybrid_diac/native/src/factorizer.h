// Takes a skeleton apart into prefix, stem and suffix. It mirrors morphology/factorizer.py.
#pragma once

#include <algorithm>

#include "morphemes.h"

namespace hybrid_diac {

struct Split {
  size_t start, end;
  Range openings;
  uint32_t suffix_number;
  Range stems;
  size_t size() const { return end - start; }
};

// A prefix that the word's first letters may be.
struct Opening {
  const Prefix* prefix;
  double slip;
};

// A prefix and a suffix that fit the word, each other, and a stem.
struct Affixes {
  const Prefix* prefix;
  uint32_t suffix;
  Bytes suffix_letters;
  Marks marks;  // with those that they put on the stem
  double share, counted, probability, slip;
};

struct Analysis {
  double probability, slip, guess;
  Marks marks;
  const Prefix* prefix;
  uint32_t stem, family, suffix;
  uint32_t spelling;  // its place in `Analyses::spellings`
  uint32_t stem_end;
};

// All that has been found of one skeleton. It is reused, to keep its memory.
struct Analyses {
  Word skeleton, key;
  std::vector<Opening> openings;
  std::vector<Split> splits;
  std::vector<Word> spellings;  // the skeleton, then those that a slip makes differ from it
  std::vector<Analysis> found;
  std::vector<Affixes> affixes;  // for the guesser

  struct Listed {
    const Split* split;
    uint32_t stem;
    Range entries;
  };
  std::vector<Listed> listed;

  uint32_t place_of(const Word& spelling) {
    const auto known = std::find(spellings.begin(), spellings.end(), spelling);
    if (known != spellings.end()) return uint32_t(known - spellings.begin());
    spellings.push_back(spelling);
    return uint32_t(spellings.size() - 1);
  }
};

// A stem at its place in a word.
struct PlacedStem {
  uint32_t id, family;
  Bytes letters;
  Marks marks;
  double weight, slip, guess;
};

class Factorizer {
 public:
  Factorizer(const Morphemes& morphemes, const Constants& constants)
      : morphemes_(morphemes),
        back_off_(constants.number("BACK_OFF")),
        longest_prefix_(constants.whole("LONGEST_PREFIX")),
        opaque_(Letter(constants.whole("OPAQUE"))) {}

  // Starts on a skeleton, by finding its splits.
  void begin(const Word& skeleton, Analyses& word) const {
    word.skeleton = skeleton;
    word.key = morphemes_.fold(skeleton);
    word.spellings.assign(1, skeleton);
    word.openings.clear();
    word.splits.clear();
    word.found.clear();
    const size_t size = skeleton.size();
    uint32_t numbers[MAX_LETTERS + 1];
    for (size_t end = 1; end <= size; ++end)
      numbers[end] = morphemes_.suffix_number(word.key.slice(end, size));
    const PrefixNode* node = morphemes_.empty_prefixes();
    for (size_t start = 0; node && start <= longest_prefix_ && start < size;
         node = morphemes_.longer(node, word.key[start++])) {
      if (node->prefixes.empty()) continue;
      const Range openings = add_openings(word, node->prefixes);
      for (size_t end = start + 1; end <= size; ++end)
        if (numbers[end] != Trie::ABSENT) {
          append(word.splits, {start, end, openings, numbers[end], {}});
          morphemes_.stems.trie.expect(word.key.slice(start, end));
        }
    }
  }

  // It goes in stages, so that the cache misses of each overlap.
  void add_listed(Analyses& word) const {
    for (Split& split : word.splits) {
      split.stems = morphemes_.find_stems(word.key.slice(split.start, split.end));
      morphemes_.expect_stems(split.stems);
    }
    word.listed.clear();
    for (const Split& split : word.splits) {
      Range found;
      for (uint32_t id = split.stems.start; id < split.stems.end; ++id) {
        const Numbers& paradigms = morphemes_.stems.paradigm;
        if (id == split.stems.start || paradigms[id] != paradigms[id - 1])
          found = entries(split, id);
        if (found.empty()) continue;
        append(word.listed, {&split, id, found});
        morphemes_.expect_family(id);
      }
    }
    for (const auto& listed : word.listed) morphemes_.expect_counts(listed.stem, listed.entries);
    for (const auto& [split, id, found] : word.listed)
      attach(word, *split, morphemes_.stem(id), found);
  }

  // A reading that has no analysis, dressed as one.
  Analysis whole(const Word& skeleton, const Marks& marks) const {
    const Range stems = morphemes_.find_stems({&opaque_, 1});
    const auto& prefixes = morphemes_.empty_prefixes()->prefixes;
    require(!stems.empty() && !prefixes.empty(), "the stem for whole words is missing");
    const Stem stem = morphemes_.stem(stems.start);
    const Range entries = morphemes_.entries(morphemes_.suffix_number({}), stem.paradigm);
    const uint32_t size = uint32_t(skeleton.size());
    for (uint32_t entry = entries.start; entry < entries.end; ++entry) {
      const uint32_t suffix = morphemes_.entry_suffixes[entry];
      if (morphemes_.suffixes.joint[suffix] == (marks[size - 1] & VOWEL))
        return {0, 1, 1, marks, &prefixes.front(), stem.id, stem.family, suffix, 0, size};
    }
    damaged("a suffix for whole words is missing");
  }

  // The suffixes that the split offers a stem.
  Range entries(const Split& split, uint32_t stem) const {
    return morphemes_.entries(split.suffix_number, morphemes_.stems.paradigm[stem]);
  }

  // Adds every word that the stem makes with the split's affixes.
  void attach(Analyses& word, const Split& split, const Stem& stem, Range entries) const {
    require(stem.letters.size() == split.size(), "a stem does not match its key");
    const double slip = morphemes_.slip(stem.letters, word.skeleton, split.start);
    if (!slip) return;
    const double weight = morphemes_.families.weight[stem.family];
    PlacedStem placed{stem.id, stem.family, stem.letters, {}, weight, slip, 1};
    placed.marks.add(split.start, stem.marks);
    find_affixes(word, split, stem, stem.letters[0], entries,
                 [&](const Affixes& affixes) { add(word, split, placed, affixes); });
  }

  // Calls `visit` for each pair that fits a stem which starts with the letter `initial`.
  template <class Visit>
  void find_affixes(const Analyses& word, const Split& split, const Stem& stem, Letter initial,
                    Range entries, Visit visit) const {
    const SuffixTable& suffixes = morphemes_.suffixes;
    const uint32_t features = stem.features | morphemes_.initial_features(initial);
    const uint32_t pos = morphemes_.families.pos[stem.family];
    const Opening* first = word.openings.data() + split.openings.start;
    const Opening* last = word.openings.data() + split.openings.end;
    for (uint32_t entry = entries.start; entry < entries.end; ++entry) {
      const uint32_t suffix = morphemes_.entry_suffixes[entry];
      const uint32_t lacking = ~(features | suffixes.features[suffix]);
      const Opening* opening = first;
      while (opening != last && opening->prefix->needs & lacking) ++opening;
      if (opening == last) continue;
      const Spelling after = morphemes_.spelling(suffixes.spelling[suffix]);
      require(split.end + after.letters.size() == word.skeleton.size(), "a suffix does not fit");
      const double slip = morphemes_.slip(after.letters, word.skeleton, split.end);
      if (!slip) continue;
      const double counted = morphemes_.core_probability(stem.family, suffixes.inflection[suffix]);
      Marks closing;
      closing.add(split.end - 1, suffixes.joint[suffix]);
      closing.add(split.end, after.marks);
      for (; opening != last; ++opening) {
        const Prefix& prefix = *opening->prefix;
        if (prefix.needs & lacking) continue;
        visit({&prefix, suffix, after.letters, prefix.marks | closing, suffixes.share[suffix],
               counted, prefix.probability[pos] * suffixes.probability(suffix, prefix),
               opening->slip * slip});
      }
    }
  }

  double probability(double weight, const Affixes& affixes) const {
    return (back_off_ * weight * affixes.share + affixes.counted) * affixes.probability;
  }

  void add(Analyses& word, const Split& split, const PlacedStem& stem,
           const Affixes& affixes) const {
    const double slip = stem.slip * affixes.slip;
    const uint32_t spelling = slip == 1 ? 0 : respelled(word, stem, affixes);
    append(word.found, Analysis{probability(stem.weight, affixes) * slip * stem.guess, slip,
                                stem.guess, stem.marks | affixes.marks, affixes.prefix, stem.id,
                                stem.family, affixes.suffix, spelling, uint32_t(split.end)});
  }

 private:
  Range add_openings(Analyses& word, const std::vector<Prefix>& prefixes) const {
    const uint32_t first = uint32_t(word.openings.size());
    for (const Prefix& prefix : prefixes)
      if (const double slip = morphemes_.slip(prefix.letters, word.skeleton, 0))
        append(word.openings, {&prefix, slip});
    return {first, uint32_t(word.openings.size())};
  }

  static uint32_t respelled(Analyses& word, const PlacedStem& stem, const Affixes& affixes) {
    Word spelling(affixes.prefix->letters);
    spelling.append(stem.letters);
    spelling.append(affixes.suffix_letters);
    return word.place_of(spelling);
  }

  const Morphemes& morphemes_;
  double back_off_;
  size_t longest_prefix_;
  Letter opaque_;
};

}  // namespace hybrid_diac
