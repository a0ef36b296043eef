// The unit in which the method measures each variable. It comes from the start, which may say nothing of a
// variable's size, so it can grow. Whatever was learnt in the old scales is then void.
#pragma once

#include "core/problem.hpp"
#include "curved/storage.hpp"

namespace n4mcl::curved {

class Scales {
 public:
  Scales(const core::Problem& problem, ConstSpan first) : problem_(problem) { scales_.assign(first); }

  ConstSpan all() const { return scales_; }

  // Returns whether some variable has gone very far from its start. If so, each scale grows to the distance
  // that its variable has gone.
  bool follow(ConstSpan x) {
    bool is_outgrown = false;
    for (int variable = 0; variable < length(x); ++variable) {
      is_outgrown = is_outgrown || std::abs(x[variable] - problem_.start[variable]) > far * scales_[variable];
    }
    for (int variable = 0; is_outgrown && variable < length(x); ++variable) {
      widen(variable, std::abs(x[variable] - problem_.start[variable]));
    }
    return is_outgrown;
  }

  // This move, in scales, was needed to make the least difference to f.
  void stretch(ConstSpan move) {
    for (int variable = 0; variable < length(move); ++variable) {
      widen(variable, far * std::abs(move[variable]) * scales_[variable]);
    }
  }

 private:
  // Curvature goes with the square of a scale, so one this much too small can sink it below the QP's floor.
  static constexpr double far = 1000;

  void widen(int variable, double size) {
    const double width = problem_.upper[variable] - problem_.lower[variable];
    scales_[variable] = std::max(scales_[variable], std::min(size, width));
  }

  const core::Problem& problem_;
  Vector scales_;
};

}  // namespace n4mcl::curved
