// Seeded variations of a problem: another start, and slightly different data.
#pragma once

#include <random>

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

// The draws depend on the seed and the problem's name alone: not on the platform, nor on what else is run.
class Draws {
 public:
  Draws(unsigned seed, const std::string& name);
  double uniform();  // Between -1 and 1.
  double sign() { return uniform() < 0 ? -1 : 1; }

 private:
  std::mt19937 engine_;
};

// Moves each variable of the start by up to 10% of max(1, |x|).
Problem with_perturbed_start(Problem problem, Draws& draws);

// Changes each datum by 1%, up or down; the minima are then unknown. A problem file's data are the numbers
// in its formulas, exponents aside. A compiled problem shows only its linearisation at `solution`, so there
// the objective's slopes (by 1% of max(1, |slope|)) and the constraints' right-hand sides change.
Problem with_changed_data(Problem problem, ConstSpan solution, Draws& draws);

}  // namespace n4mcl::benchmark
