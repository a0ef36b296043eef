// Where InteriorPoint begins: on the central path, with slacks that need not yet be true.
#include "qp/sparse/interior_point.hpp"

namespace n4mcl::qp {
namespace {

using linalg::infinity;

// A cold start keeps this share of the expected distance from every limit, and of the width between two
// bounds. A side that is so near has this share of the typical multiplier.
constexpr double cold_margin = 0.3;
constexpr double cold_multiplier_share = 0.3;

// A warm start goes back along the path by so many times the share by which the old step misses its
// constraints, within these limits. The last share scales its slacks and its multipliers.
constexpr double miss_factor = 3;
constexpr double least_retreat = 1e-6;
constexpr double greatest_retreat = 0.3;
constexpr double warm_share = 0.1;

// With no gradient and no multipliers to go by, the typical multiplier is the curvature times this share of
// the step.
constexpr double least_multiplier_share = 1e-2;

}  // namespace

double InteriorPoint::typical_multiplier(ConstSpan multipliers) const {
  double typical = std::max(linalg::norm(program_.gradient) / std::sqrt(program_.variables()),
                            linalg::norm(multipliers) / std::sqrt(program_.constraints()));
  for (const double price : program_.prices) {
    if (price < infinity) typical = std::max(typical, price / 4);
  }
  return typical;
}

// A bound's slack is true from the start, so the step stays within the bounds.
void InteriorPoint::start(double distance, ConstSpan multipliers) {
  is_warm_ = false;
  const double margin = cold_margin * distance;
  for (int variable = 0; variable < program_.variables(); ++variable) {
    const double lower = program_.lower[variable];
    const double upper = program_.upper[variable];
    const double inset = std::min(margin, cold_margin * (upper - lower));
    point_.values[variable] = std::max(lower + inset, std::min(0.0, upper - inset));
  }
  program_.complete(point_);
  const double mu = cold_multiplier_share * margin *
                    std::max(typical_multiplier(multipliers), least_multiplier_share * margin);
  list_sides(multipliers, mu, [&](int constraint, double sign) {
    const double slack = std::abs(room(constraint, sign));
    return constraint < program_.variables() && slack > 0 ? slack : std::max(slack, margin);
  });
}

// An active side keeps its multiplier, and any other its slack.
void InteriorPoint::start_near(ConstSpan step, ConstSpan multipliers) {
  is_warm_ = true;
  linalg::copy(step, point_.values);
  program_.complete(point_);
  const double size = linalg::largest_magnitude(step);
  const double retreat = std::clamp(miss_factor * std::sqrt(squared_miss(multipliers)) / linalg::norm(step),
                                    least_retreat, greatest_retreat);
  const double margin = warm_share * std::sqrt(retreat) * size;
  const double mu =
      warm_share * retreat * size * std::max(typical_multiplier(multipliers), least_multiplier_share * size);
  list_sides(multipliers, mu, [&](int constraint, double sign) {
    const double slack = std::max(std::abs(room(constraint, sign)), margin);
    const double multiplier = sign * multipliers[constraint];
    return multiplier * slack > mu ? mu / multiplier : slack;
  });
}

// Of the limits that these multipliers say are met, and of any other that is passed.
double InteriorPoint::squared_miss(ConstSpan multipliers) const {
  double sum = 0;
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    const double multiplier = multipliers[constraint];
    if (std::abs(multiplier) >= program_.prices[constraint]) continue;
    const double miss = multiplier != 0 ? room(constraint, std::copysign(1.0, multiplier))
                                        : std::min({0.0, room(constraint, 1), room(constraint, -1)});
    if (std::isfinite(miss)) sum += miss * miss;
  }
  return sum;
}

template <class Slack>
void InteriorPoint::list_sides(ConstSpan multipliers, double mu, Slack slack_of) {
  sides_.clear();
  elastics_.clear();
  for (const bool is_priced : {true, false}) {
    for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
      if ((program_.prices[constraint] < infinity) != is_priced) continue;
      const bool is_held = program_.is_hard_equality(constraint);
      point_.multipliers[constraint] = is_held ? multipliers[constraint] : 0;
      for (const double sign : {1, -1}) {
        if (!is_held && room(constraint, sign) < infinity)
          add_side(constraint, sign, slack_of(constraint, sign), mu);
      }
    }
  }
  iterations_ = slow_steps_ = boosts_ = 0;
}

// A side with a price needs no guess: slack - excess = room has one solution on the path.
void InteriorPoint::add_side(int constraint, double sign, double slack, double mu) {
  Side& side = sides_.emplace_back(Side{constraint, sign, slack, mu / slack});
  const double price = program_.prices[constraint];
  if (price < infinity) {
    const double difference = room(constraint, sign);
    const double larger = (std::hypot(difference, 2 * mu / price) + std::abs(difference)) / 2 + mu / price;
    side.multiplier = difference > 0 ? mu / larger : price - mu / larger;
    const double headroom = difference > 0 ? price - mu / larger : mu / larger;
    side.slack = mu / side.multiplier;
    elastics_.push_back({mu / headroom, headroom});
  }
  point_.multipliers[constraint] += sign * side.multiplier;
}

}  // namespace n4mcl::qp
