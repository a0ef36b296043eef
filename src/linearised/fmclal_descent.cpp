#include "linearised/fmclal_descent.hpp"

#include <cassert>

#include "linearised/probes.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

// Move limits in units of the scales: from an arbitrary start, and where the solution is thought to be near.
constexpr double far_radius = 0.5;
constexpr double near_radius = 0.02;
// Each failure divides the move limits by ten, and f shows no step below the square root of rounding.
constexpr int most_failures = 8;
// A fall of f by less than this share of it may be rounding.
constexpr double significant_gain = 1e-12;
// Forward differences give way to central ones at this multiple of the tolerance.
constexpr double near_the_end = 100;
constexpr double probe_radii[] = {1e-2, 1e-1, 1};
// In scales, and in gains that count as none: enough for second order to stand out from rounding.
constexpr double saddle_radius = 0.1;
constexpr double saddle_gain = 100;
// No start is taken to be farther from a solution than this many times its own size.
constexpr double runaway_factor = 1e4;

}  // namespace

bool has_run_away(const core::Context& context, ConstSpan from, ConstSpan to) {
  for (int variable = 0; variable < context.problem.variables; ++variable) {
    const double size = std::max(context.monitor.scales()[variable],
                                 context.channel.scales().extent(variable, from[variable]));
    if (std::abs(to[variable] - from[variable]) > runaway_factor * size) return true;
  }
  return false;
}

Descent::Descent(Iteration& iteration)
    : iteration_(iteration),
      context_(iteration.context()),
      point_(iteration.point()),
      limits_(context_.problem, context_.monitor.scales(),
              context_.settings.warm_start ? near_radius : far_radius),
      multipliers_(context_, point_, iteration.gradients()),
      last_radius_(limits_.radius()) {}

void Descent::resume() {
  if (failures_ > 0) limits_.reset(last_radius_);
  failures_ = 0;
  restart_value_ = linalg::infinity;
  iteration_.program().forget();
}

core::Task<Descent::Progress> Descent::step(Domain& domain, const Test& is_solved) {
  if (!point_.has_objective()) co_return Progress{.ending = Status::stalled};
  while (true) {
    const bool is_linearised = linearise(domain);
    const core::Assessment assessment =
        context_.monitor.assess(point_, iteration_.gradients(), multipliers_.all());
    context_.log.line(core::Detail::steps, "    phase 2: residual %8.2e, gap %8.2e, move limit %8.2e",
                      assessment.error.residual, assessment.error.gap, limits_.radius());
    if (assessment.converged) {
      const bool has_escaped = co_await leave_saddle();
      if (has_escaped) co_return Progress{.is_cramped = true};
    }
    if (const Ending ending = verdict(assessment)) co_return Progress{.ending = ending};
    if (is_solved && is_solved(assessment.error)) co_return Progress{.is_solved = true};

    const bool has_changed = co_await mend_linearisation(domain, assessment);
    if (has_changed) continue;

    const double value = point_.values[core::objective];
    const Iteration::Move move = co_await iteration_.advance(limits_, is_linearised);
    if (move.is_made) {
      assert(point_.values[core::objective] < value && context_.monitor.holds_inequalities(point_));
      failures_ = 0;
      has_descended_ = true;
      last_radius_ = limits_.radius();
      co_return Progress{.gain = value - point_.values[core::objective], .is_cramped = move.is_cramped};
    }
    if (++failures_ < most_failures) continue;
    const bool has_restarted = co_await restart();
    if (!has_restarted) co_return Progress{.ending = Status::stalled};
  }
}

// Solves step 0's program, and takes the multipliers from it if it prices f at all.
bool Descent::linearise(const Domain& domain) {
  iteration_.distance().aim_at_objective(domain, limits_);
  if (iteration_.distance().terms().back().unit == 0) {
    multipliers_.clear();
    multipliers_.refit_bounds();
    return false;
  }
  CentreProgram& program = iteration_.program();
  const bool is_linearised = program.solve(limits_);
  if (is_linearised && program.prices_goals()) {
    multipliers_.estimate(program.weights());
  } else {
    multipliers_.refit_bounds();
  }
  return is_linearised;
}

Ending Descent::verdict(const core::Assessment& assessment) const {
  if (assessment.converged) return Status::converged;
  if (context_.monitor.is_unbounded(point_)) return Status::unbounded;
  if (context_.monitor.is_out_of_iterations()) return Status::iteration_limit;
  return std::nullopt;
}

// The method knows no curvature, so where f has no slope to speak of, it cannot tell a minimum from a saddle
// or a maximum. A run that has come down to such a point has most likely found a minimum; one that starts
// there has not.
core::Task<bool> Descent::leave_saddle() {
  if (has_descended_ || context_.settings.warm_start) co_return false;
  has_descended_ = true;
  const double value = point_.values[core::objective];
  const double wanted = value - saddle_gain * context_.monitor.tolerated_gain(value);
  const Criterion is_lower = [&](const core::Sample& probe) {
    return probe.has_objective() && probe.values[core::objective] < wanted &&
           context_.monitor.is_feasible(probe);
  };
  const bool has_escaped = co_await probe_around(iteration_, saddle_radius, is_lower);
  co_return has_escaped;
}

// Deals with noise that was measured far away, with gradients that are too rough, and with linearised
// inequalities that leave no interior, of which probes show whether the true ones do. True if step 0 has to
// be done again.
core::Task<bool> Descent::mend_linearisation(Domain& domain, const core::Assessment& assessment) {
  if (assessment.awaits_noise) {
    const bool has_looked = co_await iteration_.review_noise();
    if (has_looked) co_return true;
  }
  if (assessment.wants_sharper ||
      assessment.error.residual <= near_the_end * context_.monitor.tolerances().residual) {
    const bool is_sharper = co_await iteration_.sharpen();
    if (is_sharper) co_return true;
  }
  if (iteration_.program().obstacles().empty()) co_return false;
  if (!std::exchange(has_probed_, true)) {
    const Criterion is_better = [this](const core::Sample& probe) {
      return iteration_.distance().at(probe) > 0;
    };
    for (const double radius : probe_radii) {
      const bool has_escaped = co_await probe_around(iteration_, radius, is_better);
      if (has_escaped) co_return true;
    }
  }
  co_return concede(context_, iteration_.program().obstacles(), domain);
}

// Move limits that have collapsed, or grown too unlike, may be all that is wrong. That is tried for as long
// as it gains something.
core::Task<bool> Descent::restart() {
  bool is_sharper = co_await iteration_.sharpen();
  if (!is_sharper) is_sharper = co_await iteration_.review_noise();
  const double value = point_.values[core::objective];
  if (!is_sharper && restart_value_ - value <= significant_gain * std::abs(value)) co_return false;
  restart_value_ = value;
  failures_ = 0;
  limits_.reset(std::max(last_radius_, near_radius));
  iteration_.program().forget();
  co_return true;
}

}  // namespace n4mcl::linearised
