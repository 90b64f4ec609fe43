// The Python module. _engine.pyi documents it.
#include "alternatives.h"
#include "conversions.h"
#include "writer.h"

namespace hybrid_diac {
namespace {

// Fastest first.
const Kernel* const KERNELS[] = {
#ifdef HYBRID_DIAC_X86
    &VNNI_KERNEL, &AVX2_KERNEL,
#endif
    &PORTABLE_KERNEL};

constexpr int SENTENCES_BETWEEN_SIGNALS = 256;

py::list kernel_names() {
  py::list names;
  for (const Kernel* kernel : KERNELS)
    if (kernel->is_supported()) names.append(kernel->name);
  return names;
}

const Kernel& kernel_named(const std::string& name) {
  for (const Kernel* kernel : KERNELS)
    if (kernel->name == name && kernel->is_supported()) return *kernel;
  throw py::value_error("this processor cannot run a kernel named " + name);
}

std::vector<std::string> to_strings(const py::list& items) {
  std::vector<std::string> strings;
  for (const py::handle item : items) strings.push_back(item.cast<std::string>());
  return strings;
}

// The thread's scratch memory, on loan. Making Python objects can run a finalizer that calls us
// again, and that call then finds none and makes its own.
class Scratch {
 public:
  Scratch() : sentence_(spare() ? std::move(spare()) : std::make_unique<Sentence>()) {}
  ~Scratch() { spare() = std::move(sentence_); }
  Sentence& operator*() const { return *sentence_; }
  Sentence* operator->() const { return sentence_.get(); }

 private:
  static std::unique_ptr<Sentence>& spare() {
    thread_local std::unique_ptr<Sentence> sentence;
    return sentence;
  }

  std::unique_ptr<Sentence> sentence_;
};

struct PythonReference final : Reference {
  PythonReference(py::handle whole, py::handle cut_chunk, py::handle is_wrapped_line)
      : text(whole), cutter(cut_chunk), wrapping(is_wrapped_line) {}

  bool cut(Text chunk, size_t offset, std::vector<Span>& spans) override {
    const py::object tokens = cutter(to_python(chunk));
    if (tokens.is_none()) return false;
    size_t reached = 0;
    for (const py::handle token : tokens) {
      const auto fields = token.cast<py::tuple>();
      const size_t start = fields[0].cast<size_t>(), end = fields[1].cast<size_t>();
      if (start < reached || end < start || end > chunk.size()) return false;
      spans.push_back({offset + start, offset + (reached = end), fields[2].cast<uint8_t>()});
    }
    return true;
  }

  bool is_wrapped(size_t start, size_t end, uint32_t last_kind, const Word& last) override {
    return wrapping(text, start, end, last_kind, to_python(last)).cast<bool>();
  }

  py::handle text, cutter, wrapping;
};

class Engine {
 public:
  Engine(const py::dict& arrays, const Constants& constants, const py::list& passes,
         const std::string& kernel)
      : buffers_(arrays),
        rules_(constants),
        weigher_(constants),
        decoder_(buffers_.arrays, constants, to_strings(passes), kernel_named(kernel)),
        kinds_(constants.whole("KINDS")) {}

  py::object diacritize(const py::str& string, py::handle cut, py::handle is_wrapped) const {
    const std::u32string text = to_text(string);
    PythonReference reference(string, cut, is_wrapped);
    Scanned scanned;
    if (!Scanner(rules_, reference, text, scanned).scan()) return py::none();
    Writer writer(decoder_, rules_.speller, text, scanned);
    const Scratch s;
    while (!writer.is_done()) {
      if (!write_some(writer, *s)) return py::none();
      if (PyErr_CheckSignals()) throw py::error_already_set();
    }
    return to_python(writer.finish());
  }

  py::object best(const py::iterable& tokens) const {
    const Scratch s;
    if (!decode(tokens, false, *s)) return py::none();
    py::list choices;
    for (size_t at = 0; at < s->size(); ++at) {
      const Choice& choice = s->choices[at];
      choices.append(choice.is_read ? py::object(fields(choice, s->tokens[at])) : py::none());
    }
    return std::move(choices);
  }

  py::object alternatives(const py::iterable& tokens) const {
    const Scratch s;
    if (!decode(tokens, true, *s)) return py::none();
    py::list columns;
    const Token* token = s->tokens.data();
    for (const auto& alternatives : weigher_.weigh(*s)) {
      py::list column;
      for (const Alternative& each : alternatives)
        column.append(
            py::make_tuple(fields(each.choice, *token), each.probability, int(each.source),
                           to_python(each.own_marks, token->skeleton.size()), each.score));
      columns.append(column);
      ++token;
    }
    return std::move(columns);
  }

  py::dict analyses(const py::str& skeleton) const {
    const Scratch s;
    Proposal& word = s->columns.proposal;
    decoder_.proposer.propose(to_skeleton(skeleton, rules_.speller), word);
    py::dict found;
    for (const Candidate& candidate : word.all) {
      const Analysis& a = *candidate.analysis;
      const auto [letters, marks] = decoder_.proposer.stem_of(word, a);
      found[to_python(a.marks, word.skeleton.size())] =
          py::make_tuple(to_python(word.spellings[a.spelling]), a.prefix->id, to_python(letters),
                         to_python(marks, letters.size()), a.family, a.suffix);
    }
    return found;
  }

 private:
  static py::tuple fields(const Choice& choice, const Token& token) {
    return py::make_tuple(to_python(choice.marks, token.skeleton.size()), choice.ending,
                          choice.is_name);
  }

  static bool write_some(Writer& writer, Sentence& s) {
    const py::gil_scoped_release released;
    for (int n = 0; n < SENTENCES_BETWEEN_SIGNALS && !writer.is_done(); ++n)
      if (!writer.write_next(s)) return false;
    return true;
  }

  bool decode(const py::iterable& tokens, bool is_weighed, Sentence& s) const {
    s.tokens.clear();
    for (const py::handle token : tokens)
      s.tokens.push_back(to_token(token.cast<py::tuple>(), rules_.speller, kinds_));
    s.is_weighed = is_weighed;
    const py::gil_scoped_release released;
    return decoder_.decode(s);
  }

  Buffers buffers_;
  ScanRules rules_;
  Weigher weigher_;
  Decoder decoder_;
  size_t kinds_;
};

py::list look_up(const py::bytes& trie_bytes, const py::iterable& keys) {
  const auto view = [](std::string_view bytes) {
    return Bytes(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
  };
  const Trie trie(view(trie_bytes));
  py::list numbers;
  for (const py::handle key : keys) {
    const uint32_t number = trie.find(view(key.cast<py::bytes>()));
    numbers.append(number == Trie::ABSENT ? py::object(py::none()) : py::int_(number));
  }
  return numbers;
}

}  // namespace
}  // namespace hybrid_diac

PYBIND11_MODULE(_engine, module) {
  using namespace hybrid_diac;
  py::register_local_exception<Damaged>(module, "DamagedError", PyExc_ValueError);
  py::register_local_exception<Unsupported>(module, "UnsupportedError", PyExc_ValueError);
  module.def("kernels", kernel_names);
  module.def("look_up", look_up);
  py::class_<Engine>(module, "Engine", py::module_local())
      .def(py::init([](const py::dict& arrays, const py::dict& constants, const py::list& passes,
                       const std::string& kernel) {
        return std::make_unique<Engine>(arrays, to_constants(constants), passes, kernel);
      }))
      .def("diacritize", &Engine::diacritize)
      .def("best", &Engine::best)
      .def("alternatives", &Engine::alternatives)
      .def("analyses", &Engine::analyses);
}
