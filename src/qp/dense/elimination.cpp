#include "qp/dense/elimination.hpp"

namespace n4mcl::qp {
namespace {

constexpr int transposed_tile = 16;  // Rows turned at a time, so that both sides stay in the cache.

}  // namespace

Elimination::Elimination(int variables) : diagonal_(variables), remainder_(variables), factors_(variables) {
  pivots_.reserve(variables);
}

void Elimination::clear() {
  lower_.clear();
  upper_.clear();
  pivots_.clear();
}

bool Elimination::add(SparseRow normal, double threshold) {
  const int count = size();
  normal.expand(remainder_);
  for (int earlier = 0; earlier < count; ++earlier) {
    factors_[earlier] = remainder_[pivots_[earlier]];
    if (factors_[earlier] == 0) continue;
    remainder_[pivots_[earlier]] = 0;
    upper_[earlier].add_to(remainder_, -factors_[earlier]);
  }
  int pivot = -1;
  double largest = threshold;
  for (int variable = 0; variable < length(remainder_); ++variable) {
    if (std::abs(remainder_[variable]) > largest) {
      pivot = variable;
      largest = std::abs(remainder_[variable]);
    }
  }
  if (pivot < 0) return false;

  diagonal_[count] = remainder_[pivot];
  remainder_[pivot] = 0;
  pivots_.push_back(pivot);
  lower_.append_nonzeros(Span(factors_).first(count));
  upper_.append_nonzeros(remainder_);
  linalg::scale(1 / diagonal_[count], upper_.values(count));
  return true;
}

void Elimination::solve_lower(int first, int end, Span values) const {
  for (int row = first; row < end; ++row) {
    const SparseRow entries = lower_[row];
    double sum = values[row - first];
    for (int k = entries.size() - 1; k >= 0 && entries.indices[k] >= first; --k) {
      sum -= entries.values[k] * values[entries.indices[k] - first];
    }
    values[row - first] = sum / diagonal_[row];
  }
}

void Elimination::solve_lower_transposed(int first, int end, Span values) const {
  for (int row = end - 1; row >= first; --row) {
    const SparseRow entries = lower_[row];
    const double value = values[row - first] /= diagonal_[row];
    for (int k = entries.size() - 1; k >= 0 && entries.indices[k] >= first; --k) {
      values[entries.indices[k] - first] -= entries.values[k] * value;
    }
  }
}

void Elimination::find_step(int count, Span limits, Span step) const {
  linalg::fill(step, 0);
  solve_lower(0, count, limits);
  for (int row = count - 1; row >= 0; --row) step[pivots_[row]] = limits[row] - upper_[row].dot(step);
}

void Elimination::find_combination(int count, Span vector, Span shares) const {
  for (int row = 0; row < count; ++row) {
    shares[row] = vector[pivots_[row]];
    if (shares[row] != 0) upper_[row].add_to(vector, -shares[row]);
  }
  solve_lower_transposed(0, count, shares);
}

// Back substitution on all columns at once, which in the transposed room is a few long vector operations.
void Elimination::find_basis(int first, linalg::Block room, linalg::Block basis) {
  const int variables = basis.rows;
  if (size() == 0) {
    for (int variable = 0; variable < variables; ++variable) {
      linalg::fill(basis.column(variable), 0);
      basis(variable, variable) = 1;
    }
    return;
  }
  std::fill_n(room.data, static_cast<std::size_t>(room.rows) * variables, 0.0);
  const Span is_pivot = remainder_;
  linalg::fill(is_pivot, 0);
  for (const int pivot : pivots_) is_pivot[pivot] = 1;
  for (int variable = 0, column = size() - first; variable < variables; ++variable) {
    if (is_pivot[variable] == 0) room(column++, variable) = 1;
  }
  for (int row = size() - 1; row >= 0; --row) {
    const Span entries = room.column(pivots_[row]);
    if (row >= first) entries[row - first] = 1;
    const SparseRow terms = upper_[row];
    for (int k = 0; k < terms.size(); ++k)
      linalg::add_multiple(-terms.values[k], room.column(terms.indices[k]), entries);
  }
  for (int tile = 0; tile < variables; tile += transposed_tile) {
    const int tile_end = std::min(variables, tile + transposed_tile);
    for (int column = 0; column < basis.columns; ++column) {
      for (int variable = tile; variable < tile_end; ++variable)
        basis(variable, column) = room(column, variable);
    }
  }
}

}  // namespace n4mcl::qp
