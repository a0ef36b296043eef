#include "qp/sparse/active_set.hpp"

#include <utility>

namespace n4mcl::qp {
namespace {

using linalg::infinity;

// Shares of the largest step, and of the largest entry in the gradient or the multipliers.
constexpr double step_precision = 8 * linalg::machine_epsilon;
constexpr double dual_precision = 1e-12;

// Each correction is to cut the residual by this factor. They end once one fails to halve it.
constexpr double correction_accuracy = 1e-5;
constexpr int most_corrections = 5;

// The method gives up once so many rounds have failed to cut the number of changes to this share of the least
// so far. A few changes are never a failure.
constexpr int most_rounds = 20;
constexpr int most_slow_rounds = 2;
constexpr double slow_share = 2.0 / 3;
constexpr int few_changes = 3;

// It gives up at once if the first step is this many times as long as the bounds allow, or if a later one is
// this many times and changes the states of this share of the variables.
constexpr double wild_first_step = 30;
constexpr double wild_step = 3;
constexpr double wild_share = 0.1;

// A smaller share of a ray is rounding error.
constexpr double least_rate = 1e-6;

// A held row may miss its limit by this many tolerances, which others that depend on it pass on.
constexpr double excused_tolerances = 30;
// An equality may miss by this share of the step, which the caller's next step makes good.
constexpr double excused_share = 1e-7;
// An inequality that misses by this many has no room among the others: it is an implicit equality.
constexpr double implicit_tolerances = 3;

}  // namespace

ActiveSet::ActiveSet(const ScaledProgram& program, KktSystem& system)
    : program_(program),
      system_(system),
      states_(program.constraints()),
      stiffness_(states_.size()),
      residual_(states_.size()),
      ray_(states_.size()) {}

bool ActiveSet::settle(Point& point, ConstSpan centre, Effort effort, Indices& implicit_equalities) {
  system_.expect(point.multipliers);
  int fewest = program_.constraints() * 2;
  for (int round = 0, slow_rounds = 0; round < most_rounds && slow_rounds <= most_slow_rounds; ++round) {
    if (!hold(centre)) return false;
    const std::optional<int> changes = solve_and_revise(point);
    if (!changes) return false;
    if (*changes == 0 && meets_held_rows(point)) {
      list_implicit_equalities(point, implicit_equalities);
      return true;
    }
    if (effort == Effort::one_round || (*changes == 0 && !release_blocker(point)) || is_wild(round, *changes))
      return false;
    slow_rounds += static_cast<int>(*changes > std::max<double>(few_changes, slow_share * fewest));
    fewest = std::min(fewest, *changes);
  }
  return false;
}

// Returns the number of changes. The solution is refined to the last digit only while there are none.
std::optional<int> ActiveSet::solve_and_revise(Point& point) {
  place(point);
  double error = find_residual(point);
  for (int corrections = 1;; ++corrections) {
    const double before = error;
    if (error > 1) {
      correct(point);
      error = find_residual(point);
    }
    if (!std::isfinite(error)) return std::nullopt;
    const int changes = revise(point);
    const bool is_stagnant = corrections > 1 && error > before / 2;
    if (changes > 0 || error <= 1 || is_stagnant || corrections == most_corrections) return changes;
  }
}

bool ActiveSet::is_wild(int round, int changes) const {
  if (round == 0) return step_size_ > wild_first_step * program_.reach;
  return changes > wild_share * program_.variables() && step_size_ > wild_step * program_.reach;
}

bool ActiveSet::hold(ConstSpan centre) {
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    State& state = states_[constraint];
    if (state == State::idle ? program_.is_equality(constraint) : std::isinf(limit(constraint)))
      state = program_.is_equality(constraint) ? State::at_upper : State::idle;
    stiffness_[constraint] = is_held(constraint) ? infinity : 0;
  }
  return system_.factorise(stiffness_, centre);
}

// Sets what the states fix: a held variable's move, and the multiplier of a row that is not held.
void ActiveSet::place(Point& point) const {
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    const State state = states_[constraint];
    if (is_held(constraint)) {
      if (constraint < program_.variables()) point.values[constraint] = limit(constraint);
    } else {
      point.multipliers[constraint] =
          state == State::idle ? 0 : (state == State::above ? 1 : -1) * program_.prices[constraint];
    }
  }
  program_.complete(point);
}

// Returns the largest residual over its tolerance.
double ActiveSet::find_residual(const Point& point) {
  const int variables = program_.variables();
  step_size_ = linalg::largest_magnitude(ConstSpan(point.values).first(variables));
  step_noise_ = std::max(step_precision * step_size_, std::numeric_limits<double>::min());
  dual_tolerance_ =
      dual_precision * std::max({linalg::largest_magnitude(program_.gradient), step_size_,
                                 linalg::largest_magnitude(ConstSpan(point.multipliers).subspan(variables))});
  dual_tolerance_ = std::max(dual_tolerance_, step_noise_);
  double dual_residual = 0;
  for (int variable = 0; variable < variables; ++variable) {
    residual_[variable] = is_held(variable) ? 0 : -point.gradient[variable];
    dual_residual = std::max(dual_residual, std::abs(residual_[variable]));
  }
  double error = std::min(dual_residual / dual_tolerance_, 1 / linalg::machine_epsilon);
  for (int constraint = variables; constraint < program_.constraints(); ++constraint) {
    residual_[constraint] = is_held(constraint) ? limit(constraint) - point.values[constraint] : 0;
    if (std::abs(residual_[constraint]) > error * tolerance(constraint))
      error = std::min(std::abs(residual_[constraint]) / tolerance(constraint), 1 / linalg::machine_epsilon);
  }
  return linalg::all_finite(point.gradient) ? error : infinity;
}

// Rows that are parallel to within their precision are not forced to meet.
void ActiveSet::correct(Point& point) {
  const double tolerance = std::max({correction_accuracy * linalg::largest_magnitude(residual_),
                                     step_noise_ / 2, program_.row_precision * step_size_ / 10});
  system_.solve(residual_, tolerance);
  ray_ = residual_;
  const int variables = program_.variables();
  linalg::add_multiple(1, ConstSpan(residual_).first(variables), point.values);
  linalg::add_multiple(1, ConstSpan(residual_).subspan(variables),
                       Span(point.multipliers).subspan(variables));
  linalg::copy(point.gradient, residual_);
  program_.complete(point);
  for (int variable = 0; variable < variables; ++variable)
    ray_[variable] = residual_[variable] - point.gradient[variable];
}

// The held constraints contradict each other, so each correction only pushes their multipliers along a ray.
// They go along it until one of them reaches an end of its range, and that constraint is let go.
bool ActiveSet::release_blocker(Point& point) {
  correct(point);  // The last correction may still have moved the step, which blurs the ray.
  const double noise = least_rate * linalg::largest_magnitude(ray_);
  int blocker = -1;
  double distance = infinity;
  State next = State::idle;
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    const double rate = ray_[constraint];
    if (!is_held(constraint) || std::abs(rate) <= noise) continue;
    const bool falls = rate * static_cast<int>(states_[constraint]) < 0 && !program_.is_equality(constraint);
    const double end = falls ? 0 : std::copysign(program_.prices[constraint], rate);
    if ((end - point.multipliers[constraint]) / rate >= distance) continue;
    blocker = constraint;
    distance = (end - point.multipliers[constraint]) / rate;
    next = falls ? State::idle : rate > 0 ? State::above : State::below;
  }
  if (blocker < 0) {
    point.multipliers = ray_;
    return false;
  }
  linalg::add_multiple(distance, ray_, point.multipliers);
  states_[blocker] = next;
  return true;
}

// Returns the number of changes.
int ActiveSet::revise(Point& point) {
  int changes = 0;
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    double& multiplier = point.multipliers[constraint];
    if (constraint < program_.variables() && is_held(constraint)) multiplier = -point.gradient[constraint];
    const State state = revised(constraint, point.values[constraint], multiplier);
    changes += static_cast<int>(state != std::exchange(states_[constraint], state));
  }
  return changes;
}

State ActiveSet::revised(int constraint, double value, double multiplier) const {
  const State state = states_[constraint];
  const double slack = tolerance(constraint);
  if (state == State::above) return value < limit(constraint) - slack ? State::at_upper : state;
  if (state == State::below) return value > limit(constraint) + slack ? State::at_lower : state;
  if (state == State::idle) {
    if (value > program_.upper[constraint] + slack) return State::at_upper;
    return value < program_.lower[constraint] - slack ? State::at_lower : state;
  }
  const double pull = state == State::at_upper ? multiplier : -multiplier;
  if (pull < -dual_tolerance_ && !program_.is_equality(constraint)) return State::idle;
  if (std::abs(multiplier) <= program_.prices[constraint] + dual_tolerance_) return state;
  return multiplier > 0 ? State::above : State::below;
}

// An equality that misses is excused if the solves are to blame, and not if the rows contradict each other.
bool ActiveSet::meets_held_rows(const Point& point) const {
  bool needs_excuse = false;
  for (int constraint = program_.variables(); constraint < program_.constraints(); ++constraint) {
    if (!is_held(constraint)) continue;
    const double miss =
        std::abs(point.values[constraint] - limit(constraint)) - excused_tolerances * tolerance(constraint);
    if (miss <= program_.row_precision * step_size_) continue;
    if (!program_.is_equality(constraint) || miss > excused_share * step_size_) return false;
    needs_excuse = true;
  }
  Indices conflict;
  return !needs_excuse || !program_.is_refuted_by(ray_, conflict);
}

void ActiveSet::list_implicit_equalities(const Point& point, Indices& implicit_equalities) const {
  for (int constraint = program_.variables(); constraint < program_.constraints(); ++constraint) {
    if (!is_held(constraint) || program_.is_equality(constraint)) continue;
    const double excess =
        (point.values[constraint] - limit(constraint)) * static_cast<int>(states_[constraint]);
    if (excess > implicit_tolerances * tolerance(constraint)) implicit_equalities.push_back(constraint);
  }
}

}  // namespace n4mcl::qp
