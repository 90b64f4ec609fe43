// The reference's constants and tables, as decoding/native_constants.py hands them over by name.
#pragma once

#include <unordered_set>

#include "word.h"

namespace hybrid_diac {

using WordSet = std::unordered_set<Word, Word::Hash>;

class Constants {
 public:
  // A number is a list of one, and a string is a list of code points.
  void set(const std::string& name, std::vector<double> values) { values_[name] = values; }

  const std::vector<double>& list(const char* name) const {
    const auto found = values_.find(name);
    if (found == values_.end()) throw Unsupported(std::string("no constant is named ") + name);
    return found->second;
  }

  const std::vector<double>& list(const char* name, size_t size) const {
    if (list(name).size() != size) throw Unsupported(std::string(name) + " has another length");
    return list(name);
  }

  double number(const char* name) const { return list(name, 1)[0]; }
  uint32_t whole(const char* name) const { return uint32_t(number(name)); }

  std::vector<uint8_t> bytes(const char* name) const {
    return {list(name).begin(), list(name).end()};
  }

  std::array<uint8_t, 256> byte_table(const char* name) const {
    std::array<uint8_t, 256> table;
    const std::vector<double>& values = list(name, table.size());
    for (size_t i = 0; i < table.size(); ++i) table[i] = uint8_t(values[i]);
    return table;
  }

  std::string letters(const char* name) const {
    std::string letters;
    for (double character : list(name)) letters += char(to_letter(char32_t(character)));
    return letters;
  }

  LetterSet set_of(const char* name) const {
    LetterSet set;
    for (char letter : letters(name)) set[Letter(letter)] = true;
    return set;
  }

  // From a string with a space after each word.
  WordSet words(const char* name) const {
    WordSet words;
    Word word;
    for (char letter : letters(name)) {
      if (letter != ' ') {
        word.push(Letter(letter));
        continue;
      }
      words.insert(word);
      word = {};
    }
    return words;
  }

 private:
  std::map<std::string, std::vector<double>> values_;
};

}  // namespace hybrid_diac
