#include "run/engine.hpp"

#include "core/differences/derivative_check.hpp"
#include "core/differences/difference_audit.hpp"
#include "curved/curved_method.hpp"
#include "linearised/linearised_method.hpp"
#include "run/second_opinion.hpp"

namespace n4mcl::run {
namespace {

using core::Status;

// Room for this many gradient entries is taken at once, to spare a small problem the growth of its vectors.
constexpr std::size_t first_entries = 1024;

// A wrong gradient may make a run crawl to its iteration limit. After so many, looking costs little.
constexpr int long_run = 20;

// The curvature can shrink a scale that an audit has widened, and the two must not take turns for ever.
constexpr int most_widenings = 3;

bool rests_on_gradients(Status status) {
  return status == Status::converged || status == Status::infeasible || status == Status::stalled;
}

}  // namespace

Engine::Engine(const core::Problem& problem, const core::Settings& settings, core::Log& log,
               core::Counts& counts, journal::Journal* journal, core::History history)
    : journal_(journal),
      channel_(problem, settings, log, counts),
      monitor_(problem, settings, channel_, log, counts),
      context_{problem, settings, channel_, monitor_, log, counts, std::move(history)},
      point_(problem),
      task_(solve()) {
  linalg::copy(problem.start, point_.x);
  gradients_.reserve(problem.functions(),
                     std::min(first_entries, simulator().exchange().gradients.entries().size()));
  if (journal != nullptr) monitor_.on_iterate = [this](const core::Sample& sample) { note_iterate(sample); };
}

void Engine::note_iterate(const core::Sample& sample) {
  journal_->note_iterate(
      sample, channel_.differences() != nullptr ? channel_.watch()->gradients_at(sample) : nullptr);
}

std::optional<Status> Engine::proceed() {
  try {
    return resume();
  } catch (const linalg::OutOfTime&) {
    return interrupted(Status::time_limit);
  }
}

std::optional<Status> Engine::resume() {
  if (std::exchange(has_begun_, true)) {
    simulator().resume();
  } else {
    task_.start();
  }
  const std::optional<Status> interruption = simulator().interruption();
  if (interruption) return interrupted(*interruption);
  if (task_.done()) return task_.result();
  return std::nullopt;
}

core::Task<Status> Engine::solve() {
  const bool has_values = co_await channel_.evaluate(point_);
  if (!has_values) {
    const bool is_checked = context_.settings.check_derivatives && simulator().findings().unwritten;
    co_return is_checked ? Status::wrong_derivative : Status::undefined_start;
  }
  has_start_ = true;
  monitor_.begin(point_);
  simulator().deadline().enforce();
  const bool has_gradients = co_await channel_.differentiate(point_, gradients_);
  if (!has_gradients) co_return Status::undefined_start;
  if (journal_ != nullptr) note_iterate(point_);
  channel_.correct_scales(point_, gradients_);
  const bool is_linearised = context_.settings.objective_weight > 0;
  if (!is_linearised && !monitor_.is_feasible(point_)) start_ = point_;

  const auto method = is_linearised ? linearised::solve : curved::solve;
  for (bool began_rough = is_linearised && channel_.gradients_are_rough();; began_rough = false) {
    const Status claim = co_await method(context_, point_, gradients_);
    const Status status = monitor_.uphold(claim);
    if (!rests_on_gradients(status)) co_return co_await look_for_wrong_gradient(status);
    point_ = monitor_.final_sample(status);
    co_await channel_.confirm_linear_functions(point_, gradients_);
    const bool deserves_restart = co_await has_better_gradients(status, began_rough);
    if (deserves_restart) {
      const bool is_defined = co_await channel_.differentiate(point_, gradients_);
      if (!is_defined) co_return Status::stalled;
      continue;
    }
    const Status revised = co_await look_for_wrong_gradient(status);
    const bool is_out = co_await get_out(revised);
    if (!is_out) co_return revised;
  }
}

// A verdict that rests on rough gradients does not stand, nor does a stall of a method that learnt its step
// lengths from them: the method starts afresh from there, with better ones.
core::Task<bool> Engine::has_better_gradients(Status status, bool began_rough) {
  if (status != Status::converged)
    co_return channel_.sharpen_gradients() || (status == Status::stalled && began_rough);
  if (channel_.gradients_are_rough()) co_return true;
  if (channel_.differences() == nullptr) co_return false;
  // A warm start leaves most variables where they were, and is asked for to save calls.
  const bool may_widen_scales = !context_.settings.warm_start && ++audits_ <= most_widenings;
  core::DifferenceAudit audit(simulator(), channel_.scales(), *channel_.watch());
  co_return co_await audit.finds_fault(monitor_.objective_size(point_.values[core::objective]),
                                       may_widen_scales);
}

// Once in a run, before it gives up at an infeasible point. True if point_ is now a feasible iterate.
core::Task<bool> Engine::get_out(Status status) {
  if (!start_ || status == Status::converged || monitor_.is_feasible(monitor_.final_sample(status)))
    co_return false;
  if (simulator().findings().wrong_gradient || monitor_.is_out_of_iterations()) co_return false;
  const core::Sample start = std::move(*start_);
  start_.reset();
  verdict_ = status;
  SecondOpinion second_opinion(context_, point_, gradients_);
  const bool has_found = co_await second_opinion.seek_feasible_point(start, monitor_.final_sample(status));
  if (!has_found) co_return false;
  const bool is_defined = co_await channel_.differentiate(point_, gradients_);
  if (!is_defined) co_return false;
  verdict_.reset();
  co_await monitor_.accept(point_);
  co_return true;
}

// A wrong gradient is the usual cause of a stall, and can make a feasible problem look infeasible.
core::Task<Status> Engine::look_for_wrong_gradient(Status status) {
  const bool is_suspect = status == Status::stalled || status == Status::infeasible ||
                          (status == Status::iteration_limit && context_.counts.iterations >= long_run);
  if (!is_suspect || channel_.differences() != nullptr) co_return status;
  verdict_ = status;
  point_ = monitor_.final_sample(status);
  const bool is_defined = co_await channel_.differentiate(point_, gradients_);
  if (is_defined) co_await core::check_briefly(simulator(), channel_.scales(), point_, gradients_);
  co_return revised(status);
}

Status Engine::revised(Status status) {
  return status == Status::infeasible && simulator().findings().wrong_gradient ? Status::stalled : status;
}

Status Engine::interrupted(Status interruption) {
  // Under the guard the start takes two calls, and the first tells whether it is feasible.
  const auto constraints = point_.known.begin() + 1;
  if (!has_start_ && constraints != point_.known.end() &&
      std::count(constraints, point_.known.end(), 0) == 0) {
    monitor_.offer(point_);
  }
  const bool is_limit = interruption == Status::simulation_limit || interruption == Status::time_limit;
  return verdict_ && is_limit ? revised(*verdict_) : interruption;
}

}  // namespace n4mcl::run
