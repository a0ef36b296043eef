#include "curved/curved_method.hpp"

#include <cassert>

#include "curved/probes.hpp"
#include "curved/scales.hpp"
#include "curved/search.hpp"

namespace n4mcl::curved {
namespace {

using core::Status;
using core::Task;

// Relative errors of a gradient. One that the simulator computes is good to a few dozen roundings. One by
// differences errs by a power of the values' own error, times a factor for the unknown higher derivatives.
constexpr double analytic_precision = 1e-14;
constexpr double forward_order = 0.5;
constexpr double central_order = 2.0 / 3;
constexpr double difference_safety = 30;

// Forward differences give way to central ones within this factor of the tolerances.
constexpr double rough_slack = 100;

// A step that the box hemmed in is slow if it left this share of the violation. The objective loses its say
// after one such step among conflicting constraints, or after a few among consistent ones.
constexpr double stubborn_share = 0.9;
constexpr int most_slow_iterations = 5;

// The violation is stationary if a step of one scale would remove less than this share of it; after a stall,
// the second share will do. So it is after a few steps in a row that each did no better than the third.
constexpr double stationary_share = 1e-8;
constexpr double stalled_share = 1e-4;
constexpr double crawling_share = 1e-5;
constexpr int most_crawling_iterations = 5;

// In negligible gains: what a probe along neglected variables aims at, and what one from a saddle must bring.
constexpr double neglected_gain = 1000;
constexpr double saddle_gain = 100;

// Probes that keep finding less violation where the gradients promise none show that those are wrong.
constexpr int most_escapes = 10;

// After a stall the method starts afresh in this box, if it has made a real move since it last did.
constexpr double fresh_radius = 1e-2;
constexpr double real_move = 1e-6;

class CurvedMethod {
 public:
  CurvedMethod(core::Context& context, core::Sample& start, core::Gradients& gradients)
      : context_(context),
        iterate_(start),
        gradients_(&gradients),
        scales_(context.problem, context.monitor.scales()),
        models_(context.problem, scales_.all()),
        violation_(context),
        planner_(context, models_, violation_),
        search_(context, start, models_, violation_, planner_),
        multipliers_(context.problem.variables + context.problem.constraints()),
        probes_(context.problem, start, models_) {}

  Task<Status> run();
  core::FrameStack& frames() { return context_.frames(); }

 private:
  enum class Standing { unfinished, rough, stationary, least_violation, unplanned };

  Precision precision() const;
  bool plan();
  bool concede_pinched_inequalities();
  Standing take_stock();
  bool is_violation_stationary(double share) const;
  Task<bool> probe_for_a_lower_point();
  Task<bool> probe_for_less_violation();
  void move_to_trial();
  Task<bool> sharpen_gradients();
  bool start_afresh();
  void forget_steps(double radius);

  core::Context& context_;
  core::Sample& iterate_;
  core::Gradients* gradients_;
  Scales scales_;
  Models models_;
  Violation violation_;
  Planner planner_;
  Search search_;
  Vector multipliers_;
  Probes probes_;

  bool is_stubborn_ = false;
  bool is_rescaled_ = false;
  bool has_moved_ = false;  // Since the last fresh start.
  int escapes_ = 0;
  int slow_iterations_ = 0;
  int crawling_iterations_ = 0;
};

Task<Status> CurvedMethod::run() {
  core::Monitor& monitor = context_.monitor;
  models_.centre(iterate_, *gradients_, precision());
  if (context_.settings.warm_start) planner_.start_warm();
  while (true) {
    if (monitor.is_unbounded(iterate_)) co_return Status::unbounded;
    const Standing standing = plan() ? take_stock() : Standing::unplanned;
    if (monitor.is_out_of_iterations()) {
      co_return standing == Standing::stationary ? Status::converged : Status::iteration_limit;
    }

    bool has_found = false;
    if (standing == Standing::unfinished) has_found = co_await search_.follow_plan();
    if (standing == Standing::stationary) has_found = co_await probe_for_a_lower_point();
    if (standing == Standing::least_violation && escapes_ >= most_escapes) co_return Status::stalled;
    if (standing == Standing::least_violation) has_found = co_await probe_for_less_violation();
    if (has_found) {
      move_to_trial();
      co_await monitor.accept(iterate_);
      continue;
    }

    if (standing != Standing::unplanned && monitor.has_converged()) co_return Status::converged;
    const bool is_sharper = co_await sharpen_gradients();
    if (is_sharper) continue;
    if (standing == Standing::least_violation) co_return Status::infeasible;
    if (!start_afresh())
      co_return is_violation_stationary(stalled_share) ? Status::infeasible : Status::stalled;
  }
}

Precision CurvedMethod::precision() const {
  const double values = context_.channel.simulator().precision();
  if (context_.settings.differences == core::Differences::none) return {values, analytic_precision};
  const double order = context_.channel.gradients_are_rough() ? forward_order : central_order;
  return {values, difference_safety * std::pow(values, order)};
}

bool CurvedMethod::plan() {
  probes_.note_gradient();
  // While the violation is all that counts, it is measured alike from one iteration to the next.
  if (!is_stubborn_ || planner_.aim() != Aim::feasibility) violation_.weigh(models_);
  do {
    violation_.hold_at(iterate_);
    if (!search_.plan(!is_stubborn_)) return false;
  } while (concede_pinched_inequalities());
  return true;
}

// The iterate is within tolerance of inequalities that leave no interior, and may never meet them exactly.
bool CurvedMethod::concede_pinched_inequalities() {
  core::Monitor& monitor = context_.monitor;
  if (violation_.holds_inequalities()) return false;
  bool has_conceded = false;
  for (int inequality = 0; inequality < context_.problem.inequalities; ++inequality) {
    if (!planner_.is_pinched(inequality) || violation_.is_conceded(inequality)) continue;
    if (monitor.violation(iterate_) <= monitor.tolerances().equality && monitor.concede(inequality + 1))
      has_conceded = true;
  }
  return has_conceded;
}

// Puts the first step's multipliers to the monitor's test, without those of the box.
CurvedMethod::Standing CurvedMethod::take_stock() {
  const core::Problem& problem = context_.problem;
  core::Monitor& monitor = context_.monitor;
  const Step& step = planner_.first_step();
  linalg::copy(step.multipliers, multipliers_);
  for (int variable = 0; variable < problem.variables; ++variable) {
    double& multiplier = multipliers_[variable];
    if (multiplier == 0) continue;
    const double scale = models_.scales()[variable];
    const double bound = multiplier > 0 ? problem.upper[variable] : problem.lower[variable];
    const bool is_at_bound =
        step.move[variable] == (bound - iterate_.x[variable]) / scale || problem.is_fixed(variable);
    multiplier = is_at_bound ? multiplier / scale : 0;
  }
  const core::Assessment assessment = monitor.assess(iterate_, *gradients_, multipliers_);
  // A box that has collapsed proves nothing until the method has started afresh.
  const bool is_box_open = search_.limits().radius > real_move || !has_moved_;
  if (is_box_open && is_violation_stationary(stationary_share)) return Standing::least_violation;

  // A small residual can hide a long shallow valley, which the step's gain shows.
  const double negligible_gain = monitor.negligible_gain(models_.objective());
  if (assessment.converged && planner_.gain() <= negligible_gain) return Standing::stationary;
  const bool is_near_the_end = assessment.error.residual <= rough_slack * monitor.tolerances().residual &&
                               planner_.gain() <= rough_slack * negligible_gain;
  return is_near_the_end && context_.channel.gradients_are_rough() ? Standing::rough : Standing::unfinished;
}

bool CurvedMethod::is_violation_stationary(double share) const {
  if (planner_.aim() != Aim::feasibility) return false;
  const double whole = violation_.total(iterate_) * std::min(1.0, search_.limits().radius);
  return search_.merit().slope() <= share * whole || crawling_iterations_ >= most_crawling_iterations;
}

Task<bool> CurvedMethod::probe_for_a_lower_point() {
  // A warm start is asked for to save calls, and its few steps would leave something to probe every time.
  if (context_.settings.warm_start) co_return false;
  const double negligible = context_.monitor.negligible_gain(models_.objective());
  if (probes_.find_neglected_move(planner_.first_step(), neglected_gain * negligible)) {
    is_rescaled_ = co_await search_.probe_objective(probes_.move(), negligible);
    if (is_rescaled_) scales_.stretch(probes_.move());
    co_return is_rescaled_;
  }
  if (!probes_.find_unexplored_move(planner_.lagrangian(), planner_.first_step())) co_return false;
  co_return co_await search_.probe_objective(probes_.move(), saddle_gain * negligible);
}

Task<bool> CurvedMethod::probe_for_less_violation() {
  for (int number = 0; number < Probes::scattered_moves; ++number) {
    probes_.find_scattered_move(number);
    const bool has_found = co_await search_.probe_violation(probes_.move());
    if (has_found) {
      crawling_iterations_ = 0;
      ++escapes_;
      co_return true;
    }
  }
  co_return false;
}

void CurvedMethod::move_to_trial() {
  assert(!violation_.breaks_a_held_inequality(search_.trial()));
  assert(context_.problem.equalities > 0 || context_.monitor.violation(iterate_) > 0 ||
         !search_.trial().has_objective() || search_.trial().values[core::objective] <= models_.objective());
  const bool is_hemmed_in = planner_.aim() != Aim::optimality || search_.limits().reach < 1;
  const double before = is_hemmed_in ? violation_.total(iterate_) : 0;
  const double after = is_hemmed_in ? violation_.total(search_.trial()) : 0;
  const bool is_slow = !context_.monitor.is_feasible(search_.trial()) && after > stubborn_share * before;
  slow_iterations_ = is_slow ? slow_iterations_ + 1 : 0;
  is_stubborn_ = is_slow && (planner_.aim() != Aim::optimality || slow_iterations_ >= most_slow_iterations);
  const bool crawls = planner_.aim() == Aim::feasibility &&
                      before - after < crawling_share * before * std::min(1.0, search_.limits().radius);
  crawling_iterations_ = crawls ? crawling_iterations_ + 1 : 0;
  has_moved_ = has_moved_ || linalg::largest_magnitude(search_.move()) > real_move;

  planner_.learn_from_acceptance(search_.move(), search_.was_accepted_at_once());
  std::swap(iterate_, search_.trial());
  search_.exchange_gradients(gradients_);
  if (std::exchange(is_rescaled_, false) || scales_.follow(iterate_.x)) {
    models_.centre(iterate_, *gradients_, precision());
    return forget_steps(1);
  }
  models_.move(search_.move(), iterate_, *gradients_, precision());
}

Task<bool> CurvedMethod::sharpen_gradients() {
  if (!context_.channel.sharpen_gradients()) co_return false;
  const bool is_defined = co_await context_.channel.differentiate(iterate_, search_.gradients());
  if (is_defined) search_.exchange_gradients(gradients_);
  models_.centre(iterate_, *gradients_, precision());
  search_.reopen(std::max(search_.limits().radius, fresh_radius));
  co_return true;
}

// Curvature learnt far away, or from noise, can be what stalls a run.
bool CurvedMethod::start_afresh() {
  if (!std::exchange(has_moved_, false)) return false;
  context_.log.line(core::Detail::steps, "        no progress: the curvature is forgotten");
  forget_steps(fresh_radius);
  return true;
}

void CurvedMethod::forget_steps(double radius) {
  models_.forget_curvature();
  planner_.forget_steps();
  search_.reopen(radius);
}

}  // namespace

core::Task<core::Status> solve(core::Context& context, core::Sample& start, core::Gradients& gradients) {
  CurvedMethod method(context, start, gradients);
  co_return co_await method.run();
}

}  // namespace n4mcl::curved
