#include "linalg/symmetric.hpp"

#include <tuple>

#include "linalg/products.hpp"

extern "C" {
void dpotrf_(const char*, const int*, double*, const int*, int*, std::size_t);
}

namespace n4mcl::linalg {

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

}  // namespace n4mcl::linalg
