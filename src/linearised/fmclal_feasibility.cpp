#include "linearised/fmclal_feasibility.hpp"

#include "linearised/multipliers.hpp"
#include "linearised/probes.hpp"

namespace n4mcl::linearised {
namespace {

using core::Status;

constexpr int most_idle_iterations = 8;

}  // namespace

Feasibility::Feasibility(Iteration& iteration)
    : iteration_(iteration),
      context_(iteration.context()),
      point_(iteration.point()),
      limits_(context_.problem, context_.monitor.scales(), 1),
      weights_(context_.problem.functions()) {}

core::Task<Ending> Feasibility::enter(Domain& domain) {
  while (true) {
    Ending ending = co_await lower_violation(domain, Weights::normalising);
    if (ending == Status::stalled) ending = co_await lower_violation(domain, Weights::plain);
    if (ending != Status::stalled) co_return ending;
    if (context_.monitor.is_out_of_iterations()) co_return Status::iteration_limit;
    if (context_.monitor.is_feasible(point_) && tolerate(domain)) co_return std::nullopt;

    const bool is_sharper = co_await iteration_.sharpen();
    if (is_sharper) continue;
    const bool holds_inequalities = context_.monitor.holds_inequalities(point_);
    const double goal = (1 - 1e-6) * worst_excess(domain, point_);
    const Criterion is_better = [&](const core::Sample& probe) {
      return worst_excess(domain, probe) < goal &&
             (!holds_inequalities || context_.monitor.holds_inequalities(probe));
    };
    const bool has_escaped = co_await probe_around(iteration_, is_better);
    if (has_escaped) continue;
    if (concede(context_, iteration_.program().obstacles(), domain)) continue;
    if (context_.monitor.violation(point_) > context_.monitor.tolerances().equality)
      co_return judge_violation();
    co_return tolerate(domain) ? Ending() : Status::stalled;
  }
}

core::Task<Ending> Feasibility::lower_violation(const Domain& domain, Weights weights) {
  if (domain.contains(point_)) co_return std::nullopt;
  normalise(domain);
  limits_.reset(std::clamp(3 * worst_excess(domain, point_), 1e-12, 1.0));
  if (weights == Weights::plain) linalg::fill(weights_, 1);
  iteration_.program().forget();

  int idle = 0;
  for (int count = 0; !domain.contains(point_); ++count) {
    if (context_.monitor.is_out_of_iterations()) co_return Status::iteration_limit;
    if (weights == Weights::normalising && count < 20) normalise(domain);
    iteration_.distance().aim_at_domain(domain, limits_, weights_);
    Iteration::Move move;
    if (iteration_.linearise(limits_)) {
      move = co_await iteration_.advance(limits_);
    } else {
      limits_.shrink();
    }
    context_.log.line(core::Detail::steps, "    phase 1: excess %9.2e, move limit %8.2e",
                      worst_excess(domain, point_), limits_.radius());
    const double least = weights == Weights::plain ? 1e-8 : 1e-4;
    const bool is_idle = !move.is_cramped && move.distance <= least * iteration_.distance().enough();
    idle = is_idle ? idle + 1 : 0;
    if (idle == most_idle_iterations) co_return Status::stalled;
  }
  co_return std::nullopt;
}

void Feasibility::normalise(const Domain& domain) {
  for (int function = 1; function < context_.problem.functions(); ++function) {
    const double norm = scaled_norm(iteration_.gradients()[function], context_.monitor.scales());
    const double weight = std::max(norm, 1e-3 * std::abs(domain.excess(point_, function)));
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
  const double tolerance = context_.monitor.tolerances().equality;
  for (int function = problem.inequalities + 1; function < problem.functions(); ++function) {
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
