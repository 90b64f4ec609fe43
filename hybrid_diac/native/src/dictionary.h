// The dictionary of full word forms. It mirrors dictionary/full_forms.py.
#pragma once

#include "constants.h"
#include "trie.h"

namespace hybrid_diac {

constexpr size_t GENRES = 3;
using GenreCounts = std::array<double, GENRES>;

struct Form {
  Marks marks;
  uint32_t token;
  std::array<uint8_t, GENRES> count_codes;
};

class Dictionary {
 public:
  Dictionary(const Section& section, const Constants& constants)
      : unknown_word(constants.whole("UNKNOWN_WORD")),
        trie_(section.array<uint8_t>("trie")),
        records_(section.within("records.")),
        scales_(section.array<float>("genre_scales")),
        sizes_(section.array<float>("genre_sizes")),
        counts_(constants.list("COUNTS", 256)),
        token_bytes_(constants.whole("TOKEN_BYTES")) {
    if (constants.whole("GENRES") != GENRES || token_bytes_ > 4)
      throw Unsupported("the dictionary's records have another layout");
  }

  uint32_t number(const Word& skeleton) const {
    uint8_t key[4 + MAX_LETTERS] = {uint8_t(skeleton.size()), skeleton[0]};
    unsigned sum = 0;
    for (size_t i = 0; i < skeleton.size(); ++i) sum += (key[4 + i] = skeleton[i]) - 0xC0;
    key[2] = uint8_t(1 + sum / 255);
    key[3] = uint8_t(1 + sum % 255);
    const uint32_t index = trie_.find({key, 4 + skeleton.size()});
    records_.expect_start(index);
    return index;
  }

  void expect(uint32_t index) const {
    if (index != Trie::ABSENT) records_.expect(index);
  }

  // Appends the forms of the skeleton that has this number.
  void read(const Word& skeleton, uint32_t index, std::vector<Form>& forms) const {
    if (index == Trie::ABSENT) return;
    const Bytes records = records_[index];
    const size_t width = (skeleton.size() + 1) / 2, size = width + GENRES + token_bytes_;
    for (size_t start = 0; start < records.size(); start += size) {
      const uint8_t* record = records.slice(start, start + size).begin();
      Form& form = forms.emplace_back();
      form.marks = Marks::from_pairs({record, width}).first(skeleton.size());
      std::memcpy(form.count_codes.data(), record + width, GENRES);
      for (size_t i = 0; i < token_bytes_; ++i)
        form.token |= uint32_t(record[width + GENRES + i]) << 8 * i;
    }
  }

  double count(const Form& form, size_t genre) const { return counts_[form.count_codes[genre]]; }
  double share(double count, size_t genre) const { return count / sizes_[genre]; }

  double probability(const Form& form) const {
    double sum = 0;
    for (size_t genre = 0; genre < GENRES; ++genre) sum += count(form, genre) * scales_[genre];
    return sum;
  }

  const uint32_t unknown_word;

 private:
  Trie trie_;
  Pool records_;
  Array<float> scales_, sizes_;
  std::vector<double> counts_;
  size_t token_bytes_;
};

}  // namespace hybrid_diac
