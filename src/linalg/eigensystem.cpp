#include "linalg/eigensystem.hpp"

#include "linalg/products.hpp"
#include "linalg/symmetric.hpp"

extern "C" void dstemr_(const char*, const char*, const int*, double*, double*, const double*, const double*,
                        const int*, const int*, int*, double*, double*, const int*, const int*, int*, int*,
                        double*, const int*, int*, const int*, int*, std::size_t, std::size_t);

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

// Householder's reduction of a symmetric matrix, held in its lower triangle. Column k is left with the v of
// its reflection I - v v' below the diagonal.
void tridiagonalise(Block matrix, Span diagonal, Span off_diagonal, Span scratch) {
  for (int k = 0, rest = matrix.rows - 1; k < matrix.rows; ++k, --rest) {
    diagonal[k] = matrix(k, k);
    const Span v = matrix.column(k).subspan(k + 1);
    const double size = norm(v);
    off_diagonal[k] = size > 0 ? -std::copysign(size, v[0]) : 0;
    if (size == 0) continue;
    v[0] -= off_diagonal[k];
    scale(1 / (std::sqrt(size) * std::sqrt(std::abs(v[0]))), v);
    // (I - v v') A (I - v v') = A - v w' - w v', with w = A v - (v'A v / 2) v.
    const Block trailing = matrix.block(k + 1, k + 1, rest, rest);
    const Span w = scratch.first(rest);
    blas::symv(1, trailing, v, w);
    add_multiple(-dot(v, w) / 2, v, w);
    blas::syr2(-1, v, w, trailing);
  }
}

// Takes eigenvectors of the tridiagonal matrix to those of the one that was reduced.
void reflect_back(ConstBlock reflections, Block vectors, Span scratch) {
  const Span overlaps = scratch.first(vectors.columns);
  for (int k = reflections.rows - 2; k >= 0; --k) {
    const ConstSpan v = reflections.column(k).subspan(k + 1);
    const Block part = vectors.block(k + 1, 0, length(v), vectors.columns);
    blas::gemv(1, blas::Form::transposed, part, v, 0, overlaps);
    blas::ger(-1, v, overlaps, part);
  }
}

}  // namespace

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
  return order <= largest_jacobi_order ? find_negative_by_rotations(metric)
                                       : find_negative_by_reduction(metric);
}

// With metric = L L', these are the eigenpairs of L^-1 matrix L'^-1. LAPACK's own reductions would call DDOT
// and DAXPY: see blas.hpp.
int Eigensystem::find_negative_by_reduction(Block metric) {
  using blas::Form, blas::Side, blas::Triangle;
  const int order = metric.rows;
  mirror_upper_triangle(metric);
  if (!factorise_cholesky(metric)) return 0;
  mirror_upper_triangle(matrix_.all());
  blas::trsm(Side::left, Triangle::lower, Form::plain, metric, matrix_.all());
  blas::trsm(Side::right, Triangle::lower, Form::transposed, metric, matrix_.all());
  tridiagonal_.reset(order, 3);
  const Span scratch = tridiagonal_.column(2);
  tridiagonalise(matrix_.all(), tridiagonal_.column(0), tridiagonal_.column(1), scratch);
  const Block vectors = vectors_.block(0, 0, order, find_negative_of_tridiagonal());
  reflect_back(matrix_.all(), vectors, scratch);
  blas::trsm(Side::left, Triangle::lower, Form::transposed, metric, vectors);
  return vectors.columns;
}

// Few values are negative as a rule, so only their vectors are computed.
int Eigensystem::find_negative_of_tridiagonal() {
  constexpr int work_columns = 18;  // As DSTEMR asks.
  constexpr int integer_work_columns = 10;
  constexpr int support_columns = 2;
  constexpr double zero = 0;
  constexpr int no_index = 0;
  const int order = tridiagonal_.rows();
  if (!all_finite(tridiagonal_.entries())) return 0;
  // By Gershgorin's theorem no value is below three times the largest entry.
  const double lowest =
      -4 * std::max(largest_magnitude(tridiagonal_.column(0)), largest_magnitude(tridiagonal_.column(1)));
  if (!std::isnormal(lowest)) return 0;
  const int work_size = work_columns * order;
  const int integer_work_size = integer_work_columns * order;
  work_.resize(work_size);
  integer_work_.resize(integer_work_size + support_columns * order);
  int count = 0;
  int tries_relative_accuracy = 0;
  int failure = 0;
  dstemr_("V", "V", &order, tridiagonal_.column(0).data(), tridiagonal_.column(1).data(), &lowest, &zero,
          &no_index, &no_index, &count, values_.data(), vectors_.entries().data(), &order, &order,
          integer_work_.data() + integer_work_size, &tries_relative_accuracy, work_.data(), &work_size,
          integer_work_.data(), &integer_work_size, &failure, 1, 1);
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
