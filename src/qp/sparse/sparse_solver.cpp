#include "qp/sparse/sparse_solver.hpp"

#include <array>
#include <random>

namespace n4mcl::qp {
namespace {

using Effort = ActiveSet::Effort;
using Outcome = InteriorPoint::Outcome;

// The active set is read from the interior-point method at each of these accuracies, until it is right.
constexpr std::array accuracies{1e-6, 1e-9, 1e-12};
// Failing that, the interior point itself is the answer if it meets the constraints to this share of the
// step.
constexpr double tolerated_infeasibility = 1e-6;

// A step is expected to be no more than this many times as long as the last.
constexpr double expected_growth = 3;

// A tether has this many times the curvature that would make the last step the minimum along itself.
constexpr double tether_strength = 3;

// Random vectors for the estimate of a trace. Over hundreds of variables, few are needed.
constexpr int trace_samples = 4;

}  // namespace

SparseSolver::SparseSolver(int variables, int rows)
    : Solver(variables, rows),
      program_(variables, rows),
      system_(program_),
      active_set_(program_, system_),
      interior_point_(program_, system_),
      point_(variables, rows),
      guessed_states_(variables + rows),
      guess_(variables + rows) {}

void SparseSolver::factorise(Program& program, ConstSpan guess, Convexity convexity) {
  program.check_time();
  system_.renew(program_.take_matrices(program, convexity.floor), program.deadline);
  take_guess(program, guess);
  has_step_ = is_tethered_ = false;
}

void SparseSolver::change_rows(Program& program, ConstSpan guess, Convexity /*convexity*/) {
  system_.outdate(program_.take_rows(program));
  take_guess(program, guess);
}

void SparseSolver::take_guess(const Program& program, ConstSpan guess) {
  for (int constraint = 0; constraint < program.constraints(); ++constraint) {
    const double multiplier = guess.empty() ? 0 : guess[constraint];
    const bool is_at_price = std::abs(multiplier) == program.price(constraint);
    guessed_states_[constraint] = multiplier == 0  ? State::idle
                                  : multiplier > 0 ? (is_at_price ? State::above : State::at_upper)
                                                   : (is_at_price ? State::below : State::at_lower);
    guess_[constraint] = multiplier / program_.multiplier_unit(constraint);
  }
  changes_ = 0;
}

bool SparseSolver::solve(const Program& program) {
  program_.take_vectors(program);
  if (is_refuted_as_before() || !find_solution()) return false;
  report(program);
  return true;
}

// While the active set stands, a correction is a few back-solves.
bool SparseSolver::correct(const Program& program) {
  if (!has_step_ || is_tethered_) return solve(program);
  program_.take_vectors(program);
  if (is_refuted_as_before()) return false;
  if (!system_.is_factorised() || !settle_from_guess(Effort::one_round)) {
    tether();
    if (!find_solution()) return false;
  }
  report(program);
  return true;
}

bool SparseSolver::is_refuted_as_before() {
  conflict_.clear();
  return !refutation_.empty() && program_.is_refuted_by(refutation_, conflict_);
}

bool SparseSolver::find_solution() {
  if (settle_from_guess(Effort::while_it_converges)) return true;
  if (program_.is_refuted_by(point_.multipliers, conflict_)) {
    refutation_ = point_.multipliers;
    return false;
  }
  const linalg::Vector ray = point_.multipliers;
  if (solve_from_inside()) {
    if (conflict_.empty()) program_.is_refuted_by(ray, conflict_, 0);  // A conflict that rounding excused.
    return true;
  }
  if (!has_step_) system_.forget_convexification();  // It was centred on points that led nowhere.
  return false;
}

bool SparseSolver::settle_from_guess(Effort effort) {
  const ConstSpan last_step = has_step_ ? ConstSpan(step_) : ConstSpan();
  std::ranges::copy(guessed_states_, active_set_.states().begin());
  linalg::copy(guess_, point_.multipliers);
  linalg::fill(point_.values, 0);
  linalg::copy(last_step, point_.values);
  return active_set_.settle(point_, last_step, effort, conflict_);
}

bool SparseSolver::solve_from_inside() {
  const double last_size = linalg::largest_magnitude(step_);
  if (last_size == 0) {
    interior_point_.start(program_.reach, guess_);
  } else if (has_step_) {
    interior_point_.start_near(step_, guess_);
  } else {
    interior_point_.start(std::min(program_.reach, expected_growth * last_size), guess_);
  }
  const auto take_interior_point = [this] {
    point_ = interior_point_.point();
    interior_point_.identify(active_set_.states());
  };
  for (const double accuracy : accuracies) {
    const Outcome outcome = interior_point_.advance(accuracy, conflict_);
    if (outcome == Outcome::infeasible) {
      refutation_ = interior_point_.point().multipliers;
      return false;
    }
    take_interior_point();
    if (active_set_.settle(point_, interior_point_.point().values, Effort::while_it_converges, conflict_))
      return true;
    if (outcome == Outcome::stalled) break;
  }
  take_interior_point();
  return interior_point_.infeasibility() <= tolerated_infeasibility && linalg::all_finite(point_.gradient);
}

// A proximal term round the last step. Without it a correction could run off along flat directions to another
// corner, which would take a new search for the active set, and need correcting in its turn.
void SparseSolver::tether() {
  is_tethered_ = true;
  const double squared_length = linalg::dot(step_, step_);
  if (!std::isnormal(squared_length)) return;
  linalg::Vector product(step_.size());
  program_.hessian.add_product(step_, product);
  const double terms =
      std::max(std::abs(linalg::dot(program_.gradient, step_)), std::abs(linalg::dot(product, step_)));
  const double curvature = tether_strength * terms / squared_length * program_.unit();
  program_.add_curvature(step_, [&] {
    for (int variable = 0; variable < program_.variables(); ++variable)
      program_.hessian.add_diagonal(variable, curvature);
  });
  system_.outdate(false);
}

// Bounds hold exactly, and every multiplier is within its range.
void SparseSolver::report(const Program& program) {
  has_step_ = true;
  for (int constraint = 0; constraint < program_.constraints(); ++constraint) {
    const State state = active_set_.states()[constraint];
    const bool is_equality = program_.is_equality(constraint);
    const double price = program_.prices[constraint];
    const double lowest = state < State::idle || is_equality ? -price : 0;
    const double highest = state > State::idle || is_equality ? price : 0;
    guess_[constraint] = std::clamp(point_.multipliers[constraint], lowest, highest);
    multipliers_[constraint] = guess_[constraint] * program_.multiplier_unit(constraint);
    if (state == State::above || state == State::below)
      multipliers_[constraint] = std::copysign(program.price(constraint), static_cast<int>(state));
    changes_ +=
        static_cast<int>(state != guessed_states_[constraint] && !program_.is_hard_equality(constraint));
    guessed_states_[constraint] = state;
  }
  for (int variable = 0; variable < program_.variables(); ++variable)
    step_[variable] = std::clamp(point_.values[variable], program_.lower[variable], program_.upper[variable]);
}

// A slope e gains e'K^-1 e / 2 on the active set, and Hutchinson's estimate takes its mean over random signs.
double SparseSolver::gain_from(ConstSpan errors, double radius) {
  std::ranges::copy(guessed_states_, active_set_.states().begin());
  if (!active_set_.hold(step_)) return 0;
  std::minstd_rand generator;
  linalg::Vector slopes(errors.size());
  linalg::Vector move(program_.constraints());
  double sum = 0;
  for (int sample = 0; sample < trace_samples; ++sample) {
    for (int variable = 0; variable < length(slopes); ++variable)
      slopes[variable] = generator() > std::minstd_rand::max() / 2 ? errors[variable] : -errors[variable];
    linalg::fill(move, 0);
    linalg::add_multiple(1 / program_.unit(), slopes, move);
    system_.solve_roughly(move);
    const double size = linalg::largest_magnitude(ConstSpan(move).first(slopes.size()));
    if (size > 0) sum += std::abs(linalg::dot(slopes, move)) * std::min(0.5, radius / size);
  }
  return sum / trace_samples;
}

}  // namespace n4mcl::qp
