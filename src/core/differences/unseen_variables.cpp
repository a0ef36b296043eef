#include "core/differences/unseen_variables.hpp"

namespace n4mcl::core {
namespace {

// A variable's moves say nothing of its scale if it started at zero, or is still at its start or on a bound:
// to within this share of its size.
constexpr double near_share = 0.05;

// In sizes: the moves that it is tried with, until one visibly changes a function.
constexpr std::array<double, 3> distances{0.3, 30, 3000};

// Its scale is too small if every function needs this many sizes to change by its own. It gets a tenth of
// that length, as one does whose first slopes show the same.
constexpr double too_many_sizes = 100;

}  // namespace

UnseenVariables::UnseenVariables(Simulator& simulator, Scales& scales, const NoiseWatch& watch)
    : simulator_(simulator),
      problem_(simulator.problem()),
      scales_(scales),
      watch_(watch),
      columns_(watch.differences()->columns()),
      centre_(watch.last_sample()),
      sizes_(scales.sizes(centre_.x)),
      function_sizes_(problem_.functions()),
      probe_(problem_),
      is_unseen_(problem_.variables) {
  for (int variable = 0; variable < problem_.variables; ++variable)
    is_unseen_[variable] = static_cast<char>(is_suspect(variable));
  for (int function = 0; function < problem_.functions(); ++function) {
    const linalg::SparseRow gradient = watch.last_gradients()[function];
    if (centre_.known[function] == 0) continue;
    function_sizes_[function] =
        std::max(largest_change(gradient, sizes_), std::abs(centre_.values[function]));
    for (int k = 0; k < gradient.size(); ++k) {
      const int variable = gradient.indices[k];
      const double error = watch.resolution().amplifications()[variable] * watch.noise().level(function);
      const double least =
          std::max(visible_errors * error, function_sizes_[function] / (too_many_sizes * sizes_[variable]));
      if (std::abs(gradient.values[k]) > least) is_unseen_[variable] = 0;
    }
  }
}

// Its scale rests on no more than a guess, and neither a bound nor a curvature is seen to keep it where it
// is.
bool UnseenVariables::is_suspect(int variable) const {
  const Resolution& resolution = watch_.resolution();
  const double x = centre_.x[variable];
  const double start = problem_.start[variable];
  const double lower = problem_.lower[variable];
  const double upper = problem_.upper[variable];
  const double size = sizes_[variable];
  if (problem_.states_size(variable) || upper - lower <= 2 * size) return false;
  if (resolution.is_held(variable) || resolution.is_bending_seen(variable)) return false;
  return std::min({std::abs(start), std::abs(x - start), x - lower, upper - x}) < near_share * size;
}

Task<bool> UnseenVariables::widen_scales() {
  const FunctionRange functions = known_functions(centre_);
  bool is_any_wider = false;
  for (const double distance : distances) {
    Announcement announcement(simulator_.lookahead(), centre_.x);
    for (const std::vector<int>& group : columns_.groups()) {
      if (announcement.is_wanted() && place_probe(group, distance)) announcement.add(probe_.x, functions);
    }
    for (const std::vector<int>& group : columns_.groups()) {
      if (!place_probe(group, distance)) continue;
      const bool is_defined = co_await simulator_.evaluate(probe_, functions);
      for (const int variable : group) {
        if (!is_defined) is_unseen_[variable] = 0;
        if (is_unseen_[variable] != 0 && read_probe(variable)) is_any_wider = true;
      }
    }
  }
  co_return is_any_wider;
}

// Moves the group's unseen variables towards their farther bounds. False if it has none.
bool UnseenVariables::place_probe(const std::vector<int>& group, double distance) {
  if (std::ranges::none_of(group, [&](int variable) { return is_unseen_[variable] != 0; })) return false;
  probe_.x = centre_.x;
  probe_.forget();
  for (const int variable : group) {
    if (is_unseen_[variable] == 0) continue;
    const double x = centre_.x[variable];
    const double move = distance * sizes_[variable];
    probe_.x[variable] = problem_.upper[variable] - x < x - problem_.lower[variable]
                             ? std::max(x - move, problem_.lower[variable])
                             : std::min(x + move, problem_.upper[variable]);
  }
  return true;
}

// Returns whether the variable got a wider scale. One that shows nothing stays unseen, unless it met a bound.
bool UnseenVariables::read_probe(int variable) {
  const double length = length_shown(variable);
  const double x = probe_.x[variable];
  const bool is_seen = std::isfinite(length);
  if (is_seen || x == problem_.lower[variable] || x == problem_.upper[variable]) is_unseen_[variable] = 0;
  if (!is_seen || length <= too_many_sizes * sizes_[variable]) return false;
  scales_.widen(variable, length / too_many_sizes / scales_.all()[variable]);
  return true;
}

// The shortest move that would change a function by its own size, at the rate that the probe shows. It is
// infinite if the probe shows nothing.
double UnseenVariables::length_shown(int variable) const {
  const FunctionRange places = columns_.places(variable, known_functions(probe_));
  double shortest = linalg::infinity;
  for (int place = places.first; place <= places.last; ++place) {
    const int function = columns_.functions(variable)[place];
    const double value = std::abs(centre_.values[function]);
    const double change = std::abs(probe_.values[function] - centre_.values[function]);
    if (change <= visible_levels * (watch_.noise().level(function) + linalg::machine_epsilon * value))
      continue;
    shortest = std::min(
        shortest, std::abs(probe_.x[variable] - centre_.x[variable]) * function_sizes_[function] / change);
  }
  return shortest;
}

}  // namespace n4mcl::core
