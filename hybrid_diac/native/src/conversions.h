// Turns Python's values into the engine's, and back.
#pragma once

#include <pybind11/pybind11.h>

#include "spelling.h"

namespace hybrid_diac {

namespace py = pybind11;

// Lone surrogates pass through both ways.
inline std::u32string to_text(const py::str& string) {
  const Py_ssize_t size = PyUnicode_GetLength(string.ptr());
  std::u32string text(size_t(size), 0);
  if (!PyUnicode_AsUCS4(string.ptr(), reinterpret_cast<Py_UCS4*>(text.data()), size, 0))
    throw py::error_already_set();
  return text;
}

inline py::str to_python(Text text) {
  PyObject* string =
      PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, text.data(), Py_ssize_t(text.size()));
  if (!string) throw py::error_already_set();
  return py::reinterpret_steal<py::str>(string);
}

inline py::str to_python(const Word& word) {
  char32_t text[MAX_LETTERS];
  for (size_t i = 0; i < word.size(); ++i) text[i] = to_character(word[i]);
  return to_python(Text(text, word.size()));
}

inline py::bytes to_python(const Marks& marks, size_t size) {
  char codes[MAX_LETTERS];
  for (size_t i = 0; i < size; ++i) codes[i] = char(marks[i]);
  return {codes, size};
}

inline Word to_skeleton(const py::str& string, const Speller& speller) {
  const std::u32string text = to_text(string);
  Word skeleton;
  for (char32_t character : text.substr(0, MAX_LETTERS))
    if (speller.is_letter(character)) skeleton.push(to_letter(character));
  if (text.empty() || skeleton.size() != text.size())
    throw py::value_error("a skeleton must be 1 to 32 Arabic letters");
  return skeleton;
}

// From a `Token` of text/token.py.
inline Token to_token(const py::tuple& fields, const Speller& speller, size_t kinds) {
  Token token{fields[2].cast<uint32_t>(), {}, {}};
  if (token.kind >= kinds) throw py::value_error("a token is of no known kind");
  if (token.kind != WORD) return token;
  token.skeleton = to_skeleton(fields[3], speller);
  const py::bytes given_bytes = fields[4];
  const std::string_view given = given_bytes;
  if (!given.empty() && given.size() != token.skeleton.size())
    throw py::value_error("a word must have a given mark for each letter, or none");
  for (size_t i = 0; i < given.size(); ++i) token.given.add(i, uint8_t(given[i]));
  return token;
}

inline Constants to_constants(const py::dict& values) {
  Constants constants;
  for (const auto& [name, value] : values) {
    std::vector<double> list;
    if (py::isinstance<py::str>(value))
      for (char32_t character : to_text(py::str(value))) list.push_back(character);
    else if (py::isinstance<py::iterable>(value))
      for (const py::handle item : value) list.push_back(item.cast<double>());
    else
      list.push_back(value.cast<double>());
    constants.set(name.cast<std::string>(), list);
  }
  return constants;
}

// Keeps the buffers of a model's arrays, and so their memory, for as long as it lives.
class Buffers {
 public:
  // Each is a `Stored` of model/container.py.
  explicit Buffers(const py::dict& named) {
    const uint16_t one = 1;
    if (!*reinterpret_cast<const uint8_t*>(&one)) throw Unsupported("models are little-endian");
    for (const auto& [name, stored] : named) {
      const auto [data, dtype, shape] =
          stored.cast<std::tuple<py::buffer, std::string, py::tuple>>();
      const py::buffer_info& info = held_.emplace_back(data.request());
      if (!PyBuffer_IsContiguous(info.view(), 'C') || dtype.size() != 3) continue;
      const size_t item_size = size_t(dtype[2] - '0'), bytes = size_t(info.view()->len);
      if (item_size < 1 || item_size > 8) continue;
      RawArray raw{info.ptr, dtype[1], item_size, bytes / item_size, {}};
      for (const py::handle size : shape) raw.shape.push_back(size.cast<size_t>());
      arrays[name.cast<std::string>()] = raw;
    }
  }

  RawArrays arrays;

 private:
  std::vector<py::buffer_info> held_;
};

}  // namespace hybrid_diac
