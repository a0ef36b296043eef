#include "curved/convexification.hpp"

#include "curved/knob.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

using linalg::Block;
using linalg::ConstSpan;
using linalg::Span;

// This share of its own diagonal entry covers the rounding error in a pivot.
constexpr double pivot_noise = 1e-14;

void set_least_shifts(Block block, double floor, Span shifts) {
  for (int k = 0; k < block.rows; ++k) shifts[k] = floor + pivot_noise * std::abs(block(k, k));
}

}  // namespace

bool Convexifier::factorise(Block matrix, int first_free, double floor, Span added) {
  const int free_order = matrix.rows - first_free;
  const Block free = matrix.block(first_free, first_free, free_order, free_order);
  const Block coupling = matrix.block(0, first_free, first_free, free_order);
  const Block rest = matrix.block(0, 0, first_free, first_free);
  const Span free_shifts = added.subspan(first_free);

  set_least_shifts(free, floor, free_shifts);
  const bool is_free_convex = try_shifted(free, free_shifts);
  if (!is_free_convex && !(KNOB(eigen, 1) && reflect(free) && (set_least_shifts(free, floor, free_shifts), try_shifted(free, free_shifts)))) shift(free, floor, free_shifts);

  linalg::divide_by_upper_transposed(free, coupling);
  set_least_shifts(rest, floor, added);
  linalg::add_gram_matrix(-1, coupling, rest);
  const bool is_rest_convex = try_shifted(rest, added);
  if (!is_rest_convex) shift(rest, floor, added);
  return !is_free_convex || !is_rest_convex;
}

// U U' is a Cholesky factorisation read backwards. It is made in the lower triangle, so that a failure leaves the
// upper one as it was.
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

bool Convexifier::reflect(Block block) {
  if (block.rows == 1) {
    block(0, 0) = KNOB(reflect, 1) * std::abs(block(0, 0));
    return true;
  }
  if (!eigensystem_.compute(block)) return false;
  const Block vectors = eigensystem_.vectors();
  int negative = 0;
  for (; negative < block.rows && eigensystem_.values()[negative] < 0; ++negative) {
    linalg::scale(std::sqrt(-eigensystem_.values()[negative]), vectors.column(negative));
  }
  linalg::add_gram_matrix(1 + KNOB(reflect, 1), vectors.block(0, 0, block.rows, negative), block);
  return true;
}

// Reflects the diagonal and adds a growing share of each row's size. By Gershgorin's theorem all of it is enough.
void Convexifier::shift(Block block, double floor, Span shifts) {
  for (int column = 0; column < block.rows; ++column) {
    row_sizes_[column] = pivot_noise * std::abs(block(column, column));
    for (int row = 0; row < column; ++row) {
      row_sizes_[row] += std::abs(block(row, column));
      row_sizes_[column] += std::abs(block(row, column));
    }
  }
  for (double share = KNOB(share0, 0.02); share < 100; share *= KNOB(share_growth, 4)) {
    for (int k = 0; k < block.rows; ++k) shifts[k] = floor + std::max(0.0, -2 * block(k, k)) + share * row_sizes_[k];
    if (try_shifted(block, shifts)) return;
  }
  // Only a matrix that is not finite comes this far, and the step made from it is then refused.
}

}  // namespace n4mcl::curved
