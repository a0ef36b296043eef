// The l1 merit function, which a trial point must lower: f + sum price_i violation_i, or the violation alone
// while the linearised constraints conflict. Held inequalities have no part in it: no price buys their
// violation.
#pragma once

#include "curved/step/planner.hpp"

namespace n4mcl::curved {

class Merit {
 public:
  Merit(const Models& models, const Violation& violation);

  // Sets prices at which the planner's first step goes downhill.
  void price(const Planner& planner);

  bool counts_objective() const { return counts_objective_; }
  // The fall along the first step, to first order.
  double slope() const { return slope_; }
  // The errors that rounding and noise make in a fall.
  double rounding() const { return rounding_; }
  double noise() const { return noise_; }

  // These take a trial that has its objective, if that counts.
  double fall(const core::Sample& trial) const;
  // The fall had the constraints come out as planned, each with `1 - relaxation` of its violation left: to
  // first order, putting one right changes f by its multiplier times its error.
  double fall_if_corrected(const core::Sample& trial, ConstSpan multipliers, double relaxation) const;

 private:
  const Models& models_;
  const Violation& violation_;
  Vector prices_;
  Vector remembered_;
  bool counts_objective_ = true;
  double slope_ = 0;
  double rounding_ = 0;
  double noise_ = 0;
};

}  // namespace n4mcl::curved
