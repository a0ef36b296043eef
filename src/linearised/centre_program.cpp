#include "linearised/centre_program.hpp"

#include <climits>

#include "linearised/fmclsi_simplex.hpp"

namespace n4mcl::linearised {
namespace {

// I(x) takes the terms whose margin is within this factor of the least: the thesis's alpha.
constexpr double nearness = 10;
// A value, share or dual of the program below this is zero but for rounding.
constexpr double negligible = 1e-9;
// Opposite gradients taken by differences leave this much between them, and it is no interior.
constexpr double sliver = 1e-5;
// Phase 1 aims this far past the edge of the domain, and not at its centre.
constexpr double overshoot = 1.2;
// The share of its limit by which a variable moves when the program is indifferent to it.
constexpr double nudge = 0.1;

}  // namespace

CentreProgram::CentreProgram(const core::Context& context, const core::Sample& point,
                             const core::Gradients& gradients, const Distance& distance)
    : context_(context),
      point_(point),
      gradients_(gradients),
      distance_(distance),
      basis_(program_),
      limits_(context.problem.variables),
      coefficients_(context.problem.variables + 1),
      centre_(context.problem.variables),
      step_(context.problem.variables),
      weights_(context.problem.functions()),
      was_tight_(2 * context.problem.functions()) {}

bool CentreProgram::solve(const MoveLimits& limits) {
  linalg::copy(limits.all(), limits_);

  origins_ = point_.values;
  obstacles_.clear();
  is_lenient_ = false;
  Solution solution = open();
  if (solution == Solution::infeasible) {
    for (int row = 0; row < rows(); ++row) {
      if (conflict_[row] > 0) blame(row);
    }
    is_lenient_ = true;
    solution = open();
  }

  has_memory_ = solution == Solution::optimal;
  if (!has_memory_) return false;
  read_duals();
  remember_basis();
  return true;
}

Solution CentreProgram::open() {
  set_bounds();
  const std::span<const Term> terms = distance_.terms();
  rows_.clear();
  is_linearised_.assign(terms.size(), 0);
  const auto margin = [this](const Term& term) {
    return term.margin(term.slack(point_.values[term.function]));
  };
  const double near = nearness * margin(terms.front());
  for (int index = 0; index < linalg::length(terms); ++index) {
    const Term& term = terms[index];
    const bool is_near = margin(term) <= near && term.unit > 0;
    const bool is_likely = has_memory_ ? was_tight_[term.key()] != 0 : is_within_reach(term);
    if (is_likely || is_near) linearise(index);
  }
  start_basis();
  return optimise();
}

void CentreProgram::set_bounds() {
  const core::Problem& problem = context_.problem;
  program_.reset(problem.variables + 1);
  gradients_[core::objective].expand(coefficients_);
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double limit = limits_[variable];
    if (limit == 0) continue;
    program_.lower[variable] = std::max(-1.0, (problem.lower[variable] - point_.x[variable]) / limit);
    program_.upper[variable] = std::min(1.0, (problem.upper[variable] - point_.x[variable]) / limit);
    program_.rest[variable] = resting_place(variable);
  }
  program_.cost[margin_column()] = 1;
  program_.lower[margin_column()] = -linalg::infinity;
  program_.upper[margin_column()] = overshoot * distance_.enough() + negligible;
}

// A variable left exactly where it is would stay for ever on a plane of symmetry, saddle or not. So it moves
// a little: down the gradient of f, which is in coefficients_, or else to its roomier side. The cold start is
// that of 1983, from the lower bounds.
double CentreProgram::resting_place(int variable) const {
  if (context_.settings.cold_basis) return program_.lower[variable];
  const double slope = coefficients_[variable];
  const bool rises = slope != 0 ? slope < 0 : program_.upper[variable] >= -program_.lower[variable];
  return rises ? nudge : -nudge;
}

bool CentreProgram::is_within_reach(const Term& term) const {
  const double longest_step = std::sqrt(context_.problem.variables);
  return usable_slack(term) <= longest_step * scaled_norm(gradients_[term.function], limits_);
}

double CentreProgram::usable_slack(const Term& term) const {
  const double slack = term.slack(origins_[term.function]) - term.reserve;
  return is_lenient_ ? std::max(slack, 0.0) : slack;
}

void CentreProgram::linearise(int term) {
  const Term& side = distance_.terms()[term];
  gradients_[side.function].expand(coefficients_);
  add_row(term, usable_slack(side));
}

// The function's gradient is in coefficients_.
void CentreProgram::add_row(int term, double slack) {
  const Term& side = distance_.terms()[term];
  for (int variable = 0; variable < margin_column(); ++variable) {
    coefficients_[variable] *= side.sign * limits_[variable];
  }
  coefficients_[margin_column()] = side.unit;
  const double largest = linalg::largest_magnitude(coefficients_);
  const double norm = largest > 0 ? largest : 1;
  for (double& coefficient : coefficients_) coefficient /= norm;
  // Beyond this no step can reach the row, and a larger number would only bring rounding with it.
  const double out_of_reach = 1e3 * program_.columns();
  program_.add_row(coefficients_, std::min(slack / norm, out_of_reach));
  rows_.push_back({term, norm});
  is_linearised_[term] = 1;
}

// The cold start is that of IV.I.2.1: the slacks, with mu in the place of one so that the basis is feasible.
void CentreProgram::start_basis() {
  if (context_.settings.cold_basis) return basis_.start_feasibly_with(margin_column());
  if (has_memory_) {
    heads_ = basic_columns_;
    for (int row = 0; row < rows(); ++row) {
      if (was_tight_[distance_.terms()[rows_[row].term].key()] == 0) heads_.push_back(program_.slack(row));
    }
    if (basis_.start_from(heads_)) return;
  }
  basis_.start_from_slacks();
}

// A term outside I(x) joins it as soon as its linearisation cuts off z, which costs no simulation to see.
Solution CentreProgram::optimise() {
  while (true) {
    const Solution solution = maximise(basis_, conflict_);
    context_.channel.simulator().deadline().check();
    context_.counts.pivots += std::min(basis_.take_pivots(), INT_MAX - context_.counts.pivots);
    if (solution != Solution::optimal) return solution;
    read_centre();
    const std::optional<int> term = most_violated_term();
    if (!term) return solution;
    linearise(*term);
    basis_.extend();
  }
}

std::optional<int> CentreProgram::most_violated_term() const {
  std::optional<int> worst;
  double deepest = 0;
  for (int index = 0; index < linalg::length(distance_.terms()); ++index) {
    if (has_row_for(index)) continue;
    const Term& term = distance_.terms()[index];
    const linalg::SparseRow gradient = gradients_[term.function];
    const double excess = term.sign * gradient.dot(step_) + term.unit * value() - usable_slack(term);
    if (!(excess > 0)) continue;
    const double depth = excess / (scaled_norm(gradient, limits_) + term.unit);
    if (depth > deepest) worst = index;
    deepest = std::max(deepest, depth);
  }
  return worst;
}

bool CentreProgram::cut(int term, ConstSpan gradient, double slack) {
  linalg::copy(gradient, coefficients_);
  add_row(term, slack);
  basis_.extend();
  return basis_.values().back() < -primal_tolerance && optimise() == Solution::optimal;
}

bool CentreProgram::shift_to(const core::Sample& centre) {
  for (int function = 1; function < context_.problem.functions(); ++function) {
    origins_[function] = centre.values[function] - gradients_[function].dot(step_);
  }
  for (int row = 0; row < rows(); ++row) {
    program_.limit[row] = usable_slack(distance_.terms()[rows_[row].term]) / rows_[row].norm;
  }
  basis_.refine();
  return optimise() == Solution::optimal;
}

void CentreProgram::read_centre() {
  const core::Problem& problem = context_.problem;
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double move = basis_.values()[variable];
    step_[variable] = move * limits_[variable];
    double& target = centre_[variable];
    target =
        std::clamp(point_.x[variable] + step_[variable], problem.lower[variable], problem.upper[variable]);
    if (move < 0 && move > -1 && move == program_.lower[variable]) target = problem.lower[variable];
    if (move > 0 && move < 1 && move == program_.upper[variable]) target = problem.upper[variable];
  }
}

void CentreProgram::read_duals() {
  linalg::fill(weights_, 0);
  double goal_share = 0;
  for (int row = 0; row < rows(); ++row) {
    const Term& term = distance_.terms()[rows_[row].term];
    const double weight = std::max(basis_.dual(row), 0.0) / rows_[row].norm;
    weights_[term.function] += term.sign * weight;
    if (term.role == Term::Role::goal) goal_share += weight * term.unit;
  }
  const bool is_blocked = !context_.channel.has_seen_interior() && goal_share <= sliver && value() <= sliver;
  prices_goals_ = goal_share > negligible && !is_blocked;
  if (!is_blocked) return;
  for (int row = 0; row < rows(); ++row) {
    if (basis_.dual(row) > sliver) blame(row);
  }
}

void CentreProgram::blame(int row) {
  const int function = distance_.terms()[rows_[row].term].function;
  if (context_.problem.is_inequality(function)) obstacles_.push_back(function);
}

void CentreProgram::remember_basis() {
  std::fill(was_tight_.begin(), was_tight_.end(), 0);
  for (int row = 0; row < rows(); ++row) {
    was_tight_[distance_.terms()[rows_[row].term].key()] =
        static_cast<char>(!basis_.is_basic(program_.slack(row)));
  }
  basic_columns_.clear();
  for (int column = 0; column < program_.columns(); ++column) {
    if (basis_.is_basic(column)) basic_columns_.push_back(column);
  }
}

}  // namespace n4mcl::linearised
