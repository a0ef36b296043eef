// Products and triangular solves: plain loops on small operands, BLAS on large ones.
#pragma once

#include "linalg/sparse_rows.hpp"

namespace n4mcl::linalg {

inline bool is_large(ConstBlock a) { return a.rows >= static_cast<int>(blas_length) && a.columns > 2; }

// y += alpha a x
inline void add_product(double alpha, ConstBlock a, ConstSpan x, Span y) {
  if (is_large(a)) return blas::gemv(alpha, blas::Form::plain, a, x, 1, y);
  for (int column = 0; column < a.columns; ++column) {
    const double factor = alpha * x[column];
    for (int row = 0; row < a.rows; ++row) y[row] += factor * a(row, column);
  }
}

// y = a' x
inline void multiply_transposed(ConstBlock a, ConstSpan x, Span y) {
  if (is_large(a)) return blas::gemv(1, blas::Form::transposed, a, x, 0, y);
  for (int column = 0; column < a.columns; ++column) {
    double sum = 0;
    for (int row = 0; row < a.rows; ++row) sum += a(row, column) * x[row];
    y[column] = sum;
  }
}

// y = a' x
inline void multiply_transposed(ConstBlock a, SparseRow x, Span y) {
  if (x.is_long_and_dense()) return multiply_transposed(a.block(0, 0, x.size(), a.columns), x.values, y);
  for (int column = 0; column < a.columns; ++column) {
    double sum = 0;
    for (int k = 0; k < x.size(); ++k) sum += a(x.indices[k], column) * x.values[k];
    y[column] = sum;
  }
}

// c += a b
inline void add_product(ConstBlock a, ConstBlock b, Block c) {
  if (is_large(a)) return blas::gemm(1, blas::Form::plain, a, blas::Form::plain, b, 1, c);
  for (int column = 0; column < b.columns; ++column) add_product(1, a, b.column(column), c.column(column));
}

// c = a' b
inline void multiply_transposed(ConstBlock a, ConstBlock b, Block c) {
  if (is_large(a)) return blas::gemm(1, blas::Form::transposed, a, blas::Form::plain, b, 0, c);
  for (int column = 0; column < b.columns; ++column)
    multiply_transposed(a, b.column(column), c.column(column));
}

// a += alpha x y'
inline void add_outer_product(double alpha, ConstSpan x, ConstSpan y, Block a) {
  if (is_large(a)) return blas::ger(alpha, x, y, a);
  for (int column = 0; column < a.columns; ++column) {
    const double factor = alpha * y[column];
    for (int row = 0; row < a.rows; ++row) a(row, column) += factor * x[row];
  }
}

// The upper triangle of c += alpha a a'
inline void add_gram_matrix(double alpha, ConstBlock a, Block c) {
  if (is_large(a)) return blas::syrk(blas::Triangle::upper, alpha, a, c);
  for (int k = 0; k < a.columns; ++k) {
    for (int column = 0; column < a.rows; ++column) {
      add_multiple(alpha * a(column, k), a.column(k).first(column + 1), c.column(column));
    }
  }
}

// x = upper^-1 x
inline void solve_upper(ConstBlock upper, Span x) {
  for (int k = upper.columns - 1; k >= 0; --k) {
    if (x[k] == 0) continue;
    x[k] /= upper(k, k);
    add_multiple(-x[k], upper.column(k).first(k), x);
  }
}

// x = upper'^-1 x
inline void solve_upper_transposed(ConstBlock upper, Span x) {
  for (int k = 0; k < upper.columns; ++k) x[k] = (x[k] - dot(upper.column(k).first(k), x)) / upper(k, k);
}

// b = b upper'^-1
inline void divide_by_upper_transposed(ConstBlock upper, Block b) {
  if (is_large(upper)) {
    return blas::trsm(blas::Side::right, blas::Triangle::upper, blas::Form::transposed, upper, b);
  }
  for (int k = upper.columns - 1; k >= 0; --k) {
    scale(1 / upper(k, k), b.column(k));
    for (int earlier = 0; earlier < k; ++earlier) {
      if (upper(earlier, k) != 0) add_multiple(-upper(earlier, k), b.column(k), b.column(earlier));
    }
  }
}

}  // namespace n4mcl::linalg
