// Matrix arithmetic in plain loops, against which the library's is checked.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>

#include "support/random_model.hpp"

namespace n4mcl::testing {

using linalg::ConstBlock;
using linalg::ConstSpan;
using linalg::Matrix;

template <class Formula>
Matrix tabulate(int rows, int columns, Formula entry) {
  Matrix table(rows, columns);
  for (int column = 0; column < columns; ++column) {
    for (int row = 0; row < rows; ++row) table(row, column) = entry(row, column);
  }
  return table;
}

inline Matrix random_matrix(Draws& draw, int rows, int columns) {
  return tabulate(rows, columns, [&](int, int) { return draw.number(-1, 1); });
}

inline Matrix diagonal_matrix(const Vector& entries) {
  const int order = static_cast<int>(entries.size());
  return tabulate(order, order, [&](int row, int column) { return row == column ? entries[row] : 0; });
}

inline Matrix identity(int order) { return diagonal_matrix(Vector(order, 1)); }

inline Matrix upper_triangle(ConstBlock a) {
  return tabulate(a.rows, a.columns, [&](int row, int column) { return row <= column ? a(row, column) : 0; });
}

inline Matrix transposed(const Matrix& a) {
  return tabulate(a.columns(), a.rows(), [&](int row, int column) { return a(column, row); });
}

// a + factor b
inline Matrix plus(const Matrix& a, double factor, const Matrix& b) {
  return tabulate(a.rows(), a.columns(),
                  [&](int row, int column) { return a(row, column) + factor * b(row, column); });
}

inline Vector times(const Matrix& a, ConstSpan x) {
  Vector product(a.rows());
  for (int column = 0; column < a.columns(); ++column) {
    const double* const entries = a.column(column).data();
    std::transform(entries, entries + a.rows(), product.data(), product.data(),
                   [factor = x[column]](double entry, double sum) { return sum + factor * entry; });
  }
  return product;
}

inline Matrix times(const Matrix& a, const Matrix& b) {
  Matrix product(a.rows(), b.columns());
  for (int column = 0; column < b.columns(); ++column) {
    const Vector entries = times(a, b.column(column));
    std::copy(entries.begin(), entries.end(), product.column(column).begin());
  }
  return product;
}

// basis' a basis
inline Matrix projected(const Matrix& a, const Matrix& basis) {
  return times(transposed(basis), times(a, basis));
}

// The product of two Householder reflections: orthogonal, and dense.
inline Matrix random_rotation(Draws& draw, int order) {
  const auto reflection = [&] {
    const Matrix axis = random_matrix(draw, order, 1);
    return plus(identity(order), -2 / times(transposed(axis), axis)(0, 0), times(axis, transposed(axis)));
  };
  const Matrix first = reflection();
  return times(first, reflection());
}

inline Matrix with_eigenvalues(Draws& draw, const Vector& values) {
  return projected(diagonal_matrix(values), random_rotation(draw, static_cast<int>(values.size())));
}

// For EXPECT_TRUE. A NaN agrees with nothing.
inline ::testing::AssertionResult agree(ConstSpan found, ConstSpan wanted, double tolerance = 1e-11) {
  if (found.size() != wanted.size()) return ::testing::AssertionFailure() << "the sizes differ";
  for (std::size_t k = 0; k < found.size(); ++k) {
    if (!(std::abs(found[k] - wanted[k]) <= tolerance))
      return ::testing::AssertionFailure() << "entry " << k << " is " << found[k] << ", not " << wanted[k];
  }
  return ::testing::AssertionSuccess();
}

inline ::testing::AssertionResult agree(const Matrix& found, const Matrix& wanted, double tolerance = 1e-11) {
  return agree(found.entries(), wanted.entries(), tolerance);
}

}  // namespace n4mcl::testing
