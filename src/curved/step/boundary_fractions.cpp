#include "curved/step/boundary_fractions.hpp"

namespace n4mcl::curved {
namespace {

// The share that is left is squared at each step that goes as far as it may, down to the least, so that a
// variable whose place is on the bound gets there superlinearly.
constexpr double first_kept = 0.1;
constexpr double least_kept = 1e-4;

// One undefined point may be an accident, and the rule then holds for that iteration only.
constexpr int lasting_failures = 2;

// A lower bound that is positive, but below this share of the scale, is there to keep the variable off a pole
// at zero. Landing on it would be no failure, but the way back is slow.
constexpr double fence_share = 1e-7;

}  // namespace

BoundaryFractions::BoundaryFractions(const core::Problem& problem, ConstSpan scales) : problem_(problem) {
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double lower = problem.lower[variable];
    if (!(lower > 0 && lower < fence_share * scales[variable])) continue;
    variables_.resize(problem.variables);
    variables_[variable] = {.kept = first_kept, .failures = lasting_failures, .is_fenced = true};
  }
}

double BoundaryFractions::room(int variable, double x, bool is_upper) const {
  const double distance = (is_upper ? problem_.upper[variable] : problem_.lower[variable]) - x;
  if (variables_.empty()) return distance;
  const double share = 1 - variables_[variable].kept;
  if (!variables_[variable].is_fenced) return share * distance;
  return is_upper ? distance : std::max(distance, -share * x);
}

bool BoundaryFractions::blame(ConstSpan iterate, ConstSpan trial) {
  variables_.resize(problem_.variables);
  bool is_blamed = false;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double x = trial[variable];
    const bool has_landed =
        x != iterate[variable] && (x == problem_.lower[variable] || x == problem_.upper[variable]);
    if (!has_landed || variables_[variable].kept > 0) continue;
    variables_[variable].kept = first_kept;
    ++variables_[variable].failures;
    is_blamed = true;
  }
  return is_blamed;
}

void BoundaryFractions::end_iteration(ConstSpan from, ConstSpan to) {
  for (int variable = 0; variable < length(variables_); ++variable) {
    double& kept = variables_[variable].kept;
    if (variables_[variable].failures < lasting_failures) {
      kept = 0;
      continue;
    }
    const double bound = to[variable] < from[variable] ? problem_.lower[variable] : problem_.upper[variable];
    const bool went_all_the_way =
        std::abs(to[variable] - bound) < 2 * kept * std::abs(from[variable] - bound);
    kept = went_all_the_way ? std::max(least_kept, kept * kept) : first_kept;
  }
}

}  // namespace n4mcl::curved
