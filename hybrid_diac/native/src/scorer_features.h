// What the context scorer sees of a word and of its candidates. It mirrors scoring/features.py.
#pragma once

#include "candidates.h"
#include "sorted_hashes.h"

namespace hybrid_diac {

constexpr size_t WORD_FEATURES = 15, CANDIDATE_FEATURES = 9;
constexpr size_t COUNT_MEASURES = GENRES + 2 * COUNTED, MEASURES = COUNT_MEASURES + 3;

// A candidate's counts: of its core, then of its stem.
struct Counts {
  StemCounts core, stem;
  float logs[2 * COUNTED];  // of one more than each
};

class Features {
 public:
  Features(const Proposer& proposer, const Section& scorer, const Constants& constants)
      : morphemes_(proposer.morphemes),
        cluster_words_(scorer.array<uint32_t>("cluster.words")),
        cluster_classes_(scorer.numbers("cluster.classes")),
        shapes_(constants.byte_table("WORD_SHAPES")),
        possible_(constants.number("POSSIBLE")),
        stem_currency_(constants.number("STEM_CURRENCY")),
        least_currency_(constants.number("LEAST_CURRENCY")),
        unlisted_currency_(constants.number("UNLISTED_CURRENCY")),
        absent_(constants.whole("ABSENT")),
        pattern_origin_(constants.whole("Origin.PATTERN")) {
    if (constants.whole("WORD_FEATURES") != WORD_FEATURES ||
        constants.whole("CANDIDATE_FEATURES") != CANDIDATE_FEATURES ||
        constants.whole("MEASURES") != MEASURES)
      throw Unsupported("the scorer has other features");
    for (uint32_t byte = 0; byte < 256; ++byte) {
      uint32_t crc = byte;
      for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (crc & 1 ? 0xEDB88320 : 0);
      crc_table_[byte] = crc;
      form_logs_[byte] = log_count(constants.list("COUNTS", 256)[byte]);
    }
  }

  void of_class(uint32_t kind, std::vector<uint32_t>& features) const {
    features.assign(WORD_FEATURES, absent_);
    features[0] = mix(kind, 0);
  }

  // Those of the kept candidates, most of which share a stem with an earlier one.
  void count(const Proposal& word, std::vector<Counts>& all) const {
    all.resize(word.kept.size());
    for (size_t i = 0; i < all.size(); ++i) {
      const Analysis& analysis = *word.kept[i].analysis;
      const uint32_t inflection = morphemes_.suffixes.inflection[analysis.suffix];
      size_t kin = 0;
      while (word.kept[kin].analysis->family != analysis.family) ++kin;
      Counts& counts = all[i] = all[kin];
      if (kin == i) {
        counts.stem = morphemes_.family_counts(analysis.family);
        for (size_t n = 0; n < COUNTED; ++n) counts.logs[COUNTED + n] = log_count(counts.stem[n]);
      } else if (morphemes_.suffixes.inflection[word.kept[kin].analysis->suffix] == inflection) {
        continue;
      }
      counts.core = morphemes_.core_counts(analysis.family, inflection);
      for (size_t n = 0; n < COUNTED; ++n) counts.logs[n] = log_count(counts.core[n]);
    }
  }

  // From the first `own` of the kept candidates.
  void of_word(const Proposal& word, size_t own, const std::vector<Counts>& counts,
               std::vector<uint32_t>& features) const {
    const FamilyTable& families = morphemes_.families;
    const uint32_t hash = crc(word.key.bytes());
    cluster_words_.expect(hash);
    const auto [leading, possible] = survey(word, own, counts);
    const uint32_t family = leading->family, pos = families.pos[family];
    const Word& skeleton = word.skeleton;
    const size_t size = skeleton.size();
    const auto first = [&](size_t n) { return crc(skeleton.slice(0, std::min(n, size))); };
    const auto last = [&](size_t n) { return crc(skeleton.slice(size - std::min(n, size), size)); };
    Word shape = word.key;
    for (size_t i = 0; i < size; ++i) shape[i] = shapes_[shape[i]];
    const auto [left, right] = clusters(hash);
    const uint32_t inflection = morphemes_.suffixes.inflection[leading->suffix];
    features.clear();
    add_numbered({hash, families.key[family], families.lemma[family], mix(pattern(family), pos),
                  first(2), first(3), last(1), last(2), last(3), crc(shape.bytes()), possible,
                  mix(leading->prefix->key, pos),
                  pos << 16 | inflection << 8 | uint32_t(size - leading->stem_end), left, right},
                 features);
  }

  void add_candidate(const Proposal& word, const Analysis& analysis,
                     std::vector<uint32_t>& features) const {
    const FamilyTable& families = morphemes_.families;
    const uint32_t family = analysis.family, key = families.key[family], pos = families.pos[family];
    const uint32_t inflection = morphemes_.suffixes.inflection[analysis.suffix];
    const uint32_t closing =
        mix(morphemes_.suffixes.closing[analysis.suffix], analysis.prefix->article);
    const size_t size = word.skeleton.size();
    uint8_t form[2 * MAX_LETTERS];
    for (size_t i = 0; i < size; ++i) {
      form[i] = word.spellings[analysis.spelling][i];
      form[size + i] = uint8_t(analysis.marks[i]);
    }
    add_numbered({crc({form, 2 * size}), mix(key, inflection), key, mix(key, closing),
                  mix(pattern(family), pos), mix(closing, analysis.marks[size - 1]),
                  mix(closing, pos << 8 | inflection),
                  mix(closing, pos << 8 | families.origin[family]), mix(analysis.prefix->key, pos)},
                 features);
  }

  // The logarithms of the MEASURES: of one more than each count, then of the probabilities.
  void measure(const Candidate& candidate, const Counts& counts, float* logs) const {
    const Analysis& analysis = *candidate.analysis;
    for (uint8_t code : candidate.form->count_codes) *logs++ = form_logs_[code];
    for (float logarithm : counts.logs) *logs++ = logarithm;
    *logs++ = std::log(float(affixes(analysis, 1) * morphemes_.suffixes.share[analysis.suffix]));
    *logs++ = std::log(float(analysis.slip));
    *logs = analysis.guess == 1 ? 0 : float(std::log(analysis.guess));
  }

 private:
  static float log_count(double count) { return std::log(float(1 + count)); }

  static uint32_t mix(uint32_t first, uint32_t second) {
    return (first ^ first >> 15) * 0x9E3779B1 + second;
  }

  static void add_numbered(std::initializer_list<uint32_t> values, std::vector<uint32_t>& to) {
    uint32_t number = 0;
    to.resize(to.size() + values.size());
    uint32_t* next = to.data() + to.size() - values.size();
    for (uint32_t value : values) *next++ = mix(value, ++number);
  }

  uint32_t crc(Bytes bytes) const {
    uint32_t crc = UINT32_MAX;
    for (uint8_t byte : bytes) crc = crc >> 8 ^ crc_table_[(crc ^ byte) & 255];
    return ~crc;
  }

  uint32_t pattern(uint32_t family) const {
    return morphemes_.pattern_keys[morphemes_.families.pattern[family]];
  }

  std::pair<uint32_t, uint32_t> clusters(uint32_t hash) const {
    const size_t at = cluster_words_.find(hash);
    if (at == SortedHashes::ABSENT) return {0, 0};
    return {cluster_classes_[2 * at], cluster_classes_[2 * at + 1]};
  }

  double affixes(const Analysis& analysis, double factor) const {
    return factor * analysis.prefix->probability[morphemes_.families.pos[analysis.family]] *
           morphemes_.suffixes.probability(analysis.suffix, *analysis.prefix);
  }

  double currency(const Analysis& analysis, const Counts& counts) const {
    double uses = counts.core.back();
    uses += (stem_currency_ * counts.stem.back() + least_currency_) *
            morphemes_.suffixes.share[analysis.suffix];
    if (morphemes_.families.origin[analysis.family] >= pattern_origin_) uses *= unlisted_currency_;
    return affixes(analysis, uses) * analysis.slip * analysis.guess;
  }

  // The most current analysis, and a bit for each part of speech that is possible beside it.
  std::pair<const Analysis*, uint32_t> survey(const Proposal& word, size_t own,
                                              const std::vector<Counts>& counts) const {
    const Analysis* leading = nullptr;
    double most = 0, by_pos[32];
    std::fill(std::begin(by_pos), std::end(by_pos), -1.0);
    for (size_t i = 0; i < own; ++i) {
      const Analysis& analysis = *word.kept[i].analysis;
      const double value = currency(analysis, counts[i]);
      if (!leading || value > most) leading = &analysis, most = value;
      double& best = by_pos[morphemes_.families.pos[analysis.family] % 32];
      best = std::max(best, value);
    }
    uint32_t possible = 0;
    for (uint32_t pos = 0; pos < 32; ++pos)
      possible |= uint32_t(by_pos[pos] >= possible_ * most) << pos;
    return {leading, possible};
  }

  const Morphemes& morphemes_;
  SortedHashes cluster_words_;
  Numbers cluster_classes_;
  std::array<uint8_t, 256> shapes_;
  float form_logs_[256];  // by count code
  double possible_, stem_currency_, least_currency_, unlisted_currency_;
  uint32_t absent_, pattern_origin_, crc_table_[256];
};

}  // namespace hybrid_diac
