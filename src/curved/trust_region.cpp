#include "curved/trust_region.hpp"

namespace n4mcl::curved {
namespace {

// Shares of the merit's slope. An exact quadratic model gives a half.
constexpr double poor_share = 0.05;
constexpr double good_share = 0.25;
constexpr double straight_share = 0.05;  // A fall this close to the slope shows no curvature.

// The next radius, as a multiple of a good step.
constexpr double growth = 4;
constexpr double growth_after_retrial = 2;

// A step whose fall missed its slope by a share s would meet its curvature at 1/s times its length. The
// radius becomes this share of that length, within these multiples of the step.
constexpr double straight_horizon = 0.01;
constexpr double least_straight_growth = 12;
constexpr double most_straight_growth = 1e3;

// Of the slope along the last step, over the radius.
constexpr double flat_share = 1e-2;

}  // namespace

void TrustRegion::shrink_to(double radius) {
  radius_ = radius;
  follows_a_rejection_ = true;
}

void TrustRegion::admit(ConstSpan move) {
  radius_ = std::max(radius_, growth * linalg::largest_magnitude(move));
}

void TrustRegion::follow(ConstSpan move, double fall, const Merit& merit, int trial, bool was_shortened) {
  const double size = linalg::largest_magnitude(move);
  const double slope = merit.slope();
  is_concave_ = trial == 1 && fall > slope;
  flattest_ = flat_share * std::abs(slope) / linalg::norm(move);
  if (trial == 1 && std::abs(fall - slope) < straight_share * slope) {
    const double straightness = slope / std::max(std::abs(fall - slope), merit.rounding() + merit.noise());
    radius_ = std::max(radius_, size * std::clamp(straight_horizon * straightness, least_straight_growth,
                                                  most_straight_growth));
    follows_a_rejection_ = false;
  } else if (fall > good_share * slope) {
    radius_ = std::max(radius_, size * (trial > 1 ? growth_after_retrial : growth));
  } else if (fall < poor_share * slope - 2 * merit.noise() && !was_shortened) {
    radius_ = std::min(radius_, std::max(size, radius_ / 2));
  }
}

}  // namespace n4mcl::curved
