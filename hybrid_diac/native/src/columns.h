// Turns tokens into the lattice's columns. It mirrors decoding/columns.py and scoring/tokens.py.
#pragma once

#include <optional>

#include "column_cache.h"
#include "key_index.h"

namespace hybrid_diac {

class Columns {
 public:
  struct Scratch {
    Proposal proposal;
    Encoder::Scratch encoding;
    Fit wider;
  };

  // With an encoder the columns serve the context scorer; without one, the trigram methods.
  Columns(const Section& model, const Constants& constants, const Proposer& proposer,
          const Convention& convention, const Encoder* encoder)
      : proposer_(proposer),
        convention_(convention),
        encoder_(encoder),
        tags_(model.numbers("tags/keys")),
        user_words_(constants.words("USER_WORDS")),
        classical_back_off_(constants.number("CLASSICAL_BACK_OFF")),
        most_evidence_(constants.number("MOST_EVIDENCE")),
        smoothing_(constants.number("SMOOTHING")),
        unknown_tag_(constants.whole("UNKNOWN_TAG")),
        first_prefix_(constants.whole("FIRST_PREFIX")),
        first_suffix_(constants.whole("FIRST_SUFFIX")),
        first_stem_(constants.whole("FIRST_STEM")),
        classes_(constants.whole("CLASSES")),
        cache_(constants.whole("CACHE_BYTES"), encoder ? 1600 : 560) {
    for (uint32_t kind = 0; kind < constants.whole("KINDS"); ++kind) {
      auto column = std::make_shared<Column>();
      column->kind = kind;
      if (encoder) column->encoded = encoder->encode_class(kind);
      kinds_.push_back(column);
    }
  }

  void expect(const Token& token) const { cache_.expect(token.skeleton); }

  void fill(Slot& slot, const Token& token, bool before_wasl, Scratch& scratch) const {
    slot.column = token.kind == WORD ? word(token.skeleton, scratch) : kinds_.at(token.kind);
    slot.is_constrained = token.given.any();
    if (slot.is_constrained) constrain(slot, token, before_wasl, scratch);
  }

 private:
  ColumnCache::Shared word(const Word& skeleton, Scratch& scratch) const {
    if (auto known = cache_.find(skeleton)) return known;
    proposer_.propose(skeleton, scratch.proposal);
    auto column = build(scratch.proposal.kept.size(), scratch);
    cache_.add(skeleton, column);
    return column;
  }

  void constrain(Slot& slot, const Token& token, bool before_wasl, Scratch& scratch) const {
    const Constraint constraint(convention_, token, before_wasl);
    const auto& readings = slot.readings();
    constraint.obey(
        readings.size(), [&](size_t i) { return readings[i].marks; }, slot.fit);
    if (!slot.fit.conflicts) return;
    Proposal& word = scratch.proposal;  // the user knows better than the pruning
    proposer_.propose(token.skeleton, word);
    rank(word.all);
    constraint.obey(
        word.all.size(), [&](size_t i) { return word.all[i].marks(); }, scratch.wider);
    if (scratch.wider.conflicts >= slot.fit.conflicts) return;
    // These contradict fewer marks than any that was kept, so all of them are new.
    const size_t own = word.kept.size();
    std::swap(slot.fit, scratch.wider);
    for (uint32_t& place : slot.fit.places) {
      word.kept.push_back(word.all[place]);
      place = uint32_t(word.kept.size() - 1);
    }
    slot.column = build(own, scratch);
  }

  ColumnCache::Shared build(size_t own, Scratch& scratch) const {
    const Proposal& word = scratch.proposal;
    require(own > 0 && word.kept.size() <= UINT16_MAX, "a word has no readings, or too many");
    auto column = std::make_shared<Column>();
    column->analyzable = false;
    column->readings.reserve(word.kept.size());
    for (const Candidate& candidate : word.kept) {
      Reading& reading = column->readings.emplace_back();
      describe(candidate, reading);
      while (!(word.kept[reading.core].core == candidate.core)) ++reading.core;
      if (!encoder_) add_trigram_tokens(candidate, reading);
      column->analyzable |= reading.source == Source::DICTIONARY;
    }
    column->classical_odds = classical_odds(word.kept);
    column->may_be_users = !user_words_.empty() && holds_user_word(word);
    if (encoder_) column->encoded = encoder_->encode(word, own, scratch.encoding);
    return column;
  }

  void describe(const Candidate& candidate, Reading& reading) const {
    const Analysis& analysis = *candidate.analysis;
    reading.marks = analysis.marks;
    reading.token = candidate.form->token;
    reading.ending = int8_t(candidate.ending);
    require(proposer_.agreement(analysis) < classes_, "an agreement class is unknown");
    reading.agreement = uint8_t(proposer_.agreement(analysis));
    reading.is_name = proposer_.is_caseless(analysis);
    reading.source = reading.token != proposer_.dictionary.unknown_word ? Source::DICTIONARY
                     : proposer_.is_guessed(analysis)                   ? Source::LETTERS
                                                                        : Source::FACTORIZER;
  }

  void add_trigram_tokens(const Candidate& candidate, Reading& reading) const {
    const Analysis& analysis = *candidate.analysis;
    const Dictionary& dictionary = proposer_.dictionary;
    const double counted =
        dictionary.share(dictionary.count(*candidate.form, 0), 0) * analysis.slip;
    reading.priors[MODERN] = std::log(candidate.probability);
    reading.priors[CLASSICAL] = std::log(counted + classical_back_off_ * candidate.probability);
    const uint32_t group = proposer_.morphemes.suffixes.group[analysis.suffix];
    reading.tag = tag(analysis.prefix->group << 24 | group << 12, analysis.family);
    reading.prefix_token = uint16_t(analysis.prefix->id ? first_prefix_ + analysis.prefix->id : 0);
    reading.stem_token = first_stem_ + analysis.family;
    reading.suffix_token = uint16_t(first_suffix_ + group);
  }

  uint32_t tag(uint32_t affixes, uint32_t family) const {
    const FamilyTable& families = proposer_.morphemes.families;
    const uint32_t place = tags_.find(affixes | families.word_class[family]);
    return unknown_tag_ + (place ? place : tags_.find(affixes | families.pos[family]));
  }

  double classical_odds(const std::vector<Candidate>& readings) const {
    const Dictionary& dictionary = proposer_.dictionary;
    GenreCounts shares;
    for (size_t genre = 0; genre < GENRES; ++genre) {
      double count = 0;
      for (const Candidate& candidate : readings) count += dictionary.count(*candidate.form, genre);
      shares[genre] = dictionary.share(count, genre);
    }
    const auto [classical, modern, news] = shares;
    const double odds = std::log((classical + smoothing_) / ((modern + news) / 2 + smoothing_));
    return std::max(-most_evidence_, std::min(odds, most_evidence_));
  }

  // True wherever `UserWords` would find an entry, and a little more often.
  bool holds_user_word(const Proposal& word) const {
    return std::any_of(word.splits.begin(), word.splits.end(), [&](const Split& split) {
      Word stem(word.skeleton.slice(split.start, split.end));
      if (user_words_.count(stem)) return true;
      if (split.end == word.skeleton.size()) return false;
      stem.push(TA_MARBUTA);
      return user_words_.count(stem) > 0;
    });
  }

  const Proposer& proposer_;
  const Convention& convention_;
  const Encoder* encoder_;
  KeyIndex tags_;
  WordSet user_words_;
  double classical_back_off_, most_evidence_, smoothing_;
  uint32_t unknown_tag_, first_prefix_, first_suffix_, first_stem_, classes_;
  std::vector<ColumnCache::Shared> kinds_;
  mutable ColumnCache cache_;
};

}  // namespace hybrid_diac
