#include "qp/sparse/interior_point.hpp"

namespace n4mcl::qp {
namespace {

using linalg::infinity;

constexpr int most_iterations = 100;

// A step goes this share of the way to the nearest zero.
constexpr double boundary_share = 0.995;

// Once the violation is below this share of the step, the step shows the curvature along the constraints.
constexpr double nearly_feasible = 1e-2;
// Below this share of the gap, a change of the gradient would throw the method off its path.
constexpr double settled_gap = 1e-2;

// A predictor of this length has its second-order term counted in full.
constexpr double trusted_predictor = 0.25;

// The corrector's residual is cut to this share of the violation. Once there is none, it may be this share of
// the step, or this share of the error if that is less.
constexpr double solve_share = 0.1;
constexpr double loosest_residual = 1e-6;
constexpr double residual_per_error = 1e-3;

// Of the step. The active-set method will remove that.
constexpr double negligible_infeasibility = 1e-8;
// A gap this far below the accuracy wanted has outrun the other errors, which no longer fall.
constexpr double outrun_share = 1e-4;

// After so many steps in a row that remove less than this share of the violation, the multipliers get a
// boost.
constexpr double slow_step = 0.4;
constexpr int most_slow_steps = 3;
constexpr double boost = 1e3;
constexpr int most_boosts = 4;

// So many steps in a row below this length are a stall.
constexpr double short_step = 1e-3;
constexpr int most_short_steps = 4;

}  // namespace

InteriorPoint::InteriorPoint(const ScaledProgram& program, KktSystem& system)
    : program_(program),
      system_(system),
      point_(program.variables(), program.constraints() - program.variables()),
      stiffness_(program.constraints()),
      drifts_(stiffness_.size()),
      direction_(stiffness_.size()) {}

InteriorPoint::Outcome InteriorPoint::advance(double accuracy, Indices& conflict) {
  for (int short_steps = 0; short_steps < most_short_steps && iterations_ < most_iterations; ++iterations_) {
    measure();
    const ConstSpan step = ConstSpan(point_.values).first(program_.variables());
    if (infeasibility_ < nearly_feasible && !is_warm_ && system_.straighten(step)) measure();
    if (error_ <= accuracy) return Outcome::solved;
    if (!std::isfinite(error_) || gap_share_ < outrun_share * accuracy) return Outcome::stalled;
    if (infeasibility_ > accuracy && iterations_ > 0 && finds_conflict(conflict)) return Outcome::infeasible;
    if (!factorise()) return Outcome::stalled;
    const Lengths lengths = predict_and_correct();
    move({boundary_share * lengths.primal, boundary_share * lengths.dual});
    watch_feasibility(lengths.primal);
    short_steps = std::min(lengths.primal, lengths.dual) < short_step ? short_steps + 1 : 0;
  }
  measure();
  return Outcome::stalled;
}

// The multipliers of a conflict grow without end, and their last change shows it first.
bool InteriorPoint::finds_conflict(Indices& conflict) {
  if (!program_.is_refuted_by(direction_, conflict))
    return program_.is_refuted_by(point_.multipliers, conflict);
  point_.multipliers = direction_;
  return true;
}

// Mehrotra's centring. His second-order term is that of a whole step, so it fades where the predictor is
// short.
InteriorPoint::Lengths InteriorPoint::predict_and_correct() {
  find_direction(0, 0);
  const Lengths predicted = longest_step();
  const double centring = gap_ > 0 ? std::min(1.0, std::pow(gap_after(predicted) / gap_, 3)) : 0;
  const double mu = centring * gap_ / std::max(1, length(sides_) + length(elastics_));
  find_direction(mu, std::clamp(std::min(predicted.primal, predicted.dual) / trusted_predictor,
                                linalg::machine_epsilon, 1.0));
  return longest_step();
}

// A thin feasible set needs multipliers far above the first guess, and the path to it is then long and bent.
// Multiplying them all is as good as dividing the objective, and keeps the point as central as it was.
void InteriorPoint::watch_feasibility(double primal_length) {
  slow_steps_ = primal_length < slow_step && infeasibility_ > negligible_infeasibility ? slow_steps_ + 1 : 0;
  if (slow_steps_ < most_slow_steps || !elastics_.empty() || boosts_ == most_boosts) return;
  ++boosts_;
  slow_steps_ = 0;
  for (Side& side : sides_) side.multiplier *= boost;
  linalg::scale(boost, point_.multipliers);
}

// The error is the larger of the infeasibility and the share of the objective's terms that is still in doubt.
void InteriorPoint::measure() {
  program_.complete(point_);
  const int variables = program_.variables();
  double doubt = 0;
  double terms = program_.negligible;
  double violation = 0;
  gap_ = 0;
  for (int k = 0; k < length(sides_); ++k) {
    Side& side = sides_[k];
    const double limit = side.sign > 0 ? program_.upper[side.constraint] : program_.lower[side.constraint];
    side.residual = side.sign * (point_.values[side.constraint] - limit) + side.slack;
    gap_ += side.slack * side.multiplier;
    if (k < length(elastics_)) {
      side.residual -= elastics_[k].excess;
      gap_ += elastics_[k].excess * elastics_[k].headroom;
    }
    violation = std::max(violation, std::abs(side.residual) - program_.rounding[side.constraint]);
    terms += std::abs(side.multiplier * limit);
  }
  for (int constraint = variables; constraint < program_.constraints(); ++constraint) {
    if (!program_.is_hard_equality(constraint)) continue;
    const double miss = point_.values[constraint] - program_.upper[constraint];
    violation = std::max(violation, std::abs(miss) - program_.rounding[constraint]);
    terms += std::abs(point_.multipliers[constraint] * program_.upper[constraint]);
  }
  double slope = 0;
  double size = 0;
  for (int variable = 0; variable < variables; ++variable) {
    const double move = point_.values[variable];
    size = std::max(size, std::abs(move));
    slope += program_.gradient[variable] * move;
    if (!program_.is_equality(variable))
      doubt += std::abs((point_.gradient[variable] + point_.multipliers[variable]) * move);
  }
  infeasibility_ = violation > 0 ? violation / std::max(size, linalg::machine_epsilon * program_.reach) : 0;
  terms += std::abs(slope) + std::numeric_limits<double>::min();
  gap_share_ = gap_ / terms;
  error_ = (gap_ + doubt) / terms;
  solve_tolerance_ =
      solve_share * std::max(violation, std::min(loosest_residual, residual_per_error * error_) * size);
  if (infeasibility_ > negligible_infeasibility) error_ = std::max(error_, infeasibility_);
}

bool InteriorPoint::factorise() {
  for (int constraint = 0; constraint < program_.constraints(); ++constraint)
    stiffness_[constraint] = program_.is_hard_equality(constraint) ? infinity : 0;
  for (int k = 0; k < length(sides_); ++k) {
    Side& side = sides_[k];
    side.stiffness = side.multiplier / side.slack;
    if (k < length(elastics_))
      side.stiffness = 1 / (1 / side.stiffness + elastics_[k].excess / elastics_[k].headroom);
    stiffness_[side.constraint] += side.stiffness;
  }
  system_.expect(point_.multipliers);
  return system_.factorise(stiffness_,
                           is_warm_ || gap_share_ < settled_gap ? ConstSpan(point_.values) : ConstSpan());
}

// Newton's equations give each side's multiplier the change stiffness sign d(value) + drift, which leaves the
// system of KktSystem. The corrector takes in the share `correction` of the products of the predictor's
// changes.
void InteriorPoint::find_direction(double mu, double correction) {
  const int variables = program_.variables();
  linalg::fill(drifts_, 0);
  for (int k = 0; k < length(sides_); ++k) {
    Side& side = sides_[k];
    const double change = correction * side.multiplier_change;
    // What each would change by, were the multiplier to stay.
    side.slack_change = (mu - side.slack_change * change) / side.multiplier - side.slack;
    double opening = side.residual + side.slack_change;
    if (k < length(elastics_)) {
      Elastic& elastic = elastics_[k];
      elastic.excess_change = (mu + elastic.excess_change * change) / elastic.headroom - elastic.excess;
      opening -= elastic.excess_change;
    }
    side.drift = side.stiffness * opening;
    drifts_[side.constraint] += side.sign * side.drift;
  }
  for (int variable = 0; variable < variables; ++variable)
    direction_[variable] = -point_.gradient[variable] - point_.multipliers[variable] - drifts_[variable];
  for (int constraint = variables; constraint < program_.constraints(); ++constraint) {
    const double stiffness = stiffness_[constraint];
    direction_[constraint] = stiffness == infinity ? program_.upper[constraint] - point_.values[constraint]
                             : stiffness > 0       ? -drifts_[constraint] / stiffness
                                                   : 0;
  }
  if (correction > 0) {
    system_.solve(direction_, solve_tolerance_);
  } else {
    system_.solve_roughly(direction_);
  }

  for (int k = 0; k < length(sides_); ++k) {
    Side& side = sides_[k];
    const int constraint = side.constraint;
    const double value_change = constraint < variables
                                    ? direction_[constraint]
                                    : (direction_[constraint] - drifts_[constraint]) / stiffness_[constraint];
    side.multiplier_change = side.stiffness * side.sign * value_change + side.drift;
    side.slack_change -= side.slack / side.multiplier * side.multiplier_change;
    if (k < length(elastics_))
      elastics_[k].excess_change += elastics_[k].excess / elastics_[k].headroom * side.multiplier_change;
  }
}

InteriorPoint::Lengths InteriorPoint::longest_step() const {
  Lengths longest{1 / boundary_share, 1 / boundary_share};
  const auto keep_positive = [](double value, double change, double& length) {
    if (value + length * change < 0) length = -value / change;
  };
  for (const Side& side : sides_) {
    keep_positive(side.slack, side.slack_change, longest.primal);
    keep_positive(side.multiplier, side.multiplier_change, longest.dual);
  }
  for (int k = 0; k < length(elastics_); ++k) {
    keep_positive(elastics_[k].excess, elastics_[k].excess_change, longest.primal);
    keep_positive(elastics_[k].headroom, -sides_[k].multiplier_change, longest.dual);
  }
  return longest;
}

double InteriorPoint::gap_after(Lengths lengths) const {
  double gap = 0;
  for (const Side& side : sides_)
    gap += (side.slack + lengths.primal * side.slack_change) *
           (side.multiplier + lengths.dual * side.multiplier_change);
  for (int k = 0; k < length(elastics_); ++k) {
    gap += (elastics_[k].excess + lengths.primal * elastics_[k].excess_change) *
           (elastics_[k].headroom - lengths.dual * sides_[k].multiplier_change);
  }
  return gap;
}

void InteriorPoint::move(Lengths lengths) {
  const int variables = program_.variables();
  linalg::add_multiple(lengths.primal, ConstSpan(direction_).first(variables), point_.values);
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    const bool is_held = constraint >= variables && stiffness_[constraint] == infinity;
    double& multiplier = point_.multipliers[constraint];
    multiplier = is_held ? multiplier + lengths.dual * direction_[constraint] : 0;
  }
  for (Side& side : sides_) {
    side.slack += lengths.primal * side.slack_change;
    side.multiplier += lengths.dual * side.multiplier_change;
    point_.multipliers[side.constraint] += side.sign * side.multiplier;
  }
  for (int k = 0; k < length(elastics_); ++k) {
    elastics_[k].excess += lengths.primal * elastics_[k].excess_change;
    elastics_[k].headroom -= lengths.dual * sides_[k].multiplier_change;
  }
}

// Tapia's indicators, which do not depend on units: of a complementary pair, the one that last fell by the
// larger share of itself is going to zero.
void InteriorPoint::identify(std::span<State> states) const {
  std::ranges::fill(states, State::idle);
  for (int k = 0; k < length(sides_); ++k) {
    const Side& side = sides_[k];
    State& state = states[side.constraint];
    if (k < length(elastics_) &&
        elastics_[k].excess_change / elastics_[k].excess > -side.multiplier_change / elastics_[k].headroom) {
      state = side.sign > 0 ? State::above : State::below;
    } else if (side.slack_change / side.slack < side.multiplier_change / side.multiplier &&
               side.sign * point_.multipliers[side.constraint] > 0 && state == State::idle) {
      state = side.sign > 0 ? State::at_upper : State::at_lower;
    }
  }
}

}  // namespace n4mcl::qp
