// FMCLSI, FMCLCB and FMCLPB, on linear programs built round their solution.
#include <gtest/gtest.h>

#include <algorithm>

#include "linearised/fmclpb_parametric.hpp"
#include "linearised/fmclsi_simplex.hpp"
#include "support/random_model.hpp"

namespace n4mcl::linearised {
namespace {

using testing::Draws;

constexpr unsigned seeds = 60;

// With no surplus, copies or idle rows, the solution and its duals are unique.
struct Recipe {
  const char* name;
  int columns;
  int tight_rows;         // With a positive dual; the other columns are on a bound.
  int surplus_rows = 0;   // Through the solution, with a zero dual: degenerate.
  int copied_rows = 0;    // Sums of two tight rows: dependent.
  int free_bounds = 0;    // On a bound with a zero reduced cost: dual degenerate.
  bool is_whole = false;  // Small whole numbers, so that ratios tie exactly.

  bool is_generic() const { return surplus_rows + copied_rows + free_bounds == 0 && !is_whole; }
};

std::ostream& operator<<(std::ostream& stream, const Recipe& recipe) { return stream << recipe.name; }

struct Known {
  Known(const Recipe& recipe, unsigned seed) : x(recipe.columns), cost(recipe.columns) {
    Draws draws(seed);
    const auto draw = [&](double low, double high) {
      return recipe.is_whole ? std::round(draws.number(low, high)) : draws.number(low, high);
    };
    for (int column = 0; column < recipe.columns; ++column) {
      x[column] = draw(-2, 2);
      lower.push_back(x[column] - draw(1, 3));
      upper.push_back(x[column] + draw(1, 3));
      if (column < recipe.tight_rows) continue;
      const bool is_upper = draws.number(0, 1) < 0.5;
      (is_upper ? upper : lower).back() = x[column];
      if (column >= recipe.tight_rows + recipe.free_bounds) cost[column] = (is_upper ? 1 : -1) * draw(1, 2);
    }
    const auto add_row = [&](double dual, double slack, Vector row) {
      if (row.empty()) std::generate_n(std::back_inserter(row), recipe.columns, [&] { return draw(-2, 2); });
      linalg::add_multiple(dual, row, cost);
      duals.push_back(dual);
      limits.push_back(linalg::dot(row, x) + slack);
      rows.push_back(std::move(row));
    };
    for (int row = 0; row < recipe.tight_rows; ++row) add_row(draw(1, 2), 0, {});
    for (int row = 0; row < recipe.surplus_rows; ++row) add_row(0, 0, {});
    for (int row = 0; row < recipe.copied_rows; ++row) {
      Vector sum = rows[row % recipe.tight_rows];
      linalg::add_multiple(1, rows[row / 2 % recipe.tight_rows], sum);
      add_row(0, 0, sum);
    }
    for (int row = 0; row < recipe.columns; ++row) add_row(0, draw(1, 3), {});
  }

  LinearProgram without_rows() const {
    LinearProgram program;
    program.reset(linalg::length(x));
    program.cost = cost;
    program.lower = lower;
    program.upper = upper;
    return program;
  }

  LinearProgram whole() const {
    LinearProgram program = without_rows();
    for (int row = 0; row < linalg::length(rows); ++row) program.add_row(rows[row], limits[row]);
    return program;
  }

  Vector x, cost, lower, upper, duals, limits;
  std::vector<Vector> rows;
};

// Feasible, and the duals bound the objective at its value: a proof of optimality from the data alone.
void expect_optimal(const Basis& basis) {
  constexpr double tolerance = 1e-9;
  const LinearProgram& program = basis.program();
  const ConstSpan x = basis.values().first(program.columns());
  Vector reduced(program.cost.begin(), program.cost.begin() + program.columns());
  double bound = 0;
  for (int row = 0; row < program.rows(); ++row) {
    EXPECT_LE(linalg::dot(x, program.transpose().column(row)), program.limit[row] + tolerance);
    EXPECT_GE(basis.dual(row), -tolerance);
    linalg::add_multiple(-basis.dual(row), program.transpose().column(row), reduced);
    bound += basis.dual(row) * program.limit[row];
  }
  for (int column = 0; column < program.columns(); ++column) {
    EXPECT_GE(x[column], program.lower[column] - tolerance);
    EXPECT_LE(x[column], program.upper[column] + tolerance);
    bound += reduced[column] * (reduced[column] > 0 ? program.upper[column] : program.lower[column]);
  }
  EXPECT_NEAR(linalg::dot(x, program.cost), bound, 10 * tolerance);
}

std::vector<int> basic_variables(const Basis& basis) {
  std::vector<int> variables;
  for (int variable = 0; variable < basis.program().variables(); ++variable) {
    if (basis.is_basic(variable)) variables.push_back(variable);
  }
  return variables;
}

class RandomProgram : public ::testing::TestWithParam<Recipe> {
 protected:
  static void expect_known_solution(const Known& known, const Basis& basis) {
    expect_optimal(basis);
    EXPECT_NEAR(linalg::dot(known.cost, basis.values()), linalg::dot(known.cost, known.x), 1e-8);
    if (!GetParam().is_generic()) return;
    for (int column = 0; column < GetParam().columns; ++column) {
      EXPECT_NEAR(basis.values()[column], known.x[column], 1e-7);
    }
    for (int row = 0; row < basis.program().rows(); ++row)
      EXPECT_NEAR(basis.dual(row), known.duals[row], 1e-7);
  }

  Vector conflict;
};

TEST_P(RandomProgram, IsSolvedFromTheSlacks) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const Known known(GetParam(), seed);
    const LinearProgram program = known.whole();
    Basis basis(program);
    basis.start_from_slacks();
    ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
    expect_known_solution(known, basis);
  }
}

TEST_P(RandomProgram, IsSolvedRowByRowByTheParametricStepAlone) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const Known known(GetParam(), seed);
    LinearProgram program = known.without_rows();
    Basis basis(program);
    basis.start_from_slacks();
    ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
    for (int row = 0; row < linalg::length(known.rows); ++row) {
      program.add_row(known.rows[row], known.limits[row]);
      basis.extend();
      ASSERT_EQ(restore_bound(basis, program.slack(row), conflict), Solution::optimal);
      expect_optimal(basis);
    }
    expect_known_solution(known, basis);
  }
}

TEST_P(RandomProgram, IsSolvedFromTheBasisOfAnUnrelatedOne) {
  unsigned usable = 0;
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    LinearProgram program = Known(GetParam(), seeds + seed).whole();
    Basis basis(program);
    basis.start_from_slacks();
    ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
    const Known known(GetParam(), seed);
    program = known.whole();
    if (!basis.start_from(basic_variables(basis))) continue;
    ++usable;
    ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
    expect_known_solution(known, basis);
  }
  EXPECT_GT(usable, seeds / 2);
}

TEST_P(RandomProgram, WithARowThatCutsOffEverythingNamesItsConflict) {
  for (unsigned seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE(seed);
    const Known known(GetParam(), seed);
    LinearProgram program = known.whole();
    Vector better = known.cost;
    linalg::scale(-1, better);
    program.add_row(better, linalg::dot(better, known.x) - 0.01);
    Basis basis(program);
    basis.start_from_slacks();
    ASSERT_EQ(maximise(basis, conflict), Solution::infeasible);

    Vector sum(program.columns());
    for (int row = 0; row < program.rows(); ++row) {
      EXPECT_GE(conflict[row], 0);
      linalg::add_multiple(conflict[row], program.transpose().column(row), sum);
    }
    double least = 0;
    for (int column = 0; column < program.columns(); ++column) {
      least += sum[column] * (sum[column] > 0 ? program.lower[column] : program.upper[column]);
    }
    EXPECT_GT(least, linalg::dot(conflict, program.limit));
  }
}

INSTANTIATE_TEST_SUITE_P(Simplex, RandomProgram,
                         ::testing::Values(Recipe{"Small", 3, 2}, Recipe{"Vertex", 8, 8},
                                           Recipe{"MostlyBounds", 12, 2}, Recipe{"Larger", 24, 16},
                                           Recipe{"Degenerate", 8, 5, 12}, Recipe{"Dependent", 8, 5, 0, 6},
                                           Recipe{"DualDegenerate", 10, 4, 0, 0, 4},
                                           Recipe{"AllTies", 8, 4, 12, 4, 2, true}),
                         ::testing::PrintToStringParamName());

TEST(Simplex, TheOptimalBasisOfANearbyProgramNeedsNoPivot) {
  Known known(Recipe{"", 10, 6}, 1);
  LinearProgram program = known.whole();
  Basis basis(program);
  Vector conflict;
  basis.start_from_slacks();
  ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
  EXPECT_GE(basis.take_pivots(), 6);

  for (Vector& row : known.rows) row[0] += 1e-4;
  program = known.whole();
  ASSERT_TRUE(basis.start_from(basic_variables(basis)));
  ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
  EXPECT_EQ(basis.take_pivots(), 0);
  expect_optimal(basis);
}

// Beale's example of 1955, on which the textbook rules cycle.
TEST(Simplex, DoesNotCycle) {
  LinearProgram program;
  program.reset(4);
  program.cost = {0.75, -150, 0.02, -6};
  program.upper.assign(4, linalg::infinity);
  program.add_row(Vector{0.25, -60, -0.04, 9}, 0);
  program.add_row(Vector{0.5, -90, -0.02, 3}, 0);
  program.add_row(Vector{0, 0, 1, 0}, 1);
  Basis basis(program);
  Vector conflict;
  basis.start_from_slacks();
  ASSERT_EQ(maximise(basis, conflict), Solution::optimal);
  EXPECT_NEAR(linalg::dot(basis.values(), program.cost), 0.05, 1e-14);
}

// Hall and McKinnon's, which cycles although every tie goes to the largest pivot. It is unbounded.
TEST(Simplex, DoesNotCycleOnLargestPivots) {
  LinearProgram program;
  program.reset(4);
  program.cost = {2.3, 2.15, -13.55, -0.4};
  program.upper.assign(4, linalg::infinity);
  program.add_row(Vector{0.4, 0.2, -1.4, -0.2}, 0);
  program.add_row(Vector{-7.8, -1.4, 7.8, 0.4}, 0);
  Basis basis(program);
  Vector conflict;
  basis.start_from_slacks();
  EXPECT_EQ(maximise(basis, conflict), Solution::unbounded);
}

TEST(Simplex, RefusesASingularOrMiscountedStart) {
  LinearProgram program;
  program.reset(2);
  program.add_row(Vector{1, 2}, 1);
  program.add_row(Vector{2, 4}, 2);
  Basis basis(program);
  EXPECT_FALSE(basis.start_from(std::vector{0, 1}));
  EXPECT_FALSE(basis.start_from(std::vector{0}));
  EXPECT_TRUE(basis.start_from(std::vector{0, program.slack(1)}));
}

}  // namespace
}  // namespace n4mcl::linearised
