// Marks that the user wrote rule out readings. It mirrors morphology/constraints.py.
#pragma once

#include <algorithm>

#include "convention.h"

namespace hybrid_diac {

struct Fit {
  std::vector<uint32_t> places;  // of the readings that fit best
  std::vector<Marks> written;    // what to write for each of them
  size_t conflicts = SIZE_MAX;
  bool settled = false;
};

class Constraint {
 public:
  Constraint(const Convention& convention, const Token& token, bool before_wasl)
      : convention_(convention),
        skeleton_(token.skeleton),
        given_(token.given),
        before_wasl_(before_wasl) {}

  // `marks_of(i)` gives the marks of each of `count` readings.
  template <class MarksOf>
  void obey(size_t count, MarksOf marks_of, Fit& fit) const {
    fit.conflicts = SIZE_MAX;
    for (uint32_t place = 0; place < count; ++place) {
      const size_t found = conflicts(marks_of(place));
      if (found > fit.conflicts) continue;
      if (found < fit.conflicts) fit.places.clear(), fit.written.clear();
      fit.conflicts = found;
      fit.places.push_back(place);
      fit.written.push_back(written_over(marks_of(place)));
    }
    fit.settled = keep_exact(fit) || convention_.first_unmarked(skeleton_, given_) == size();
    for (Marks& marks : fit.written)
      marks = fit.settled ? given_ : fit.conflicts ? completed(marks) : marks;
  }

 private:
  size_t size() const { return skeleton_.size(); }
  bool is_alif(size_t i) const { return convention_.alifs[skeleton_[i]]; }

  size_t conflicts(const Marks& marks) const {
    size_t count = 0;
    for (size_t i = 0; i < size(); ++i) {
      const unsigned wanted = i ? given_[i] : given_[i] & VOWEL;
      if (!wanted) continue;
      const unsigned code = marks[i];
      const bool has_vowel = !(wanted & VOWEL) || (wanted & VOWEL) == (code & VOWEL);
      if (has_vowel && (wanted & SHADDA) <= (code & SHADDA)) continue;
      const bool house_style = code == BARE && (wanted == SUKUN || is_alif(i));
      const bool rests = before_wasl_ && code == SUKUN && i > 0 && i == size() - 1;
      const bool helps =
          rests && (wanted == KASRA || wanted == convention_.helping_vowel(skeleton_, marks));
      count += !house_style && !helps;
    }
    return count;
  }

  Marks written_over(Marks marks) const {
    for (size_t i = 0; i < size(); ++i)
      if (const unsigned wanted = given_[i])
        marks.set(i, wanted | (marks[i] & (wanted & VOWEL ? SHADDA : SHADDA | VOWEL)));
    return marks;
  }

  // If some readings add nothing to what was given, only they are kept.
  bool keep_exact(Fit& fit) const {
    size_t exact = 0;
    for (size_t i = 0; i < fit.places.size(); ++i)
      if (fit.written[i] == given_) fit.places[exact++] = fit.places[i];
    if (exact) fit.places.resize(exact), fit.written.resize(exact);
    return exact;
  }

  Marks completed(Marks marks) const {
    for (size_t i; (i = convention_.first_unmarked(skeleton_, marks)) < size();)
      marks.add(i, SUKUN);
    return marks;
  }

  const Convention& convention_;
  const Word& skeleton_;
  Marks given_;
  bool before_wasl_;
};

}  // namespace hybrid_diac
