// Random problems built from the answer: the solution and its multipliers are drawn first.
#pragma once

#include <random>

#include "support/model.hpp"

namespace n4mcl::testing {

// The standard distributions differ between libraries; the engine does not.
class Draws {
 public:
  explicit Draws(unsigned seed) : engine_(seed) {}
  double number(double low, double high) { return low + (high - low) * std::ldexp(engine_(), -32); }
  Vector vector(int size, double low, double high) {
    Vector numbers(size);
    for (double& entry : numbers) entry = number(low, high);
    return numbers;
  }

 private:
  std::mt19937 engine_;
};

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
