#include "core/differences/directions.hpp"

#include <numbers>

#include "linalg/least_distance.hpp"

namespace n4mcl::core {
namespace {

// The share used of the ball that fits inside the linearised inequalities. The rest is for their curvature.
constexpr double used_share = 0.5;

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
  Vector limits;
  const auto close_half_space = [&](double slack) {
    normals.end_row();
    const Span normal = normals.values(normals.rows() - 1);
    const double norm = linalg::norm(normal);
    if (norm > 0) linalg::scale(1 / norm, normal);
    limits.push_back(norm > 0 ? slack / (norm * reach) - 1 : linalg::infinity);
  };
  for (int function = 1; function <= problem.inequalities; ++function) {
    const linalg::SparseRow gradient = gradients[function];
    for (int k = 0; k < gradient.size(); ++k)
      normals.push(gradient.indices[k], gradient.values[k] * sizes[gradient.indices[k]]);
    close_half_space(-sample.values[function]);
  }
  for (int variable = 0; variable < problem.variables; ++variable) {
    normals.push(variable, sizes[variable]);
    close_half_space(problem.upper[variable] - sample.x[variable]);
    normals.push(variable, -sizes[variable]);
    close_half_space(sample.x[variable] - problem.lower[variable]);
  }
  std::optional<Vector> centre = linalg::least_distance(normals, limits, problem.variables);
  if (!centre) return std::nullopt;
  const double shrinkage = 1 / std::max(1.0, linalg::largest_magnitude(*centre));
  linalg::scale(shrinkage, *centre);
  return InwardCone{std::move(*centre), used_share * shrinkage};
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
