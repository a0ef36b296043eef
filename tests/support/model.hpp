// A test problem, stated by its formulas; disc() below is an example.
#pragma once

#include <functional>
#include <utility>

#include "core/problem.hpp"
#include "support/dual.hpp"

namespace n4mcl::testing {

using linalg::Vector;
using Point = const std::vector<Dual>&;
using Values = std::vector<Dual>;  // The objective, the inequalities, then the equalities.

struct Model {
  Model(Vector start, int inequalities, int equalities, std::function<Values(Point)> functions)
      : formulas(std::move(functions)) {
    problem.variables = static_cast<int>(start.size());
    problem.inequalities = inequalities;
    problem.equalities = equalities;
    problem.lower.assign(start.size(), -HUGE_VAL);
    problem.upper.assign(start.size(), HUGE_VAL);
    problem.start = std::move(start);
  }

  Model within(Vector lower, Vector upper) const {
    Model bounded = *this;
    bounded.problem.lower = std::move(lower);
    bounded.problem.upper = std::move(upper);
    return bounded;
  }

  Vector values(const Vector& x) const {
    Vector numbers;
    for (const Dual& value : formulas({x.begin(), x.end()})) numbers.push_back(value.value);
    return numbers;
  }

  // One column a function.
  linalg::Matrix gradients(const Vector& x) const {
    linalg::Matrix columns(problem.variables, problem.functions());
    for (int variable = 0; variable < problem.variables; ++variable) {
      std::vector<Dual> seeded(x.begin(), x.end());
      seeded[variable].slope = 1;
      int function = 0;
      for (const Dual& value : formulas(seeded)) columns(variable, function++) = value.slope;
    }
    return columns;
  }

  core::Problem problem;
  std::function<Values(Point)> formulas;
  bool has_interior = true;   // If not, the inequalities are only held to the tolerance on equalities.
  bool has_gradients = true;  // If not, the formulas give values only.
  double noise = 0;           // The share of its size by which a value errs.
  double unit = 1;            // The least size of a variable, over which a residual is taken.
};

// States the entries that are not zero at the start. Rows list their variables from last to first.
inline Model with_pattern(Model model) {
  const linalg::Matrix gradients = model.gradients(model.problem.start);
  core::Pattern& pattern = model.problem.pattern;
  pattern.end_row();
  for (int function = 0; function < model.problem.functions(); ++function) {
    for (int variable = model.problem.variables - 1; variable >= 0; --variable) {
      if (gradients(variable, function) != 0) pattern.variables.push_back(variable);
    }
    pattern.end_row();
  }
  pattern.objective_support.assign(pattern.row(0).begin(), pattern.row(0).end());
  return model;
}

// Minimise x1 + x2 on a disc, from outside it. The solution is (-1, -1), with multiplier 1/2.
inline Model disc() {
  return {{2, 0}, 1, 0, [](Point x) -> Values { return {x[0] + x[1], square(x[0]) + square(x[1]) - 2}; }};
}

}  // namespace n4mcl::testing
