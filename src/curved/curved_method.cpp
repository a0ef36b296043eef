#include "curved/curved_method.hpp"

#include <cassert>

#include "curved/method.hpp"

namespace n4mcl::curved {
namespace {

using core::Status;

// The relative error of a gradient that the simulator computes: a few dozen roundings.
constexpr double analytic_precision = 1e-14;

// The first trust region leaves the objective as much room again as the constraints need.
constexpr double room_for_constraints = 2;

// In scales. The last steps of an earlier run are shorter, and show more of the gradients' errors than of
// curvature.
constexpr double shortest_past_step = 1e-5;

}  // namespace

Method::Method(core::Context& context, core::Sample& start, core::Gradients& gradients)
    : context_(context),
      iterate_(start),
      gradients_(&gradients),
      models_(context.problem, context.monitor.scales(),
              qp::choose_algebra(context.problem.variables, gradients)),
      violation_(context),
      planner_(context, models_, violation_),
      search_(context, start, models_, violation_, planner_),
      probes_(context, start, models_, planner_, search_),
      multipliers_(context.problem.variables + context.problem.constraints()),
      diagonal_(context.problem.variables) {}

core::Task<Status> Method::run() {
  core::Monitor& monitor = context_.monitor;
  learn_from_history();
  centre_models();
  if (models_.is_large()) fit_region_to_constraints();
  if (context_.settings.warm_start) planner_.start_warm();
  while (true) {
    if (monitor.is_unbounded(iterate_)) co_return Status::unbounded;
    const Standing standing = take_stock();
    if (monitor.is_out_of_iterations()) {
      co_return standing == Standing::stationary ? Status::converged : Status::iteration_limit;
    }

    bool has_found = false;
    if (standing == Standing::unfinished && !progress_.is_idle()) has_found = co_await search_.follow_plan();
    if (standing == Standing::stationary) has_found = co_await probes_.find_lower_point();
    if (has_found) {
      move_to_trial();
      co_await monitor.accept(iterate_);
      continue;
    }

    const bool has_recovered = co_await recover(standing);
    if (!has_recovered) co_return verdict(standing);
  }
}

// The models retrace an earlier run's steps, and keep the curvature that those showed.
void Method::learn_from_history() {
  const core::History history = std::exchange(context_.history, {});
  if (history.empty()) return;
  const core::PastIterate* last = &history.front();
  models_.centre(last->sample, last->gradients, precision());
  Vector step(context_.problem.variables);
  for (const core::PastIterate& past : history) {
    for (int variable = 0; variable < length(step); ++variable)
      step[variable] = (past.sample.x[variable] - last->sample.x[variable]) / models_.scales()[variable];
    if (!(linalg::norm(step) > shortest_past_step)) continue;
    models_.move(step, past.sample, past.gradients, precision());
    planner_.lagrangian().record(step);
    last = &past;
  }
  planner_.lagrangian().trust_history();
}

// Scales come from each constraint alone. In a discretised equation each moves its variables by little, and
// together they add up to many scales.
void Method::fit_region_to_constraints() {
  violation_.weigh(models_);
  violation_.hold_at(iterate_);
  const double distance = planner_.distance_to_constraints(iterate_);
  if (distance > search_.region().radius()) search_.region().reset(room_for_constraints * distance);
}

Precision Method::precision() const {
  Precision precision{context_.channel.simulator().precision(), analytic_precision};
  const core::NoiseWatch* const watch = context_.channel.watch();
  if (watch == nullptr) return precision;
  precision.noise = &watch->noise();
  if (watch->differences() != nullptr) precision.amplifications = watch->resolution().amplifications();
  return precision;
}

void Method::move_to_trial() {
  assert(!violation_.breaks_a_held_inequality(search_.trial()));
  assert(context_.problem.equalities > 0 || context_.monitor.violation(iterate_) > 0 ||
         !search_.trial().has_objective() || search_.trial().values[core::objective] <= models_.objective());
  progress_.record(search_.stride());
  planner_.learn_from_acceptance(iterate_, search_.trial(), search_.move(), search_.was_accepted_at_once());
  std::swap(iterate_, search_.trial());
  context_.monitor.withdraw_concessions(iterate_);
  search_.exchange_gradients(gradients_);
  models_.move(search_.move(), iterate_, *gradients_, precision());
  follow_scales();
  follow_noise();
}

void Method::follow_noise() {
  const core::NoiseWatch* const watch = context_.channel.watch();
  if (watch == nullptr || !iterate_.has_objective()) return;
  const Blend before = models_.blend();
  if (!models_.blend().revise(*watch)) return;
  context_.log.line(core::Detail::steps, "        the equalities cancel %.0f%% of the objective's noise",
                    100 * (1 - models_.blend().noise_share()));
  for (int constraint = 0; constraint < context_.problem.constraints(); ++constraint)
    planner_.lagrangian().shift(constraint, before[constraint] - models_.blend()[constraint]);
  centre_models();
  if (!before.is_used()) start_afresh(search_.region().radius());
}

// The models keep what they have learnt, and the trust region its ratio to the last step.
void Method::follow_scales() {
  core::Scales& scales = context_.channel.scales();
  models_.find_objective_diagonal(diagonal_);
  scales.reconsider(iterate_, *gradients_);
  scales.follow(iterate_.x, diagonal_, context_.monitor.objective_size(models_.objective()));
  if (std::ranges::equal(scales.all(), models_.scales())) return;
  const double length = linalg::largest_magnitude(models_.last_step());
  planner_.lagrangian().rescale(models_.rescale(scales.all()));
  centre_models();
  models_.find_objective_diagonal(diagonal_);
  search_.region().stretch(linalg::largest_magnitude(models_.last_step()) / length);
}

core::Task<core::Status> solve(core::Context& context, core::Sample& start, core::Gradients& gradients) {
  Method method(context, start, gradients);
  co_return co_await method.run();
}

}  // namespace n4mcl::curved
