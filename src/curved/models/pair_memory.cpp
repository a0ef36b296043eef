#include "curved/models/pair_memory.hpp"

#include "curved/models/secant_update.hpp"

namespace n4mcl::curved {
namespace {

// Each pair adds to the memory of every dense function, and to the cost of each factorisation. Twice as many
// save few simulations.
constexpr int remembered_pairs = 8;

// A pair has a sign from this cosine on. Pairs agree if one sign leads by this share of them.
constexpr double least_cosine = 1e-4;
constexpr double agreeing_share = 0.7;

// A diagonal with entries of the wrong sign is made definite, with none below this share of their mean.
constexpr double least_entry_share = 1e-2;
// No entry falls below this share of itself in one update.
constexpr double least_kept_share = 1e-3;

// The diagonal softens while steps meet less than this share of the curvature foreseen, and stiffens
// otherwise.
constexpr double usual_share = 0.5;

int sign_of_curvature(ConstSpan step, ConstSpan change) {
  if (!suits_rank_one(step, change, least_cosine)) return 0;
  return linalg::dot(step, change) > 0 ? 1 : -1;
}

void make_definite(int sign, Span diagonal) {
  if (std::ranges::all_of(diagonal, [sign](double entry) { return sign * entry > 0; })) return;
  double mean = 0;
  for (const double entry : diagonal) mean += std::abs(entry) / length(diagonal);
  for (double& entry : diagonal)
    entry = sign * (mean > 0 ? std::max(std::abs(entry), least_entry_share * mean) : 1);
}

}  // namespace

void PairMemory::reset(ConstSpan diagonal) {
  diagonal_.assign(diagonal.begin(), diagonal.end());
  first_diagonal_ = diagonal_;
  pairs_.clear();
  terms_.clear();
  sign_ = 0;
}

// Each term depends on the diagonal and on the terms before it, so all are made again.
void PairMemory::learn(ConstSpan step, ConstSpan change, Span room) {
  multiply(step, room);
  const double foreseen = linalg::dot(step, room);
  if (length(pairs_) == remembered_pairs) pairs_.erase(pairs_.begin());
  pairs_.push_back(
      {{step.begin(), step.end()}, {change.begin(), change.end()}, sign_of_curvature(step, change)});
  sign_ = common_sign();
  if (sign_ == 0) {
    diagonal_ = first_diagonal_;
  } else if (sign_ == pairs_.back().sign) {
    update_diagonal(step, change, foreseen);
  } else {
    make_definite(sign_, diagonal_);
  }
  terms_.clear();
  for (const Pair& pair : pairs_) apply(pair, room);
}

int PairMemory::common_sign() const {
  int lead = 0;
  for (const Pair& pair : pairs_) lead += pair.sign;
  if (std::abs(lead) < agreeing_share * length(pairs_)) return 0;
  return lead > 0 ? 1 : -1;
}

// Gilbert and Lemarechal's (1989): D is sized so that y'D^-1 y = s'y, and becomes the diagonal of its own
// BFGS update. Constraints take up the part of y that is normal to them, and that size is then far too stiff.
// So it may fall, as far as s'D s = s'y.
void PairMemory::update_diagonal(ConstSpan step, ConstSpan change, double foreseen) {
  make_definite(sign_, diagonal_);
  const double found = linalg::dot(step, change);
  double of_change = 0;
  double of_step = 0;
  for (int k = 0; k < length(step); ++k) {
    of_change += change[k] * change[k] / diagonal_[k];
    of_step += step[k] * step[k] * diagonal_[k];
  }
  if (foreseen * found > 0) stiffness_ *= found / (usual_share * foreseen);
  stiffness_ = std::min(1.0, std::max(stiffness_, found * found / (of_step * of_change)));
  const double size = of_change / found;
  for (int k = 0; k < length(step); ++k) {
    const double entry = size * diagonal_[k];
    const double kept =
        1 + change[k] * change[k] / (found * entry) - diagonal_[k] * step[k] * step[k] / of_step;
    diagonal_[k] = stiffness_ * entry * std::max(least_kept_share, kept);
  }
}

void PairMemory::apply(const Pair& pair, Span step) {
  std::ranges::copy(pair.step, step.begin());
  linalg::Vector change(pair.change.begin(), pair.change.end());
  linalg::Vector product(step.size());
  multiply(step, product);
  if (sign_ == 0) {
    linalg::add_multiple(-1, product, change);
    const double along = linalg::dot(change, step);
    if (suits_rank_one(step, change, least_rank_one_cosine)) terms_.push_back({std::move(change), 1 / along});
    return;
  }
  const double expected = linalg::dot(step, product);
  const double found = linalg::dot(step, change);
  if (pair.sign != sign_ || !(sign_ * expected > 0) || !std::isnormal(found)) return;
  terms_.push_back({std::move(product), -1 / expected});
  terms_.push_back({std::move(change), 1 / found});
}

void PairMemory::multiply(ConstSpan vector, Span product) const {
  for (int k = 0; k < length(diagonal_); ++k) product[k] = diagonal_[k] * vector[k];
  for (const Term& term : terms_)
    linalg::add_multiple(term.weight * linalg::dot(term.vector, vector), term.vector, product);
}

void PairMemory::find_diagonal(Span entries) const {
  linalg::copy(diagonal_, entries);
  for (const Term& term : terms_) {
    for (int k = 0; k < length(entries); ++k) entries[k] += term.weight * term.vector[k] * term.vector[k];
  }
}

void PairMemory::rescale(ConstSpan factors) {
  for (int k = 0; k < length(factors); ++k) {
    diagonal_[k] *= factors[k] * factors[k];
    first_diagonal_[k] *= factors[k] * factors[k];
    for (Pair& pair : pairs_) {
      pair.step[k] = static_cast<float>(pair.step[k] / factors[k]);
      pair.change[k] = static_cast<float>(pair.change[k] * factors[k]);
    }
    for (Term& term : terms_) term.vector[k] *= factors[k];
  }
}

// BFGS terms make a definite sum, which is its own majorant but for its sign.
void PairMemory::add_to(qp::Hessian& sum, std::span<const int> variables, double weight) const {
  for (int k = 0; k < length(variables); ++k) sum.add_diagonal(variables[k], weight * diagonal_[k]);
  for (const Term& term : terms_) {
    const double in_majorant = std::abs(weight) * (sign_ != 0 ? sign_ * term.weight : std::abs(term.weight));
    sum.add_outer_product({variables, term.vector}, {weight * term.weight, in_majorant});
  }
}

}  // namespace n4mcl::curved
