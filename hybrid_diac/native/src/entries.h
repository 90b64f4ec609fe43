// Finds the suffixes that are spelled with given letters and belong to a given paradigm.
#pragma once

#include "rank_table.h"

namespace hybrid_diac {

struct Range {
  uint32_t start = 0, end = 0;
  bool empty() const { return start >= end; }
};

// The entries are sorted by their letters' number, then by paradigm. A run shares both.
class Entries {
 public:
  explicit Entries(const Section& section) {
    const Numbers starts = section.numbers("starts"), paradigms = section.numbers("paradigm");
    std::vector<uint32_t> own;
    for (uint32_t number = 0, at = 0; number + 1 < starts.size(); ++number) {
      const size_t first_run = run_starts_.size() - 1;
      for (own.clear(); at < starts[number + 1]; run_starts_.back() = ++at)
        if (own.empty() || paradigms[at] != own.back()) {
          own.push_back(paradigms[at]);
          run_starts_.push_back(0);
        }
      require(own.empty() || own.back() <= UINT16_MAX, "a paradigm's number is too large");
      add_rank_table(ranks_, own.empty() ? 0 : own.back() / 32 + 1, first_run, own.size(),
                     [&](size_t i) { return own[i]; });
      rank_starts_.push_back(uint32_t(ranks_.size()));
    }
  }

  ALWAYS_INLINE Range find(size_t number, uint32_t paradigm) const {
    require(number < rank_starts_.size() - 1, "a suffix has no entries");
    const uint32_t start = rank_starts_[number], end = rank_starts_[number + 1];
    const uint32_t run = rank_in({ranks_.data() + start, end - start}, paradigm);
    return {run_starts_[run], run_starts_[run + 1]};
  }

 private:
  std::vector<uint32_t> run_starts_{0, 0};  // run 0 is empty
  std::vector<uint32_t> rank_starts_{0};
  std::vector<uint64_t> ranks_;
};

}  // namespace hybrid_diac
