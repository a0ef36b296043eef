#include "linalg/products.hpp"

#include "linalg/fixed_length.hpp"

namespace n4mcl::linalg {
namespace {

using blas::Form;

template <class Length>
double dot_of(Length length, const double* x, const double* y) {
  double sum = 0;
  for (int k = 0; k < length; ++k) sum += x[k] * y[k];
  return sum;
}

template <class Length>
void add_multiple_of(Length length, double alpha, const double* __restrict x, double* __restrict y) {
  for (int k = 0; k < length; ++k) y[k] += alpha * x[k];
}

const double* start_of(const ConstBlock& a, int column) { return a.column(column).data(); }

}  // namespace

void add_product(double alpha, const ConstBlock& a, ConstSpan x, Span y) {
  if (is_large(a)) return blas::gemv(alpha, Form::plain, a, x, 1, y);
  with_length(a.rows, [&](auto rows) {
    for (int column = 0; column < a.columns; ++column)
      add_multiple_of(rows, alpha * x[column], start_of(a, column), y.data());
  });
}

void add_product(const ConstBlock& a, const ConstBlock& b, const Block& c) {
  if (is_large(a)) return blas::gemm(1, Form::plain, a, Form::plain, b, 1, c);
  for (int column = 0; column < b.columns; ++column) add_product(1, a, b.column(column), c.column(column));
}

void multiply_transposed(const ConstBlock& a, ConstSpan x, Span y) {
  if (is_large(a)) return blas::gemv(1, Form::transposed, a, x, 0, y);
  with_length(a.rows, [&](auto rows) {
    for (int column = 0; column < a.columns; ++column)
      y[column] = dot_of(rows, start_of(a, column), x.data());
  });
}

void multiply_transposed(const ConstBlock& a, const SparseRow& x, Span y) {
  if (x.size() == a.rows || x.is_long_and_dense())
    return multiply_transposed(a.block(0, 0, x.size(), a.columns), x.values, y);
  with_length(x.size(), [&](auto size) {
    for (int column = 0; column < a.columns; ++column) {
      double sum = 0;
      for (int k = 0; k < size; ++k) sum += start_of(a, column)[x.indices[k]] * x.values[k];
      y[column] = sum;
    }
  });
}

void multiply_transposed(const ConstBlock& a, const ConstBlock& b, const Block& c) {
  if (is_large(a)) return blas::gemm(1, Form::transposed, a, Form::plain, b, 0, c);
  for (int column = 0; column < b.columns; ++column)
    multiply_transposed(a, b.column(column), c.column(column));
}

void project(const ConstBlock& symmetric, const ConstBlock& a, Span scratch, const Block& c) {
  with_length(a.rows, [&](auto rows) {
    double* __restrict const product = scratch.data();
    for (int column = 0; column < a.columns; ++column) {
      for (int k = 0; k < rows; ++k) product[k] = 0;
      for (int k = 0; k < rows; ++k) {
        if (a(k, column) != 0) add_multiple_of(rows, a(k, column), start_of(symmetric, k), product);
      }
      for (int row = 0; row <= column; ++row) c(row, column) = dot_of(rows, start_of(a, row), product);
    }
  });
}

void add_outer_product(double alpha, ConstSpan x, ConstSpan y, const Block& a) {
  if (is_large(a)) return blas::ger(alpha, x, y, a);
  with_length(a.rows, [&](auto rows) {
    for (int column = 0; column < a.columns; ++column)
      add_multiple_of(rows, alpha * y[column], x.data(), a.column(column).data());
  });
}

void add_gram_matrix(double alpha, const ConstBlock& a, const Block& c) {
  if (is_large(a)) return blas::syrk(blas::Triangle::upper, alpha, a, c);
  for (int k = 0; k < a.columns; ++k) {
    for (int column = 0; column < a.rows; ++column)
      add_multiple_of(column + 1, alpha * a(column, k), start_of(a, k), c.column(column).data());
  }
}

void divide_by_upper_transposed(const ConstBlock& upper, const Block& b) {
  // Halving leaves most of the work to GEMM, which a BLAS tunes better than TRSM.
  constexpr int largest_undivided_order = 64;
  if (upper.rows > largest_undivided_order) {
    const int first = upper.rows / 2;
    const int second = upper.rows - first;
    const Block left = b.block(0, 0, b.rows, first);
    const Block right = b.block(0, first, b.rows, second);
    divide_by_upper_transposed(upper.block(first, first, second, second), right);
    blas::gemm(-1, Form::plain, right, Form::transposed, upper.block(0, first, first, second), 1, left);
    return divide_by_upper_transposed(upper.block(0, 0, first, first), left);
  }
  if (is_large(upper) || is_large(b))
    return blas::trsm(blas::Side::right, blas::Triangle::upper, Form::transposed, upper, b);
  if (b.rows == 0) return;
  with_length(b.rows, [&](auto rows) {
    for (int k = upper.columns - 1; k >= 0; --k) {
      double* const solved = b.column(k).data();
      const double inverse = 1 / upper(k, k);
      for (int row = 0; row < rows; ++row) solved[row] *= inverse;
      for (int earlier = 0; earlier < k; ++earlier)
        add_multiple_of(rows, -upper(earlier, k), solved, b.column(earlier).data());
    }
  });
}

}  // namespace n4mcl::linalg
