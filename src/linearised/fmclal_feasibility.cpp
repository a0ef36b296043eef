#include "linearised/fmclal_feasibility.hpp"

#include "linearised/multipliers.hpp"
#include "linearised/probes.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

// Move limits of a few times the distance to the domain make the way back a short one, which spoils little of
// what phase 2 has gained.
constexpr double reach_factor = 3;
constexpr double least_radius = 1e-12;  // A smaller move limit would be lost in rounding.
// Weights that changed at every iteration could cycle.
constexpr int normalised_iterations = 20;
// A constraint with hardly any gradient is weighted as if its edge were this many scales away.
constexpr double farthest_edge = 1e3;
// An iteration is idle if it removes less than this share of the violation, and several in a row are a stall.
// With normalising weights a stall only hands over to the plain ones, so it is called early.
constexpr double normalised_idle_share = 1e-4;
constexpr double plain_idle_share = 1e-8;
constexpr int most_idle_iterations = 8;
// After a stall: a short jump leaves a saddle, the longer ones a hollow.
constexpr double restart_radii[] = {0.1, 1, 2, 4, 8};

}  // namespace

Feasibility::Feasibility(Iteration& iteration)
    : iteration_(iteration),
      context_(iteration.context()),
      point_(iteration.point()),
      limits_(context_.problem, context_.monitor.scales(), 1),
      weights_(context_.problem.functions()) {}

core::Task<Ending> Feasibility::enter(Domain& domain) {
  Ending ending = co_await settle(domain);
  if (ending == Status::stalled) ending = co_await settle_from_nearby(domain);
  while (ending == Status::stalled && concede(context_, iteration_.program().obstacles(), domain)) {
    ending = co_await settle(domain);
  }
  if (ending != Status::stalled) co_return ending;
  if (!context_.monitor.is_within_tolerance(point_)) co_return judge_violation();
  co_return tolerate(domain) ? Ending() : Status::stalled;
}

// Stalls only at a local minimum of the violation as the caller measures it. Normalised constraints get there
// sooner, and the change of weights often gets past a minimum that only they have.
core::Task<Ending> Feasibility::settle(Domain& domain) {
  Ending ending = co_await lower_violation(domain, Weights::normalising);
  if (ending != Status::stalled) co_return ending;
  co_await iteration_.sharpen();
  ending = co_await lower_violation(domain, Weights::plain);
  if (ending == Status::stalled && context_.monitor.is_feasible(point_) && tolerate(domain)) ending.reset();
  co_return ending;
}

// The stall may be a saddle or a shallow minimum. If it is not left for good, this ends at the best one seen.
core::Task<Ending> Feasibility::settle_from_nearby(Domain& domain) {
  const core::Monitor& monitor = context_.monitor;
  const Criterion keeps_promise = [&](const core::Sample& sample) {
    return monitor.holds_inequalities(sample) || !monitor.holds_inequalities(point_);
  };
  core::Sample best = point_;
  for (const double radius : restart_radii) {
    // A verdict is worth more than one more try, so iterations are kept for it.
    if (context_.counts.iterations > context_.settings.iteration_limit / 2) break;
    const bool has_left = co_await probe_around(iteration_, radius, keeps_promise);
    if (!has_left) continue;
    const Ending ending = co_await settle(domain);
    if (ending != Status::stalled) co_return ending;
    if (!keeps_promise(best) || monitor.violation(point_) < monitor.violation(best)) best = point_;
  }
  if (monitor.is_out_of_iterations()) co_return Status::iteration_limit;
  if (best.x == point_.x) co_return Status::stalled;
  co_await iteration_.jump_to(best);
  co_return co_await lower_violation(domain, Weights::plain);
}

core::Task<Ending> Feasibility::lower_violation(const Domain& domain, Weights weights) {
  if (domain.contains(point_)) co_return std::nullopt;
  normalise(domain);
  limits_.reset(std::clamp(reach_factor * worst_excess(domain, point_), least_radius, 1.0));
  if (weights == Weights::plain) linalg::fill(weights_, 1);
  const double idle_share = weights == Weights::plain ? plain_idle_share : normalised_idle_share;
  iteration_.program().forget();

  for (int count = 0, idle = 0; !domain.contains(point_); ++count) {
    if (idle == most_idle_iterations) co_return Status::stalled;
    if (context_.monitor.is_out_of_iterations()) co_return Status::iteration_limit;
    if (weights == Weights::normalising && count < normalised_iterations) normalise(domain);
    context_.log.line(core::Detail::steps, "    phase 1: excess %8.2e, move limit %8.2e",
                      worst_excess(domain, point_), limits_.radius());
    iteration_.distance().aim_at_domain(domain, limits_, weights_);
    const bool is_linearised = iteration_.program().solve(limits_);
    const Iteration::Move move = co_await iteration_.advance(limits_, is_linearised);
    const bool is_idle = !move.is_cramped && move.distance <= idle_share * iteration_.distance().enough();
    idle = is_idle ? idle + 1 : 0;
  }
  co_return std::nullopt;
}

void Feasibility::normalise(const Domain& domain) {
  for (int function = 1; function < context_.problem.functions(); ++function) {
    const double norm = scaled_norm(iteration_.gradients()[function], context_.monitor.scales());
    const double weight = std::max(norm, std::abs(domain.excess(point_, function)) / farthest_edge);
    weights_[function] = weight > 0 ? weight : 1;
  }
}

double Feasibility::worst_excess(const Domain& domain, const core::Sample& sample) const {
  double worst = -linalg::infinity;
  for (int function = 1; function < context_.problem.functions(); ++function) {
    worst = std::max(worst, domain.excess(sample, function) / weights_[function]);
  }
  return worst;
}

// For a point that meets every constraint to the tolerance on equalities.
bool Feasibility::tolerate(Domain& domain) const {
  const core::Problem& problem = context_.problem;
  std::vector<int> violated;
  for (int function = 1; function <= problem.inequalities; ++function) {
    if (domain.excess(point_, function) > 0) violated.push_back(function);
  }
  concede(context_, violated, domain);
  for (int function = problem.inequalities + 1; function < problem.functions(); ++function) {
    const double tolerance = context_.monitor.equality_tolerance(function);
    const double edge = std::clamp(2 * point_.values[function], -tolerance, tolerance);
    domain.lower[function] = std::min(domain.lower[function], edge);
    domain.upper[function] = std::max(domain.upper[function], edge);
  }
  return domain.contains(point_);
}

Status Feasibility::judge_violation() {
  Multipliers multipliers(context_, point_, iteration_.gradients());
  multipliers.estimate_for_violation(iteration_.program().weights());
  context_.monitor.assess(point_, iteration_.gradients(), multipliers.all());
  return multipliers.balance_violation() ? Status::infeasible : Status::stalled;
}

}  // namespace n4mcl::linearised
