// Matches a word against the simple regular expressions in text/convention.py, so that those
// rules are written once. It knows letters, [sets], (?:groups|choices), ?, *, the dot and $.
#pragma once

#include "word.h"

namespace hybrid_diac {

class Pattern {
 public:
  explicit Pattern(std::string_view source) : root_(parse_choices(source)) {
    if (!source.empty()) refuse();
  }

  bool matches(const Word& word) const { return advance(root_, word, 1) >> word.size() & 1; }
  bool occurs_in(const Word& word) const { return advance(root_, word, (2ull << word.size()) - 1); }

 private:
  using Positions = uint64_t;  // a bit for each place in the word that a match can have reached

  struct Item {
    LetterSet letters;
    std::vector<std::vector<Item>> choices;
    bool is_end = false, is_optional = false, repeats = false;
  };

  [[noreturn]] static void refuse() { throw Unsupported("a spelling pattern is too complex"); }

  static bool skip(std::string_view& source, std::string_view text) {
    if (source.substr(0, text.size()) != text) return false;
    source.remove_prefix(text.size());
    return true;
  }

  static Letter take_letter(std::string_view& source) {
    if (source.empty() || Letter(source[0]) < 0x80) refuse();
    const Letter letter = Letter(source[0]);
    source.remove_prefix(1);
    return letter;
  }

  static Item parse_choices(std::string_view& source) {
    Item group;
    do {
      auto& sequence = group.choices.emplace_back();
      while (!source.empty() && source[0] != '|' && source[0] != ')')
        sequence.push_back(parse_item(source));
    } while (skip(source, "|"));
    return group;
  }

  static Item parse_item(std::string_view& source) {
    Item item;
    if (skip(source, "(?:")) {
      item = parse_choices(source);
      if (!skip(source, ")")) refuse();
    } else if (skip(source, "[")) {
      while (!skip(source, "]")) item.letters[take_letter(source)] = true;
    } else if (skip(source, ".")) {
      item.letters.set();
    } else if (!(item.is_end = skip(source, "$"))) {
      item.letters[take_letter(source)] = true;
    }
    item.repeats = skip(source, "*");
    item.is_optional = item.repeats || skip(source, "?");
    return item;
  }

  static Positions advance_once(const Item& item, const Word& word, Positions from) {
    if (item.is_end) return from & 1ull << word.size();
    Positions to = 0;
    for (const auto& sequence : item.choices) {
      Positions reached = from;
      for (size_t i = 0; reached && i < sequence.size(); ++i)
        reached = advance(sequence[i], word, reached);
      to |= reached;
    }
    for (size_t at = 0; at < word.size() && from >> at; ++at)
      if (item.letters[word[at]]) to |= (from & 1ull << at) << 1;
    return to;
  }

  static Positions advance(const Item& item, const Word& word, Positions from) {
    Positions to = advance_once(item, word, from) | (item.is_optional ? from : 0);
    while (item.repeats && to != from) to |= advance_once(item, word, from = to);
    return to;
  }

  Item root_;
};

}  // namespace hybrid_diac
