#include "linearised/fmclal_descent.hpp"

#include "linearised/probes.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

constexpr int most_failures = 8;

}  // namespace

Descent::Descent(Iteration& iteration)
    : iteration_(iteration),
      context_(iteration.context()),
      point_(iteration.point()),
      limits_(context_.problem, context_.monitor.scales(), context_.settings.warm_start ? 0.02 : 0.5),
      multipliers_(context_, point_, iteration.gradients()),
      last_radius_(limits_.radius()) {}

void Descent::resume() {
  if (failures_ > 0) limits_.reset(last_radius_);
  failures_ = 0;
  restart_value_ = linalg::infinity;
  iteration_.program().forget();
}

core::Task<Descent::Progress> Descent::step(Domain& domain) {
  if (!point_.has_objective()) co_return Progress{Status::stalled, {}};
  while (true) {
    iteration_.distance().aim_at_objective(domain, limits_);
    const bool has_slope = iteration_.distance().terms().back().unit > 0;
    const bool is_linearised = has_slope && iteration_.linearise(limits_);
    if (!has_slope) multipliers_.clear();
    const core::Assessment assessment = assess(is_linearised);
    Progress progress{std::nullopt, assessment.error};
    if (assessment.converged)
      progress.ending = Status::converged;
    else if (context_.monitor.is_unbounded(point_))
      progress.ending = Status::unbounded;
    else if (context_.monitor.is_out_of_iterations())
      progress.ending = Status::iteration_limit;
    if (progress.ending) co_return progress;

    if (assessment.error.residual <= 100 * context_.monitor.tolerances().residual) {
      const bool is_sharper = co_await iteration_.sharpen();
      if (is_sharper) continue;
    }
    if (is_linearised && !iteration_.program().obstacles().empty()) {
      const bool has_room = co_await make_room(domain);
      if (has_room) continue;
    }

    const double value = point_.values[core::objective];
    Iteration::Move move;
    if (is_linearised) move = co_await iteration_.advance(limits_);
    if (!is_linearised) limits_.shrink();
    context_.log.line(core::Detail::steps, "    residual %8.2e, gap %8.2e, move limit %8.2e",
                      assessment.error.residual, assessment.error.gap, limits_.radius());
    if (move.is_made) {
      failures_ = 0;
      last_radius_ = limits_.radius();
      progress.gain = value - point_.values[core::objective];
      progress.is_cramped = move.is_cramped;
      co_return progress;
    }
    if (++failures_ < most_failures) continue;
    const bool has_recovered = co_await recover();
    if (has_recovered) continue;
    progress.ending = Status::stalled;
    co_return progress;
  }
}

core::Assessment Descent::assess(bool is_linearised) {
  const CentreProgram& program = iteration_.program();
  if (is_linearised && program.goal_share() > 1e-9) {
    multipliers_.estimate(program.weights());
  } else {
    multipliers_.refit_bounds();
  }
  return context_.monitor.assess(point_, iteration_.gradients(), multipliers_.all());
}

// The linearised inequalities leave no interior. Probes show whether the true ones do.
core::Task<bool> Descent::make_room(Domain& domain) {
  if (!has_probed_) {
    has_probed_ = true;
    const Criterion is_better = [this](const core::Sample& probe) {
      return iteration_.distance().at(probe) > 0;
    };
    const bool has_escaped = co_await probe_around(iteration_, is_better);
    if (has_escaped) co_return true;
  }
  co_return concede(context_, iteration_.program().obstacles(), domain);
}

// Move limits that have collapsed, or grown too unlike, may be all that is wrong.
core::Task<bool> Descent::recover() {
  const bool is_sharper = co_await iteration_.sharpen();
  const double value = point_.values[core::objective];
  if (!is_sharper && restart_value_ - value <= 1e-12 * std::abs(value)) co_return false;
  restart_value_ = value;
  failures_ = 0;
  limits_.reset(std::max(last_radius_, 1e-2));
  iteration_.program().forget();
  co_return true;
}

}  // namespace n4mcl::linearised
