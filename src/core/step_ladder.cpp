#include "core/step_ladder.hpp"

namespace n4mcl::core {
namespace {

// Between rungs. It is no whole number, or values rounded to few digits would often agree by chance.
constexpr double ratio = 7.3;
constexpr int least_depth = 4;  // Rungs below the usual one.

// A relative error that is not worth more probes: a tenth of the default tolerance on optimality.
constexpr double good_enough = 1e-6;

// Steps that stride over a function's features agree with each other and are wrong. So a longer step is
// preferred only if it lies within this many estimated errors of the best shorter one.
constexpr double consistency = 50;

}  // namespace

StepLadder::StepLadder(Simulator& simulator)
    : line_slopes_(simulator),
      slopes_(simulator.problem().functions(), rungs),
      sizes_(simulator.problem().functions()),
      errors_(simulator.problem().functions()) {}

Task<bool> StepLadder::climb(Line line, double usual, double shortest, ConstSpan sizes) {
  usual_ = usual;
  chosen_ = usual_rung;
  is_measured_.fill(false);
  const bool is_defined =
      co_await line_slopes_.measure(line, usual, Stencil::central, slopes_.column(usual_rung));
  is_measured_[usual_rung] = is_defined;
  const bool is_withheld =
      is_defined && line.functions.first == objective && std::isnan(slopes_(objective, usual_rung));
  if (is_withheld) line.functions.first = 1;
  co_await measure(line, usual_rung - 1);
  set_sizes(line, sizes);

  if (!has_pair(usual_rung) || is_flat(line) || estimate_errors(line, usual_rung) > good_enough) {
    for (int rung = 0; rung < rungs; ++rung) {
      const bool is_in_reach = rung >= usual_rung - least_depth || length_of(rung + 1) >= shortest;
      if (is_in_reach && rung != usual_rung && rung != usual_rung - 1) co_await measure(line, rung);
    }
    if (!choose_rung(line)) co_return false;
  }
  if (is_withheld) slopes_(objective, chosen_) = not_a_number;
  co_return true;
}

double StepLadder::length_of(int rung) const { return usual_ * std::pow(ratio, rung - usual_rung); }

Task<> StepLadder::measure(Line line, int rung) {
  const bool is_defined =
      co_await line_slopes_.measure(line, length_of(rung), Stencil::central, slopes_.column(rung));
  is_measured_[rung] = is_defined && !std::isnan(slopes_(line.functions.first, rung));
}

void StepLadder::set_sizes(const Line& line, ConstSpan sizes) {
  for (int function = line.functions.first; function <= line.functions.last; ++function) {
    const double slope = is_measured_[usual_rung] ? std::abs(slopes_(function, usual_rung)) : 0;
    sizes_[function] = std::max(sizes[function], slope);
    // A function that has shown no slope at all is measured against its value.
    if (sizes_[function] == 0)
      sizes_[function] = line.base.values[function] != 0 ? std::abs(line.base.values[function]) : 1;
  }
}

// A step that changes no function may have been lost in the simulator's rounding.
bool StepLadder::is_flat(const Line& line) const {
  const ConstSpan slopes = slopes_.column(usual_rung);
  return std::all_of(&slopes[line.functions.first], &slopes[line.functions.last] + 1,
                     [](double slope) { return slope == 0; });
}

// Fills errors_ and returns the largest relative one. Noise falls as 1 / t, so the gap to the rung below is
// `ratio` times this rung's noise. Truncation grows as t^2, so the gap to the rung above is ratio^2 times
// this rung's.
double StepLadder::estimate_errors(const Line& line, int rung) {
  const bool has_above = rung + 1 < rungs && is_measured_[rung + 1];
  const double length = length_of(rung);
  double largest = 0;
  for (int function = line.functions.first; function <= line.functions.last; ++function) {
    const double slope = slopes_(function, rung);
    double error = std::abs(slope - slopes_(function, rung - 1));
    if (has_above) error = (error + std::abs(slope - slopes_(function, rung + 1)) / ratio) / ratio;
    // An exact zero is no better than the first slope that a longer step shows.
    for (int longer = rung + 1; slope == 0 && longer < rungs; ++longer) {
      if (!is_measured_[longer] || slopes_(function, longer) == 0) continue;
      error = std::max(error, std::abs(slopes_(function, longer)));
      break;
    }
    errors_[function] = error + linalg::machine_epsilon * std::abs(line.base.values[function]) / length;
    largest = std::max(largest, errors_[function] / sizes_[function]);
  }
  return largest;
}

double StepLadder::distance(const Line& line, int rung, int other) const {
  double largest = 0;
  for (int function = line.functions.first; function <= line.functions.last; ++function) {
    largest =
        std::max(largest, std::abs(slopes_(function, rung) - slopes_(function, other)) / sizes_[function]);
  }
  return largest;
}

bool StepLadder::choose_rung(const Line& line) {
  std::optional<double> least_error;
  for (int rung = 0; rung < rungs; ++rung) {
    if (!has_pair(rung)) continue;
    const double error = estimate_errors(line, rung);
    if (!least_error ||
        (error < *least_error && distance(line, rung, chosen_) <= consistency * *least_error)) {
      least_error = error;
      chosen_ = rung;
    }
  }
  if (least_error) estimate_errors(line, chosen_);
  return least_error.has_value();
}

}  // namespace n4mcl::core
