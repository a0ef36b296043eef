// The compact box that the thesis takes as given, made of one move limit a variable. Each follows its
// variable's recent steps, so the box also scales the variables for the linear programs.
#pragma once

#include "core/sample.hpp"

namespace n4mcl::linearised {

class MoveLimits {
 public:
  MoveLimits(const core::Problem& problem, core::ConstSpan scales, double radius);

  // Gives every variable this multiple of its scale.
  void reset(double radius);
  // Makes each limit `lead` times its step, but lets it fall only by degrees. Returns whether the limits, not
  // the functions, cut this step short.
  bool follow(core::ConstSpan from, core::ConstSpan to, double lead);
  // After a search that found nothing.
  void shrink();

  double operator[](int variable) const { return limits_[variable]; }
  core::ConstSpan all() const { return limits_; }
  // The largest limit, in units of its variable's scale.
  double radius() const;

 private:
  void set(int variable, double limit);

  const core::Problem& problem_;
  core::ConstSpan scales_;
  core::Vector limits_;
};

// The Euclidean norm of a gradient when each variable is measured in the given unit.
double scaled_norm(linalg::SparseRow gradient, core::ConstSpan units);

}  // namespace n4mcl::linearised
