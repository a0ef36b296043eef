#include "curved/curvature.hpp"

#include <iterator>

#include "curved/knob.hpp"

namespace n4mcl::curved {
namespace {

using linalg::ConstSpan;
using linalg::length;
using linalg::Span;
using linalg::SparseRow;

// A variable that moved by less than this share of the step says nothing of its own curvature.
constexpr double least_informative_move = 1e-6;

}  // namespace

void Curvature::forget() {
  support_.clear();
  diagonal_.clear();
  product_.clear();
}

void Curvature::learn(ConstSpan whole_step, SparseRow sparse_change, double noise, double excess,
                      CurvatureScratch& scratch) {
  const bool is_first = support_.empty();
  widen_support(whole_step, sparse_change, scratch);
  const Span step = gather(whole_step, scratch.step);
  if (linalg::dot(step, step) == 0) return;
  const Span change = Span(scratch.change).first(support_.size());
  const Span residual = Span(scratch.residual).first(support_.size());
  for (int k = 0, next = 0; k < length(support_); ++k) {
    const bool is_listed = next < sparse_change.size() && sparse_change.indices[next] == support_[k];
    change[k] = is_listed ? sparse_change.values[next++] : 0;
  }
  const double mean = linalg::dot(step, change);
  if (excess != 0 && mean != 0) {
    const double share =
        std::clamp(KNOB(cubic, 1) * excess / mean, -KNOB(cubic_low, 0.7), KNOB(cubic_high, 1));
    if (KNOB(cubic_along, 0) == 0) {
      linalg::scale(1 + share, change);
    } else if (KNOB(cubic_along, 0) == 1) {
      linalg::add_multiple(share * mean / linalg::dot(step, step), step, change);
    } else {
      find_residual(step, change, residual);
      const double along = linalg::dot(residual, step);
      if (along != 0)
        linalg::add_multiple(std::clamp(share * mean / along, -KNOB(cubic_r, 1), KNOB(cubic_r, 1)), residual,
                             change);
    }
  }

  double error = find_residual(step, change, residual);
  const double rival_error = learn_diagonal(step, change);
  const bool looks_separable =
      is_first ? KNOB(first_diag, 0) > 0 &&
                     *std::min_element(diagonal_.begin(), diagonal_.end()) >
                         KNOB(first_diag, 0) * *std::max_element(diagonal_.begin(), diagonal_.end())
               : rival_error < KNOB(rival, 0.5) * error &&
                     rival_error < KNOB(rival_abs, 0.5) * linalg::norm(change);
  if (looks_separable) {
    is_block() ? block_.reset(diagonal_) : pairs_.reset(diagonal_);
    error = find_residual(step, change, residual);
  }
  if (error <= noise) return;
  is_block() ? block_.learn(step, residual, change,
                            excess == 0 || std::abs(excess) < KNOB(quadratic, 0) * std::abs(mean))
             : pairs_.learn(step, change);
}

void Curvature::widen_support(ConstSpan step, SparseRow change, CurvatureScratch& scratch) {
  if (std::includes(support_.begin(), support_.end(), change.indices.begin(), change.indices.end())) return;
  std::vector<int>& wider = scratch.support;
  wider.clear();
  std::set_union(support_.begin(), support_.end(), change.indices.begin(), change.indices.end(),
                 std::back_inserter(wider));
  double step_squared = 0;
  scratch.places.clear();
  for (int k = 0; k < length(wider); ++k) {
    step_squared += step[wider[k]] * step[wider[k]];
    const int old = length(scratch.places);
    if (old < length(support_) && support_[old] == wider[k]) scratch.places.push_back(k);
  }
  const double mean = step_squared > 0 ? change.dot(step) / step_squared : 0;

  support_ = wider;
  product_.assign(support_.size(), mean);
  for (int old = 0; old < length(diagonal_); ++old) product_[scratch.places[old]] = diagonal_[old];
  diagonal_ = product_;
  if (is_block()) {
    block_.embed(scratch.places, length(support_),
                 (length(support_) > KNOB(prior_size, 1000) ? 0.5 : KNOB(prior, 0)) * mean);
  } else {
    linalg::fill(product_, KNOB(pair_prior, 0.5) * mean);
    pairs_.reset(product_);
  }
}

Span Curvature::gather(ConstSpan dense, linalg::Vector& room) const {
  for (int k = 0; k < length(support_); ++k) room[k] = dense[support_[k]];
  return Span(room).first(support_.size());
}

void Curvature::multiply(ConstSpan vector, Span product) const {
  is_block() ? block_.multiply(vector, product) : pairs_.multiply(vector, product);
}

// residual = change - B step. Returns its norm.
double Curvature::find_residual(ConstSpan step, ConstSpan change, Span residual) const {
  multiply(step, residual);
  for (int k = 0; k < length(step); ++k) residual[k] = change[k] - residual[k];
  return linalg::norm(residual);
}

// Returns the norm of the error that the diagonal made before it learnt.
double Curvature::learn_diagonal(ConstSpan step, ConstSpan change) {
  const double least_move = least_informative_move * linalg::largest_magnitude(step);
  double squared_error = 0;
  for (int k = 0; k < length(step); ++k) {
    const double error = change[k] - diagonal_[k] * step[k];
    squared_error += error * error;
    if (std::abs(step[k]) > least_move) diagonal_[k] = change[k] / step[k];
  }
  return std::sqrt(squared_error);
}

double Curvature::bend(ConstSpan whole_step, CurvatureScratch& scratch) {
  if (is_zero()) return 0;
  const ConstSpan step = support_.size() == whole_step.size() ? whole_step : gather(whole_step, scratch.step);
  multiply(step, product_);
  return linalg::dot(step, product_) / 2;
}

void Curvature::add_to(linalg::Matrix& sum, double weight, CurvatureScratch& scratch) const {
  if (is_zero() || weight == 0) return;
  is_block() ? block_.add_to(sum, support_, weight) : pairs_.add_to(sum, support_, weight, scratch.step);
}

}  // namespace n4mcl::curved
