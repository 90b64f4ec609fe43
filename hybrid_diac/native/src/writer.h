// Decodes a scanned text, a sentence at a time, and writes it in the `full` style.
#pragma once

#include "decoder.h"
#include "scanner.h"

namespace hybrid_diac {

class Writer {
 public:
  Writer(const Decoder& decoder, const Speller& speller, Text text, const Scanned& scanned)
      : decoder_(decoder), speller_(speller), text_(text), scanned_(scanned) {
    output_.reserve(2 * text.size());
  }

  bool is_done() const { return next_ == scanned_.sentence_ends.size(); }

  // False if the sentence takes the reference.
  bool write_next(Sentence& s) {
    const size_t first = next_ ? scanned_.sentence_ends[next_ - 1] : 0;
    const Span* spans = &scanned_.spans[first];
    s.tokens.resize(scanned_.sentence_ends[next_++] - first);
    for (size_t i = 0; i < s.size(); ++i)
      s.tokens[i] =
          spans[i].kind == WORD ? speller_.read(typed(spans[i])) : Token{spans[i].kind, {}, {}};
    s.is_weighed = false;
    if (!decoder_.decode(s)) return false;
    for (size_t i = 0; i < s.size(); ++i) {
      if (!s.choices[i].is_read) continue;
      output_ += text_.substr(written_, spans[i].start - written_);
      speller_.write(typed(spans[i]), s.tokens[i], linked(s, i), output_);
      written_ = spans[i].end;
    }
    return true;
  }

  Text finish() { return output_ += text_.substr(written_); }

 private:
  Text typed(const Span& span) const { return text_.substr(span.start, span.end - span.start); }

  Marks linked(const Sentence& s, size_t i) const {
    if (i + 1 == s.size()) return s.choices[i].marks;
    return decoder_.convention.linked(s.tokens[i], s.choices[i], s.tokens[i + 1], s.choices[i + 1]);
  }

  const Decoder& decoder_;
  const Speller& speller_;
  Text text_;
  const Scanned& scanned_;
  size_t next_ = 0, written_ = 0;
  std::u32string output_;
};

}  // namespace hybrid_diac
