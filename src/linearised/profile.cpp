#include "linearised/profile.hpp"

#include <algorithm>
#include <cmath>

namespace n4mcl::linearised {

void Profile::reset(double slack, double slope) {
  slack_ = slack;
  slope_ = slope;
  knots_.clear();
}

void Profile::record(double theta, double slack) {
  const auto next =
      std::find_if(knots_.begin(), knots_.end(), [=](Knot knot) { return knot.theta >= theta; });
  if (next != knots_.end() && next->theta == theta) return;
  const double curvature = ((slack - slack_) / theta - slope_) / theta;
  if (std::isfinite(curvature)) knots_.insert(next, {theta, curvature});
}

double Profile::at(double theta) const {
  double curvature = knots_.empty() ? 0 : knots_.back().curvature;
  for (std::size_t next = 0; next < knots_.size(); ++next) {
    const Knot right = knots_[next];
    if (right.theta < theta) continue;
    curvature = right.curvature;
    if (next > 0) {
      const Knot left = knots_[next - 1];
      const double share = (theta - left.theta) / (right.theta - left.theta);
      curvature = (1 - share) * left.curvature + share * right.curvature;
    }
    break;
  }
  return slack_ + theta * (slope_ + theta * curvature);
}

double Profile::depth(double theta) const { return slack_ + theta * std::max(slope_, 0.0); }

double Profile::crossing(double share, double low, double high) const {
  constexpr int halvings = 30;
  for (int halving = 0; halving < halvings; ++halving) {
    const double middle = (low + high) / 2;
    (at(middle) >= share * depth(middle) ? low : high) = middle;
  }
  return (low + high) / 2;
}

}  // namespace n4mcl::linearised
