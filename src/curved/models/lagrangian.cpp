#include "curved/models/lagrangian.hpp"

#include <utility>

#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// With this share of slope / radius as its curvature, a direction is followed to the edge of the trust region
// as long as its slope could matter to the stopping test.
constexpr double least_curvature = 1e-8;

// A step explores a new direction if this share of its length lies in it.
constexpr double exploring_share = 0.1;

// Unexplored directions get a share of the last step's curvature. While they are few, a long step along them
// is the quickest way to learn; in many at once, it only ends on a corner of the trust region. The share is
// halfway between the two at `many_directions`.
constexpr double few_unexplored_share = 0.3;
constexpr double many_unexplored_share = 1;
constexpr double many_directions = 20;

// In a large problem every direction counts as unexplored. The pairs of wide functions have their own guess,
// so what is added is this multiple of the curvature that the constraints' models missed. It vanishes as they
// learn.
constexpr double misfit_factor = 3;

// A QP's multipliers are taken whole if |g + A'lambda| <= |g| + this share of |(estimate_i |a_i|)|.
constexpr double unexplained_share = 0.1;

// Stiffness adds convex curvature, as the penalty of an augmented Lagrangian does, and is a multiple of the
// mean multiplier: see stiffened_estimates. It rises by the factor when recentring fails, falls by it at each
// accepted step, and is dropped below the least.
constexpr double first_stiffness = 0.5;
constexpr double greatest_stiffness = 4;
constexpr double stiffness_factor = 4;
constexpr double least_stiffness = 0.03;

// The share of a rejected step's surplus curvature that every direction gets, for the rest of the iteration.
constexpr double damping_share = 0.3;

// The first step reaches the edge of the trust region, but is no longer than this many radii. In many
// variables it would otherwise end on a corner, far from the active set that follows.
constexpr double longest_first_step = 4;

// The length of the first step of a warm start, in scales.
constexpr double warm_step = 0.01;
// After an earlier run's steps, unexplored directions get this share of their usual curvature until a trial
// fails.
constexpr double guess_after_history = 0.1;

}  // namespace

bool remove_direction(Matrix& projector, ConstSpan direction, double share, Span scratch) {
  linalg::multiply_transposed(projector.all(), direction, scratch);
  const double squared_length = linalg::dot(scratch, scratch);
  if (!(squared_length > share * share * linalg::dot(direction, direction))) return false;
  linalg::add_outer_product(-1 / squared_length, scratch, scratch, projector.all());
  return true;
}

Lagrangian::Lagrangian(const core::Problem& problem, Models& models)
    : models_(models),
      inequalities_(problem.inequalities),
      estimates_(problem.constraints()),
      stiffened_(problem.constraints()),
      scratch_(problem.variables) {
  if (!models.is_large()) unexplored_.reset(problem.variables, problem.variables);
  forget_steps();
}

void Lagrangian::start_warm(ConstSpan multipliers, ConstSpan scales) {
  const int variables = length(scales);
  linalg::copy(models_.gradient(), scratch_);
  for (int constraint = 0; constraint < length(estimates_); ++constraint) {
    const double multiplier = multipliers[variables + constraint];
    estimates_[constraint] = constraint < inequalities_ ? std::max(0.0, multiplier) : multiplier;
    models_.jacobian()[constraint].add_to(scratch_, estimates_[constraint]);
  }
  for (int variable = 0; variable < variables; ++variable) {
    if (multipliers[variable] != 0) scratch_[variable] = 0;
  }
  warm_curvature_ = linalg::norm(scratch_) / warm_step;
}

void Lagrangian::trust_history() { guess_factor_ = guess_after_history; }

void Lagrangian::forget_explorers() {
  linalg::fill(unexplored_.entries(), 0);
  for (int variable = 0; variable < unexplored_.rows(); ++variable) unexplored_(variable, variable) = 1;
  explorers_.clear();
}

void Lagrangian::forget_steps() {
  forget_explorers();
  has_steps_ = false;
  guess_factor_ = 1;
  stiffness_ = damping_ = warm_curvature_ = 0;
}

void Lagrangian::rescale(ConstSpan factors) {
  const SparseRows steps = explorers_;
  forget_explorers();
  Vector step(factors.size());
  for (int k = 0; k < steps.rows(); ++k) {
    steps[k].expand(step);
    for (int variable = 0; variable < length(step); ++variable) step[variable] /= factors[variable];
    if (remove_direction(unexplored_, step, exploring_share, scratch_)) explorers_.append_nonzeros(step);
  }
}

double Lagrangian::assemble(double radius, double guess_share, qp::Hessian& hessian) {
  // Multipliers of the search for a feasible point say nothing of the objective's.
  if (std::exchange(lacks_objective_, !models_.has_objective()) && models_.has_objective())
    linalg::fill(estimates_, 0);
  const double gradient_norm = models_.gradient_norm();
  double diagonal = damping_;
  hessian.clear();
  if (!models_.has_objective()) {
    diagonal += gradient_norm / radius;  // The shortest step to the feasible set.
    models_.add_curvature(0, estimates_, hessian);
  } else {
    if (models_.is_large()) {
      diagonal += guess_share * unexplored_curvature(gradient_norm, radius);
    } else if (unexplored_dimension() > 0) {
      linalg::add_multiple(guess_share * unexplored_curvature(gradient_norm, radius), unexplored_.entries(),
                           hessian.matrix().entries());
    }
    models_.add_curvature(1, stiffness_ > 0 ? stiffened_estimates(gradient_norm) : estimates_, hessian);
  }
  for (int variable = 0; variable < length(scratch_); ++variable) hessian.add_diagonal(variable, diagonal);
  return least_curvature * gradient_norm / radius;
}

double Lagrangian::unexplored_curvature(double gradient_norm, double radius) const {
  if (!has_steps_) {
    const bool has_slope = std::isnormal(models_.objective_slope());
    const double steepest = has_slope ? linalg::largest_magnitude(models_.gradient()) : gradient_norm;
    return std::max(std::max(steepest, gradient_norm / longest_first_step) / radius, warm_curvature_);
  }
  if (models_.is_large())
    return misfit_factor *
           std::min(std::abs(models_.misfit(estimates_)), std::abs(models_.last_curvature(estimates_)));
  const double many = unexplored_dimension() / (unexplored_dimension() + many_directions);
  return guess_factor_ * std::lerp(few_unexplored_share, many_unexplored_share, many) *
         std::abs(models_.last_curvature(estimates_));
}

// Far from the solution a multiplier may be near zero or of the wrong sign, and the Hessian then lets the
// step bend that constraint freely. The merit does not: it charges for bending either way. So each active
// constraint's curvature is counted as convex, with a weight near the mean multiplier.
ConstSpan Lagrangian::stiffened_estimates(double gradient_norm) {
  const auto is_active = [this](int constraint) {
    return constraint >= inequalities_ || estimates_[constraint] != 0;
  };
  double pull = 0;
  int active = 0;
  for (int constraint = 0; constraint < length(estimates_); ++constraint) {
    pull += std::abs(estimates_[constraint]) * models_.slope(constraint);
    active += static_cast<int>(is_active(constraint));
  }
  for (int constraint = 0; constraint < length(estimates_); ++constraint) {
    double& weight = stiffened_[constraint] = estimates_[constraint];
    if (!is_active(constraint) || models_.slope(constraint) == 0) continue;
    const double convexity = models_.convexity(constraint);
    if (convexity * weight < 0) weight *= 1 - std::min(1.0, stiffness_) * std::abs(convexity);
    weight += convexity * stiffness_ * std::max(pull, gradient_norm) / active / models_.slope(constraint);
  }
  return stiffened_;
}

double Lagrangian::multiplier_weight(const Step& step, double radius) {
  if (!models_.has_objective()) return 1;
  const int variables = length(scratch_);
  linalg::copy(models_.gradient(), scratch_);
  for (int variable = 0; variable < variables; ++variable) {
    if (std::abs(step.move[variable]) < radius) scratch_[variable] += step.multipliers[variable];
  }
  double squared_terms = 0;
  for (int constraint = 0; constraint < length(estimates_); ++constraint) {
    const double multiplier = step.multipliers[variables + constraint];
    if (multiplier != 0) models_.jacobian()[constraint].add_to(scratch_, multiplier);
    const double term = estimates_[constraint] * models_.slope(constraint);
    squared_terms += term * term;
  }
  const double unexplained = linalg::norm(scratch_);
  const double allowed = models_.objective_slope() + unexplained_share * std::sqrt(squared_terms);
  return unexplained > allowed ? allowed / unexplained : 1;
}

void Lagrangian::adopt(const Step& step, double weight) {
  for (int constraint = 0; constraint < length(estimates_); ++constraint) {
    estimates_[constraint] = estimate(constraint, step, weight);
  }
}

bool Lagrangian::stiffen() {
  const bool was_stiff = stiffness_ >= first_stiffness / stiffness_factor;
  stiffness_ = std::clamp(stiffness_factor * stiffness_, first_stiffness, greatest_stiffness);
  return was_stiff;
}

void Lagrangian::damp(double shortfall, double squared_length) {
  guess_factor_ = 1;
  damping_ += damping_share * 2 * shortfall / squared_length;
}

void Lagrangian::forget_rejections() { damping_ = stiffness_ = 0; }

void Lagrangian::record(ConstSpan accepted_move) {
  has_steps_ = true;
  if (!models_.is_large() && unexplored_dimension() > 0 &&
      remove_direction(unexplored_, accepted_move, exploring_share, scratch_)) {
    explorers_.append_nonzeros(accepted_move);
  }
  damping_ = 0;
  stiffness_ /= stiffness_factor;
  if (stiffness_ < least_stiffness) stiffness_ = 0;
}

}  // namespace n4mcl::curved
