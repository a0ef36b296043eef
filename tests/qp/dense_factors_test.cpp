// The two factorisations under the dense QP solver.
#include "qp/dense/convexification.hpp"
#include "qp/dense/elimination.hpp"
#include "support/dense.hpp"

namespace n4mcl::testing {
namespace {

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
  qp::Elimination elimination{variables};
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
    const auto changes = qp::Convexifier(basis.rows())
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
