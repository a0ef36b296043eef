#include "curved/probes.hpp"

#include "core/seeded_generator.hpp"
#include "linalg/products.hpp"

namespace n4mcl::curved {
namespace {

// In scales: long enough for second and third order to stand out from rounding, short enough to be local.
constexpr double saddle_length = 0.1;
// A variable that starts at zero may be in units this much smaller than its scale supposes.
constexpr double longest_shallow_move = 1e4;

// In negligible gains: what a probe down a shallow slope aims at, and what one from a saddle must bring.
constexpr double shallow_gain = 30;
constexpr double saddle_gain = 100;
constexpr double least_shallow_share = 0.1;  // Of that aim, for the probe to be made.

// Among more unexplored directions one probe would miss a saddle, and finding them takes N^3 operations.
constexpr int most_unexplored = 16;
constexpr int most_variables = 100;

// Of a projected direction, of a multiplier beside the gradient, or of the usual guess at a curvature.
constexpr double negligible_share = 1e-6;

}  // namespace

Probes::Probes(core::Context& context, const core::Sample& iterate, const Models& models, Planner& planner,
               Search& search)
    : context_(context),
      problem_(context.problem),
      iterate_(iterate),
      models_(models),
      planner_(planner),
      search_(search),
      move_(problem_.variables) {}

core::Task<bool> Probes::find_lower_point() {
  // A warm start is asked for to save calls, and its few steps would leave something to probe every time.
  if (context_.settings.warm_start) co_return false;
  const double negligible = context_.monitor.tolerated_gain(models_.objective());
  if (planner_.lagrangian().unexplored_dimension() == 0) co_return false;
  const bool is_free = find_free_directions();
  if (!is_free && is_at_a_vertex()) co_return false;
  if (find_shallow_move(shallow_gain * negligible)) {
    const bool has_found = co_await search_.probe_objective(move_, negligible);
    for (int variable = 0; has_found && variable < problem_.variables; ++variable)
      context_.channel.scales().widen(variable, std::abs(move_[variable]));
    co_return has_found;
  }
  if (!is_free || !find_saddle_move()) co_return false;
  co_return co_await search_.probe_objective(move_, saddle_gain * negligible);
}

bool Probes::find_free_directions() {
  const Step& step = planner_.first_step();
  free_dimension_ = planner_.lagrangian().unexplored_dimension();
  if (free_dimension_ == 0 || problem_.variables > most_variables) return false;
  projector_ = planner_.lagrangian().unexplored();
  Vector direction(problem_.variables);
  for (int index = 0; index < length(step.multipliers); ++index) {
    if (!binds(index)) continue;
    linalg::fill(direction, 0);
    if (index < problem_.variables) {
      direction[index] = 1;
    } else {
      models_.jacobian()[index - problem_.variables].add_to(direction);
    }
    if (remove_direction(projector_, direction, negligible_share, move_) && --free_dimension_ == 0)
      return false;
  }
  return true;
}

// The guessed curvature can make a slope that goes on for ever look like one that ends at once.
bool Probes::find_shallow_move(double gain) {
  Limits limits{.radius = longest_shallow_move, .guess_share = negligible_share};
  if (!planner_.plan(iterate_, limits) || planner_.aim() != Aim::optimality) return false;
  if (planner_.gain() < least_shallow_share * gain) return false;
  linalg::copy(planner_.first_step().move, move_);
  linalg::scale(std::min(1.0, gain / planner_.gain()), move_);
  return true;
}

// A run that starts on a plane of symmetry never leaves it, and may end on a saddle. The entries are of
// unlike sizes, from 1/2 to 1, so that the move lies in no such plane.
bool Probes::find_saddle_move() {
  if (free_dimension_ > most_unexplored) return false;
  std::minstd_rand engine = core::seeded_generator(0);
  Vector direction(problem_.variables);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double size = 0.5 + std::abs(static_cast<double>(engine()) / std::minstd_rand::max() - 0.5);
    const double x = iterate_.x[variable];
    direction[variable] = problem_.upper[variable] - x < x - problem_.lower[variable] ? -size : size;
  }
  linalg::multiply_transposed(projector_.all(), direction, move_);
  const double size = linalg::largest_magnitude(move_);
  if (size <= negligible_share) return false;
  linalg::scale(saddle_length / size, move_);
  return true;
}

// The active constraints then fix the step, whatever the curvature.
bool Probes::is_at_a_vertex() const {
  const Step& step = planner_.first_step();
  int active = 0;
  for (int index = 0; index < length(step.multipliers); ++index)
    active += static_cast<int>(step.multipliers[index] != 0 && binds(index));
  return active >= problem_.variables;
}

// Whether a bound or constraint, numbered as in DUAL, may not be left without a loss of first order.
bool Probes::binds(int index) const {
  const int constraint = index - problem_.variables;
  if (constraint < 0 ? problem_.is_fixed(index) : constraint >= problem_.inequalities) return true;
  const double pull =
      std::abs(planner_.first_step().multipliers[index]) * (constraint < 0 ? 1 : models_.slope(constraint));
  return pull > negligible_share * models_.gradient_norm();
}

}  // namespace n4mcl::curved
