// The centring: how far inside each inequality a step should aim, so that the true constraint holds although
// its model errs. With it, what rejected trials have shown of the models' errors.
#pragma once

#include "curved/violation.hpp"

namespace n4mcl::curved {

class Margins {
 public:
  Margins(const core::Problem& problem, const Models& models);

  // For the step at which the models were last bent. Priced at `multipliers`, the margins cost a fraction of
  // `gain`.
  void choose(ConstSpan multipliers, double gain, double negligible);
  double operator[](int inequality) const { return margins_[inequality]; }
  bool are_zero() const { return linalg::largest_magnitude(margins_) == 0; }

  // The second-order part of a constraint at that step: the model's, corrected by the last trial.
  double bending(int constraint) const {
    return models_.bending(constraint) + corrections_[constraint] * models_.extent(constraint);
  }

  // The models have been bent at `move`, which led to `trial`.
  void learn_from_rejection(ConstSpan move, const core::Sample& trial, const Violation& violation);
  void end_iteration(bool was_accepted_at_once);

 private:
  const Models& models_;
  Vector margins_;
  Vector tilts_;  // The thesis's weight, one an inequality: the margin asked for each unit of slope and step.
  Vector corrections_;  // To each model, for each squared unit of step.
};

}  // namespace n4mcl::curved
