// Quadratic programs built from their answers.
#pragma once

#include "qp/solver.hpp"
#include "support/dense.hpp"

namespace n4mcl::testing {

using linalg::infinity;
using linalg::length;

inline constexpr qp::Convexity slight_floor{.floor = 1e-20};
inline constexpr double far_limit = 100;

struct Recipe {
  const char* name = "";
  int variables = 8;
  int equalities = 0;
  int active_rows = 0;
  int active_bounds = 0;
  int fixed = 0;
  int weak_rows = 0;    // Active, with no multiplier.
  int dependent = 0;    // Copies and sums of the equalities, and as many of the active rows.
  int row_entries = 0;  // Zero for dense rows.
  double condition = 10;

  bool has_unique_multipliers() const {
    return dependent == 0 && equalities + active_rows + active_bounds + fixed + weak_rows <= variables;
  }
};

inline std::ostream& operator<<(std::ostream& stream, const Recipe& recipe) { return stream << recipe.name; }

// The solution and the multipliers are drawn first. The limits and the gradient follow from them.
class Planted {
 public:
  Planted(const Recipe& recipe, unsigned seed)
      : draw(seed), solution(draw.vector(recipe.variables, -1, 1)), row_entries_(recipe.row_entries) {
    const int size = recipe.variables;
    Vector eigenvalues(size);
    for (int k = 0; k < size; ++k)
      eigenvalues[k] = std::pow(recipe.condition, -k / std::max(1.0, size - 1.0));
    hessian = with_eigenvalues(draw, eigenvalues);
    for (int variable = 0; variable < size; ++variable) {
      Vector unit(size);
      unit[variable] = 1;
      const int from_end = size - 1 - variable;
      if (from_end < recipe.fixed) {
        add(unit, 0, 0, signed_multiplier());
      } else if (from_end < recipe.fixed + recipe.active_bounds) {
        add_active(unit, signed_multiplier());
      } else {
        add(unit, -far_limit, far_limit, 0);
      }
    }
    for (int k = 0; k < recipe.equalities; ++k) add(random_row(), 0, 0, signed_multiplier());
    for (int k = 0; k < recipe.active_rows; ++k) add_active(random_row(), signed_multiplier());
    for (int k = 0; k < recipe.weak_rows; ++k) add(random_row(), -infinity, 0, 0);
    for (int k = 0; k < recipe.dependent; ++k) {
      add(combination({size, size + k}, k), 0, 0, 0);
      add(combination({size + recipe.equalities, size + recipe.equalities + k}, k), -infinity, 0, 0);
    }
    for (int k = 0; k < size; ++k) add(random_row(), -draw.number(0.05, 1), draw.number(0.05, 1), 0);
  }

  // The limits are measured from the constraint's value at the solution.
  void add(Vector normal, double below, double above, double multiplier) {
    const double value = linalg::dot(normal, solution);
    lower.push_back(value + below);
    upper.push_back(value + above);
    multipliers.push_back(multiplier);
    normals.push_back(std::move(normal));
  }

  void add_active(Vector normal, double multiplier) {
    add(std::move(normal), multiplier > 0 ? -far_limit : 0, multiplier > 0 ? 0 : far_limit, multiplier);
  }

  // A sparse row is a band that starts one variable after the last row's.
  Vector random_row() {
    const int size = length(solution);
    if (row_entries_ == 0) return draw.vector(size, -1, 1);
    Vector row(size);
    for (int k = 0; k < row_entries_; ++k)
      row[(length(normals) + k) % size] = k == 0 ? row_entries_ : draw.number(-1, 1);
    return row;
  }

  // Of the outward normals: the first, plus `weight` times each of the others.
  Vector combination(const std::vector<int>& constraints, double weight) const {
    Vector sum(solution.size());
    for (int k = 0; k < length(constraints); ++k) {
      linalg::add_multiple(std::copysign(k == 0 ? 1 : weight, multipliers[constraints[k]]),
                           normals[constraints[k]], sum);
    }
    return sum;
  }

  // The gradient that makes `step` stationary with these multipliers.
  Vector balancing_gradient(ConstSpan step, ConstSpan weights) const {
    Vector gradient = times(hessian, step);
    for (int k = 0; k < length(normals); ++k) linalg::add_multiple(weights[k], normals[k], gradient);
    linalg::scale(-1, gradient);
    return gradient;
  }

  Vector wrong_guess() { return draw.vector(length(normals), -1, 1); }

  Draws draw;
  Vector solution;
  Matrix hessian;
  std::vector<Vector> normals;  // These four have the bounds first.
  Vector lower;
  Vector upper;
  Vector multipliers;

 private:
  double signed_multiplier() {
    const double number = draw.number(-1, 1);
    return number + std::copysign(0.5, number);
  }

  int row_entries_;
};

// A planted program, factorised.
struct Posed {
  Posed(qp::Algebra algebra, const Planted& given, ConstSpan guess, ConstSpan prices = {})
      : planted(given),
        variables(length(given.solution)),
        program(variables, length(given.normals) - variables, algebra),
        solver(qp::make_solver(program)) {
    for (int k = variables; k < length(given.normals); ++k) {
      rows.append_nonzeros(given.normals[k]);
      program.rounding[k] = linalg::machine_epsilon * variables * linalg::norm(given.normals[k]);
    }
    program.set_rows(rows);
    std::vector<int> all(variables);
    std::iota(all.begin(), all.end(), 0);
    program.hessian.add_block(all, given.hessian, 1);
    program.gradient.assign(given.balancing_gradient(given.solution, given.multipliers));
    program.lower.assign(given.lower);
    program.upper.assign(given.upper);
    program.prices = prices;
    solver->factorise(program, guess, slight_floor);
  }

  // Multipliers need not be unique, so they are held to the optimality conditions.
  void expect_solution(double tolerance) {
    ASSERT_TRUE(solver->solve(program));
    EXPECT_TRUE(agree(solver->step(), planted.solution, tolerance));
    EXPECT_TRUE(
        agree(planted.balancing_gradient(solver->step(), solver->multipliers()), program.gradient, 1e-8));
    for (int k = 0; k < program.constraints(); ++k) {
      const double value = linalg::dot(planted.normals[k], solver->step());
      const double multiplier = solver->multipliers()[k];
      if (std::abs(multiplier) == program.price(k)) continue;
      EXPECT_LE(std::max(value - program.upper[k], program.lower[k] - value), 1e-11) << "constraint " << k;
      if (multiplier == 0) continue;
      EXPECT_NEAR(value, multiplier > 0 ? program.upper[k] : program.lower[k], 1e-11) << "constraint " << k;
    }
  }

  const Planted& planted;
  int variables;
  linalg::SparseRows rows;
  qp::Program program;
  std::unique_ptr<qp::Solver> solver;
};

}  // namespace n4mcl::testing
