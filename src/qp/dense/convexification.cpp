#include "qp/dense/convexification.hpp"

#include "linalg/products.hpp"

namespace n4mcl::qp {
namespace {

using linalg::Block;
using linalg::ConstBlock;

// This share of its own diagonal entry covers the rounding error in a pivot.
constexpr double pivot_noise = 1e-14;

// The share of each row's size that is added first, and its growth. By Gershgorin's theorem, 1 is enough.
constexpr double first_share = 0.02;
constexpr double share_growth = 4;

}  // namespace

Convexifier::Changes Convexifier::factorise(Block reduced, ConstBlock basis, int first_free, double floor,
                                            Matrix& hessian, Span offsets, double reflection) {
  const Span added = shifts_;
  const int free_order = reduced.rows - first_free;
  const Block free = reduced.block(first_free, first_free, free_order, free_order);
  const Block coupling = reduced.block(0, first_free, first_free, free_order);
  const Block rest = reduced.block(0, 0, first_free, first_free);
  const Span free_shifts = added.subspan(first_free);

  const bool is_free_convex = free_order == 0 || try_with_floor(free, floor, free_shifts);
  if (!is_free_convex) {
    reflect(reduced, basis, first_free, reflection, hessian);
    if (!try_with_floor(free, floor, free_shifts)) shift(free, floor, free_shifts);
  }

  if (first_free == 0) return {!is_free_convex, false};

  if (free_order > 0) {
    linalg::divide_by_upper_transposed(free, coupling);
    linalg::add_gram_matrix(-1, coupling, rest);
  }
  if (try_with_floor(rest, floor, added)) return {!is_free_convex, false};

  // A nearly flat null space makes the Schur complement hugely negative, but only along the coupling. Leaving
  // the coupling out of it stiffens those few directions and no others.
  linalg::add_gram_matrix(1, coupling, rest);
  if (!try_with_floor(rest, floor, added)) shift(rest, floor, added);
  linalg::multiply_transposed(coupling, offsets.first(first_free), diagonal_);
  for (int k = 0; k < first_free; ++k) offsets[k] *= added[k];
  linalg::add_product(1, coupling, diagonal_, offsets);
  return {!is_free_convex, true};
}

bool Convexifier::try_with_floor(Block block, double floor, Span shifts) {
  for (int k = 0; k < block.rows; ++k) shifts[k] = floor + pivot_noise * std::abs(block(k, k));
  return try_shifted(block, shifts);
}

// U U' is a Cholesky factorisation read backwards. It is made in the lower triangle, so that a failure leaves
// the upper one as it was.
bool Convexifier::try_shifted(Block block, ConstSpan shifts) {
  const int last = block.rows - 1;
  for (int k = 0; k <= last; ++k) diagonal_[k] = block(k, k);
  for (int column = 0; column <= last; ++column) {
    for (int row = 0; row < column; ++row) block(last - row, last - column) = block(row, column);
    block(last - column, last - column) = diagonal_[column] + shifts[column];
  }
  const bool is_definite = linalg::factorise_cholesky(block);
  for (int column = 0; is_definite && column <= last; ++column) {
    for (int row = 0; row < column; ++row) block(row, column) = block(last - row, last - column);
    diagonal_[column] = block(last - column, last - column);
  }
  for (int k = 0; k <= last; ++k) block(k, k) = diagonal_[k];
  return is_definite;
}

// The null basis Z comes from elimination and is far from orthonormal, so the eigenvalues that mean something
// are those of Z'WZ v = e Z'Z v. Each negative one adds (1 + reflection) |e| (Zv)(Zv)' to W.
void Convexifier::reflect(Block reduced, ConstBlock basis, int first_free, double reflection,
                          Matrix& hessian) {
  const int order = reduced.rows - first_free;
  const ConstBlock null_basis = basis.block(0, first_free, basis.rows, order);
  metric_.reset(order, order);
  linalg::multiply_transposed(null_basis, null_basis, metric_.all());
  const int count =
      eigensystem_.find_negative(reduced.block(first_free, first_free, order, order), metric_.all());

  directions_.reset(basis.rows, count);
  linalg::add_product(null_basis, eigensystem_.vectors().block(0, 0, order, count), directions_.all());
  for (int k = 0; k < count; ++k) {
    linalg::scale(std::sqrt(-(1 + reflection) * eigensystem_.values()[k]), directions_.column(k));
  }
  linalg::add_gram_matrix(1, directions_.all(), hessian.all());
  linalg::mirror_upper_triangle(hessian.all());
  metric_.reset(basis.columns, count);
  linalg::multiply_transposed(basis, directions_.all(), metric_.all());
  linalg::add_gram_matrix(1, metric_.all(), reduced);
}

// Reflects the diagonal and adds a growing share of each row's size.
void Convexifier::shift(Block block, double floor, Span shifts) {
  for (int column = 0; column < block.rows; ++column) {
    row_sizes_[column] = pivot_noise * std::abs(block(column, column));
    for (int row = 0; row < column; ++row) {
      row_sizes_[row] += std::abs(block(row, column));
      row_sizes_[column] += std::abs(block(row, column));
    }
  }
  for (double share = first_share; share <= 2 * share_growth; share *= share_growth) {
    for (int k = 0; k < block.rows; ++k)
      shifts[k] = floor + std::max(0.0, -2 * block(k, k)) + share * row_sizes_[k];
    if (try_shifted(block, shifts)) return;
  }
  // Only a matrix that is not finite comes this far, and the step made from it is then refused.
}

}  // namespace n4mcl::qp
