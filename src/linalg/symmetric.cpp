#include "linalg/symmetric.hpp"

#include <tuple>

#include "linalg/products.hpp"

extern "C" {
void dpotrf_(const char*, const int*, double*, const int*, int*, std::size_t);
void dsygvx_(const int*, const char*, const char*, const char*, const int*, double*, const int*, double*,
             const int*, const double*, const double*, const int*, const int*, const double*, int*, double*,
             double*, const int*, double*, const int*, int*, int*, int*, std::size_t, std::size_t,
             std::size_t);
}

namespace n4mcl::linalg {

namespace {

// Up to here Jacobi's method is done before LAPACK has checked its arguments. It converges quadratically.
constexpr int largest_jacobi_order = 6;
constexpr int most_sweeps = 30;

// Rotates columns and rows `first` and `second` of a symmetric matrix so as to clear the entry that joins
// them, and the same columns of `vectors`. False if that entry is rounding error already.
bool rotate_away(Block matrix, int first, int second, Block vectors) {
  const double joint = matrix(first, second);
  const double first_diagonal = matrix(first, first);
  const double second_diagonal = matrix(second, second);
  if (std::abs(joint) <= machine_epsilon * (std::abs(first_diagonal) + std::abs(second_diagonal)))
    return false;
  const double cotangent = (first_diagonal - second_diagonal) / (2 * joint);  // Of twice the angle.
  const double tangent = 1 / (cotangent + std::copysign(std::sqrt(1 + cotangent * cotangent), cotangent));
  const double cosine = 1 / std::sqrt(1 + tangent * tangent);
  rotate(vectors.column(first), vectors.column(second), cosine, cosine * tangent);
  rotate(matrix.column(first), matrix.column(second), cosine, cosine * tangent);
  for (int k = 0; k < matrix.rows; ++k) {
    matrix(first, k) = matrix(k, first);
    matrix(second, k) = matrix(k, second);
  }
  matrix(first, first) = first_diagonal + tangent * joint;
  matrix(second, second) = second_diagonal - tangent * joint;
  matrix(first, second) = matrix(second, first) = 0;
  return true;
}

}  // namespace

void mirror_upper_triangle(Block matrix) {
  for (int column = 0; column < matrix.columns; ++column) {
    for (int row = 0; row < column; ++row) matrix(column, row) = matrix(row, column);
  }
}

bool factorise_cholesky(Block matrix) {
  const int order = matrix.rows;
  if (order >= static_cast<int>(blas_length)) {
    int failure = 0;
    dpotrf_("L", &order, matrix.data, &matrix.stride, &failure, 1);
    return failure == 0 && std::isfinite(matrix(order - 1, order - 1));
  }
  for (int k = 0; k < order; ++k) {
    if (!(matrix(k, k) > 0)) return false;
    matrix(k, k) = std::sqrt(matrix(k, k));
    scale(1 / matrix(k, k), matrix.column(k).subspan(k + 1));
    for (int column = k + 1; column < order; ++column) {
      for (int row = column; row < order; ++row) matrix(row, column) -= matrix(row, k) * matrix(column, k);
    }
  }
  return true;
}

// Peels off one term (B u)(B u)' / u'B u at a time, as L D L' does, and sums their absolute values. With
// complete pivoting u is a coordinate, or the sum or difference of two where the diagonal is small.
void find_majorant(ConstBlock matrix, Matrix& remainder, Matrix& majorant) {
  constexpr double least_diagonal_share = 0.5;  // Of the largest entry, for a coordinate to be the pivot.
  constexpr double negligible_share = 1e-12;    // Of the first pivot: what is left is rounding error.
  const int order = matrix.rows;
  remainder.reset(order, order);
  majorant.reset(order, order);
  for (int column = 0; column < order; ++column) copy(matrix.column(column), remainder.column(column));
  SmallVector<double> product(order);
  const double negligible = negligible_share * largest_magnitude(remainder.entries());
  for (int rank = 0; rank < order; ++rank) {
    int first = 0;
    int second = 0;
    double largest = 0;
    for (int column = 0; column < order; ++column) {
      for (int row = 0; row <= column; ++row) {
        const double size = std::abs(remainder(row, column)) * (row == column ? 1 : least_diagonal_share);
        if (size > largest) std::tie(largest, first, second) = std::tuple(size, row, column);
      }
    }
    if (largest <= negligible) return;
    const double trace = remainder(first, first) + remainder(second, second);
    const double sign = first == second ? 0 : std::copysign(1.0, trace * remainder(first, second));
    for (int row = 0; row < order; ++row)
      product[row] = remainder(row, first) + sign * remainder(row, second);
    const double pivot = product[first] + sign * product[second];
    add_outer_product(-1 / pivot, product, product, remainder.all());
    add_outer_product(1 / std::abs(pivot), product, product, majorant.all());
  }
}

int Eigensystem::find_negative(ConstBlock matrix, Block metric) {
  const int order = matrix.rows;
  matrix_.reset(order, order);
  vectors_.reset(order, order);
  values_.resize_for_overwrite(order);
  for (int column = 0; column < order; ++column) {
    const ConstSpan upper = matrix.column(column).first(column + 1);
    if (!all_finite(upper) || !all_finite(metric.column(column).first(column + 1))) return 0;
    copy(upper, matrix_.column(column));
  }
  return order <= largest_jacobi_order ? find_negative_by_rotations(metric) : find_negative_by_lapack(metric);
}

// Few values are negative as a rule, and leaving out the other vectors halves the work.
int Eigensystem::find_negative_by_lapack(Block metric) {
  constexpr int standard_form = 1;
  constexpr int work_columns =
      72;  // Eight that DSYGVX needs, and a block for the reduction to tridiagonal form.
  constexpr int integer_work_columns = 6;  // Five that it needs, and its list of failures.
  constexpr double lowest = -1e150;        // Leaves room for LAPACK's own scaling.
  constexpr double zero = 0;
  constexpr int no_index = 0;
  const int order = metric.rows;
  const int work_size = work_columns * order;
  work_.resize(work_size);
  integer_work_.resize(static_cast<std::size_t>(integer_work_columns) * order);
  int count = 0;
  int failure = 0;
  dsygvx_(&standard_form, "V", "V", "U", &order, matrix_.entries().data(), &order, metric.data,
          &metric.stride, &lowest, &zero, &no_index, &no_index, &zero, &count, values_.data(),
          vectors_.entries().data(), &order, work_.data(), &work_size, integer_work_.data() + order,
          integer_work_.data(), &failure, 1, 1, 1);
  if (failure != 0) return 0;
  return static_cast<int>(std::lower_bound(values_.begin(), values_.begin() + count, 0.0) - values_.begin());
}

// With metric = L L', the columns of L'^-1 are orthonormal for it. Rotations keep them so, and make the
// matrix diagonal in them.
int Eigensystem::find_negative_by_rotations(Block metric) {
  const int order = metric.rows;
  mirror_upper_triangle(metric);
  if (!factorise_cholesky(metric)) return 0;
  Matrix basis(order, order);
  for (int column = 0; column < order; ++column) {
    basis(column, column) = 1;
    for (int earlier = 0; earlier < column; ++earlier)
      add_multiple(-metric(column, earlier), basis.column(earlier), basis.column(column));
    scale(1 / metric(column, column), basis.column(column));
  }
  mirror_upper_triangle(matrix_.all());
  const Block reduced = metric;
  project(matrix_.all(), basis.all(), values_, reduced);
  mirror_upper_triangle(reduced);

  bool has_rotated = true;
  for (int sweep = 0; has_rotated && sweep < most_sweeps; ++sweep) {
    has_rotated = false;
    for (int second = 1; second < order; ++second) {
      for (int first = 0; first < second; ++first)
        has_rotated |= rotate_away(reduced, first, second, basis.all());
    }
  }
  int count = 0;
  for (int k = 0; k < order; ++k) {
    if (!(reduced(k, k) < 0)) continue;
    values_[count] = reduced(k, k);
    copy(basis.column(k), vectors_.column(count++));
  }
  return count;
}

}  // namespace n4mcl::linalg
