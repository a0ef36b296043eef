#include "qp/sparse/convexifier.hpp"

#include <numeric>
#include <utility>

#include "linalg/symmetric.hpp"

namespace n4mcl::qp {
namespace {

// A little more than makes a term convex, so that none is left exactly flat.
constexpr double greatest_share = 0.6;

// With a share t for every term, the diagonal gets t^2 times this much of the unit, for what rounding makes
// of a flat direction.
constexpr double identity_share = 1e-4;

// A variable that moves by less than this share of the largest move is not looked at.
constexpr double least_move = 1e-3;

}  // namespace

void SparseConvexifier::forget(bool has_new_terms) {
  shares_.clear();
  least_share_ = 0;
  if (!has_new_terms) return;
  has_surplus_.clear();
  block_starts_.clear();
}

void SparseConvexifier::prepare() {
  if (has_acted()) return;
  shares_.assign(elements(), 0);
  wanted_.assign(elements(), 0);
  has_surplus_.resize(hessian_.terms().blocks());
  surpluses_.resize(hessian_.terms().block_entries());
}

void SparseConvexifier::list_blocks_by_variable() {
  const Hessian& terms = hessian_.terms();
  block_starts_.assign(hessian_.diagonal().size() + 1, 0);
  for (int block = 0; block < terms.blocks(); ++block) {
    for (const int variable : terms.block_variables(block)) ++block_starts_[variable];
  }
  std::partial_sum(block_starts_.begin(), block_starts_.end(), block_starts_.begin());
  blocks_.resize(block_starts_.back());
  for (int block = 0; block < terms.blocks(); ++block) {
    for (const int variable : terms.block_variables(block)) blocks_[--block_starts_[variable]] = block;
  }
  direction_.assign(hessian_.diagonal().size(), 0);
  is_listed_.assign(terms.blocks(), 0);
}

linalg::ConstBlock SparseConvexifier::block_surplus(int block) {
  const linalg::ConstBlock own = hessian_.terms().block(block);
  double* const entries = surpluses_.data() + hessian_.terms().block_place(block);
  if (has_surplus_[block] == 0) {
    linalg::find_majorant(own, remainder_, majorant_);
    std::transform(majorant_.entries().begin(), majorant_.entries().end(), own.data, entries, std::minus());
    has_surplus_[block] = 1;
  }
  return {entries, own.rows, own.columns, own.stride};
}

double SparseConvexifier::diagonal_surplus(int variable) const {
  return hessian_.terms().diagonal_majorant()[variable] - hessian_.terms().diagonal()[variable];
}

double SparseConvexifier::surplus_along(int block) {
  const std::span<const int> variables = hessian_.terms().block_variables(block);
  const linalg::ConstBlock surplus = block_surplus(block);
  double sum = 0;
  for (int k = 0; k < length(variables); ++k) {
    if (direction_[variables[k]] != 0)
      sum += direction_[variables[k]] * SparseRow{variables, surplus.column(k)}.dot(direction_);
  }
  return sum;
}

// With n = v'(|B| - B) v for each term, the least rise of the shares in the sum of squares is c n / sum(n^2).
void SparseConvexifier::blame(SparseRow direction, double curvature) {
  prepare();
  if (block_starts_.empty()) list_blocks_by_variable();
  const int blocks = hessian_.terms().blocks();
  const double least = least_move * linalg::largest_magnitude(direction.values);
  for (int k = 0; k < direction.size(); ++k) direction_[direction.indices[k]] = direction.values[k];
  suspects_.clear();
  for (const int variable : direction.indices) {
    if (std::abs(direction_[variable]) <= least) continue;
    suspects_.emplace_back(blocks + variable, diagonal_surplus(variable) * std::pow(direction_[variable], 2));
    for (int k = block_starts_[variable]; k < block_starts_[variable + 1]; ++k) {
      if (std::exchange(is_listed_[blocks_[k]], 1) == 0)
        suspects_.emplace_back(blocks_[k], surplus_along(blocks_[k]));
    }
  }
  for (const int variable : direction.indices) direction_[variable] = 0;

  double squared_sum = 0;
  for (auto& [element, surplus] : suspects_) {
    if (element < blocks) is_listed_[element] = 0;
    if (shares_[element] >= greatest_share || surplus < 0) surplus = 0;
    squared_sum += surplus * surplus;
  }
  if (!std::isnormal(squared_sum)) return;
  for (const auto& [element, surplus] : suspects_) {
    const double rise = curvature * hessian_.unit() * surplus / squared_sum;
    if (surplus > 0) wanted_[element] = std::max(wanted_[element], shares_[element] + rise);
  }
}

bool SparseConvexifier::raise_blamed() {
  bool has_raised = false;
  for (int element = 0; element < length(shares_); ++element) {
    has_raised = has_raised || wanted_[element] > shares_[element];
    raise(element, std::exchange(wanted_[element], 0));
  }
  return has_raised;
}

void SparseConvexifier::raise_all(double share) {
  prepare();
  for (int element = 0; element < elements(); ++element) raise(element, share);
  const Hessian& terms = hessian_.terms();
  const double rise = std::min(share, greatest_share) - std::min(least_share_, greatest_share);
  for (int term = 0; term < terms.vectors().rows(); ++term)
    hessian_.add_outer_product(term, rise * (terms.weights()[term].in_majorant - terms.weights()[term].own));
  const double shift = identity_share * (share * share - least_share_ * least_share_) * hessian_.unit();
  for (int variable = 0; variable < length(hessian_.diagonal()); ++variable)
    hessian_.add_diagonal(variable, shift);
  least_share_ = share;
}

void SparseConvexifier::raise(int element, double share) {
  const double rise = std::min(share, greatest_share) - shares_[element];
  if (rise <= 0) return;
  shares_[element] = std::min(share, greatest_share);
  const int variable = element - hessian_.terms().blocks();
  if (variable >= 0) return hessian_.add_diagonal(variable, rise * diagonal_surplus(variable));
  hessian_.add_block(hessian_.terms().block_variables(element), block_surplus(element), rise);
}

}  // namespace n4mcl::qp
