#include "core/differences/directions.hpp"

#include <numbers>

#include "qp/solver.hpp"

namespace n4mcl::core {
namespace {

// The share used of the ball that fits inside the linearised inequalities. The rest is for their curvature.
constexpr double used_share = 0.5;

// In reaches. A wedge so sharp that the ball fits only farther off is no use, and its faces pass for
// parallel.
constexpr double farthest_centre = 1e6;

// Between 1/2 and 1, with no two alike and no simple ratio between them.
double generic_entry(int variable) {
  const double turns = (variable + 1) * (variable + std::numbers::sqrt2) * std::numbers::phi;
  return (1 + turns - std::floor(turns)) / 2;
}

}  // namespace

// In units of reach * sizes, finds the nearest point p whose unit ball lies inside every half-space:
// n.p <= slack - 1 for each unit normal n. The cone from x through that ball is feasible, since x is.
std::optional<InwardCone> inward_cone(const Problem& problem, const Sample& sample,
                                      const Gradients& gradients, ConstSpan sizes, double reach) {
  linalg::SparseRows normals;
  for (int function = 1; function <= problem.inequalities; ++function) {
    const linalg::SparseRow gradient = gradients[function];
    for (int k = 0; k < gradient.size(); ++k)
      normals.push(gradient.indices[k], gradient.values[k] * sizes[gradient.indices[k]]);
    normals.end_row();
  }
  qp::Program program(problem.variables, normals.rows(), qp::choose_algebra(problem.variables, normals));
  program.set_rows(normals);
  program.row_precision = 1 / farthest_centre;
  for (int variable = 0; variable < problem.variables; ++variable) {
    const auto limit = [&](double slack) {
      return sizes[variable] > 0 ? std::min(farthest_centre, slack / (sizes[variable] * reach) - 1) : 0;
    };
    program.lower[variable] = -limit(sample.x[variable] - problem.lower[variable]);
    program.upper[variable] = limit(problem.upper[variable] - sample.x[variable]);
    if (program.lower[variable] > program.upper[variable]) return std::nullopt;
  }
  for (int row = 0; row < normals.rows(); ++row) {
    if (program.row_norms[row] > 0)
      program.upper[problem.variables + row] = -sample.values[row + 1] / reach - program.row_norms[row];
  }
  const std::unique_ptr<qp::Solver> solver = qp::make_solver(program);
  solver->factorise(program, {}, {.floor = 1});
  if (!solver->solve(program)) return std::nullopt;

  Vector centre(solver->step().begin(), solver->step().end());
  const double shrinkage = 1 / std::max(1.0, linalg::largest_magnitude(centre));
  linalg::scale(shrinkage, centre);
  return InwardCone{std::move(centre), used_share * shrinkage};
}

Vector generic_direction(const Problem& problem, ConstSpan x, ConstSpan sizes) {
  Vector direction(problem.variables);
  for (int variable = 0; variable < problem.variables; ++variable) {
    const bool goes_up = problem.upper[variable] - x[variable] >= x[variable] - problem.lower[variable];
    direction[variable] = (goes_up ? 1 : -1) * generic_entry(variable) * sizes[variable];
  }
  return direction;
}

Vector generic_direction(const InwardCone& cone, ConstSpan sizes) {
  Vector direction = cone.axis;
  const double spread = cone.radius / std::sqrt(direction.size());
  for (int variable = 0; variable < linalg::length(direction); ++variable) {
    direction[variable] = (direction[variable] + spread * generic_entry(variable)) * sizes[variable];
  }
  return direction;
}

}  // namespace n4mcl::core
