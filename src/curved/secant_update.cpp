#include "curved/secant_update.hpp"

#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// Each pair adds to the memory of every dense function, and to the cost of assembling the Hessian.
constexpr int remembered_pairs = 8;

// The rank-one update r r' / r's is exact on quadratics, but grows as 1 / cos(r, s).
constexpr double least_cosine = 3e-3;
constexpr double least_cosine_if_quadratic = 1e-6;

// The BFGS update does not depend on the scales, so only rounding limits its cosines.
constexpr double least_bfgs_cosine = 1e-8;
// The rank-one update learns faster, and is kept until its term is this many times as large.
constexpr double rank_one_preference = 3;

// A residual is exact if its noise is below this share of it. r's is significant at two standard deviations.
constexpr double exact_share = 1e-4;
constexpr double significant_squared = 4;

bool suits_rank_one(double residual_dot_step, double residual_squared, double step_squared, double cosine) {
  return residual_dot_step * residual_dot_step > cosine * cosine * residual_squared * step_squared;
}

}  // namespace

void BlockMemory::reset(ConstSpan diagonal) {
  block_.reset(length(diagonal), length(diagonal));
  for (int k = 0; k < length(diagonal); ++k) block_(k, k) = diagonal[k];
}

void BlockMemory::embed(std::span<const int> places, int size) {
  Matrix larger(size, size);
  for (int column = 0; column < length(places); ++column) {
    for (int row = 0; row < length(places); ++row) larger(places[row], places[column]) = block_(row, column);
  }
  block_ = std::move(larger);
}

void BlockMemory::learn(ConstSpan step, ConstSpan residual, bool is_quadratic, double noise) {
  const double along = linalg::dot(residual, step);
  const double step_squared = linalg::dot(step, step);
  const double residual_squared = linalg::dot(residual, residual);
  // One entry's share of the noise makes an error of that much, times the step's length, in r's.
  const bool is_significant =
      along * along * length(step) > significant_squared * noise * noise * step_squared;
  const bool is_rank_one_safe =
      is_significant && suits_rank_one(along, residual_squared, step_squared,
                                       is_quadratic ? least_cosine_if_quadratic : least_cosine);
  const bool is_exact = is_quadratic && noise * noise <= exact_share * exact_share * residual_squared;
  if (!is_exact &&
      learn_by_bfgs(step, residual, is_rank_one_safe ? residual_squared / std::abs(along) : linalg::infinity))
    return;
  if (is_rank_one_safe) return linalg::add_outer_product(1 / along, residual, residual, block_.all());
  // Powell's symmetric update, the least change that meets the secant equation.
  linalg::add_outer_product(1 / step_squared, residual, step, block_.all());
  linalg::add_outer_product(1 / step_squared, step, residual, block_.all());
  linalg::add_outer_product(-along / step_squared / step_squared, step, step, block_.all());
}

// B + y y' / s'y - B s s'B / s'B s, if both curvatures are positive and its new term is much less than the
// rival's.
bool BlockMemory::learn_by_bfgs(ConstSpan step, ConstSpan residual, double rival_term) {
  Vector product(step.size());
  multiply(step, product);
  Vector change = product;
  linalg::add_multiple(1, residual, change);
  const double found = linalg::dot(step, change);
  const double expected = linalg::dot(step, product);
  const double least = least_bfgs_cosine * linalg::norm(step);
  if (!(found > least * linalg::norm(change) && expected > least * linalg::norm(product))) return false;
  if (rank_one_preference * linalg::dot(change, change) >= found * rival_term) return false;
  linalg::add_outer_product(1 / found, change, change, block_.all());
  linalg::add_outer_product(-1 / expected, product, product, block_.all());
  return true;
}

double BlockMemory::convexity() const {
  double trace = 0;
  for (int k = 0; k < block_.rows(); ++k) trace += block_(k, k);
  const double size = linalg::norm(block_.entries());
  return size > 0 ? std::clamp(trace / size, -1.0, 1.0) : 0;
}

void BlockMemory::multiply(ConstSpan vector, Span product) const {
  linalg::multiply_transposed(block_.all(), vector, product);
}

void BlockMemory::find_diagonal(Span entries) const {
  for (int k = 0; k < block_.rows(); ++k) entries[k] = block_(k, k);
}

void BlockMemory::rescale(ConstSpan factors) {
  for (int column = 0; column < block_.rows(); ++column) {
    for (int row = 0; row < block_.rows(); ++row) block_(row, column) *= factors[row] * factors[column];
  }
}

void BlockMemory::add_to(Matrix& sum, std::span<const int> variables, double weight) const {
  if (block_.rows() == sum.rows()) return linalg::add_multiple(weight, block_.entries(), sum.entries());
  for (int column = 0; column < length(variables); ++column) {
    SparseRow{variables, block_.column(column)}.add_to(sum.column(variables[column]), weight);
  }
}

void PairMemory::reset(ConstSpan diagonal) {
  diagonal_.assign(diagonal);
  count_ = 0;
}

// Each term depends on those before it, so all are made again when the oldest pair goes.
void PairMemory::learn(ConstSpan step, ConstSpan change, Span old_step) {
  const bool is_full = count_ == remembered_pairs;
  if (is_full) std::rotate(pairs_.begin(), pairs_.begin() + 1, pairs_.end());
  const int total = is_full ? count_ : count_ + 1;
  if (length(pairs_) < total) pairs_.emplace_back();
  pairs_[total - 1].step.assign(step.begin(), step.end());
  pairs_[total - 1].change.assign(change.begin(), change.end());

  for (count_ = is_full ? 0 : count_; count_ < total; ++count_) {
    Pair& pair = pairs_[count_];
    std::copy(pair.step.begin(), pair.step.end(), old_step.begin());
    pair.term.resize_for_overwrite(step.size());
    multiply(old_step, pair.term);
    for (int k = 0; k < length(step); ++k) pair.term[k] = pair.change[k] - pair.term[k];
    const double along = linalg::dot(pair.term, old_step);
    const bool is_safe = suits_rank_one(along, linalg::dot(pair.term, pair.term),
                                        linalg::dot(old_step, old_step), least_cosine);
    pair.weight = is_safe ? 1 / along : 0;
  }
}

void PairMemory::multiply(ConstSpan vector, Span product) const {
  for (int k = 0; k < length(diagonal_); ++k) product[k] = diagonal_[k] * vector[k];
  for (const Pair& pair : std::span(pairs_).first(count_)) {
    if (pair.weight != 0)
      linalg::add_multiple(pair.weight * linalg::dot(pair.term, vector), pair.term, product);
  }
}

void PairMemory::find_diagonal(Span entries) const {
  linalg::copy(diagonal_, entries);
  for (const Pair& pair : std::span(pairs_).first(count_)) {
    for (int k = 0; k < length(entries); ++k) entries[k] += pair.weight * pair.term[k] * pair.term[k];
  }
}

void PairMemory::rescale(ConstSpan factors) {
  for (int k = 0; k < length(factors); ++k) diagonal_[k] *= factors[k] * factors[k];
  for (Pair& pair : std::span(pairs_).first(count_)) {
    for (int k = 0; k < length(factors); ++k) {
      pair.step[k] = static_cast<float>(pair.step[k] / factors[k]);
      pair.change[k] = static_cast<float>(pair.change[k] * factors[k]);
      pair.term[k] *= factors[k];
    }
  }
}

void PairMemory::add_to(Matrix& sum, std::span<const int> variables, double weight, Span scratch) const {
  for (int k = 0; k < length(variables); ++k) sum(variables[k], variables[k]) += weight * diagonal_[k];
  for (const Pair& pair : std::span(pairs_).first(count_)) {
    if (pair.weight == 0) continue;
    SparseRow{variables, pair.term}.expand(scratch);
    linalg::add_outer_product(weight * pair.weight, scratch, scratch, sum.all());
  }
}

}  // namespace n4mcl::curved
