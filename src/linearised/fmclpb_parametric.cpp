#include "linearised/fmclpb_parametric.hpp"

namespace n4mcl::linearised {
namespace {

// The variable that can push the one at `position` in `direction` at the least loss of objective: the dual
// ratio test, in Harris's two passes.
int cheapest_substitute(Basis& basis, int position, double direction) {
  const ConstSpan row = basis.tableau_row(position);
  const auto loss = [&](int variable, double tolerance) {
    if (std::abs(row[variable]) < least_pivot || basis.is_basic(variable)) return linalg::infinity;
    const double way = direction * row[variable] < 0 ? 1 : -1;
    if (basis.room(variable, way) <= primal_tolerance) return linalg::infinity;
    return (std::max(-way * basis.reduced_cost(variable), 0.0) + tolerance) / std::abs(row[variable]);
  };

  double least = linalg::infinity;
  for (int variable = 0; variable < linalg::length(row); ++variable) {
    least = std::min(least, loss(variable, dual_tolerance / 2));
  }
  if (least == linalg::infinity) return Basis::none;
  return basis.choose_pivot(
      row, [&](int variable) { return loss(variable, 0) <= least; }, [](int variable) { return variable; });
}

// Takes out of the basis the variable at `position`, which has to move in `direction` or at least stay.
Solution relieve(Basis& basis, int position, double direction, Vector& conflict) {
  const int entering = cheapest_substitute(basis, position, direction);
  if (entering != Basis::none)
    return basis.exchange(position, entering) ? Solution::optimal : Solution::failed;

  const ConstSpan weights = basis.tableau_row(position).subspan(basis.program().columns());
  conflict.clear();
  for (const double weight : weights) {
    conflict.push_back(direction * weight >= least_pivot ? direction * weight : 0);
  }
  return Solution::infeasible;
}

}  // namespace

Solution restore_bound(Basis& basis, int variable, Vector& conflict) {
  const double direction = basis.room(variable, -1) < 0 ? 1 : -1;
  for (int step = 0; step < basis.program().step_limit(); ++step) {
    const double excess = -basis.room(variable, -direction);
    if (excess <= primal_tolerance) return Solution::optimal;

    Solution solution = Solution::optimal;
    if (basis.is_basic(variable)) {
      solution = relieve(basis, basis.position_of(variable), direction, conflict);
    } else {
      const Basis::Obstacle obstacle = basis.aim(variable, direction, excess);
      basis.advance(obstacle.length);
      if (obstacle.position == Basis::none) continue;
      solution = relieve(basis, obstacle.position, obstacle.is_upper ? -1 : 1, conflict);
    }
    if (solution != Solution::optimal) return solution;
  }
  return Solution::failed;
}

}  // namespace n4mcl::linearised
