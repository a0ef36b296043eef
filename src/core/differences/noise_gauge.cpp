#include "core/differences/noise_gauge.hpp"

#include <array>

namespace n4mcl::core {
namespace {

using Kind = NoiseReading::Kind;

// In spacings. Even ones would let values with few digits advance in even steps, and so pass for clean.
constexpr std::array<double, 10> places{1, 2.37, 3.14, 4.61, 5.42, 6.83, 7.57, 8.29, 9.71, 10.5};
// A noisy function is read from at least so many points besides the base: at the start, and later on.
// Functions that have so far been clean are read from the most.
constexpr int brief_points = 3;
constexpr int usual_points = 4;
constexpr int most_points = 7;  // The other places stand in for undefined points.

// In sizes of the variables. Over the first spacing curvature is below rounding, so two points show a
// function to be clean. Under the guard a line has room in the feasible set for the second.
constexpr double brief_spacing = 1e-8;
constexpr double long_spacing = 1e-5;

// For values that a table leaves frozen: a function that the longest move does not change is constant.
constexpr std::array<double, 2> coarse_spacings{3e-4, 1e-2};
constexpr double longest_move = 0.05;

// The noise is taken to be the same within this distance, in sizes, and this factor of the values.
constexpr double same_place = 0.05;
constexpr double same_values = 4;

// A ripple, a narrow valley or an exponential that is too short for the line passes for noise, and would
// excuse any slope or violation. So on a long line, a reading of this many times the known level, and of this
// share of the values, is taken again: on the third share of that line, at first no shorter than
// routine_line.
constexpr double suspect_leap = 1e3;
constexpr double suspect_share = 1e-10;
constexpr double confirming_share = 1e-2;
constexpr double long_line = 4 * routine_line;

// A reading is gross if it is this share of the values, and this many times the known level. It is taken
// again at the shortest spacing, and is refuted if it falls by the last factor.
constexpr double gross_share = 1e-3;
constexpr double gross_leap = 2;
constexpr double shortest_spacing = 1e-10;
constexpr double refuting_fall = 100;

}  // namespace

NoiseGauge::NoiseGauge(Simulator& simulator, const Scales& scales, Noise& noise)
    : simulator_(simulator),
      problem_(simulator.problem()),
      scales_(scales),
      noise_(noise),
      probe_(problem_),
      values_(most_points + 1, problem_.functions()) {}

Task<> NoiseGauge::measure_briefly(const Sample& sample) {
  return survey(sample, nullptr, {brief_spacing, brief_points});
}

Task<> NoiseGauge::measure(const Sample& sample, const Gradients& gradients, double length) {
  return survey(sample, &gradients,
                {length / places[usual_points], noise_.any() ? usual_points : most_points});
}

bool NoiseGauge::is_current(const Sample& sample) const {
  if (measured_at_.empty()) return false;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double x = sample.x[variable];
    if (std::abs(x - measured_at_[variable]) > same_place * scales_.size(variable, x)) return false;
  }
  for (int function = 0; function < problem_.functions(); ++function) {
    if (noise_.is_outdated(function, sample, same_values)) return false;
  }
  return true;
}

Task<> NoiseGauge::survey(const Sample& sample, const Gradients* gradients, Plan plan) {
  readings_.assign(problem_.functions(), {});
  is_settled_.assign(problem_.functions(), 0);
  choose_direction(sample, gradients, true);
  co_await tabulate(sample, plan);
  co_await confirm_leaps(sample, plan);
  co_await confirm_gross_noise(sample, plan);

  const auto is_frozen = [](const NoiseReading& reading) { return reading.kind == Kind::frozen; };
  if (std::ranges::any_of(readings_, is_frozen)) {
    choose_direction(sample, gradients, false);
    for (const double spacing : coarse_spacings) {
      const bool is_worth_a_table = co_await thaws(sample);
      if (!is_worth_a_table) break;
      co_await tabulate(sample, {spacing, plan.least_points + 1});
      if (std::ranges::none_of(readings_, is_frozen)) break;
    }
  }
  noise_.record(sample, readings_, is_current(sample));
  measured_at_ = sample.x;
}

// Noise is the same on a shorter line. A reading that falls instead is still of the smooth part.
Task<> NoiseGauge::confirm_leaps(const Sample& sample, Plan plan) {
  const double length = plan.spacing * places[usual_points];
  if (length <= long_line) co_return;
  double share = std::max(confirming_share, routine_line / length);
  Vector earlier(problem_.functions(), linalg::infinity);
  while (forget_leaps(earlier, share)) {
    plan.spacing *= share;
    co_await tabulate(sample, plan);
    share = confirming_share;
  }
}

// Those that are below `share` of their `earlier` reading, which they replace. Returns whether there were
// any.
bool NoiseGauge::forget_leaps(Span earlier, double share) {
  bool has_any = false;
  for (int function = 0; function < problem_.functions(); ++function) {
    NoiseReading& reading = readings_[function];
    const double plausible =
        std::max(suspect_leap * noise_.level(function), suspect_share * reading.magnitude);
    const bool is_leap = reading.kind == Kind::noisy && reading.deviation > plausible;
    if (!is_leap || reading.deviation >= share * earlier[function]) continue;
    earlier[function] = std::exchange(reading, {}).deviation;
    has_any = true;
  }
  return has_any;
}

// Few simulators err so much, but any smooth function seems to if its variables' sizes are far too large.
// Noise is there on the shortest line too, or else freezes the values.
Task<> NoiseGauge::confirm_gross_noise(const Sample& sample, Plan plan) {
  if (plan.spacing <= brief_spacing) co_return;
  std::vector<int> gross;
  for (int function = 0; function < problem_.functions(); ++function) {
    if (is_gross(function, readings_[function])) gross.push_back(function);
  }
  if (gross.empty()) co_return;

  std::vector<NoiseReading> kept = readings_;
  for (const int function : gross) readings_[function] = {};
  co_await tabulate(sample, {shortest_spacing, plan.least_points});
  for (const int function : gross) {
    const NoiseReading& second = readings_[function];
    const bool has_fallen =
        second.kind == Kind::noisy && refuting_fall * second.deviation < kept[function].deviation;
    if (second.kind == Kind::clean || has_fallen) kept[function] = second;
  }
  readings_ = std::move(kept);
}

// An active constraint is near zero, and so may a minimum be. Their first values say more of their sizes.
bool NoiseGauge::is_gross(int function, const NoiseReading& reading) const {
  const double first = simulator_.first_magnitude(function);
  const double usual = function == objective ? std::min(first, 1.0) : std::max(first, 1.0);
  const double size = std::max(reading.magnitude, usual);
  return reading.kind == Kind::noisy &&
         reading.deviation > std::max(gross_share * size, gross_leap * noise_.level(function));
}

// Adds points until each function that is not settled has a reading. If the guard withholds the objective all
// along the line, the constraints are read alone.
Task<> NoiseGauge::tabulate(const Sample& sample, Plan plan) {
  for (int function = 0; function < problem_.functions(); ++function) {
    is_settled_[function] =
        readings_[function].kind == Kind::clean || readings_[function].kind == Kind::noisy;
  }
  begin_table(sample);
  Announcement announcement(simulator_.lookahead(), sample.x);
  int announced = 0;
  int sure_points = NoiseTable::fewest_points - 1;
  for (const double place : places) {
    for (; announcement.is_wanted() && announced < sure_points; ++announced) {
      if (place_probe(sample, places[announced] * plan.spacing)) announcement.add(probe_.x, functions_);
    }
    const bool is_added = co_await add_point(sample, place * plan.spacing);
    const int points = linalg::length(nodes_) - 1;
    if (!is_added || points < NoiseTable::fewest_points - 1) continue;
    const bool is_read = read_table(sample);
    const bool is_noisy = std::ranges::any_of(
        readings_, [](const NoiseReading& reading) { return reading.kind == Kind::noisy; });
    if (points == most_points || (is_read && (!is_noisy || points >= plan.least_points))) break;
    if (is_noisy) sure_points = plan.least_points;
  }
}

// Whether the longest move changes some function that is frozen.
Task<bool> NoiseGauge::thaws(const Sample& sample) {
  begin_table(sample);
  const bool is_added = co_await add_point(sample, longest_move);
  for (int function = functions_.first; function <= functions_.last; ++function) {
    if (readings_[function].kind != Kind::frozen) continue;
    if (!is_added || probe_.values[function] != sample.values[function]) co_return true;
  }
  co_return false;
}

void NoiseGauge::begin_table(const Sample& sample) {
  functions_ = known_functions(sample);
  nodes_.assign(1, 0);
  for (int function = 0; function < problem_.functions(); ++function)
    values_(0, function) = sample.values[function];
}

// False if the step is lost in the rounding of x.
bool NoiseGauge::place_probe(const Sample& sample, double step) {
  probe_.x = sample.x;
  probe_.forget();
  linalg::add_multiple(step, direction_, probe_.x);
  return probe_.x != sample.x;
}

Task<bool> NoiseGauge::add_point(const Sample& sample, double step) {
  if (!place_probe(sample, step)) co_return false;
  const bool is_defined = co_await simulator_.evaluate(probe_, functions_);
  if (!is_defined) co_return false;
  if (!probe_.has_objective()) functions_.first = 1;
  for (int function = functions_.first; function <= functions_.last; ++function)
    values_(linalg::length(nodes_), function) = probe_.values[function];
  nodes_.push_back(step);
  co_return true;
}

// Returns whether no function is undecided.
bool NoiseGauge::read_table(const Sample& sample) {
  const NoiseTable table(nodes_);
  bool is_decided = true;
  for (int function = known_functions(sample).first; function <= functions_.last; ++function) {
    if (is_settled_[function] != 0) continue;
    readings_[function] = function < functions_.first ? NoiseReading{} : table.read(table_of(function));
    is_decided = is_decided && (function < functions_.first || readings_[function].kind != Kind::undecided);
  }
  return is_decided;
}

// A variable much smaller than its size may be near a pole, which over a longer move would pass for noise. So
// at first it moves only in proportion to itself.
void NoiseGauge::choose_direction(const Sample& sample, const Gradients* gradients,
                                  bool spares_small_values) {
  Vector sizes = scales_.sizes(sample.x);
  for (int variable = 0; spares_small_values && variable < problem_.variables; ++variable) {
    if (sample.x[variable] != 0) sizes[variable] = std::min(sizes[variable], std::abs(sample.x[variable]));
  }
  std::optional<InwardCone> cone;
  if (gradients != nullptr && simulator_.guards_objective() && sample.has_objective()) {
    const double reach = places.back() * (spares_small_values ? long_spacing : coarse_spacings.front());
    cone = inward_cone(problem_, sample, *gradients, sizes, reach);
  }
  direction_ = cone ? generic_direction(*cone, sizes) : generic_direction(problem_, sample.x, sizes);
}

}  // namespace n4mcl::core
