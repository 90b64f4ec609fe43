// Cuts ordinary text into tokens and sentences, as text/tokenizer.py and text/sentences.py do.
//
// No token reaches across white space. So a chunk between spaces that holds only Arabic words and
// punctuation is cut here, and the reference is asked about any other, such as a number. If it
// declines, or anything else is odd, the whole text is left to it.
#pragma once

#include "spelling.h"

namespace hybrid_diac {

struct Span {
  size_t start, end;
  uint32_t kind;
};

struct Scanned {
  std::vector<Span> spans;
  std::vector<size_t> sentence_ends;  // in `spans`
};

class Reference {
 public:
  // Appends the spans of a chunk that starts at `offset`, or returns false.
  virtual bool cut(Text chunk, size_t offset, std::vector<Span>& spans) = 0;
  // Whether the sentence goes on past the line end from `start` to `end`.
  virtual bool is_wrapped(size_t start, size_t end, uint32_t last_kind, const Word& last) = 0;

 protected:
  ~Reference() = default;
};

struct ScanRules {
  // What a character is, unless it is punctuation: then it has its kind.
  enum Class : uint8_t { OTHER = 0, LETTER = 100, SIGN, SPACE, LINE, BLOCK };
  static constexpr size_t CLASSED = 0x2100;

  explicit ScanRules(const Constants& constants)
      : speller(constants),
        foreign_words(constants.words("FOREIGN_WORDS")),
        eras(constants.set_of("ERAS")),
        most_letters(constants.whole("MAX_WORD_LETTERS")),
        most_tokens(constants.whole("MAX_TOKENS")),
        widest_gap(constants.whole("MAX_GAP")) {
    if (most_letters > MAX_LETTERS) throw Unsupported("words may be too long");
    for (char32_t c = 0; c < CLASSED; ++c)
      classes[c] = speller.is_letter(c) ? LETTER : speller.code(c) ? SIGN : OTHER;
    const auto& punctuation = constants.list("PUNCTUATION");
    const auto& kinds = constants.list("PUNCTUATION_KINDS", punctuation.size());
    for (size_t i = 0; i < kinds.size(); ++i) assign(punctuation[i], uint8_t(kinds[i]));
    assign(' ', SPACE);
    for (double character : constants.list("LINE_ENDS")) assign(character, LINE);
    for (double character : constants.list("BLOCK_ENDS")) assign(character, BLOCK);
    for (uint8_t kind : constants.bytes("STOPS")) stops[kind] = true;
    for (uint8_t kind : constants.bytes("CLOSERS")) closers[kind] = true;
  }

  void assign(double character, uint8_t value) {
    if (character < CLASSED) classes[size_t(character)] = value;
  }

  uint8_t of(char32_t character) const { return character < CLASSED ? classes[character] : 0; }

  Speller speller;
  WordSet foreign_words;
  LetterSet eras;
  size_t most_letters, most_tokens, widest_gap;
  uint8_t classes[CLASSED];
  std::bitset<256> stops, closers;
};

class Scanner {
 public:
  Scanner(const ScanRules& rules, Reference& reference, Text text, Scanned& scanned)
      : rules_(rules),
        reference_(reference),
        text_(text),
        spans_(scanned.spans),
        ends_(scanned.sentence_ends) {}

  // False if the text is not ordinary.
  bool scan() {
    for (size_t at = 0, end; at < text_.size(); at = end) {
      end = at + 1;
      if (class_at(at) >= ScanRules::SPACE) {
        end += text_.substr(at, 2) == U"\r\n";
        pass_space(at, end);
        continue;
      }
      while (end < text_.size() && class_at(end) < ScanRules::SPACE) ++end;
      if (!cut_plain(at, end)) {
        spans_.resize(placed_);
        if (!reference_.cut(text_.substr(at, end - at), at, spans_)) return false;
      }
      for (; placed_ < spans_.size(); ++placed_)
        if (!place(spans_[placed_])) return false;
    }
    end_sentence();
    return true;
  }

 private:
  uint8_t class_at(size_t at) const { return rules_.of(text_[at]); }
  size_t open_tokens() const { return placed_ - (ends_.empty() ? 0 : ends_.back()); }

  void end_sentence() {
    if (open_tokens()) ends_.push_back(placed_);
    is_stopped_ = false;
  }

  void pass_space(size_t start, size_t end) {
    if (class_at(start) == ScanRules::SPACE || !open_tokens()) return;
    const bool may_go_on = class_at(start) == ScanRules::LINE && !is_stopped_ && end < text_.size();
    if (!may_go_on || !reference_.is_wrapped(start, end, spans_.back().kind, last_skeleton_))
      end_sentence();
  }

  bool cut_plain(size_t at, size_t end) {
    while (at < end) {
      const size_t start = at;
      const uint8_t first = class_at(at++);
      if (first == ScanRules::LETTER) {
        while (at < end && class_at(at) >= ScanRules::LETTER) ++at;
        if (at - start > rules_.most_letters) return false;
      } else if (!first || first == ScanRules::SIGN || (at < end && text_[at] == text_[start])) {
        return false;  // some punctuation makes one token when it is repeated
      }
      spans_.push_back({start, at, first == ScanRules::LETTER ? WORD : first});
    }
    return true;
  }

  // Puts the next span into the open sentence, or into a new one.
  bool place(const Span& span) {
    if (open_tokens()) {
      const size_t gap = span.start - spans_[placed_ - 1].end;
      if (gap > rules_.widest_gap) return false;
      if (is_stopped_ && (gap > 0 || !rules_.closers[span.kind])) end_sentence();
    }
    if (rules_.stops[span.kind] && !is_abbreviation_dot(span)) is_stopped_ = true;
    const Text typed = text_.substr(span.start, span.end - span.start);
    last_skeleton_ = span.kind == WORD ? rules_.speller.read(typed).skeleton : Word();
    if (span.kind == WORD && (!last_skeleton_.size() || rules_.foreign_words.count(last_skeleton_)))
      return false;
    return open_tokens() < rules_.most_tokens;
  }

  bool is_abbreviation_dot(const Span& stop) const {
    return open_tokens() && text_.substr(stop.start, stop.end - stop.start) == U"." &&
           spans_[placed_ - 1].end == stop.start && last_skeleton_.size() == 1 &&
           !rules_.eras[last_skeleton_[0]];
  }

  const ScanRules& rules_;
  Reference& reference_;
  Text text_;
  std::vector<Span>& spans_;
  std::vector<size_t>& ends_;
  size_t placed_ = 0;
  bool is_stopped_ = false;
  Word last_skeleton_;
};

}  // namespace hybrid_diac
