// Exponentials of whole multiples of a unit, from two small tables.
#pragma once

#include <cmath>

namespace hybrid_diac {

class Powers {
 public:
  explicit Powers(double unit) {
    for (int i = 0; i < STEP; ++i) fine_[i] = std::exp(i * unit);
    for (int i = 0; i < 2 * REACH / STEP; ++i) coarse_[i] = std::exp((i * STEP - REACH) * unit);
  }

  // The multiple must fit in a sum of two int16.
  double operator()(int multiple) const {
    const unsigned shifted = unsigned(multiple + REACH);
    return coarse_[shifted / STEP] * fine_[shifted % STEP];
  }

 private:
  static constexpr int REACH = 1 << 16, STEP = 256;
  double coarse_[2 * REACH / STEP], fine_[STEP];
};

}  // namespace hybrid_diac
