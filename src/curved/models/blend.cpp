#include "curved/models/blend.hpp"

namespace n4mcl::curved {
namespace {

// New weights cost the models some of what they have learnt, so they must leave less than this share of the
// noise.
constexpr double worthwhile_share = 0.5;

}  // namespace

double Blend::objective_at(const core::Sample& sample) const {
  return is_used() ? linalg::dot(weights_, sample.values) : sample.values[core::objective];
}

// Too few errors are known to fit a weight to each equality, so their ratios are those of the multipliers.
bool Blend::revise(const core::NoiseWatch& watch) {
  if (problem_.equalities == 0 || !watch.noise().any()) return false;
  const core::JointErrors& errors = watch.noise().joint_errors();
  if (is_used()) noise_share_ = errors.share_left(weights_);
  Vector weights;
  weights.assign(watch.resolution().weights());
  std::fill_n(weights.begin() + 1, problem_.inequalities, 0);
  errors.fit_to_objective(weights);
  const double share = errors.share_left(weights);
  if (share >= worthwhile_share * noise_share_) return false;
  weights_ = weights;
  noise_share_ = share;
  return true;
}

}  // namespace n4mcl::curved
