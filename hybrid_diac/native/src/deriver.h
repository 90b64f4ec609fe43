// Puts known roots into productive patterns. It mirrors `derived` in morphology/factorizer.py.
#pragma once

#include "factorizer.h"

namespace hybrid_diac {

class Deriver {
 public:
  Deriver(const Morphemes& morphemes, const Factorizer& factorizer, const Constants& constants)
      : morphemes_(morphemes),
        factorizer_(factorizer),
        longest_pattern_(constants.whole("LONGEST_PATTERN")),
        wildcard_(Letter(constants.whole("WILDCARD"))),
        radicals_(constants.set_of("RADICALS")),
        most_radicals_(radicals_.count()),
        may_be_itself_(constants.set_of("MAY_BE_ITSELF")),
        never_radical_(constants.set_of("NEVER_RADICAL")) {}

  void add_derived(Analyses& word) const {
    for (const Split& split : word.splits) {
      if (split.size() > longest_pattern_) continue;
      Word key(word.key.slice(split.start, split.end));
      try_keys(word, split, key, 0, 0);
    }
  }

 private:
  // Tries each letter from `at` on as itself, and then as a root's.
  void try_keys(Analyses& word, const Split& split, Word& key, size_t at, size_t radicals) const {
    if (at == key.size()) {
      if (radicals) try_patterns(word, split, morphemes_.find_stems(key.bytes()));
      return;
    }
    const Letter letter = key[at];
    if (may_be_itself_[letter]) try_keys(word, split, key, at + 1, radicals);
    if (never_radical_[letter] || radicals == most_radicals_) return;
    key[at] = wildcard_;
    try_keys(word, split, key, at + 1, radicals + 1);
    key[at] = letter;
  }

  // Patterns with one key mostly ask for the same root, so the last answer is kept.
  void try_patterns(Analyses& word, const Split& split, Range stems) const {
    const Bytes typed = word.skeleton.slice(split.start, split.end);
    uint32_t last_root = UINT32_MAX;
    Bytes last_pattern;
    bool is_known = false;
    for (uint32_t id = stems.start; id < stems.end; ++id) {
      const Range entries = factorizer_.entries(split, id);
      if (entries.empty()) continue;
      Stem stem = morphemes_.stem(id);
      const Bytes pattern = stem.letters;
      const uint32_t root = morphemes_.families.root[stem.family];
      if (root != last_root || !are_equal(pattern, last_pattern)) {
        const Word letters = fill_radicals(from_utf8(morphemes_.texts[root]), pattern, typed);
        is_known = morphemes_.roots.find(morphemes_.fold(letters).bytes()) != Trie::ABSENT;
        last_root = root, last_pattern = pattern;
      }
      if (!is_known) continue;
      const Word body = fill_radicals(Word(pattern), pattern, typed);
      stem.letters = body.bytes();
      factorizer_.attach(word, split, stem, entries);
    }
  }

  static bool are_equal(Bytes a, Bytes b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end());
  }

  Word fill_radicals(const Word& model, Bytes pattern, Bytes typed) const {
    Letter stands_for[16] = {};  // by digit
    for (size_t at = 0; at < pattern.size(); ++at)
      if (radicals_[pattern[at]]) stands_for[pattern[at] % 16] = typed[at];
    Word filled = model;
    for (size_t i = 0; i < model.size(); ++i)
      if (radicals_[model[i]]) filled[i] = stands_for[model[i] % 16];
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
  const Factorizer& factorizer_;
  size_t longest_pattern_;
  Letter wildcard_;
  LetterSet radicals_;
  size_t most_radicals_;
  LetterSet may_be_itself_, never_radical_;
};

}  // namespace hybrid_diac
