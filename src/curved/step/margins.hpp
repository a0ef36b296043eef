// The centring: how far inside each inequality a step should aim, so that the true constraint holds although
// its model errs. With it, what rejected trials have shown of the models' errors.
#pragma once

#include "curved/violation.hpp"

namespace n4mcl::curved {

// What margins may cost, priced at the multipliers.
struct Budget {
  double gain = linalg::infinity;  // Of the step.
  double negligible = 0;           // A gain that the stopping test lets pass.
};

class Margins {
 public:
  Margins(const core::Problem& problem, const Models& models);

  // For the step at which the models were last bent.
  void choose(ConstSpan multipliers, const Budget& budget);
  double operator[](int inequality) const { return margins_[inequality]; }
  bool are_zero() const { return linalg::largest_magnitude(margins_) == 0; }

  // The second-order part of a constraint at that step: the model's, corrected by the last trial.
  double bending(int constraint) const { return models_.bending(constraint) + correction(constraint); }

  // The models have been bent at `move`, which led to `trial`.
  void learn_from_rejection(ConstSpan move, const core::Sample& trial, const Violation& violation);
  void end_iteration(bool was_accepted_at_once);

 private:
  // By how much a model missed at the last rejected trial.
  struct Miss {
    double error = 0;
    double extent = 1;
  };

  // It shrinks with the square of the step, but never grows: it may come from variables outside the extent.
  double correction(int constraint) const {
    const Miss& miss = misses_[constraint];
    return miss.error == 0 ? 0 : miss.error * std::min(1.0, models_.extent(constraint) / miss.extent);
  }

  const Models& models_;
  Vector margins_;
  Vector tilts_;  // The thesis's weight, one an inequality: the margin asked for each unit of slope and step.
  linalg::SmallVector<Miss> misses_;
};

}  // namespace n4mcl::curved
