// Products and triangular solves: loops on small operands, BLAS on large. No result may overlap an operand.
#pragma once

#include "linalg/sparse_rows.hpp"

namespace n4mcl::linalg {

inline bool is_large(const ConstBlock& a) { return a.rows >= static_cast<int>(blas_length); }

// y += alpha a x
void add_product(double alpha, const ConstBlock& a, ConstSpan x, Span y);
// c += a b
void add_product(const ConstBlock& a, const ConstBlock& b, const Block& c);
// y = a' x
void multiply_transposed(const ConstBlock& a, ConstSpan x, Span y);
void multiply_transposed(const ConstBlock& a, const SparseRow& x, Span y);
// c = a' b
void multiply_transposed(const ConstBlock& a, const ConstBlock& b, const Block& c);
// The upper triangle of c = a' symmetric a, for a that is not large. `scratch` is as long as its columns.
void project(const ConstBlock& symmetric, const ConstBlock& a, Span scratch, const Block& c);
// a += alpha x y'
void add_outer_product(double alpha, ConstSpan x, ConstSpan y, const Block& a);
// The upper triangle of c += alpha a a'
void add_gram_matrix(double alpha, const ConstBlock& a, const Block& c);
// b = b upper'^-1
void divide_by_upper_transposed(const ConstBlock& upper, const Block& b);

// x = upper^-1 x
inline void solve_upper(const ConstBlock& upper, Span x) {
  for (int k = upper.columns - 1; k >= 0; --k) {
    x[k] /= upper(k, k);
    add_multiple(-x[k], upper.column(k).first(k), x);
  }
}

// x = upper'^-1 x
inline void solve_upper_transposed(const ConstBlock& upper, Span x) {
  for (int k = 0; k < upper.columns; ++k) x[k] = (x[k] - dot(upper.column(k).first(k), x)) / upper(k, k);
}

}  // namespace n4mcl::linalg
