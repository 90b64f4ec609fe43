// The passes that use trigrams alone. They mirror those of the same names in decoding/passes.py.
#pragma once

#include "sentence.h"

namespace hybrid_diac {

class TrigramPasses {
 public:
  TrigramPasses(const Section& model, const Constants& constants)
      : words_(model, constants),
        morphemes_(model.within("morpheme trigrams/")),
        tags_(model.within("tag trigrams/")),
        beam_width_(constants.whole("BEAM_WIDTH")),
        most_nodes_(constants.whole("MOST_NODES")),
        widest_gap_(constants.number("WIDEST_GAP")),
        unknown_word_(constants.whole("UNKNOWN_WORD")),
        word_weight_(constants.number("weights.words")),
        morpheme_weight_(constants.number("weights.morphemes")),
        tag_weight_(constants.number("weights.tags")),
        ending_word_weight_(constants.number("weights.ending_words")),
        ending_tag_weight_(constants.number("weights.ending_tags")) {}

  void commonest(Sentence& s, bool is_last) const {
    search_words(s, 0, 0, is_last, [&](size_t at) {
      const Slot& slot = s.slots[at];
      for (size_t i = 0; i < slot.allowed_count(); ++i)
        if (const int index = slot.allowed(i); in_dictionary(slot, index))
          s.lattice.nodes.push_back(
              {index, 0, slot.readings()[index].priors[MODERN], {unknown_word_}, 1});
    });
  }

  void full_forms(Sentence& s, bool is_last) const {
    search_words(s, word_weight_, 0, is_last, [&](size_t at) {
      add_nodes(s, at, add_word, [&](int index) { return in_dictionary(s.slots[at], index); });
    });
  }

  void layer_one(Sentence& s, bool is_last) const {
    search_words(s, word_weight_, tag_weight_, is_last, [&](size_t at) {
      if (s.slots[at].column->analyzable) add_nodes(s, at, add_word, [](int) { return true; });
    });
  }

  void layer_two(Sentence& s, bool is_last) const {
    const MorphemeChain morphemes{morphemes_, morpheme_weight_};
    const TagChain tags{tags_, tag_weight_};
    const auto is_unread = [&](size_t at) {
      return at < s.size() && s.picks[at] == UNREAD && s.slots[at].allowed_count();
    };
    bool has_work = is_last;
    s.lattice.clear();
    for (size_t at = 0; at < s.size(); ++at) {
      bool is_near = false;  // within a trigram's reach
      for (size_t i = 0; i < 5; ++i) is_near |= is_unread(at + i - 2);
      const int pick = s.picks[at];
      if (is_near)
        add_nodes(s, at, add_morphemes, [&](int i) { return pick == UNREAD || i == pick; });
      end_column(s.lattice, pick);
      has_work |= is_near;
    }
    if (has_work) s.solve(s.morpheme_search, morphemes, tags, beam_width_, is_last);
  }

  void endings(Sentence& s, bool is_last) const { choose_endings(s, ending_word_weight_, is_last); }
  void endings_by_tags_alone(Sentence& s, bool is_last) const { choose_endings(s, 0, is_last); }

 private:
  static bool in_dictionary(const Slot& slot, int index) {
    return slot.is_constrained || slot.readings()[index].source == Source::DICTIONARY;
  }

  // A column with no node is a break.
  static void end_column(Lattice& lattice, int reading) {
    if (lattice.nodes.size() == lattice.starts.back()) lattice.nodes.push_back({reading});
    lattice.end_column();
  }

  template <class AddColumn>
  void search_words(Sentence& s, double word_weight, double tag_weight, bool is_last,
                    AddColumn add_column) const {
    const WordChain words = words_.chain(s, word_weight);
    const TagChain tags{tags_, tag_weight};
    s.lattice.clear();
    for (size_t at = 0; at < s.size(); ++at) {
      add_column(at);
      end_column(s.lattice, UNREAD);
    }
    s.solve(s.word_search, words, tags, beam_width_, is_last);
  }

  void choose_endings(Sentence& s, double word_weight, bool is_last) const {
    search_words(s, word_weight, ending_tag_weight_, is_last, [&](size_t at) {
      const auto& readings = s.slots[at].readings();
      require(readings.empty() || s.picks[at] != UNREAD, "a word was left unread");
      add_nodes(s, at, add_word,
                [&](int index) { return readings[index].core == readings[s.picks[at]].core; });
    });
  }

  static void add_word(Node& node, const Reading& reading) { node.add(reading.token); }

  static void add_morphemes(Node& node, const Reading& reading) {
    if (reading.prefix_token) node.add(reading.prefix_token);
    node.add(reading.stem_token);
    node.add(reading.suffix_token);
  }

  // The likeliest of the allowed readings that are `wanted`.
  template <class AddTokens, class Wanted>
  void add_nodes(Sentence& s, size_t at, AddTokens add_tokens, Wanted wanted) const {
    const Slot& slot = s.slots[at];
    if (const uint32_t kind = slot.column->kind; kind != WORD)
      return s.lattice.nodes.push_back({UNREAD, kind, 0, {kind}, 1});
    auto* likely = room_for(slot.allowed_count(), s.likely);
    size_t count = 0;
    for (size_t i = 0; i < slot.allowed_count(); ++i)
      if (const int index = slot.allowed(i); wanted(index))
        likely[count++] = {slot.readings()[index].priors[s.register_], index};
    sort_stably(likely, count, [](const auto& a, const auto& b) { return a.first > b.first; });
    for (size_t rank = 0; rank < count && rank < most_nodes_; ++rank) {
      const auto [prior, index] = likely[rank];
      if (prior < likely[0].first - widest_gap_) break;
      const Reading& reading = slot.readings()[index];
      add_tokens(append(s.lattice.nodes, {index, reading.tag, prior}), reading);
    }
  }

  WordModels words_;
  Katz morphemes_, tags_;
  size_t beam_width_, most_nodes_;
  double widest_gap_;
  uint32_t unknown_word_;
  double word_weight_, morpheme_weight_, tag_weight_, ending_word_weight_, ending_tag_weight_;
};

}  // namespace hybrid_diac
