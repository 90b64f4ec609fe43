// The factorizer's tables. It mirrors morphology/morphemes.py.
#pragma once

#include "dictionary.h"
#include "entries.h"
#include "recalling_trie.h"

namespace hybrid_diac {

constexpr size_t COUNTED = GENRES + 1;
using StemCounts = std::array<double, COUNTED>;

struct Spelling {
  Bytes letters, marks;
};

struct Prefix {
  uint32_t id, needs, article, group, key;
  Bytes letters;
  Marks marks;  // with the shadda that it may put on the stem
  Array<float> probability;
};

// The prefixes with the same folded letters, and the way to longer ones.
struct PrefixNode {
  std::vector<Prefix> prefixes;
  uint32_t longer[64] = {};  // by the low bits of a letter; 0 if there are none
};

struct Stem : Spelling {
  uint32_t id, paradigm, features, family;
};

struct FamilyTable {
  explicit FamilyTable(const Section& s)
      : key(s.numbers("key")),
        lemma(s.numbers("lemma")),
        pattern(s.numbers("pattern")),
        pos(s.numbers("pos")),
        word_class(s.numbers("word_class")),
        origin(s.numbers("origin")),
        root(s.numbers("root")),
        weight(s.array<float>("weight")) {}

  Numbers key, lemma, pattern, pos, word_class, origin, root;
  Array<float> weight;
};

struct StemTable {
  explicit StemTable(const Section& s)
      : trie(s.array<uint8_t>("trie"), 14),
        starts(s.numbers("starts")),
        spelling(s.numbers("spelling")),
        paradigm(s.numbers("paradigm")),
        features(s.numbers("features")),
        family(s.numbers("family")) {}

  RecallingTrie trie;
  Numbers starts, spelling, paradigm, features, family;
};

struct SuffixTable {
  explicit SuffixTable(const Section& s)
      : trie(s.array<uint8_t>("trie"), 12),
        spelling(s.numbers("spelling")),
        joint(s.numbers("joint")),
        features(s.numbers("features")),
        inflection(s.numbers("inflection")),
        group(s.numbers("group")),
        closing(s.numbers("closing")),
        agreement(s.numbers("agreement")),
        ending(s.array<int8_t>("ending")),
        share(s.array<float>("share")),
        probabilities(s.array<float>("probability")) {}

  double probability(size_t suffix, const Prefix& prefix) const {
    return probabilities[2 * suffix + prefix.article];
  }

  RecallingTrie trie;
  Numbers spelling, joint, features, inflection, group, closing, agreement;
  Array<int8_t> ending;
  Array<float> share, probabilities;
};

class Morphemes {
 public:
  Morphemes(const Section& section, const Constants& constants)
      : families(section.within("family.")),
        stems(section.within("stem.")),
        suffixes(section.within("suffix.")),
        roots(section.array<uint8_t>("root.trie"), 12),
        texts(section.within("texts.")),
        pattern_keys(section.numbers("pattern.key")),
        entry_suffixes(section.numbers("entry.suffix")),
        spellings_(section.within("spellings.")),
        entries_(section.within("entry.")),
        core_starts_(section.numbers("core.starts")),
        core_inflections_(section.numbers("core.inflection")),
        core_counts_(section.array<uint8_t>("core.counts")),
        genre_scales_(section.array<float>("genre_scales").slice(0, COUNTED).begin()),
        counts_(constants.list("COUNTS", 256)),
        folded_(constants.byte_table("FOLDED")) {
    read_letter_tables(section);
    read_prefixes(section.within("prefix."));
  }

  Word fold(Word word) const {
    for (size_t i = 0; i < word.size(); ++i) word[i] = folded_[word[i]];
    return word;
  }

  ALWAYS_INLINE Spelling spelling(size_t index) const {
    const Bytes packed = spellings_[index];
    const size_t half = packed.size() / 2;
    return {packed.slice(0, half), packed.slice(half, 2 * half)};
  }

  const PrefixNode* empty_prefixes() const { return &prefix_tree_[0]; }

  // Null if no prefix goes on with this letter.
  const PrefixNode* longer(const PrefixNode* node, Letter letter) const {
    const uint32_t next = node->longer[letter % 64];
    return next ? &prefix_tree_[next] : nullptr;
  }

  Range find_stems(Bytes key) const {
    const size_t number = stems.trie.find(key);
    return number == Trie::ABSENT ? Range{} : Range{stems.starts[number], stems.starts[number + 1]};
  }

  Stem stem(uint32_t id) const {
    return {spelling(stems.spelling[id]), id, stems.paradigm[id], stems.features[id],
            stems.family[id]};
  }

  // The three stages of fetching what stems need.
  void expect_stems(Range ids) const {
    for (const Numbers* column : {&stems.paradigm, &stems.spelling, &stems.features, &stems.family})
      column->expect(ids.start);
  }

  void expect_family(uint32_t stem) const {
    const uint32_t family = stems.family[stem];
    spellings_.expect_start(stems.spelling[stem]);
    families.weight.expect(family), families.pos.expect(family), families.origin.expect(family);
    core_starts_.expect(family);
  }

  void expect_counts(uint32_t stem, Range entries) const {
    const size_t core = core_starts_[stems.family[stem]], suffix = entry_suffixes[entries.start];
    spellings_.expect(stems.spelling[stem]);
    core_inflections_.expect(core), core_counts_.expect(core * COUNTED);
    suffixes.features.expect(suffix), suffixes.spelling.expect(suffix),
        suffixes.share.expect(suffix);
    suffixes.probabilities.expect(2 * suffix);
  }

  uint32_t suffix_number(Bytes key) const {
    uint8_t marked[1 + MAX_LETTERS] = {'-'};
    std::copy(key.begin(), key.end(), marked + 1);
    return suffixes.trie.find({marked, 1 + key.size()});
  }

  // A range of `entry_suffixes`.
  Range entries(size_t suffix_number, uint32_t paradigm) const {
    return entries_.find(suffix_number, paradigm);
  }

  ALWAYS_INLINE StemCounts core_counts(size_t family, uint32_t inflection) const {
    StemCounts counts{};
    for (size_t core = core_starts_[family], end = core_starts_[family + 1]; core < end; ++core)
      if (core_inflections_[core] == inflection) return add_counts(core, counts);
    return counts;
  }

  StemCounts family_counts(size_t family) const {
    StemCounts counts{};
    for (size_t core = core_starts_[family], end = core_starts_[family + 1]; core < end; ++core)
      add_counts(core, counts);
    return counts;
  }

  // What the family's counts in one inflection add to a probability.
  double core_probability(size_t family, uint32_t inflection) const {
    const StemCounts counts = core_counts(family, inflection);
    double sum = 0;
    for (size_t genre = 0; genre < COUNTED; ++genre) sum += counts[genre] * genre_scales_[genre];
    return sum;
  }

  uint32_t initial_features(Letter letter) const { return initial_features_[letter]; }

  // The probability that `intended` is typed as the letters of `typed` from `start` on.
  ALWAYS_INLINE double slip(Bytes intended, const Word& typed, size_t start) const {
    double probability = 1;
    const Letter* actual = typed.slice(start, start + intended.size()).begin();
    for (Letter letter : intended) {
      if (letter != *actual) probability *= slips_[letter % 64][*actual % 64];
      ++actual;
    }
    return probability;
  }

  const FamilyTable families;
  const StemTable stems;
  const SuffixTable suffixes;
  const RecallingTrie roots;
  const Pool texts;
  const Numbers pattern_keys, entry_suffixes;

 private:
  StemCounts& add_counts(size_t core, StemCounts& counts) const {
    const uint8_t* codes = core_counts_.row(core, COUNTED).begin();
    for (size_t genre = 0; genre < COUNTED; ++genre) counts[genre] += counts_[codes[genre]];
    return counts;
  }

  PrefixNode& add_branch(const Word& key) {
    size_t node = 0;
    for (Letter letter : key.bytes()) {
      if (!prefix_tree_[node].longer[letter % 64]) {
        prefix_tree_[node].longer[letter % 64] = uint32_t(prefix_tree_.size());
        prefix_tree_.emplace_back();
      }
      node = prefix_tree_[node].longer[letter % 64];
    }
    return prefix_tree_[node];
  }

  void read_letter_tables(const Section& section) {
    const Numbers initial = section.numbers("initial_features");
    for (size_t at = 0; at < initial.size(); at += 2)
      initial_features_[Letter(initial[at])] = initial[at + 1];
    const auto letter = [](float character) {
      require(character >= 0 && character < 0x10000, "a slip is not of a letter");
      return to_letter(char32_t(character)) % 64;
    };
    const Array<float> slips = section.array<float>("slips");
    for (size_t at = 0; at < slips.size(); at += 3)
      slips_[letter(slips[at])][letter(slips[at + 1])] = slips[at + 2];
  }

  void read_prefixes(const Section& section) {
    const Numbers spellings = section.numbers("spelling"), doubles = section.numbers("doubles"),
                  needs = section.numbers("needs"), article = section.numbers("article"),
                  group = section.numbers("group"), key = section.numbers("key");
    const Array<float> probability = section.array<float>("probability");
    const size_t width = section.width("probability");
    for (uint32_t id = 0; id < needs.size(); ++id) {
      const auto [letters, codes] = spelling(spellings[id]);
      Marks marks;
      marks.add(0, codes);
      marks.add(codes.size(), doubles[id]);
      add_branch(fold(Word(letters)))
          .prefixes.push_back({id, needs[id], article[id], group[id], key[id], letters, marks,
                               probability.row(id, width)});
    }
  }

  Pool spellings_;
  Entries entries_;
  Numbers core_starts_, core_inflections_;
  Bytes core_counts_;
  const float* genre_scales_;
  std::vector<double> counts_;
  std::array<Letter, 256> folded_;
  uint32_t initial_features_[256] = {};
  float slips_[64][64] = {};  // the letters differ in their low six bits
  std::vector<PrefixNode> prefix_tree_{1};
};

}  // namespace hybrid_diac
