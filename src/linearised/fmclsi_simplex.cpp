#include "linearised/fmclsi_simplex.hpp"

#include "linearised/fmclpb_parametric.hpp"

namespace n4mcl::linearised {
namespace {

// The variable of largest reduced cost that has room to move, or when wary the first.
int most_promising(const Basis& basis) {
  int chosen = Basis::none;
  double largest = dual_tolerance;
  for (int variable = 0; variable < basis.program().variables(); ++variable) {
    const double gain = basis.reduced_cost(variable);
    if (std::abs(gain) <= largest || basis.is_basic(variable)) continue;
    if (basis.room(variable, gain) <= primal_tolerance) continue;
    if (basis.is_wary()) return variable;
    chosen = variable;
    largest = std::abs(gain);
  }
  return chosen;
}

int farthest_outside(const Basis& basis) {
  int chosen = Basis::none;
  double least = -primal_tolerance;
  for (int variable = 0; variable < basis.program().variables(); ++variable) {
    const double room = std::min(basis.room(variable, -1), basis.room(variable, 1));
    if (room >= least) continue;
    chosen = variable;
    least = room;
  }
  return chosen;
}

Solution take_primal_step(Basis& basis, int entering) {
  const double direction = basis.reduced_cost(entering) > 0 ? 1 : -1;
  const Basis::Obstacle obstacle = basis.aim(entering, direction, basis.room(entering, direction));
  if (obstacle.length == linalg::infinity) return Solution::unbounded;
  basis.advance(obstacle.length);
  const bool is_sound = obstacle.position == Basis::none || basis.exchange(obstacle.position, entering);
  return is_sound ? Solution::optimal : Solution::failed;
}

Solution pivot_to_optimum(Basis& basis, Vector& conflict) {
  // What refinement shows is mended this many times. Any more would chase the rounding of a poor basis.
  int refinements = 2;
  bool is_refined = false;
  for (int step = 0; step < basis.program().step_limit(); ++step) {
    Solution solution = Solution::optimal;
    if (const int entering = most_promising(basis); entering != Basis::none) {
      solution = take_primal_step(basis, entering);
    } else if (const int outside = farthest_outside(basis); outside != Basis::none) {
      solution = restore_bound(basis, outside, conflict);
    } else if (is_refined || refinements-- == 0) {
      return linalg::all_finite(basis.values()) ? Solution::optimal : Solution::failed;
    } else {
      basis.refine();
      is_refined = true;
      continue;
    }
    if (solution != Solution::optimal) return solution;
    is_refined = false;
  }
  return Solution::failed;
}

}  // namespace

Solution maximise(Basis& basis, Vector& conflict) {
  if (pivot_to_optimum(basis, conflict) == Solution::optimal) return Solution::optimal;
  basis.start_from_slacks();
  return pivot_to_optimum(basis, conflict);
}

}  // namespace n4mcl::linearised
