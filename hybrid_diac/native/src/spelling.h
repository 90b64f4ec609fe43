// Reads a word typed in plain letters and marks, and puts more marks into it. It mirrors that
// much of text/spelling.py and text/writing.py. Tatweel and invisible characters are passed over.
#pragma once

#include "constants.h"

namespace hybrid_diac {

using Text = std::u32string_view;

class Speller {
 public:
  explicit Speller(const Constants& constants) : letters_(constants.set_of("LETTERS")) {
    const std::string signs = constants.letters("SIGNS");  // those of the codes from 1 to SHADDA
    if (signs.size() != SHADDA) throw Unsupported("there are other marks");
    for (unsigned code = 1; code <= SHADDA; ++code) {
      codes_[Letter(signs[code - 1])] = uint8_t(code);
      signs_[code] = to_character(Letter(signs[code - 1]));
    }
  }

  bool is_letter(char32_t character) const { return letters_[narrow(character)]; }
  unsigned code(char32_t character) const { return codes_[narrow(character)]; }

  // It must hold from 1 to MAX_LETTERS letters.
  Token read(Text typed) const {
    Token token;
    for (char32_t character : typed) {
      const size_t size = token.skeleton.size();
      if (is_letter(character))
        token.skeleton.push(to_letter(character));
      else if (size && (code(character) == SHADDA || !(token.given[size - 1] & VOWEL)))
        token.given.add(size - 1, code(character));
    }
    if (token.given.any()) move_marks_off_alifs(token.skeleton, token.given);
    return token;
  }

  // Appends the word as it was typed, with those of `marks` that it lacks.
  void write(Text typed, const Token& token, const Marks& marks, std::u32string& output) const {
    size_t at = 0;
    for (; at < typed.size() && !is_letter(typed[at]); ++at) output += typed[at];
    for (size_t letter = 0; at < typed.size(); ++letter) {
      output += typed[at++];
      size_t end = at, vowel_at = at;
      unsigned present = token.given[letter];
      for (; end < typed.size() && !is_letter(typed[end]); ++end) {
        present |= code(typed[end]);
        if (code(typed[end]) == SHADDA) vowel_at = end + 1;
      }
      if (marks[letter] & SHADDA & ~present) output += signs_[SHADDA];
      while (at < vowel_at) output += typed[at++];
      if (marks[letter] & VOWEL && !(present & VOWEL)) output += signs_[marks[letter] & VOWEL];
      while (at < end) output += typed[at++];
    }
  }

 private:
  // 0 for what ISO 8859-6 has no Arabic byte for.
  static Letter narrow(char32_t character) {
    return character - ARABIC_OFFSET - 0x80 < 0x80 ? to_letter(character) : 0;
  }

  static void move_marks_off_alifs(const Word& skeleton, Marks& given) {
    for (size_t i = 1; i < skeleton.size(); ++i) {
      const unsigned code = given[i], vowel = code & VOWEL, before = given[i - 1] & VOWEL;
      if (!code || (skeleton[i] != ALIF && skeleton[i] != ALIF_MAQSURA)) continue;
      const bool follows_article = i == 2 && skeleton.size() > 3 && skeleton[0] == ALIF;
      const bool in_lam_alif = skeleton[i - 1] == LAM && skeleton[i] == ALIF && !follows_article;
      const bool is_misplaced =
          vowel == FATHATAN || (in_lam_alif && (vowel == BARE || vowel == FATHA));
      if (is_misplaced && (before == BARE || before == FATHA || before == FATHATAN)) {
        given.set(i - 1, ((given[i - 1] | code) & SHADDA) | (vowel ? vowel : before));
        given.set(i, BARE);
      }
    }
  }

  LetterSet letters_;
  uint8_t codes_[256] = {};
  char32_t signs_[SHADDA + 1] = {};
};

}  // namespace hybrid_diac
