// The linear algebra under the curved method, on both sides of each size at which it changes its way.
#include <numeric>

#include "linalg/eigensystem.hpp"
#include "linalg/lapack.hpp"
#include "linalg/products.hpp"
#include "linalg/symmetric.hpp"
#include "support/dense.hpp"

namespace n4mcl::testing {
namespace {

using ShortList = linalg::SmallVector<int, 4>;

std::vector<int> counting(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

std::vector<int> listed(const ShortList& list) { return {list.begin(), list.end()}; }

TEST(SmallVector, CopiesAndFillsTouchTheirRangeAlone) {
  for (int count = 0; count <= 12; ++count) {
    const std::vector<int> source = counting(count);
    std::vector<int> found(count + 2, -1);
    std::vector<int> wanted = found;
    linalg::copy_entries(source.data(), count, &found[1]);
    std::iota(wanted.begin() + 1, wanted.end() - 1, 0);
    EXPECT_EQ(found, wanted);
    linalg::fill_entries(&found[1], count, 99);
    std::fill_n(&wanted[1], count, 99);
    EXPECT_EQ(found, wanted);
  }
}

TEST(SmallVector, KeepsItsEntriesAsItOutgrowsItsRoom) {
  ShortList list;
  for (int count = 1; count <= 20; ++count) {
    list.push_back(count - 1);
    ASSERT_EQ(listed(list), counting(count));
  }
  list.assign(2, 7);
  list.append(counting(3));
  list.erase(1);
  EXPECT_EQ(listed(list), (std::vector{7, 0, 1, 2}));
}

TEST(SmallVector, CopiesAndMovesShareNothingWithTheirSource) {
  for (const int count : {0, 3, 4, 5, 30}) {
    for (const int overwritten : {1, 9}) {
      ShortList source;
      source.assign(counting(count));
      ShortList copy = source;
      ShortList assigned(overwritten, -1);
      assigned = source;
      ShortList moved(overwritten, -1);
      moved = std::move(source);
      const ShortList taken = std::move(copy);
      source = copy = ShortList(count, -2);
      for (const ShortList* list : std::initializer_list<const ShortList*>{&assigned, &moved, &taken})
        EXPECT_EQ(listed(*list), counting(count));
    }
  }
}

// Lengths are unrolled up to 8, Jacobi's method goes up to 6, and BLAS starts at 24.
class EveryOrder : public ::testing::TestWithParam<int> {
 protected:
  static constexpr int width = 5;
  const int order = GetParam();
  Draws draw{static_cast<unsigned>(order)};
  const Matrix tall = random_matrix(draw, order, width);
  const Matrix square = random_matrix(draw, order, order);
  const Matrix definite = with_eigenvalues(draw, draw.vector(order, 0.5, 4));
};
INSTANTIATE_TEST_SUITE_P(, EveryOrder, ::testing::Values(1, 2, 3, 4, 5, 6, 7, 8, 9, 23, 24, 31));

TEST_P(EveryOrder, ProductsAgreeWithPlainLoops) {
  const Matrix x = random_matrix(draw, width, 1);
  const Matrix y = random_matrix(draw, order, 1);
  Matrix found = y;
  linalg::add_product(-3, tall.all(), x.entries(), found.entries());
  EXPECT_TRUE(agree(found, plus(y, -3, times(tall, x))));
  found = tall;
  linalg::add_product(square.all(), tall.all(), found.all());
  EXPECT_TRUE(agree(found, plus(tall, 1, times(square, tall))));
  found = x;
  linalg::multiply_transposed(tall.all(), y.entries(), found.entries());
  EXPECT_TRUE(agree(found, times(transposed(tall), y)));
  found = tall;
  linalg::multiply_transposed(square.all(), tall.all(), found.all());
  EXPECT_TRUE(agree(found, times(transposed(square), tall)));
  found = tall;
  linalg::add_outer_product(2, y.entries(), x.entries(), found.all());
  EXPECT_TRUE(agree(found, plus(tall, 2, times(y, transposed(x)))));
  found = square;
  linalg::add_gram_matrix(-2, tall.all(), found.all());
  EXPECT_TRUE(agree(found, plus(square, -2, upper_triangle(times(tall, transposed(tall)).all()))));
}

TEST_P(EveryOrder, ABlockOfALargerMatrixIsReadWithItsStride) {
  const Matrix frame = random_matrix(draw, order + 3, width + 1);
  const ConstBlock block = frame.block(2, 1, order, width);
  Vector found(width);
  linalg::multiply_transposed(block, square.column(0), found);
  EXPECT_TRUE(
      agree(found, times(tabulate(width, order, [&](int row, int k) { return frame(k + 2, row + 1); }),
                         square.column(0))));
}

TEST_P(EveryOrder, ASparseRowMultipliesAsItsDenseForm) {
  for (const int gap : {-1, 0, order / 2, order - 1}) {
    Vector dense = draw.vector(order, 1, 2);
    if (gap >= 0) dense[gap] = 0;
    linalg::SparseRows rows;
    rows.append_nonzeros(dense);
    Vector found(width, 7);
    linalg::multiply_transposed(tall.all(), rows[0], found);
    EXPECT_TRUE(agree(found, times(transposed(tall), dense))) << "gap at " << gap;
  }
}

TEST_P(EveryOrder, ProjectionFillsTheUpperTriangle) {
  Matrix found(width, width);
  Vector scratch(order, 7);
  linalg::project(definite.all(), tall.all(), scratch, found.all());
  EXPECT_TRUE(agree(found, upper_triangle(projected(definite, tall).all())));
}

TEST_P(EveryOrder, TriangularSolvesReadTheUpperTriangleAlone) {
  const Matrix full = plus(square, 4, identity(order));
  const Matrix upper = upper_triangle(full.all());
  const Vector right_side = draw.vector(order, -1, 1);
  Vector x = right_side;
  linalg::solve_upper(full.all(), x);
  EXPECT_TRUE(agree(times(upper, x), right_side));
  x = right_side;
  linalg::solve_upper_transposed(full.all(), x);
  EXPECT_TRUE(agree(times(transposed(upper), x), right_side));
  for (const Matrix& dividend : {transposed(tall), definite}) {
    Matrix quotient = dividend;
    linalg::divide_by_upper_transposed(full.all(), quotient.all());
    EXPECT_TRUE(agree(times(quotient, transposed(upper)), dividend));
  }
}

TEST_P(EveryOrder, CholeskyFactorisesWhatIsDefiniteAndNothingElse) {
  Matrix factor = definite;
  ASSERT_TRUE(linalg::factorise_cholesky(factor.all()));
  const Matrix upper = upper_triangle(transposed(factor).all());
  EXPECT_TRUE(agree(times(transposed(upper), upper), definite));

  Vector values(order, 1);
  values[0] = -1e-6;
  EXPECT_FALSE(linalg::factorise_cholesky(with_eigenvalues(draw, values).all()));
  factor = definite;
  factor(order - 1, 0) = std::nan("");
  EXPECT_FALSE(linalg::factorise_cholesky(factor.all()));
}

// By Sylvester's law, the metric does not change how many eigenvalues are negative.
TEST_P(EveryOrder, NegativeEigenpairsAreFoundInTheMetric) {
  linalg::Eigensystem system;
  for (const int negatives : {0, (order + 1) / 2, order}) {
    Vector values = draw.vector(order, 0.1, 3);
    linalg::scale(-1, linalg::Span(values).first(negatives));
    const Matrix matrix = with_eigenvalues(draw, values);
    ASSERT_EQ(system.find_negative(upper_triangle(matrix.all()).all(), upper_triangle(definite.all()).all()),
              negatives);
    const Matrix vectors = tabulate(order, negatives, system.vectors());
    const Matrix found = diagonal_matrix({system.values().begin(), system.values().begin() + negatives});
    EXPECT_TRUE(agree(times(matrix, vectors), times(definite, times(vectors, found))));
    EXPECT_TRUE(agree(projected(definite, vectors), identity(negatives)));
  }
}

TEST_P(EveryOrder, IndefiniteFactorsCountNegativeEigenvaluesAndSolve) {
  linalg::lapack::IndefiniteFactors factors;
  for (const int negatives : {0, (order + 1) / 2, order}) {
    Vector values = draw.vector(order, 0.5, 2);
    linalg::scale(-1, linalg::Span(values).first(negatives));
    const Matrix matrix = with_eigenvalues(draw, values);
    ASSERT_TRUE(factors.factorise(matrix));
    EXPECT_EQ(factors.negative_eigenvalues(), negatives);
    Vector solution = times(matrix, values);
    factors.solve(solution);
    EXPECT_TRUE(agree(solution, values));
  }
}

TEST_P(EveryOrder, AMajorantCoversBothSignsAndKeepsTheNullSpace) {
  const Matrix rotation = random_rotation(draw, order);
  Vector values = draw.vector(order, 0.5, 2);
  values[0] = 0;
  Matrix room;
  Matrix majorant;
  const Matrix convex = projected(diagonal_matrix(values), rotation);
  linalg::find_majorant(plus(convex, -2, convex).all(), room, majorant);
  EXPECT_TRUE(agree(majorant, convex));

  for (int k = 1; k < order; k += 2) values[k] = -values[k];
  const Matrix indefinite = projected(diagonal_matrix(values), rotation);
  linalg::find_majorant(indefinite.all(), room, majorant);
  EXPECT_TRUE(agree(times(majorant, transposed(rotation).column(0)), Vector(order), 1e-9));
  for (const double sign : {1, -1})
    EXPECT_TRUE(
        linalg::factorise_cholesky(plus(plus(majorant, sign, indefinite), 1e-9, identity(order)).all()));
}

}  // namespace
}  // namespace n4mcl::testing
