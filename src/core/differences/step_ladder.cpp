#include "core/differences/step_ladder.hpp"

namespace n4mcl::core {
namespace {

// Between rungs. It is no whole number, or values rounded to few digits would often agree by chance.
constexpr double ratio = 7.3;
constexpr int least_depth = 4;  // Rungs below the usual one.

// A relative error that is not worth more probes: a tenth of the default tolerance on optimality.
constexpr double good_enough = 1e-6;

// Steps that stride over a function's features agree with each other and are wrong. So a longer step is
// preferred only if it agrees with the best shorter one, to within this many times the doubt about that one.
constexpr double consistency = 50;

}  // namespace

StepLadder::StepLadder(Simulator& simulator)
    : simulator_(simulator),
      probe_(simulator.problem()),
      slopes_(simulator.problem().functions(), rungs),
      sizes_(simulator.problem().functions()),
      errors_(simulator.problem().functions()) {}

void StepLadder::announce_climb(const Line& line, double usual, Announcement& announcement) const {
  announce_slopes(simulator_.problem(), line, usual, Stencil::central, announcement);
  // The second rung asks for the objective only if the guard let it through at the first.
  if (line.functions.first != objective || !simulator_.guards_objective())
    announce_slopes(simulator_.problem(), line, usual / ratio, Stencil::central, announcement);
}

Task<bool> StepLadder::climb(Line line, double usual, double shortest, ConstSpan sizes, Effort effort) {
  lengths_[usual_rung] = usual;
  for (int rung = usual_rung; rung > 0; --rung) lengths_[rung - 1] = lengths_[rung] / ratio;
  for (int rung = usual_rung + 1; rung < rungs; ++rung) lengths_[rung] = lengths_[rung - 1] * ratio;
  chosen_ = usual_rung;
  remoteness_ = std::min(
      1.0, std::abs(linalg::dot(line.base.x, line.direction)) / linalg::dot(line.direction, line.direction));
  is_measured_.fill(false);
  Announcement announcement(simulator_.lookahead(), line.base.x);
  announce_climb(line, usual, announcement);
  const bool is_defined =
      co_await measure_slopes(simulator_, line, usual, Stencil::central, probe_, slopes_.column(usual_rung));
  is_measured_[usual_rung] = is_defined;
  const bool is_withheld =
      is_defined && line.functions.first == objective && std::isnan(slopes_(objective, usual_rung));
  if (is_withheld) line.functions.first = 1;
  co_await measure(line, usual_rung - 1);
  set_sizes(line, sizes);

  const bool is_poor = has_pair(usual_rung) && estimate_errors(line, usual_rung) > good_enough;
  bool is_doubtful = is_poor || has_seen_noise_ || effort == Effort::thorough || !has_pair(usual_rung);
  if (!is_doubtful) is_doubtful = co_await has_lost_slope(line);
  if (is_doubtful) {
    const auto is_left = [&](int rung) {
      const bool is_in_reach = rung >= usual_rung - least_depth || length_of(rung + 1) >= shortest;
      return is_in_reach && rung != usual_rung && rung != usual_rung - 1;
    };
    for (int rung = 0; rung < rungs; ++rung) {
      if (is_left(rung))
        announce_slopes(simulator_.problem(), line, length_of(rung), Stencil::central, announcement);
    }
    for (int rung = 0; rung < rungs; ++rung) {
      if (is_left(rung)) co_await measure(line, rung);
    }
    if (!choose_rung(line)) co_return false;
    has_seen_noise_ = has_seen_noise_ || (is_poor && chosen_ > usual_rung + 1);
  }
  if (is_withheld) slopes_(objective, chosen_) = not_a_number;
  co_return true;
}

Task<> StepLadder::measure(Line line, int rung) {
  const bool is_defined = co_await measure_slopes(simulator_, line, length_of(rung), Stencil::central, probe_,
                                                  slopes_.column(rung));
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

// A function that the usual step leaves unchanged may ignore the direction, or be rounded to few digits. One
// probe at the longest step tells which.
Task<bool> StepLadder::has_lost_slope(Line line) {
  const Span far_slopes = slopes_.column(rungs - 1);
  bool is_probed = false;
  for (int function = line.functions.first; function <= line.functions.last; ++function) {
    if (slopes_(function, usual_rung) != 0) continue;
    if (!is_probed)
      is_probed = co_await measure_slopes(simulator_, line, length_of(rungs - 1), Stencil::forward, probe_,
                                          far_slopes);
    if (!is_probed || far_slopes[function] != 0) co_return true;
  }
  co_return false;
}

// Noise shows in a slope as 1 / t, so the gap between two rungs times the shorter step is a sample of the
// noise; the largest sample up to this rung is taken, as one may be small by chance. Truncation grows as t^2,
// so it is the gap to the rung above over ratio^2, and at most the gap to the rung below.
double StepLadder::estimate_error(const Line& line, int rung, int function) const {
  const auto gap_below = [&](int upper) {
    return std::abs(slopes_(function, upper) - slopes_(function, upper - 1));
  };
  const double slope = slopes_(function, rung);
  double noise =
      simulator_.precision() * (std::abs(line.base.values[function]) + std::abs(slope) * remoteness_);
  for (int upper = 1; upper <= rung; ++upper) {
    if (has_pair(upper)) noise = std::max(noise, gap_below(upper) * length_of(upper - 1));
  }
  const double error = noise / length_of(rung) +
                       (has_pair(rung + 1) ? gap_below(rung + 1) / (ratio * ratio) : gap_below(rung));
  // An exact zero is no better than the first slope that a longer step shows.
  for (int longer = rung + 1; slope == 0 && longer < rungs; ++longer) {
    if (is_measured_[longer] && slopes_(function, longer) != 0)
      return std::max(error, std::abs(slopes_(function, longer)));
  }
  return error;
}

// Fills errors_ and returns the sum of the relative ones.
double StepLadder::estimate_errors(const Line& line, int rung) {
  double sum = 0;
  for (int function = line.functions.first; function <= line.functions.last; ++function) {
    errors_[function] = estimate_error(line, rung, function);
    sum += errors_[function] / sizes_[function];
  }
  return sum;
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
  double least_error = linalg::infinity;
  double doubt = linalg::infinity;
  for (int rung = 0; rung < rungs; ++rung) {
    if (!has_pair(rung)) continue;
    const double error = estimate_errors(line, rung);
    if (error >= least_error || distance(line, rung, chosen_) > consistency * doubt) continue;
    chosen_ = rung;
    least_error = error;
    doubt = has_pair(rung + 1) ? std::max(error, distance(line, rung, rung + 1)) : error;
  }
  if (least_error == linalg::infinity) return false;
  estimate_errors(line, chosen_);
  return true;
}

}  // namespace n4mcl::core
