#include "curved/models/curvature.hpp"

namespace n4mcl::curved {
namespace {

// A variable that moved by less than this share of the step says nothing of its own curvature.
constexpr double least_informative_move = 1e-6;

// s'y is the mean curvature over a step. The cubic through both values and slopes gives that at its end, and
// y is multiplied by their ratio, within these limits.
constexpr double least_end_curvature = 0.2;
constexpr double greatest_end_curvature = 2;
// That changes y across the step too, so in a large problem it needs this cosine between s and y.
constexpr double least_corrected_cosine = 0.3;

// The diagonal takes over when its error is below this share of the other estimate's, and of the change.
constexpr double rival_share = 0.5;
constexpr double straight_cosine_squared = 0.99;  // Steps within six degrees are no turn.

// Only the last pairs are kept, so they update this share of (s'y / s's) I from the first step, and not zero.
constexpr double pair_prior_share = 0.5;
// A block of more variables starts from such a matrix too, unless the function is an exact quadratic: from
// zero it would take a step for each variable.
constexpr int largest_bare_block = 16;
constexpr double block_prior_share = 0.3;

}  // namespace

void Curvature::forget() {
  support_.clear();
  diagonal_.clear();
  product_.clear();
}

void Curvature::learn(const Secant& secant, CurvatureScratch& scratch) {
  if (!has_moved(secant)) return;
  const bool is_first = support_.empty();
  widen_support(secant.step, secant.change, scratch);
  const ConstSpan step = gather(secant.step, scratch.step);
  const Span change = Span(scratch.change).first(support_.size());
  const Span residual = Span(scratch.residual).first(support_.size());
  for (int k = 0, next = 0; k < length(support_); ++k) {
    const bool is_listed = next < secant.change.size() && secant.change.indices[next] == support_[k];
    change[k] = is_listed ? secant.change.values[next++] : 0;
  }
  if (secant.excess != 0) {
    const double mean = linalg::dot(step, change);
    if (std::abs(mean) > (is_wary_ ? least_corrected_cosine : 0) * linalg::norm(step) * linalg::norm(change))
      linalg::scale(std::clamp(1 + secant.excess / mean, least_end_curvature, greatest_end_curvature),
                    change);
  }

  const bool needs_prior = (secant.excess != 0 || secant.is_noisy) && length(step) > largest_bare_block;
  if (is_first && is_block() && needs_prior && diagonal_[0] > 0)
    block_.reset(Vector(step.size(), block_prior_share * diagonal_[0]));
  double error = find_residual(step, change, residual);
  const double rival_error = learn_diagonal(step, change);
  if (!is_first && rival_error + 2 * secant.noise < rival_share * std::min(error, linalg::norm(change)) &&
      has_turned(secant)) {
    is_block() ? block_.reset(diagonal_) : pairs_.reset(diagonal_);
    error = find_residual(step, change, residual);
  }
  if (is_block() && is_wary_) return block_.learn_with_rival(step, change, secant.excess == 0, secant.noise);
  if (error <= secant.noise) return;
  is_block() ? block_.learn(step, residual, secant.excess == 0, secant.noise)
             : pairs_.learn(step, change, residual);
}

// If only y moves, the gradient of x y changes in x alone. A step that hardly moves the variables in which
// changes were seen would so make their curvature huge, and teaches nothing.
bool Curvature::has_moved(const Secant& secant) const {
  const auto moves = [&](int variable) {
    return std::abs(secant.step[variable]) > least_informative_move * secant.length;
  };
  return std::ranges::any_of(support_, moves) || std::ranges::any_of(secant.change.indices, moves);
}

// Any diagonal that fits one step fits the next in the same direction, so only a turn puts it to the test.
bool Curvature::has_turned(const Secant& secant) const {
  double along = 0;
  double now = 0;
  double before = 0;
  for (const int variable : support_) {
    along += secant.step[variable] * secant.previous_step[variable];
    now += secant.step[variable] * secant.step[variable];
    before += secant.previous_step[variable] * secant.previous_step[variable];
  }
  return along * along < straight_cosine_squared * now * before;
}

void Curvature::widen_support(ConstSpan step, SparseRow change, CurvatureScratch& scratch) {
  if (support_.size() == step.size()) return;
  if (std::includes(support_.begin(), support_.end(), change.indices.begin(), change.indices.end())) return;
  Indices& wider = scratch.support;
  const int* const end = std::set_union(support_.begin(), support_.end(), change.indices.begin(),
                                        change.indices.end(), wider.begin());
  wider.resize_for_overwrite(end - wider.begin());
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
    block_.embed(scratch.places, length(support_));
  } else {
    linalg::fill(product_, pair_prior_share * mean);
    pairs_.reset(product_);
  }
}

ConstSpan Curvature::gather(ConstSpan dense, Vector& room) const {
  if (support_.size() == dense.size()) return dense;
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
  const ConstSpan step = gather(whole_step, scratch.step);
  multiply(step, product_);
  return linalg::dot(step, product_) / 2;
}

void Curvature::rescale(ConstSpan all_factors, CurvatureScratch& scratch) {
  if (is_zero()) return;
  const ConstSpan factors = gather(all_factors, scratch.step);
  for (int k = 0; k < length(factors); ++k) diagonal_[k] *= factors[k] * factors[k];
  is_block() ? block_.rescale(factors) : pairs_.rescale(factors);
}

SparseRow Curvature::diagonal(CurvatureScratch& scratch) const {
  const Span entries = Span(scratch.step).first(support_.size());
  if (!is_zero()) is_block() ? block_.find_diagonal(entries) : pairs_.find_diagonal(entries);
  return {support_, entries};
}

void Curvature::add_to(qp::Hessian& sum, double weight) const {
  if (is_zero() || weight == 0) return;
  is_block() ? block_.add_to(sum, support_, weight) : pairs_.add_to(sum, support_, weight);
}

}  // namespace n4mcl::curved
