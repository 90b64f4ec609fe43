// The marking convention and the helping vowel. It mirrors parts of text/convention.py, and
// speech/linking.py.
#pragma once

#include "constants.h"
#include "pattern.h"

namespace hybrid_diac {

class Convention {
 public:
  explicit Convention(const Constants& constants)
      : alifs(constants.set_of("ALIFS")),
        lengthens_(constants.byte_table("LONG_VOWELS")),
        min_(constants.letters("MIN")),
        plural_pronoun_(constants.letters("PLURAL_PRONOUN")),
        silent_waw_(constants.letters("SILENT_WAW")) {}

  unsigned helping_vowel(const Word& skeleton, const Marks& marks) const {
    const unsigned before = skeleton.size() > 1 ? marks[skeleton.size() - 2] : BARE;
    if (before == KASRA && min_.matches(skeleton)) return FATHA;
    const bool is_close = before == DAMMA || before == KASRA || before == (DAMMA | SHADDA);
    return is_close && plural_pronoun_.occurs_in(skeleton) ? DAMMA : KASRA;
  }

  // The first letter that the convention marks and this word does not, or the word's size.
  size_t first_unmarked(const Word& skeleton, const Marks& marks) const {
    for (size_t i = 0; i < skeleton.size(); ++i)
      if (marks[i] == SHADDA || (marks[i] == BARE && !may_be_bare(skeleton, marks, i))) return i;
    return skeleton.size();
  }

  // The marks of a choice as they are said before the next word.
  Marks linked(const Token& token, const Choice& choice, const Token& next,
               const Choice& next_choice) const {
    Marks marks = choice.marks;
    const size_t last = token.skeleton.size() - 1;
    if (marks[last] == SUKUN && !choice.is_name && !token.given[last] &&
        starts_with_wasl(next.skeleton, next_choice)) {
      const unsigned vowel = helping_vowel(token.skeleton, marks);
      marks.set(last, vowel == FATHA && next.skeleton[1] != LAM ? KASRA : vowel);
    }
    return marks;
  }

  const LetterSet alifs;

 private:
  bool may_be_bare(const Word& skeleton, const Marks& marks, size_t i) const {
    const Letter letter = skeleton[i];
    if (alifs[letter]) return true;
    if (lengthens_[letter])
      return i > 0 && ((marks[i - 1] & VOWEL) == lengthens_[letter] ||
                       (letter == WAW && silent_waw_.matches(skeleton)));
    const bool may_be_article =
        letter == LAM && i > 0 && (alifs[skeleton[i - 1]] || skeleton[i - 1] == LAM);
    return may_be_article && i + 1 < skeleton.size() && marks[i + 1] & SHADDA;
  }

  static bool starts_with_wasl(const Word& skeleton, const Choice& choice) {
    if (skeleton.size() < 2 || skeleton[0] != ALIF) return false;
    if (!choice.is_read) return skeleton[1] == LAM;
    const unsigned second = choice.marks[1];
    const bool is_article =
        skeleton[1] == LAM && (second == BARE || (second == KASRA && skeleton.at(2) == ALIF));
    return choice.marks[0] == BARE && (is_article || second == SUKUN || second & SHADDA);
  }

  std::array<uint8_t, 256> lengthens_;
  Pattern min_, plural_pronoun_, silent_waw_;
};

}  // namespace hybrid_diac
