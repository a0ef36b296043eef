#include "run/second_opinion.hpp"

#include "core/scatter.hpp"
#include "curved/curved_method.hpp"
#include "linearised/n4mcl1_band.hpp"

namespace n4mcl::run {
namespace {

// The linear programs are dense. A larger problem gets only the first scattered point.
constexpr int most_variables = 500;
constexpr int most_constraints = 2000;

// For each method, in each descent.
constexpr int most_iterations = 40;

// In scales: a short jump leaves a saddle or an apex, the longer ones a hollow.
constexpr std::array<double, 4> radii{0.1, 0.5, 1, 2};

// Descents from afar that end this close to the verdict's violation have found the same minimum. So many
// settle it.
constexpr double same_share = 1e-3;
constexpr int most_agreements = 2;

}  // namespace

SecondOpinion::SecondOpinion(core::Context& context, core::Sample& point, core::Gradients& gradients)
    : context_(context), point_(point), gradients_(gradients), settings_(context.settings) {
  settings_.objective_weight = core::usual_objective_weight;
  settings_.free_call_period = 0;
  settings_.warm_start = false;
  settings_.unbounded_below =
      std::numeric_limits<double>::max();  // So that a method ends at any feasible point.
}

core::Task<bool> SecondOpinion::seek_feasible_point(const core::Sample& start, const core::Sample& stuck) {
  const core::Problem& problem = context_.problem;
  const bool is_small = problem.variables <= most_variables && problem.constraints() <= most_constraints;
  if (is_small) {
    point_ = start;
    const bool has_found = co_await descend(true);
    if (has_found) co_return true;
  }
  const double violation = context_.monitor.violation(stuck);
  int agreements = 0;
  for (int attempt = 0; attempt < (is_small ? linalg::length(radii) : 1); ++attempt) {
    std::minstd_rand generator = core::seeded_generator(attempt);
    core::scatter(problem, context_.monitor.scales(), stuck.x, radii[attempt], generator, point_);
    const bool has_found = co_await descend(false);
    if (has_found) co_return true;
    const bool agrees = attempt > 0 && std::abs(violation_ - violation) <= same_share * violation;
    if (agrees && ++agreements == most_agreements) break;
  }
  co_return false;
}

core::Task<bool> SecondOpinion::descend(bool begins_linearised) {
  violation_ = linalg::infinity;
  bool is_defined = co_await context_.channel.evaluate(point_);
  if (is_defined) is_defined = co_await context_.channel.differentiate(point_, gradients_);
  if (!is_defined) co_return false;

  core::Counts counts;
  core::Monitor monitor(context_.problem, settings_, context_.channel, silence_, counts);
  monitor.offer(point_);
  core::Context aside{context_.problem, settings_, context_.channel, monitor, silence_, counts};
  settings_.iteration_limit = most_iterations;
  if (begins_linearised) co_await linearised::enter_first_bands(aside, point_, gradients_);
  settings_.iteration_limit += counts.iterations;
  co_await curved::solve(aside, point_, gradients_);
  violation_ = monitor.violation(point_);
  if (context_.monitor.is_feasible(point_)) co_return true;
  // The descent may have conceded an inequality. The run can do so too, unless it has promised to hold them.
  const core::Sample& best = context_.monitor.final_sample(core::Status::stalled);
  co_return monitor.is_feasible(point_) && !context_.monitor.holds_inequalities(best);
}

}  // namespace n4mcl::run
