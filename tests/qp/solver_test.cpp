// Both QP solvers on programs built from their answers.
#include "linalg/sparse_ldl.hpp"
#include "qp/planted.hpp"

namespace n4mcl::testing {
namespace {

std::vector<qp::Algebra> algebras() {
  if (!linalg::SparseLdl::is_available()) return {qp::Algebra::dense};
  return {qp::Algebra::dense, qp::Algebra::sparse};
}

class EitherSolver : public ::testing::TestWithParam<qp::Algebra> {
 protected:
  const qp::Algebra algebra = GetParam();
};
INSTANTIATE_TEST_SUITE_P(, EitherSolver, ::testing::ValuesIn(algebras()), [](const auto& test) {
  return test.param == qp::Algebra::dense ? "dense" : "sparse";
});

// BLAS takes over at 24 variables.
constexpr Recipe recipes[] = {
    {.name = "one_variable", .variables = 1, .active_rows = 1},
    {.name = "interior"},
    {.name = "bounds_alone", .active_bounds = 5},
    {.name = "vertex", .equalities = 2, .active_rows = 4, .active_bounds = 2},
    {.name = "no_freedom", .equalities = 6, .fixed = 2},
    {.name = "fixed_variables", .equalities = 1, .active_rows = 2, .fixed = 3},
    {.name = "ill_conditioned", .active_rows = 3, .active_bounds = 1, .condition = 1e8},
    {.name = "far_detour", .equalities = 1, .active_rows = 2, .active_bounds = 1, .condition = 1e8},
    {.name = "zero_multipliers", .active_rows = 3, .weak_rows = 4},
    {.name = "overdetermined", .active_rows = 12, .active_bounds = 3, .weak_rows = 3},
    {.name = "dependent_rows", .equalities = 3, .active_rows = 3, .dependent = 3},
    {.name = "dense_23", .variables = 23, .equalities = 4, .active_rows = 8, .condition = 1e4},
    {.name = "dense_24", .variables = 24, .equalities = 4, .active_rows = 8, .condition = 1e4},
    {.name = "sparse_31", .variables = 44, .equalities = 31, .active_rows = 4, .row_entries = 3},
    {.name = "sparse_32", .variables = 44, .equalities = 32, .active_rows = 4, .row_entries = 3},
    {.name = "sparse_dependent",
     .variables = 44,
     .equalities = 32,
     .active_rows = 4,
     .dependent = 2,
     .row_entries = 3},
    {.name = "sparse_basis", .variables = 40, .equalities = 2, .active_bounds = 9, .row_entries = 2},
};

class PlantedProgram : public ::testing::TestWithParam<Recipe> {};
INSTANTIATE_TEST_SUITE_P(, PlantedProgram, ::testing::ValuesIn(recipes), ::testing::PrintToStringParamName());

TEST_P(PlantedProgram, IsSolvedAlikeByBothFromEveryKindOfGuess) {
  const Recipe& recipe = GetParam();
  const double tolerance = 1e-11 * recipe.condition;
  for (unsigned seed = 0; seed < (recipe.variables > 10 ? 2 : 12); ++seed) {
    SCOPED_TRACE(seed);
    Planted planted(recipe, seed);
    for (const Vector& guess : {Vector(), planted.multipliers, planted.wrong_guess()}) {
      Vector dense_step;
      for (const qp::Algebra algebra : algebras()) {
        SCOPED_TRACE(static_cast<int>(algebra));
        Posed posed(algebra, planted, guess);
        posed.expect_solution(tolerance);
        if (dense_step.empty()) dense_step.assign(posed.solver->step().begin(), posed.solver->step().end());
        EXPECT_TRUE(agree(posed.solver->step(), dense_step, tolerance));
        if (!recipe.has_unique_multipliers()) continue;
        EXPECT_TRUE(agree(posed.solver->multipliers(), planted.multipliers, 1e-7));
        // Rounding alone decides whether a weak row comes in.
        const bool is_complete_guess = guess == planted.multipliers && recipe.weak_rows == 0;
        EXPECT_TRUE(!is_complete_guess || posed.solver->changes() == 0);
      }
    }
  }
}

TEST_P(EitherSolver, FollowsNearbyLimitsInFewChanges) {
  Planted planted({.variables = 20, .equalities = 2, .active_rows = 10, .active_bounds = 3}, 1);
  Posed posed(algebra, planted, {});
  posed.expect_solution(1e-10);
  const int cold_changes = posed.solver->changes();
  EXPECT_GE(cold_changes, 13);

  // The last row was slack, and now just cuts the solution off.
  const int last = posed.program.constraints() - 1;
  for (int k = 0; k < last; ++k) {
    const double shift = planted.draw.number(-1e-4, 1e-4);
    planted.lower[k] += shift;
    planted.upper[k] += shift;
  }
  planted.upper[last] = linalg::dot(planted.normals[last], planted.solution) - 1e-2;
  posed.program.lower.assign(planted.lower);
  posed.program.upper.assign(planted.upper);
  ASSERT_TRUE(posed.solver->solve(posed.program));
  EXPECT_EQ(posed.solver->changes(), cold_changes + 1);
  Posed afresh(algebra, planted, {});
  ASSERT_TRUE(afresh.solver->solve(afresh.program));
  EXPECT_TRUE(agree(posed.solver->step(), afresh.solver->step()));
}

// One bound and three rows are opposed by their sum. No other dependence has limits near enough to matter.
TEST_P(EitherSolver, NamesTheConstraintsThatConflictAndRecovers) {
  const std::vector<int> opposed{7, 8, 10, 11};
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Planted planted({.active_rows = 5, .active_bounds = 2}, seed);
    std::fill(planted.lower.begin() + 13, planted.lower.end(), -infinity);
    std::fill(planted.upper.begin() + 13, planted.upper.end(), infinity);
    planted.add(planted.combination(opposed, 0.7), 1e-3, infinity, 0);
    Posed posed(algebra, planted, {});
    ASSERT_FALSE(posed.solver->solve(posed.program));
    const int last = posed.program.constraints() - 1;
    std::vector<int> conflict(posed.solver->conflict().begin(), posed.solver->conflict().end());
    std::sort(conflict.begin(), conflict.end());
    EXPECT_EQ(conflict, (std::vector{7, 8, 10, 11, last}));

    posed.program.lower[last] -= 2e-3;
    posed.expect_solution(1e-10);
    EXPECT_TRUE(posed.solver->conflict().empty());
  }
}

TEST_P(EitherSolver, ExcusesAConflictOnlyIfRoundingExplainsIt) {
  Planted planted({.active_rows = 1}, 1);
  planted.add(planted.combination({8}, 1), 1e-9, infinity, 0);
  Posed posed(algebra, planted, planted.multipliers);
  for (const double rounding : {1e-8, 1e-10}) {
    posed.program.rounding[8] = rounding;
    EXPECT_EQ(posed.solver->solve(posed.program), rounding > 1e-9);
    EXPECT_EQ(posed.solver->conflict().size(), 2U);
  }
}

TEST_P(EitherSolver, RefusesEqualitiesThatContradictEachOther) {
  Planted planted({.equalities = 2}, 1);
  planted.add(planted.combination({8, 9}, 2), 1e-6, 1e-6, 0);
  Posed posed(algebra, planted, {});
  EXPECT_FALSE(posed.solver->solve(posed.program));
}

// At the minimum of the l1 problem, a row is violated only if its multiplier has reached its price.
TEST_P(EitherSolver, PricedRowsMinimiseTheWeightedViolation) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Planted planted({.equalities = 2, .active_rows = 2, .active_bounds = 1}, seed);
    Vector prices(planted.normals.size() - planted.solution.size(), 2);
    prices[0] = prices[2] = infinity;
    for (int k = 0; k < 4; ++k) {
      const double miss = planted.draw.number(0.1, 1);
      const double price = planted.draw.number(0.1, 3);
      planted.add(planted.random_row(), -infinity, -miss, price);
      planted.add(planted.random_row(), miss, miss, -price);
      prices.insert(prices.end(), 2, price);
    }
    for (const Vector& guess : {Vector(), planted.wrong_guess()}) {
      Posed posed(algebra, planted, guess, prices);
      posed.expect_solution(1e-10);
      EXPECT_TRUE(agree(posed.solver->multipliers(), planted.multipliers, 1e-9));
      posed.expect_solution(1e-10);  // Again, from rows that are at their ceilings.
    }
  }
}

TEST_P(EitherSolver, KeepsNewtonsStepIfOnlyTheActiveNormalsHaveNegativeCurvature) {
  for (const int variables : {6, 12, 30}) {
    SCOPED_TRACE(variables);
    Planted planted({.variables = variables, .equalities = 1, .active_rows = 2, .active_bounds = 1}, 1);
    for (int k = 0; k < length(planted.normals); ++k) {
      const Matrix normal = tabulate(variables, 1, [&](int row, int) { return planted.normals[k][row]; });
      if (planted.multipliers[k] != 0)
        planted.hessian = plus(planted.hessian, -5, times(normal, transposed(normal)));
    }
    Posed posed(algebra, planted, planted.multipliers);
    posed.expect_solution(1e-10);
    EXPECT_TRUE(agree(posed.solver->multipliers(), planted.multipliers, 1e-9));
  }
}

}  // namespace
}  // namespace n4mcl::testing
