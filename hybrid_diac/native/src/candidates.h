// A skeleton's readings, merged, ranked and pruned. It mirrors morphology/candidates.py.
#pragma once

#include "deriver.h"
#include "guesser.h"

namespace hybrid_diac {

struct Core {
  Marks marks;
  size_t size;
  bool operator==(const Core& other) const { return size == other.size && marks == other.marks; }
};

struct Candidate {
  const Analysis* analysis;
  const Form* form;
  double probability;
  int ending;
  Core core;
  const Marks& marks() const { return analysis->marks; }
};

inline void rank(std::vector<Candidate>& candidates) {
  sort_stably(candidates, [](const Candidate& a, const Candidate& b) {
    // Sums that differ only in their rounding are a tie, as their logarithms are in the reference.
    const bool is_tie = std::abs(a.probability - b.probability) <= 1e-15 * a.probability;
    return is_tie ? a.marks() < b.marks() : a.probability > b.probability;
  });
}

// A word's candidates, with all that they point to. It is reused, to keep its memory.
struct Proposal : Analyses {
  uint32_t number;  // the skeleton's, in the dictionary
  std::vector<Form> forms;
  std::vector<Range> forms_by_spelling;
  std::vector<Candidate> all, kept;  // only those kept are ranked

  struct Merged {
    uint32_t leading;
    double sum;
  };
  std::vector<Merged> merged;
  std::vector<uint32_t> places;  // a hash table of indexes into `merged`, from 1
  std::vector<Core> cores;
};

class Proposer {
 public:
  Proposer(const Section& model, const Constants& constants)
      : dictionary(model.within("dictionary/"), constants),
        morphemes(model.within("morphemes/"), constants),
        factorizer_(morphemes, constants),
        deriver_(morphemes, factorizer_, constants),
        guesser_(morphemes, factorizer_, model.within("letters/"), constants),
        unseen_{{}, dictionary.unknown_word, {}},
        uses_dictionary_(constants.whole("USES_DICTIONARY")),
        factorized_share_(constants.number("FACTORIZED_SHARE")),
        rare_(constants.number("RARE")),
        familiar_(constants.number("FAMILIAR")),
        guess_margin_(constants.number("GUESS_MARGIN")),
        core_share_(constants.number("CORE_SHARE")),
        least_share_(constants.number("LEAST_SHARE")),
        least_doubtful_share_(constants.number("LEAST_DOUBTFUL_SHARE")),
        most_readings_(constants.whole("MOST_READINGS")),
        fixed_(constants.whole("Origin.FIXED")),
        guessed_(constants.whole("Origin.GUESSED")),
        caseless_(constants.whole("CASELESS")),
        first_case_(constants.whole("FIRST_CASE")) {}

  // Fills `all` with the readings, and `kept` with those worth weighing.
  void propose(const Word& skeleton, Proposal& word) const {
    word.number = uses_dictionary_ ? dictionary.number(skeleton) : Trie::ABSENT;
    factorizer_.begin(skeleton, word);
    dictionary.expect(word.number);
    factorizer_.add_listed(word);
    skeleton.size() == 1 ? keep_lone_letter(word) : add_unlisted(word);
    merge(word);
    prune(word);
  }

  bool is_caseless(const Analysis& analysis) const {
    return morphemes.suffixes.agreement[analysis.suffix] == caseless_;
  }

  bool is_guessed(const Analysis& analysis) const { return origin(analysis) == guessed_; }

  uint32_t agreement(const Analysis& analysis) const {
    const uint32_t agreement = morphemes.suffixes.agreement[analysis.suffix];
    return agreement >= first_case_ ? agreement + analysis.prefix->article : agreement;
  }

  // The letters and marks of an analysis's stem. A name has them from the word itself.
  std::pair<Word, Marks> stem_of(const Proposal& word, const Analysis& analysis) const {
    Marks marks;
    if (origin(analysis) < guessed_) {
      const Stem stem = morphemes.stem(analysis.stem);
      marks.add(0, stem.marks);
      return {Word(stem.letters), marks};
    }
    const size_t start = analysis.prefix->letters.size(), end = analysis.stem_end;
    for (size_t i = start; i < end; ++i)
      marks.add(i - start, analysis.marks[i] & (i + 1 < end ? SHADDA | VOWEL : SHADDA));
    marks.set(0, marks[0] & ~analysis.prefix->marks[start]);
    return {Word(word.spellings[analysis.spelling].slice(start, end)), marks};
  }

  const Dictionary dictionary;
  const Morphemes morphemes;

 private:
  uint32_t origin(const Analysis& analysis) const {
    return morphemes.families.origin[analysis.family];
  }

  void add_unlisted(Proposal& word) const {
    double best = 0;
    for (const Analysis& analysis : word.found) best = std::max(best, analysis.probability);
    if (best < rare_) deriver_.add_derived(word);
    if (best < familiar_) guesser_.add_guesses(word, best * guess_margin_);
    if (word.found.empty()) word.found.push_back(guesser_.whole(word.skeleton));
  }

  void keep_lone_letter(Proposal& word) const {
    auto& found = word.found;
    const auto other = [&](const Analysis& a) { return origin(a) != fixed_ || a.slip != 1; };
    found.erase(std::remove_if(found.begin(), found.end(), other), found.end());
    if (found.empty()) found.push_back(guesser_.as_whole(word.skeleton, {}));
  }

  // The entry of `merged` for these marks. If there is none, one is made with this analysis.
  static Proposal::Merged& entry_for(Proposal& word, const Marks& marks, size_t analysis) {
    for (size_t at = marks.hash();; ++at) {
      uint32_t& place = word.places[at & (word.places.size() - 1)];
      if (!place) {
        place = uint32_t(word.merged.size() + 1);
        return append(word.merged, {uint32_t(analysis), 0});
      }
      if (word.found[word.merged[place - 1].leading].marks == marks) return word.merged[place - 1];
    }
  }

  void look_up_forms(Proposal& word, size_t spelling) const {
    Range& range = word.forms_by_spelling[spelling];
    if (range.start != UINT32_MAX) return;
    range.start = uint32_t(word.forms.size());
    const Word& letters = word.spellings[spelling];
    const uint32_t number = spelling && uses_dictionary_ ? dictionary.number(letters) : word.number;
    dictionary.read(letters, number, word.forms);
    range.end = uint32_t(word.forms.size());
  }

  static const Form* find_form(const Proposal& word, size_t spelling, const Marks& marks) {
    const Range range = word.forms_by_spelling[spelling];
    for (size_t at = range.start; at < range.end; ++at)
      if (word.forms[at].marks == marks) return &word.forms[at];
    return nullptr;
  }

  // One entry of `merged` for each set of marks, the dictionary's included.
  void group_by_marks(Proposal& word) const {
    size_t places = 16;
    while (places < 4 * (word.found.size() + word.forms.size())) places *= 2;
    word.places.assign(places, 0);
    word.merged.clear();
    for (uint32_t index = 0; index < word.found.size(); ++index) {
      const Analysis& analysis = word.found[index];
      Proposal::Merged& merged = entry_for(word, analysis.marks, index);
      merged.sum += analysis.probability;
      if (analysis.probability > word.found[merged.leading].probability) merged.leading = index;
    }
    if (word.skeleton.size() == 1) return;  // a lone letter has only the readings offered
    for (const Form& form : word.forms)
      if (entry_for(word, form.marks, word.found.size()).leading == word.found.size())
        word.found.push_back(factorizer_.whole(word.skeleton, form.marks));
  }

  void merge(Proposal& word) const {
    word.forms.clear();
    word.forms_by_spelling.assign(word.spellings.size(), {UINT32_MAX, 0});
    look_up_forms(word, 0);
    group_by_marks(word);
    for (const auto& merged : word.merged) look_up_forms(word, word.found[merged.leading].spelling);
    word.all.clear();
    for (const auto& [leading, sum] : word.merged)
      append(word.all, candidate(word, word.found[leading], sum));
  }

  ALWAYS_INLINE Candidate candidate(const Proposal& word, const Analysis& analysis,
                                    double sum) const {
    const Form* form = find_form(word, analysis.spelling, analysis.marks);
    const double slip = form ? analysis.slip : 1;
    if (!form && analysis.spelling) form = find_form(word, 0, analysis.marks);
    double probability = factorized_share_ * sum;
    if (form) probability += slip * dictionary.probability(*form);
    require(probability > 0 && std::isfinite(probability), "a probability is not one");
    const int offset = morphemes.suffixes.ending[analysis.suffix];
    const int ending = offset < 0 ? -1 : int(analysis.stem_end) - 1 + offset;
    require(ending < int(word.skeleton.size()), "an ending lies outside its word");
    const size_t core = ending < 0 ? word.skeleton.size() - 1 : size_t(ending);
    return {
        &analysis, form ? form : &unseen_, probability, ending, {analysis.marks.first(core), core}};
  }

  void prune(Proposal& word) const {
    auto& cores = word.cores;
    const auto is_likely = [&](const Core& core) {
      return std::find(cores.begin(), cores.end(), core) != cores.end();
    };
    double best = 0;
    for (const Candidate& candidate : word.all) best = std::max(best, candidate.probability);
    cores.clear();
    for (const Candidate& candidate : word.all)
      if (candidate.probability >= core_share_ * best && !is_likely(candidate.core))
        cores.push_back(candidate.core);
    word.kept.clear();
    for (const Candidate& candidate : word.all) {
      const Analysis& analysis = *candidate.analysis;
      const bool doubtful = origin(analysis) >= guessed_;
      const bool follows_core =
          doubtful ? is_caseless(analysis) && analysis.probability > 0 : analysis.slip == 1;
      if (candidate.probability >= (doubtful ? least_doubtful_share_ : least_share_) * best ||
          (follows_core && is_likely(candidate.core)))
        word.kept.push_back(candidate);
    }
    rank(word.kept);
    if (word.kept.size() > most_readings_) word.kept.resize(most_readings_);
  }

  Factorizer factorizer_;
  Deriver deriver_;
  Guesser guesser_;
  Form unseen_;
  bool uses_dictionary_;
  double factorized_share_, rare_, familiar_, guess_margin_;
  double core_share_, least_share_, least_doubtful_share_;
  size_t most_readings_;
  uint32_t fixed_, guessed_, caseless_, first_case_;
};

}  // namespace hybrid_diac
