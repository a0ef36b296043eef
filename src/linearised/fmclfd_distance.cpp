#include "linearised/fmclfd_distance.hpp"

#include <tuple>

#include "linearised/linear_program.hpp"

namespace n4mcl::linearised {
namespace {

using Role = Term::Role;

// The margins of a band's two edges together must fit in it, or its width would cap every step.
constexpr double band_share = 0.05;
// A linear inequality is approached to this many rounding errors of its terms, or of the linear program.
constexpr double rounding_reserve = 16;
// The share of the tolerance on equalities that a flat term may use, so that rounding alone does not make
// opposite or dependent rows inconsistent.
constexpr double flat_play = 1e-6;
// Stands for P0 while the goal is to enter the domain: how far the step leans away from what it must keep.
constexpr double phase_one_tilt = 1e-2;

}  // namespace

void Distance::aim_at_objective(const Domain& domain, const MoveLimits& limits) {
  terms_.clear();
  for (int function = 1; function < context_.problem.functions(); ++function) {
    hold(function, domain, limits, context_.settings.objective_weight);
  }
  terms_.push_back({core::objective, 1, Role::goal, point_.values[core::objective],
                    scaled_norm(gradients_[core::objective], limits.all())});
  enough_ = linalg::infinity;
  rank();
}

void Distance::aim_at_domain(const Domain& domain, const MoveLimits& limits, core::ConstSpan weights) {
  const core::Problem& problem = context_.problem;
  const auto weighted_excess = [&](int function) {
    return domain.excess(point_, function) / weights[function];
  };
  int worst = 1;
  for (int function = 2; function < problem.functions(); ++function) {
    if (weighted_excess(function) > weighted_excess(worst)) worst = function;
  }
  const double violation = weighted_excess(worst);
  const double slope = scaled_norm(gradients_[worst], limits.all()) / weights[worst];
  const double unit = slope > 0 ? slope : violation;

  terms_.clear();
  const bool holds_inequalities = context_.monitor.holds_inequalities(point_);
  for (int function = 1; function < problem.functions(); ++function) {
    const bool is_promised = holds_inequalities && problem.is_inequality(function);
    if (is_promised || (is_flat(function, domain) && domain.excess(point_, function) <= 0)) {
      hold(function, domain, limits, phase_one_tilt);
    } else {
      const double allowed = violation * weights[function];
      add_sides({function, 1, Role::goal, 0, unit * weights[function]}, domain.lower[function] - allowed,
                domain.upper[function] + allowed);
    }
  }
  enough_ = violation / unit;
  rank();
}

bool Distance::is_flat(int function, const Domain& domain) const {
  return context_.channel.is_linear(function) || context_.monitor.allowance(function) > 0 ||
         domain.is_pinned[function] != 0;
}

void Distance::hold(int function, const Domain& domain, const MoveLimits& limits, double tilt) {
  if (is_flat(function, domain)) return hold_flat(function, limits);
  const double lower = domain.lower[function];
  const double upper = domain.upper[function];
  const double unit =
      std::min(tilt * scaled_norm(gradients_[function], limits.all()), band_share * (upper - lower));
  add_sides({function, 1, Role::held, 0, unit}, lower, upper);
}

// What is met to a tolerance is aimed at zero. A linear inequality must hold exactly, so just inside.
void Distance::hold_flat(int function, const MoveLimits& limits) {
  const bool is_equality = context_.problem.is_equality(function);
  const double level =
      is_equality ? context_.monitor.equality_tolerance(function) : context_.monitor.allowance(function);
  const bool is_guarded = context_.settings.guard_objective && !is_equality;  // There is no f in the play.
  double reserve = is_guarded ? level : (1 - flat_play) * level;
  if (level == 0) {
    const linalg::SparseRow gradient = gradients_[function];
    for (int k = 0; k < gradient.size(); ++k) {
      const int variable = gradient.indices[k];
      const double error =
          linalg::machine_epsilon * std::abs(point_.x[variable]) + primal_tolerance * limits[variable];
      reserve += rounding_reserve * error * std::abs(gradient.values[k]);
    }
  }
  add_sides({function, 1, Role::flat, 0, 0, reserve}, is_equality ? -level : -linalg::infinity, level);
}

// The point may be past an edge by rounding; the level then stands at the point.
void Distance::add_sides(Term term, double lower, double upper) {
  for (const double sign : {1.0, -1.0}) {
    term.sign = sign;
    term.level = std::max(sign > 0 ? upper : -lower, sign * point_.values[term.function]);
    if (std::isfinite(term.level)) terms_.push_back(term);
  }
}

void Distance::rank() {
  const auto order = [this](const Term& term) {
    return std::tuple(term.role == Role::goal, term.margin(term.slack(point_.values[term.function])),
                      term.key());
  };
  std::sort(terms_.begin(), terms_.end(), [&](const Term& a, const Term& b) { return order(a) < order(b); });
}

double Distance::at(const core::Sample& sample) const {
  double least = linalg::infinity;
  for (const Term& term : terms_) {
    if (sample.known[term.function] == 0) return -linalg::infinity;
    least = std::min(least, term.margin(term.slack(sample.values[term.function])));
  }
  return least;
}

}  // namespace n4mcl::linearised
