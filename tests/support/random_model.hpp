// Random problems built from the answer: the solution and its multipliers are drawn first.
#pragma once

#include "support/model.hpp"

namespace n4mcl::testing {

struct Shape {
  int variables = 5;
  int active_inequalities = 2;
  int slack_inequalities = 2;
  int equalities = 0;
  int active_bounds = 1;
};

struct KnownSolution {
  Model model;
  Vector x;
  Vector multipliers;  // Ordered as DUAL. Unique if no more is active than there are variables.
  double objective;
};

// The Lagrangian at the drawn multipliers is strictly convex, so the solution is the one global minimum. The
// start is a random point of the bounds, and seldom feasible.
KnownSolution random_model(const Shape& shape, unsigned seed);

}  // namespace n4mcl::testing
