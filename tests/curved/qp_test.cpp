// The QP solver on programs built from their answers, and the two factorisations under it.
#include "curved/dense.hpp"
#include "curved/qp_solver.hpp"

namespace n4mcl::testing {
namespace {

using linalg::infinity;
using linalg::length;

constexpr curved::Convexity slight_floor{.floor = 1e-20};
constexpr double far_limit = 100;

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

std::ostream& operator<<(std::ostream& stream, const Recipe& recipe) { return stream << recipe.name; }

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
  Posed(const Planted& given, ConstSpan guess, ConstSpan prices = {})
      : planted(given),
        variables(length(given.solution)),
        program(variables, length(given.normals) - variables),
        solver(variables, length(given.normals) - variables) {
    for (int k = variables; k < length(given.normals); ++k) {
      rows.append_nonzeros(given.normals[k]);
      program.rounding[k] = linalg::machine_epsilon * variables * linalg::norm(given.normals[k]);
    }
    program.set_rows(rows);
    program.hessian = given.hessian;
    program.gradient.assign(given.balancing_gradient(given.solution, given.multipliers));
    program.lower.assign(given.lower);
    program.upper.assign(given.upper);
    program.prices = prices;
    solver.factorise(program, guess, slight_floor);
  }

  // Multipliers need not be unique, so they are held to the optimality conditions.
  void expect_solution(double tolerance) {
    ASSERT_TRUE(solver.solve(program));
    EXPECT_TRUE(agree(solver.step(), planted.solution, tolerance));
    EXPECT_TRUE(
        agree(planted.balancing_gradient(solver.step(), solver.multipliers()), program.gradient, 1e-8));
    for (int k = 0; k < program.constraints(); ++k) {
      const double value = linalg::dot(planted.normals[k], solver.step());
      const double multiplier = solver.multipliers()[k];
      if (std::abs(multiplier) == program.price(k)) continue;
      EXPECT_LE(std::max(value - program.upper[k], program.lower[k] - value), 1e-11) << "constraint " << k;
      if (multiplier == 0) continue;
      EXPECT_NEAR(value, multiplier > 0 ? program.upper[k] : program.lower[k], 1e-11) << "constraint " << k;
    }
  }

  const Planted& planted;
  int variables;
  linalg::SparseRows rows;
  curved::QuadraticProgram program;
  curved::QpSolver solver;
};

// BLAS takes over at 24 variables, and equalities are reordered from 32 on.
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

TEST_P(PlantedProgram, IsSolvedFromEveryKindOfGuess) {
  const Recipe& recipe = GetParam();
  const double tolerance = 1e-11 * recipe.condition;
  for (unsigned seed = 0; seed < (recipe.variables > 10 ? 2 : 12); ++seed) {
    SCOPED_TRACE(seed);
    Planted planted(recipe, seed);
    for (const Vector& guess : {Vector(), planted.multipliers, planted.wrong_guess()}) {
      Posed posed(planted, guess);
      posed.expect_solution(tolerance);
      if (!recipe.has_unique_multipliers()) continue;
      EXPECT_TRUE(agree(posed.solver.multipliers(), planted.multipliers, 1e-7));
      // Rounding alone decides whether a weak row comes in.
      const bool is_complete_guess = guess == planted.multipliers && recipe.weak_rows == 0;
      EXPECT_TRUE(!is_complete_guess || posed.solver.changes() == 0);
    }
  }
}

TEST(QpSolver, FollowsNearbyLimitsInFewChanges) {
  Planted planted({.variables = 20, .equalities = 2, .active_rows = 10, .active_bounds = 3}, 1);
  Posed posed(planted, {});
  posed.expect_solution(1e-10);
  const int cold_changes = posed.solver.changes();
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
  ASSERT_TRUE(posed.solver.solve(posed.program));
  EXPECT_EQ(posed.solver.changes(), cold_changes + 1);
  Posed afresh(planted, {});
  ASSERT_TRUE(afresh.solver.solve(afresh.program));
  EXPECT_TRUE(agree(posed.solver.step(), afresh.solver.step()));
}

// One bound and three rows are opposed by their sum. No other dependence has limits near enough to matter.
TEST(QpSolver, NamesTheConstraintsThatConflictAndRecovers) {
  const std::vector<int> opposed{7, 8, 10, 11};
  for (unsigned seed = 0; seed < 12; ++seed) {
    SCOPED_TRACE(seed);
    Planted planted({.active_rows = 5, .active_bounds = 2}, seed);
    std::fill(planted.lower.begin() + 13, planted.lower.end(), -infinity);
    std::fill(planted.upper.begin() + 13, planted.upper.end(), infinity);
    planted.add(planted.combination(opposed, 0.7), 1e-3, infinity, 0);
    Posed posed(planted, {});
    ASSERT_FALSE(posed.solver.solve(posed.program));
    const int last = posed.program.constraints() - 1;
    std::vector<int> conflict(posed.solver.conflict().begin(), posed.solver.conflict().end());
    std::sort(conflict.begin(), conflict.end());
    EXPECT_EQ(conflict, (std::vector{7, 8, 10, 11, last}));

    posed.program.lower[last] -= 2e-3;
    posed.expect_solution(1e-10);
    EXPECT_TRUE(posed.solver.conflict().empty());
  }
}

TEST(QpSolver, ExcusesAConflictOnlyIfRoundingExplainsIt) {
  Planted planted({.active_rows = 1}, 1);
  planted.add(planted.combination({8}, 1), 1e-9, infinity, 0);
  Posed posed(planted, planted.multipliers);
  for (const double rounding : {1e-8, 1e-10}) {
    posed.program.rounding[8] = rounding;
    EXPECT_EQ(posed.solver.solve(posed.program), rounding > 1e-9);
    EXPECT_EQ(posed.solver.conflict().size(), 2U);
  }
}

TEST(QpSolver, RefusesEqualitiesThatContradictEachOther) {
  Planted planted({.equalities = 2}, 1);
  planted.add(planted.combination({8, 9}, 2), 1e-6, 1e-6, 0);
  Posed posed(planted, {});
  EXPECT_FALSE(posed.solver.solve(posed.program));
}

// At the minimum of the l1 problem, a row is violated only if its multiplier has reached its price.
TEST(QpSolver, PricedRowsMinimiseTheWeightedViolation) {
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
      Posed posed(planted, guess, prices);
      posed.expect_solution(1e-10);
      EXPECT_TRUE(agree(posed.solver.multipliers(), planted.multipliers, 1e-9));
      posed.expect_solution(1e-10);  // Again, from rows that are at their ceilings.
    }
  }
}

TEST(QpSolver, KeepsNewtonsStepIfOnlyTheActiveNormalsHaveNegativeCurvature) {
  for (const int variables : {6, 12, 30}) {
    SCOPED_TRACE(variables);
    Planted planted({.variables = variables, .equalities = 1, .active_rows = 2, .active_bounds = 1}, 1);
    for (int k = 0; k < length(planted.normals); ++k) {
      const Matrix normal = tabulate(variables, 1, [&](int row, int) { return planted.normals[k][row]; });
      if (planted.multipliers[k] != 0)
        planted.hessian = plus(planted.hessian, -5, times(normal, transposed(normal)));
    }
    Posed posed(planted, planted.multipliers);
    EXPECT_TRUE(posed.solver.is_convexified());
    posed.expect_solution(1e-10);
    EXPECT_TRUE(agree(posed.solver.multipliers(), planted.multipliers, 1e-9));
  }
}

class Eliminated : public ::testing::TestWithParam<int> {
 protected:
  Eliminated() {
    for (int k = 0; k < count; ++k) rows.append_nonzeros(normals.column(k));
    for (int k = 0; k < count; ++k) EXPECT_TRUE(elimination.add(rows[k], 1e-10));
  }

  const int variables = GetParam();
  const int count = variables / 2;
  Draws draw{1};
  const Matrix normals = tabulate(variables, count, [this](int row, int column) {
    return (row + column) % 3 == 0 ? 0 : draw.number(-1, 1);
  });
  const Vector weights = draw.vector(count, -1, 1);
  linalg::SparseRows rows;
  curved::Elimination elimination{variables};
};
INSTANTIATE_TEST_SUITE_P(, Eliminated, ::testing::Values(6, 16, 17, 40));

TEST_P(Eliminated, RefusesADependentNormalAndFindsItsCombination) {
  Vector dependent = times(normals, weights);
  rows.append_nonzeros(dependent);
  EXPECT_FALSE(elimination.add(rows[count], 1e-10));
  EXPECT_EQ(elimination.size(), count);
  Vector shares(count);
  elimination.find_combination(count, dependent, shares);
  EXPECT_TRUE(agree(shares, weights));
}

TEST_P(Eliminated, FindsAStepToTheLimits) {
  Vector limits = weights;
  Vector step(variables, 7);
  elimination.find_step(count, limits, step);
  EXPECT_TRUE(agree(times(transposed(normals), step), weights));
}

// The earlier normals vanish on the basis, and the later ones give L on its first columns.
TEST_P(Eliminated, FindsABasisOfTheNullSpace) {
  const int first = count - 2;
  const int order = variables - first;
  Matrix room = random_matrix(draw, order, variables);
  Matrix basis = transposed(room);
  elimination.find_basis(first, room.all(), basis.all());
  Matrix products = times(transposed(normals), basis);
  for (int column = 0; column < order; ++column)
    elimination.solve_lower(first, count, products.column(column).subspan(first));
  EXPECT_TRUE(
      agree(products, tabulate(count, order, [&](int row, int column) { return row == first + column; })));
  EXPECT_TRUE(linalg::factorise_cholesky(times(transposed(basis), basis).all()))
      << "its columns are dependent";
}

// U U' of a Hessian on a basis.
struct Convexified {
  Convexified(Matrix given, const Matrix& basis, int first_free, double floor = 0)
      : hessian(std::move(given)), offsets(basis.columns(), 1) {
    Matrix reduced = projected(hessian, basis);
    const auto changes = curved::Convexifier(basis.rows())
                             .factorise(reduced.all(), basis.all(), first_free, floor, hessian, offsets);
    was_changed = changes.is_reflected || changes.is_penalised;
    const Matrix factor = upper_triangle(reduced.all());
    product = times(factor, transposed(factor));
  }

  Matrix hessian;
  Vector offsets;
  Matrix product;
  bool was_changed;
};

class Convexification : public ::testing::TestWithParam<int> {
 protected:
  const int order = GetParam();
  Draws draw{2};
  Vector values = draw.vector(order, 0.5, 2);
};
INSTANTIATE_TEST_SUITE_P(, Convexification, ::testing::Values(4, 9, 26));

TEST_P(Convexification, AddsOnlyTheFloorToAConvexHessian) {
  values[0] = 0;
  const Matrix hessian = with_eigenvalues(draw, values);
  for (const int first_free : {0, 2, order}) {
    const Convexified result(hessian, identity(order), first_free, 1e-3);
    EXPECT_FALSE(result.was_changed);
    EXPECT_TRUE(agree(result.product, plus(hessian, 1e-3, identity(order))));
  }
}

TEST_P(Convexification, ReflectsNegativeEigenvaluesWhateverTheBasis) {
  const Matrix rotation = random_rotation(draw, order);
  const Matrix reflected = projected(diagonal_matrix(values), rotation);
  linalg::scale(-1, linalg::Span(values).first(2));
  const Matrix basis = plus(identity(order), 0.3, upper_triangle(random_matrix(draw, order, order).all()));
  const Convexified result(projected(diagonal_matrix(values), rotation), basis, 0);
  EXPECT_TRUE(result.was_changed);
  EXPECT_TRUE(agree(result.hessian, reflected));
  EXPECT_TRUE(agree(result.product, projected(reflected, basis)));
}

TEST_P(Convexification, RaisesTheActiveBlockAloneAndReportsByHowMuch) {
  Matrix hessian = with_eigenvalues(draw, values);
  hessian(0, 0) = -3;
  hessian(0, 1) = hessian(1, 0) = 5;
  const Convexified result(hessian, identity(order), 2);
  EXPECT_TRUE(result.was_changed);
  EXPECT_TRUE(agree(result.hessian, hessian, 0));
  const Matrix raise = plus(result.product, -1, hessian);
  EXPECT_TRUE(agree(raise.entries().subspan(2 * order), Vector((order - 2) * order)));
  EXPECT_TRUE(agree(ConstSpan(result.offsets).first(2), ConstSpan(times(raise, Vector(order, 1))).first(2)));
}

}  // namespace
}  // namespace n4mcl::testing
