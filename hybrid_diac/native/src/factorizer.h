// Takes a skeleton apart into prefix, stem and suffix. It mirrors morphology/factorizer.py.
#pragma once

#include <algorithm>

#include "morphemes.h"

namespace hybrid_diac {

struct Split {
  size_t start, end;
  const std::vector<Prefix>* prefixes;
  uint32_t suffix_number;
  size_t size() const { return end - start; }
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
  std::vector<Split> splits;
  std::vector<Word> spellings;  // the skeleton, then those that a slip makes differ from it
  std::vector<Analysis> found;

  uint32_t place_of(const Word& spelling) {
    const size_t place =
        std::find(spellings.begin(), spellings.end(), spelling) - spellings.begin();
    if (place == spellings.size()) spellings.push_back(spelling);
    return uint32_t(place);
  }
};

class Factorizer {
 public:
  Factorizer(const Morphemes& morphemes, const Constants& constants)
      : morphemes_(morphemes),
        back_off_(constants.number("BACK_OFF")),
        longest_prefix_(constants.whole("LONGEST_PREFIX")),
        longest_pattern_(constants.whole("LONGEST_PATTERN")),
        wildcard_(Letter(constants.whole("WILDCARD"))),
        radicals_(constants.set_of("RADICALS")),
        most_radicals_(radicals_.count()),
        may_be_itself_(constants.set_of("MAY_BE_ITSELF")),
        never_radical_(constants.set_of("NEVER_RADICAL")),
        opaque_(Letter(constants.whole("OPAQUE"))) {}

  // Starts on a skeleton, by finding its splits.
  void begin(const Word& skeleton, Analyses& word) const {
    word.skeleton = skeleton;
    word.key = morphemes_.fold(skeleton);
    word.spellings.assign(1, skeleton);
    word.splits.clear();
    word.found.clear();
    const size_t size = skeleton.size();
    uint32_t numbers[MAX_LETTERS + 1];
    for (size_t end = 1; end <= size; ++end)
      numbers[end] = morphemes_.suffix_number(word.key.slice(end, size));
    for (size_t start = 0; start <= longest_prefix_ && start < size; ++start)
      if (const auto* prefixes = morphemes_.prefixes(word.key.slice(0, start)))
        for (size_t end = start + 1; end <= size; ++end)
          if (numbers[end] != Trie::ABSENT)
            word.splits.push_back({start, end, prefixes, numbers[end]});
  }

  void add_listed(Analyses& word) const {
    for (const Split& split : word.splits) {
      const Range stems = morphemes_.find_stems(word.key.slice(split.start, split.end));
      for (uint32_t id = stems.start; id < stems.end; ++id) {
        const Range entries =
            morphemes_.entries(split.suffix_number, morphemes_.stems.paradigm[id]);
        if (!entries.empty()) attach(word, split, morphemes_.stem(id), entries, 1);
      }
    }
  }

  void add_derived(Analyses& word) const {
    for (const Split& split : word.splits) {
      if (split.size() > longest_pattern_) continue;
      Word key(word.key.slice(split.start, split.end));
      try_patterns(word, split, key, 0, 0);
    }
  }

  // A reading that has no analysis, dressed as one.
  Analysis whole(const Word& skeleton, const Marks& marks) const {
    const Range stems = morphemes_.find_stems({&opaque_, 1});
    const auto* prefixes = morphemes_.prefixes({});
    require(!stems.empty() && prefixes, "the stem for whole words is missing");
    const Stem stem = morphemes_.stem(stems.start);
    const Range entries = morphemes_.entries(morphemes_.suffix_number({}), stem.paradigm);
    const uint32_t size = uint32_t(skeleton.size());
    for (uint32_t entry = entries.start; entry < entries.end; ++entry) {
      const uint32_t suffix = morphemes_.entry_suffixes[entry];
      if (morphemes_.suffixes.joint[suffix] == (marks[size - 1] & VOWEL))
        return {0, 1, 1, marks, &prefixes->front(), stem.id, stem.family, suffix, 0, size};
    }
    damaged("a suffix for whole words is missing");
  }

  // Adds every word that the stem makes with the split's affixes.
  void attach(Analyses& word, const Split& split, const Stem& stem, double guess = 1) const {
    const Range entries = morphemes_.entries(split.suffix_number, stem.paradigm);
    if (!entries.empty()) attach(word, split, stem, entries, guess);
  }

 private:
  void attach(Analyses& word, const Split& split, const Stem& stem, Range entries,
              double guess) const {
    require(stem.letters.size() == split.size(), "a stem does not match its key");
    const double stem_slip = morphemes_.slip(stem.letters, word.skeleton, split.start);
    if (!stem_slip) return;
    const SuffixTable& suffixes = morphemes_.suffixes;
    const uint32_t features = stem.features | morphemes_.initial_features(stem.letters[0]);
    const uint32_t pos = morphemes_.families.pos[stem.family];
    const double weight = morphemes_.families.weight[stem.family] * stem.weight_scale;
    Marks stem_marks;
    stem_marks.add(split.start, stem.marks);
    for (uint32_t entry = entries.start; entry < entries.end; ++entry) {
      const uint32_t suffix = morphemes_.entry_suffixes[entry];
      const Spelling after = morphemes_.spelling(suffixes.spelling[suffix]);
      require(split.end + after.letters.size() == word.skeleton.size(), "a suffix does not fit");
      const double suffix_slip = morphemes_.slip(after.letters, word.skeleton, split.end);
      if (!suffix_slip) continue;
      const StemCounts counts = morphemes_.core_counts(stem.family, suffixes.inflection[suffix]);
      const double core =
          back_off_ * weight * suffixes.share[suffix] + morphemes_.probability(counts);
      const uint32_t offered = features | suffixes.features[suffix];
      Marks rest = stem_marks;
      rest.add(split.end - 1, suffixes.joint[suffix]);
      rest.add(split.end, after.marks);
      for (const Prefix& prefix : *split.prefixes) {
        if (prefix.needs & ~offered) continue;
        const double slip =
            morphemes_.slip(prefix.letters, word.skeleton, 0) * stem_slip * suffix_slip;
        if (!slip) continue;
        Marks marks = prefix.marks | rest;
        marks.add(split.start, prefix.doubles);
        const double affixes = prefix.probability[pos] * suffixes.probability(suffix, prefix);
        const uint32_t spelling = slip == 1 ? 0 : respelled(word, prefix, stem, after);
        word.found.push_back({core * affixes * slip * guess, slip, guess, marks, &prefix, stem.id,
                              stem.family, suffix, spelling, uint32_t(split.end)});
      }
    }
  }

  static uint32_t respelled(Analyses& word, const Prefix& prefix, const Stem& stem,
                            const Spelling& suffix) {
    Word spelling(prefix.letters);
    spelling.append(stem.letters);
    spelling.append(suffix.letters);
    return word.place_of(spelling);
  }

  // Tries each letter from `at` on as itself, and then as a root's.
  void try_patterns(Analyses& word, const Split& split, Word& key, size_t at,
                    size_t radicals) const {
    if (at == key.size()) {
      const Range stems = radicals ? morphemes_.find_stems(key.bytes()) : Range{};
      for (uint32_t id = stems.start; id < stems.end; ++id) try_pattern(word, split, id);
      return;
    }
    const Letter letter = key[at];
    if (may_be_itself_[letter]) try_patterns(word, split, key, at + 1, radicals);
    if (never_radical_[letter] || radicals == most_radicals_) return;
    key[at] = wildcard_;
    try_patterns(word, split, key, at + 1, radicals + 1);
    key[at] = letter;
  }

  void try_pattern(Analyses& word, const Split& split, uint32_t id) const {
    const Range entries = morphemes_.entries(split.suffix_number, morphemes_.stems.paradigm[id]);
    if (entries.empty()) return;
    Stem stem = morphemes_.stem(id);
    const Bytes typed = word.skeleton.slice(split.start, split.end);
    const Word root = from_utf8(morphemes_.texts[morphemes_.families.root[stem.family]]);
    const Word key = morphemes_.fold(fill_radicals(root, stem.letters, typed));
    if (morphemes_.roots.find(key.bytes()) == Trie::ABSENT) return;
    const Word body = fill_radicals(Word(stem.letters), stem.letters, typed);
    stem.letters = body.bytes();
    attach(word, split, stem, entries, 1);
  }

  Word fill_radicals(const Word& model, Bytes pattern, Bytes typed) const {
    Word filled = model;
    for (size_t at = 0; at < pattern.size(); ++at)
      if (radicals_[pattern[at]])
        for (size_t i = 0; i < model.size(); ++i)
          if (model[i] == pattern[at]) filled[i] = typed[at];
    return filled;
  }

  static Word from_utf8(Bytes text) {
    Word word;
    for (size_t at = 0; at < text.size(); ++at) {
      const uint8_t lead = text[at];
      word.push(to_letter(lead < 0x80 ? lead : (lead & 0x1F) << 6 | (text[++at] & 0x3F)));
    }
    return word;
  }

  const Morphemes& morphemes_;
  double back_off_;
  size_t longest_prefix_, longest_pattern_;
  Letter wildcard_;
  LetterSet radicals_;
  size_t most_radicals_;
  LetterSet may_be_itself_, never_radical_;
  Letter opaque_;
};

}  // namespace hybrid_diac
