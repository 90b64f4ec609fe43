// A word's letters and marks, as small values that need no allocation.
#pragma once

#include <array>
#include <bitset>
#include <cstring>

#include "arrays.h"

namespace hybrid_diac {

constexpr size_t MAX_LETTERS = 32;

// A letter is its byte in ISO 8859-6, as in the model file.
using Letter = uint8_t;
using LetterSet = std::bitset<256>;
constexpr char32_t ARABIC_OFFSET = 0x560;
constexpr Letter ALIF = 0xC7, TA_MARBUTA = 0xC9, LAM = 0xE4, WAW = 0xE8, ALIF_MAQSURA = 0xE9,
                 YA = 0xEA;

inline Letter to_letter(char32_t character) {
  return Letter(character < 0x80 ? character : character - ARABIC_OFFSET);
}

inline char32_t to_character(Letter letter) {
  return letter < 0x80 ? letter : letter + ARABIC_OFFSET;
}

// The codes of text/marks.py, which model files store.
constexpr unsigned BARE = 0, FATHATAN = 1, FATHA = 4, DAMMA = 5, KASRA = 6, SUKUN = 7;
constexpr unsigned SHADDA = 8, VOWEL = 7;

class Word {
 public:
  Word() = default;
  explicit Word(Bytes letters) { append(letters); }

  size_t size() const { return size_; }
  Letter operator[](size_t index) const { return letters_[index]; }
  Letter& operator[](size_t index) { return letters_[index]; }
  Letter at(size_t index) const { return index < size_ ? letters_[index] : 0; }
  Letter back() const { return letters_[size_ - 1]; }
  Bytes bytes() const { return {letters_.data(), size_}; }
  Bytes slice(size_t start, size_t end) const { return bytes().slice(start, end); }

  void push(Letter letter) {
    require(size_ < MAX_LETTERS, "a spelling is too long");
    letters_[size_++] = letter;
  }

  void append(Bytes letters) {
    require(size_ + letters.size() <= MAX_LETTERS, "a spelling is too long");
    size_t size = size_;
    for (Letter letter : letters) letters_[size++] = letter;
    size_ = uint8_t(size);
  }

  bool operator==(const Word& other) const {
    return size_ == other.size_ && !std::memcmp(&letters_, &other.letters_, MAX_LETTERS);
  }

  uint64_t hash() const {
    uint64_t parts[MAX_LETTERS / 8], hash = 0;
    std::memcpy(parts, &letters_, MAX_LETTERS);
    for (uint64_t part : parts) hash = (hash ^ hash >> 32 ^ part) * 0x9E3779B97F4A7C15;
    return hash ^ hash >> 32;
  }

  struct Hash {
    size_t operator()(const Word& word) const { return size_t(word.hash()); }
  };

 private:
  std::array<Letter, MAX_LETTERS> letters_{};
  uint8_t size_ = 0;
};

// Four bits a letter, the first letter highest, so that marks sort as their bytes would.
class Marks {
 public:
  unsigned operator[](size_t index) const { return halves_[half(index)] >> shift(index) & 15; }
  bool any() const { return halves_[0] | halves_[1]; }

  void add(size_t index, unsigned code) {
    halves_[half(index)] |= uint64_t(code & 15) << shift(index);
  }

  void set(size_t index, unsigned code) {
    halves_[half(index)] &= ~(uint64_t(15) << shift(index));
    add(index, code);
  }

  void add(size_t start, Bytes codes) {
    if (start + codes.size() > 16 || start == 16) {
      for (uint8_t code : codes) add(start++, code);
      return;
    }
    uint64_t packed = 0;
    for (uint8_t code : codes) packed = packed << 4 | (code & 15);
    halves_[0] |= packed << (64 - 4 * (start + codes.size())) % 64;
  }

  Marks operator|(const Marks& other) const {
    return {halves_[0] | other.halves_[0], halves_[1] | other.halves_[1]};
  }

  // Those of the first `count` letters.
  Marks first(size_t count) const {
    const auto mask = [](size_t n) { return n >= 16 ? ~uint64_t(0) : ~(~uint64_t(0) >> 4 * n); };
    return {halves_[0] & mask(count), count > 16 ? halves_[1] & mask(count - 16) : 0};
  }

  bool operator==(const Marks& other) const {
    return halves_[0] == other.halves_[0] && halves_[1] == other.halves_[1];
  }

  bool operator<(const Marks& other) const {
    return halves_[0] != other.halves_[0] ? halves_[0] < other.halves_[0]
                                          : halves_[1] < other.halves_[1];
  }

  uint32_t hash() const {
    const uint64_t both = halves_[0] ^ halves_[1];
    return uint32_t((both ^ both >> 32) * 0x9E3779B97F4A7C15 >> 32);
  }

  Marks() = default;

  // From bytes that hold two codes each, the earlier in the high half.
  static Marks from_pairs(Bytes pairs) {
    Marks marks;
    for (size_t i = 0; i < pairs.size(); ++i)
      marks.halves_[half(2 * i)] |= uint64_t(pairs[i]) << shift(2 * i + 1);
    return marks;
  }

 private:
  Marks(uint64_t first, uint64_t second) : halves_{first, second} {}
  static size_t half(size_t index) { return index >> 4 & 1; }
  static unsigned shift(size_t index) { return 60 - 4 * (index & 15); }

  uint64_t halves_[2] = {};
};

constexpr uint32_t WORD = 0;  // the kind of token that has a skeleton

struct Token {
  uint32_t kind = WORD;
  Word skeleton;
  Marks given;
};

struct Choice {
  Marks marks;
  int ending = -1;
  bool is_name = false;
  bool is_read = false;  // false where the reference has None
};

}  // namespace hybrid_diac
