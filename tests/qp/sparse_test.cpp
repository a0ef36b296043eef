// What only the sparse solver has: a border, convexification term by term, and tethered corrections.
#include "qp/planted.hpp"

namespace n4mcl::testing {
namespace {

constexpr int size = 240;

// A band of small blocks, outer products of every width, a band of short rows and two full ones.
struct Banded {
  Banded(qp::Algebra algebra, unsigned seed, int outer_products)
      : draw(seed), program(size, size / 2 + 2, algebra) {
    for (int variable = 0; variable < size; ++variable) {
      program.hessian.add_diagonal(variable, 0.5);
      program.gradient[variable] = draw.number(-2, 2);
      program.lower[variable] = draw.number(-1, -0.1);
      program.upper[variable] = draw.number(0.1, 1);
      if (variable + 2 < size)
        program.hessian.add_block(std::vector{variable, variable + 2}, with_eigenvalues(draw, {1, 0.1}), 2);
    }
    for (int k = 0; k < outer_products; ++k) {
      linalg::SparseRows vector;
      vector.append_nonzeros(draw.vector(k % 3 == 0 ? 20 : size, -0.1, 0.1));
      const double weight = k % 4 == 1 ? -0.1 : 3;
      program.hessian.add_outer_product(vector[0], {weight, std::abs(weight)});
    }
    for (int row = 0; row < size / 2; ++row) {
      for (int k = 0; k < 3; ++k) rows.push(row + 2 * k, draw.number(-1, 1));
      rows.end_row();
    }
    for (int k = 0; k < 2; ++k) rows.append_nonzeros(draw.vector(size, -1, 1));
    for (int row = 0; row < rows.rows(); ++row) {
      program.upper[size + row] = row % 4 == 0 ? 0 : 0.05;
      if (row % 4 == 0) program.lower[size + row] = 0;
    }
    program.set_rows(rows);
    solver = qp::make_solver(program);
  }

  bool solve() {
    solver->factorise(program, {}, slight_floor);
    return solver->solve(program);
  }

  Draws draw;
  linalg::SparseRows rows;
  qp::Program program;
  std::unique_ptr<qp::Solver> solver;
};

TEST(SparseSolver, AgreesWithTheDenseOneOnBandsWithABorder) {
  for (unsigned seed = 0; seed < 2; ++seed) {
    Banded dense(qp::Algebra::dense, seed, 7);
    Banded sparse(qp::Algebra::sparse, seed, 7);
    ASSERT_TRUE(dense.solve() && sparse.solve());
    EXPECT_TRUE(agree(sparse.solver->step(), dense.solver->step(), 1e-9));
    EXPECT_TRUE(agree(sparse.solver->multipliers(), dense.solver->multipliers(), 1e-8));
    const Vector errors(size, 1e-3);
    EXPECT_NEAR(sparse.solver->gain_from(errors, 1) / dense.solver->gain_from(errors, 1), 1, 0.2);
  }
}

TEST(SparseSolver, ACorrectionMeetsNewLimitsNearTheLastStep) {
  Banded banded(qp::Algebra::sparse, 1, 0);
  ASSERT_TRUE(banded.solve());
  const Vector first(banded.solver->step().begin(), banded.solver->step().end());
  for (int row = 1; row < banded.rows.rows(); row += 4) banded.program.upper[size + row] -= 0.02;
  ASSERT_TRUE(banded.solver->correct(banded.program));
  for (int row = 0; row < banded.rows.rows(); ++row)
    EXPECT_LE(banded.rows[row].dot(banded.solver->step()), banded.program.upper[size + row] + 1e-13);
  EXPECT_TRUE(agree(banded.solver->step(), first, 0.15));
  EXPECT_FALSE(agree(banded.solver->step(), first, 1e-3));
}

// Each pair of variables has the sum of two indefinite terms. It is convex, but for the first pair.
TEST(SparseSolver, ConvexifiesOnlyWhereTheCurvatureIsNegative) {
  qp::Program program(size, 0, qp::Algebra::sparse);
  const linalg::SparseRows rows;
  program.set_rows(rows);
  const Matrix saddle = tabulate(2, 2, [](int row, int column) { return row == column ? 1 : 5; });
  const Matrix other = tabulate(2, 2, [](int row, int column) { return row == column ? 1 : -5; });
  for (int pair = 0; pair < size; pair += 2) {
    program.hessian.add_block(std::vector{pair, pair + 1}, saddle, 1);
    program.hessian.add_block(std::vector{pair, pair + 1}, other, pair == 0 ? 0.1 : 1);
    program.gradient[pair] = 1;
  }
  std::fill(program.lower.begin(), program.lower.end(), -10);
  std::fill(program.upper.begin(), program.upper.end(), 10);
  const std::unique_ptr<qp::Solver> solver = qp::make_solver(program);
  solver->factorise(program, {}, slight_floor);
  ASSERT_TRUE(solver->solve(program));
  EXPECT_LT(solver->step()[0], 0);
  EXPECT_LT(linalg::largest_magnitude(solver->step()), 10);
  for (int pair = 2; pair < size; pair += 2)
    EXPECT_TRUE(agree(solver->step().subspan(pair, 2), Vector{-0.5, 0}));
}

// Second differences of a thousand points have a singular value of 1e-5, whose square is below the
// regularisation.
TEST(SparseSolver, MeetsIllConditionedEqualitiesToRounding) {
  constexpr int points = 1000;
  qp::Program program(points, points - 2, qp::Algebra::sparse);
  linalg::SparseRows rows;
  for (int row = 0; row < points - 2; ++row) {
    for (int k = 0; k < 3; ++k) rows.push(row + k, k == 1 ? -2 : 1);
    rows.end_row();
    program.lower[points + row] = program.upper[points + row] = 2e-6;
  }
  program.set_rows(rows);
  std::fill_n(program.lower.begin() + 1, points - 2, -1);
  std::fill_n(program.upper.begin() + 1, points - 2, 1);
  for (const int end : {0, points - 1}) program.lower[end] = program.upper[end] = 0;
  const std::unique_ptr<qp::Solver> solver = qp::make_solver(program);
  solver->factorise(program, {}, {.floor = 1});
  ASSERT_TRUE(solver->solve(program));
  for (int k = 0; k < points; ++k) ASSERT_NEAR(solver->step()[k], 1e-6 * k * (k - (points - 1)), 1e-9);
}

TEST(Algebra, IsSparseForManyVariablesUnlessTheRowsAreManyAndFull) {
  const auto choice = [](int variables, int full_rows) {
    linalg::SparseRows rows;
    for (int row = 0; row < full_rows; ++row) rows.append_nonzeros(Vector(variables, 1));
    return qp::choose_algebra(variables, rows);
  };
  EXPECT_EQ(choice(100, 0), qp::Algebra::dense);
  EXPECT_EQ(choice(400, 5), qp::Algebra::sparse);
  EXPECT_EQ(choice(400, 200), qp::Algebra::dense);
}

}  // namespace
}  // namespace n4mcl::testing
