#include "curved/models/block_memory.hpp"

#include "curved/models/secant_update.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// The bold estimate (rank one or BFGS) is in use while lead > 0, where at each step lead = decay lead +
// log(steady's residual / bold's residual) - handicap.
constexpr double lead_decay = 0.5;
// It may be wild where no step has looked, so it must predict clearly better. On an exact quadratic it wins a
// tie.
constexpr double bold_handicap = 0.5;
constexpr double bold_handicap_if_quadratic = -0.01;

Vector residual_of(const Matrix& block, ConstSpan step, ConstSpan change) {
  Vector residual;
  residual.assign(change);
  linalg::add_product(-1, block.all(), step, residual);
  return residual;
}

void scale_both_sides(ConstSpan factors, Matrix& block) {
  for (int column = 0; column < block.rows(); ++column) {
    for (int row = 0; row < block.rows(); ++row) block(row, column) *= factors[row] * factors[column];
  }
}

}  // namespace

void BlockMemory::reset(ConstSpan diagonal) {
  block_.reset(length(diagonal), length(diagonal));
  for (int k = 0; k < length(diagonal); ++k) block_(k, k) = diagonal[k];
  if (rivalry_) rivalry_->other.reset(0, 0);
}

void BlockMemory::embed(std::span<const int> places, int size) {
  Matrix larger(size, size);
  for (int column = 0; column < length(places); ++column) {
    for (int row = 0; row < length(places); ++row) larger(places[row], places[column]) = block_(row, column);
  }
  block_ = std::move(larger);
  rivalry_.reset();
}

void BlockMemory::learn(ConstSpan step, ConstSpan residual, bool is_quadratic, double noise) {
  update_boldly(block_, step, residual, is_quadratic, noise);
}

void BlockMemory::learn_with_rival(ConstSpan step, ConstSpan change, bool is_quadratic, double noise) {
  if (!rivalry_) {
    rivalry_ = std::make_unique<Rivalry>();
    rivalry_->unexplored.reset(length(step), length(step));
    for (int k = 0; k < length(step); ++k) rivalry_->unexplored(k, k) = 1;
  }
  auto& [other, unexplored, lead, is_bold_in_use] = *rivalry_;
  if (other.rows() == 0) {
    other = block_;
    lead = 0;
  }
  Matrix& bold = is_bold_in_use ? block_ : other;
  Matrix& steady = is_bold_in_use ? other : block_;
  const Vector bold_residual = residual_of(bold, step, change);
  const Vector steady_residual = residual_of(steady, step, change);
  if (linalg::norm(bold_residual) > noise) update_boldly(bold, step, bold_residual, is_quadratic, noise);
  update_steadily(steady, unexplored, step, steady_residual, is_quadratic, noise);

  const double least = noise + std::numeric_limits<double>::min();
  lead = lead_decay * lead + std::log(linalg::norm(steady_residual) + least) -
         std::log(linalg::norm(bold_residual) + least) -
         (is_quadratic ? bold_handicap_if_quadratic : bold_handicap);
  if ((lead > 0) == is_bold_in_use) return;
  std::swap(block_, other);
  is_bold_in_use = !is_bold_in_use;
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
  scale_both_sides(factors, block_);
  if (rivalry_) scale_both_sides(factors, rivalry_->other);
}

}  // namespace n4mcl::curved
